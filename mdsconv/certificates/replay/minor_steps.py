"""Some minors as sums of products, by Laplace's rule along a row. They serve every field.

A minor that holds its last entry x once is slope·x + rest, and forbids the x that makes it zero.
Any other minor is computed once x is chosen, and counts as one with the slope zero.
"""

from functools import lru_cache
from math import isqrt
from typing import Any, NamedTuple

import numpy as np

from mdsconv.model.trees.minor_tree import Square

NO_MINOR = -1
Product = tuple[int, int, int]
"""A cell, 1 if it is negated, and the place of the other factor."""


class Steps(NamedTuple):
    """Values have *places*: first the known cells of a `Square`, and then one for each step."""

    products: Any
    ends: Any
    """Step i adds up the products from ends[i] to ends[i + 1]."""
    slopes: Any
    """If a step is the rest of a minor, the place of its slope. Otherwise NO_MINOR."""


@lru_cache(maxsize=256)
def stages(minors: tuple[Square, ...], x: int) -> tuple[Steps, Steps]:
    """The steps to take before the cell x is chosen, and those after."""
    once = [minor for minor in minors if minor.count(x) == 1]
    others = [minor for minor in minors if minor.count(x) != 1]
    return _steps(once, x), _steps(others, x + 1)


def _steps(minors: list[Square], x: int) -> Steps:
    """The cells before x are known."""
    products: list[Product] = []
    ends, slopes, places = [0], [], {b"": 1}

    def determinant(square: Square) -> int:
        if len(square) == 1:
            return square[0]
        if square not in places:
            terms = expansion(square, 0, 0)
            if len(terms) == 1 and terms[0][:2] == (1, 0):
                place = terms[0][2]
            else:
                place = step(terms, NO_MINOR) if terms else 0
            places[square] = places[_reflected(square)] = place
        return places[square]

    def expansion(square: Square, row: int, positive: int) -> list[Product]:
        """Along this row, without x, and with the sign + for the given column."""
        order = isqrt(len(square))
        return [
            (cell, (column - positive) % 2, place)
            for column, cell in enumerate(square[row * order : (row + 1) * order])
            if 0 < cell < x and (place := determinant(_without(square, row, column)))
        ]

    def step(terms: list[Product], slope: int) -> int:
        products.extend(terms)
        ends.append(len(products))
        slopes.append(slope)
        return x + len(slopes) - 1

    for minor in minors:
        row, column = divmod(minor.index(x), isqrt(len(minor))) if x in minor else (0, 0)
        slope = determinant(_without(minor, row, column)) if x in minor else 0
        # This may give the minor's negative, which has the same root.
        step(expansion(minor, row, column), slope)
    table = np.array(products, np.uint32).reshape(-1, 3)
    return Steps(table, np.array(ends, np.uint32), np.array(slopes, np.int32))


def _without(square: Square, row: int, column: int) -> Square:
    order, rest = isqrt(len(square)), bytearray(square)
    del rest[row * order : (row + 1) * order]
    del rest[column::order]
    return bytes(rest)


def _reflected(square: Square) -> Square:
    """Transposed, with rows and columns in reverse. The determinant stays the same."""
    order = isqrt(len(square))
    return b"".join([square[column::order] for column in range(order)])[::-1]
