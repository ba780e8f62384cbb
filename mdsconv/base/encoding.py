"""A message times a generator matrix."""

from collections.abc import Sequence
from functools import cache

from mdsconv.base.fields import prime_power

Polynomials = Sequence[Sequence[int]]


def codeword(
    message: Polynomials, generator: Sequence[Polynomials], q: int, modulus: Sequence[int] | None
) -> list[list[int]]:
    """An element is the list of its digits here, so that no field is too large."""
    prime, degree = prime_power(q)

    def digits(value: int) -> list[int]:
        return [value // prime**place % prime for place in range(degree)]

    @cache
    def product(left: int, right: int) -> list[int]:
        total = [0] * degree
        for digit in reversed(digits(left)):
            *lower, top = 0, *total
            terms = zip(lower, modulus or [0], digits(right), strict=False)
            total = [(own - top * carried + digit * added) % prime for own, carried, added in terms]
        return total

    def entry(column: Polynomials) -> list[int]:
        length = max(map(len, message)) + max(map(len, column)) - 1
        sums = [[0] * degree for _ in range(length)]
        for inputs, taps in zip(message, column, strict=True):
            for time, symbol in enumerate(inputs):
                for place, tap in enumerate(taps, time):
                    sums[place] = list(map(int.__add__, sums[place], product(symbol, tap)))
        return [sum(c % prime * prime**i for i, c in enumerate(each)) for each in sums]

    return list(map(entry, zip(*generator, strict=True)))
