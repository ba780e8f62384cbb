"""Field arithmetic for building codes. The check has its own, so one slip cannot fool both."""

from itertools import count
from math import isqrt

from mdsconv.base.fields import conway_modulus, prime_power


class Arithmetic:
    """GF(q) with Conway's modulus, whose root is primitive."""

    def __init__(self, q: int) -> None:
        self.q = q
        self.prime, self.degree = prime_power(q)
        self._modulus = conway_modulus(q) if self.degree > 1 else ()
        self.primitive = self.prime if self.degree > 1 else self._primitive_root()

    def _primitive_root(self) -> int:
        order = self.q - 1
        small = [d for d in range(1, isqrt(order) + 1) if order % d == 0]
        exponents = [e for d in small for e in (d, order // d) if e < order]
        return next(a for a in count(1) if all(pow(a, e, self.q) != 1 for e in exponents))

    def _digits(self, value: int) -> list[int]:
        return [value // self.prime**place % self.prime for place in range(self.degree)]

    def minus_one(self, value: int) -> int:
        return value - 1 if value % self.prime else value + self.prime - 1

    def times(self, left: int, right: int) -> int:
        if self.degree == 1:
            return left * right % self.q
        product, others = [0] * (2 * self.degree - 1), self._digits(right)
        for place, digit in enumerate(self._digits(left)):
            for index, other in enumerate(others if digit else (), place):
                product[index] += digit * other
        while len(product) > self.degree:
            top = product.pop() % self.prime
            for index, digit in enumerate(self._modulus[:-1], len(product) - self.degree):
                product[index] -= top * digit
        return sum(digit % self.prime * self.prime**place for place, digit in enumerate(product))

    def inverse(self, value: int) -> int:
        return self.power(value, self.q - 2)

    def power(self, value: int, exponent: int) -> int:
        result = 1
        while exponent:
            if exponent % 2:
                result = self.times(result, value)
            value, exponent = self.times(value, value), exponent // 2
        return result

    def powers(self, length: int) -> list[int]:
        """1, α, α², … for the primitive element α."""
        values = [1]
        while len(values) < length:
            values.append(self.times(values[-1], self.primitive))
        return values
