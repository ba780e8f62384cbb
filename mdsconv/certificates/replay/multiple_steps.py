"""The plain walk of the multiples of one prefix, a symbol at a time."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.compiling import kernel
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.trees.multiples import Multiples

index = np.uint64
"""numba need not test an index of this type for being negative."""


def _add_multiple(field: Any, target: Any, power: int, factor: int, source: Any, n: int) -> None:
    """Add factor · z^power · source, as far as the target reaches. Both list block after block."""
    add, products, offset = field[0], field[1][factor], index(power * n)
    for place in range(index(min(len(source), len(target) - power * n))):
        target[offset + place] = add[target[offset + place], products[source[place]]]


def _count_on(field: Any, digits: Any, target: Any, source: Any, n: int) -> None:
    """Go on to the next polynomial 1 + digits[0]·z + …, and keep its product with the source."""
    add, _, negative = field
    for place in range(len(digits)):
        old = digits[place]
        digits[place] = new = old + 1 if old + 1 < len(add) else 0
        _add_multiple(field, target, place + 1, add[new, negative[old]], source, n)
        if new:
            return


def _weight(symbols: Any) -> int:
    total = 0
    for symbol in symbols:
        total += symbol != 0
    return total


@kernel
def _next_leaf(
    field: Any, series: Any, n: int, first: int, end: int, degrees: tuple[int, int], distance: int
) -> tuple[int, int, Any]:
    """The first leaf's number, or `end`; how many passed the short messages; and the leaf."""
    q, generator, passed = len(field[0]), series.copy(), 0
    digits, rest = np.zeros(len(series) // n - 1, np.int64), first
    for place in range(len(digits)):
        rest, digits[place] = divmod(rest, q)
        _add_multiple(field, generator, place + 1, digits[place], series, n)
    short, messages = q ** degrees[0], q ** degrees[1]
    message, word = np.zeros(degrees[1], np.int64), np.zeros(len(series) + n * degrees[1], np.uint8)
    for number in range(first, end):
        if _weight(generator[-n:]) and _weight(generator) >= distance:
            message[:], word[:], heavy = 0, 0, 1
            _add_multiple(field, word, 0, 1, generator, n)
            while heavy < messages:
                _count_on(field, message, word, generator, n)
                if _weight(word) < distance:
                    break
                heavy += 1
            passed += heavy >= short
            if heavy == messages:
                return number, passed, generator
        _count_on(field, digits, generator, series, n)
    return end, passed, generator


def leaves_below(
    multiples: Multiples, prefix: Code, numbers: range, counts: list[int]
) -> Iterator[Code]:
    """The leaves among these multiples. The last two of the counts are theirs."""
    field = tuple(np.array(table, np.uint8) for table in field_tables(multiples.q)[:3])
    n, powers = prefix.n, range(multiples.degree + 1)
    series = np.array([prefix.coefficient(0, c, i) for i in powers for c in range(n)], np.uint8)
    first, degrees = numbers.start, (multiples.short_degree, multiples.message_degree)
    while first < (end := numbers.stop):
        number, passed, leaf = _next_leaf(field, series, n, first, end, degrees, multiples.distance)
        counts[-2], first = counts[-2] + passed, number + 1
        if number < end:
            counts[-1] += 1
            yield Code(multiples.q, [leaf.reshape(-1, n).T.tolist()])
