"""The normal rational curve. Any s of its points in GF(q)^s are independent."""

from functools import cache

import numpy as np

from mdsconv.model.field_arrays import Elements
from mdsconv.model.searched_fields import search_field
from mdsconv.search.local_search.arithmetic import field_tables


@cache
def curve_points(q: int, dimension: int) -> Elements:
    """The points (1, x, x², …) and (0, …, 0, 1), and the nucleus of a conic for even q."""
    multiply = field_tables(q).product
    has_nucleus = dimension == 3 and q % 2 == 0
    points = np.zeros((q + 1 + has_nucleus, dimension), np.uint8)
    points[:q, 0] = 1
    for power in range(1, dimension):
        points[:q, power] = multiply[points[:q, power - 1], np.arange(q)]
    points[q, -1] = 1
    if has_nucleus:
        points[q + 1, 1] = 1
    return points


def symmetric_power(q: int, matrix: Elements, dimension: int) -> Elements:
    """The matrix that moves the curve as the given 2×2 matrix moves the projective line."""
    field = search_field(q)
    first, second = matrix.tolist()
    rows = []
    for index in range(dimension):
        row = [1]
        for constant, slope in [first] * (dimension - 1 - index) + [second] * index:
            row = [
                field.sum[field.product[constant][high]][field.product[slope][low]]
                for high, low in zip([*row, 0], [0, *row], strict=True)
            ]
        rows.append(row)
    return np.array(rows, np.uint8)
