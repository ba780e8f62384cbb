"""The check of a quasi-cyclic code from its matrix alone, for when the trellis is too large.

It confirms the hypotheses of the Reed–Solomon argument in docs/proofs/constructions.md.
"""

from math import isqrt

from mdsconv.base.code import Code, trimmed
from mdsconv.base.parameters import Parameters
from mdsconv.distance.field import Field, field_of


def _is_primitive(field: Field, value: int) -> bool:
    order = field.q - 1
    divisors = {d for s in range(1, isqrt(order) + 1) if order % s == 0 for d in (s, order // s)}
    return all((field.power(value, d) == 1) == (d == order) for d in divisors)


def has_reed_solomon_rows(code: Code, parameters: Parameters, alpha: int) -> bool:
    """Whether the rows are x^r g(x) with g = c(x − 1)…(x − α^(S−2)), over a field that suffices."""
    n, k, degree = parameters.n, parameters.k, parameters.singleton_bound - 1
    field = field_of(code.q, code.modulus)
    quotient, remainder = divmod(code.q - 1, n)
    if remainder or quotient * (n - k) < degree or not _is_primitive(field, alpha):
        return False
    length = n * (max(code.row_degrees) + 1)
    rows = [
        trimmed([code.coefficient(row, place % n, place // n) for place in range(length)])
        for row in reversed(range(code.k))
    ]
    g = rows[0]
    if code.n != n or len(g) != degree + 1 or rows != [(0,) * shift + g for shift in range(k)]:
        return False
    # g(αx)(αx − α^degree) = α^degree g(x)(αx − 1) makes α^(degree−1) a root, and then each lower
    # power down to 1. It takes linear time, where evaluating at every root would take quadratic.
    top, power, scaled = field.power(alpha, degree), 1, []
    for coefficient in g:
        scaled.append(field.multiply(coefficient, power))
        power = field.multiply(power, alpha)
    left = field.plus_multiple(field.scaled(alpha, [0, *scaled]), field.negate(top), [*scaled, 0])
    right = field.plus_multiple(field.scaled(alpha, [0, *g]), field.negate(1), [*g, 0])
    return left == field.scaled(top, right)
