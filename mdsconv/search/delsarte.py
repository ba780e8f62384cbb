"""Finding the vector of a linear-programming bound. `model` multiplies it out."""

from collections.abc import Iterable
from fractions import Fraction
from math import gcd

from mdsconv.model.block_codes import BlockCode, Bound
from mdsconv.model.bound_chains import (
    by_programme,
    by_residual,
    krawtchouk,
    possible_weights,
    residual,
)

_LONGEST = 64
_LARGEST_DIMENSION = 24
_MOST_WORK = 200_000  # operations on short integers, for one programme
# The programme is tried only this close to Griesmer's bound, where it has been seen to succeed.
_MOST_SLACK = 2


def _vector(block: BlockCode, q: int) -> list[int] | None:
    """Maximise the number of words by the simplex method, in integers over one denominator."""
    length, dimension, _ = block
    columns = [krawtchouk(length, q, weight) for weight in possible_weights(block, q)]
    # Row 0 is the objective and row j Delsarte's inequality j; each ends in its right-hand side.
    table = [
        [*(-column[j] for column in columns), size]
        for j, size in enumerate(krawtchouk(length, q, 0))
    ]
    # The slack of inequality j has the label j, and the numbers of words have negative ones.
    basic, free, scale = list(range(length + 1)), list(range(-len(columns), 0)), 1
    work = 0
    while work < _MOST_WORK:
        work += len(table) * len(table[0]) * (1 + scale.bit_length() // 300) ** 2
        if table[0][-1] >= scale * q**dimension:
            return None
        column = min(range(len(free)), key=table[0].__getitem__, default=None)
        if column is None or table[0][column] >= 0:
            prices = dict(zip(free, table[0], strict=False)) | {0: scale}
            vector = [prices.get(j, 0) for j in range(max(prices) + 1)]
            return [y // gcd(*vector) for y in vector]
        limiting = (j for j in range(1, length + 1) if table[j][column] > 0)
        row = min(limiting, key=lambda j: Fraction(table[j][-1], table[j][column]))
        chosen, pivot = table[row], table[row][column]
        for j, old in enumerate(table):
            if j != row:
                pairs = zip(old, chosen, strict=True)
                table[j] = [(x * pivot - old[column] * y) // scale for x, y in pairs]
                table[j][column] = -old[column]
        chosen[column], scale = scale, pivot
        basic[row], free[column] = free[column], basic[row]
    return None


def _has_a_chance(block: BlockCode, q: int) -> bool:
    length, dimension, distance = block
    if length > _LONGEST or not 4 <= dimension <= min(length - distance, _LARGEST_DIMENSION):
        return False
    return length - sum(-(-distance // q**power) for power in range(dimension)) <= _MOST_SLACK


def _down_the_chain(block: BlockCode, q: int) -> Bound | None:
    if _has_a_chance(block, q) and (vector := _vector(block, q)):
        return by_programme(block, q, vector)
    smaller = residual(block, q, block.distance)
    then = smaller and _down_the_chain(smaller, q)
    return by_residual(block, then) if then else None


def linear_bound(blocks: Iterable[BlockCode], q: int) -> Bound | None:
    """Delsarte's bound on one of these codes, or on one of its residuals.

    >>> linear_bound([BlockCode(36, 7, 24)], 4).numbers
    (404, 0, 0, 1)
    """
    return next(filter(None, (_down_the_chain(block, q) for block in blocks)), None)
