"""The images of a superregular series P(z) under all permutations of the columns of [I | P].

A *frame* is a choice of the columns that become I, in order, and of the one that follows them.
It settles the scalings, and the least image then has its other columns sorted. An array of
matrices has the axes column, row and power; any further axes run through the matrices.
"""

from collections.abc import Sequence
from itertools import combinations, permutations, product
from typing import Any

import numpy as np

from mdsconv.model.field_arrays import Elements, FieldArrays, field_arrays


def have_no_earlier_image(q: int, parts: Any, *, transposing: bool) -> list[bool]:
    """Matrices compare by power, then column, then row. These are superregular and scaled."""
    field, parts = field_arrays(q), np.array(parts, np.uint8)
    width, height, _, count = parts.shape
    own, first = _keys(parts[..., None, :]), np.ones(count, np.bool_)
    sources = [parts, parts.swapaxes(0, 1)] if transposing else [parts]
    for pivots, source in product(combinations(range(height + width), height), sources):
        if not first.any():
            break
        images = _framed(field, _systematic(field, source[..., first], pivots))
        differences = _keys(images) - own[..., first]
        deciding = np.take_along_axis(differences, (differences != 0).argmax(axis=0)[None], axis=0)
        first[first] = (deciding >= 0).all(axis=(0, 1))
    return list(first)


def _keys(matrices: Elements) -> Any:
    """The sorted columns as numbers: of the first block, and then whole."""
    _, height, blocks, *_ = matrices.shape
    columns = np.zeros_like(matrices[:, 0, 0], np.int64)
    for power, row in product(range(blocks), range(height)):
        columns = 256 * columns + matrices[:, row, power]
    # The column of ones comes first: a second 1 in its next line would make a minor zero.
    columns.sort(axis=0)
    return np.concatenate([columns // 256 ** (height * (blocks - 1)), columns])


def _framed(field: FieldArrays, matrices: Elements) -> Elements:
    """Along a new fourth axis, the scaled images with these rows."""
    _, height, blocks, _ = matrices.shape
    ordered = np.stack([matrices[:, order] for order in permutations(range(height))], axis=3)
    level = field.over(ordered, ordered[:, :1, :1])
    images: list[Elements] = []
    for lead in level:
        scaled = field.over(level, lead[:, :1])
        # z → az, one power at a time.
        for power in range(1, blocks):
            scaled[:, :, power:] = field.over(scaled[:, :, power:], lead[0, 1])
        images += (table[scaled] for table in field.automorphisms)
    return np.concatenate(images, axis=3)


def _systematic(field: FieldArrays, matrices: Elements, pivots: Sequence[int]) -> Elements:
    """What stands beside I, once row operations on [I | P] have brought I to these columns."""
    height = matrices.shape[1]
    units = np.zeros((height, *matrices.shape[1:]), np.uint8)
    units[range(height), range(height), 0] = 1
    whole = np.concatenate([units, matrices])
    # A column of I keeps its row. Each other pivot is then a quotient of minors of P_0.
    rows, columns = (sorted(range(n), key=lambda i: i not in pivots) for n in (height, len(whole)))
    return beside_identity(field, whole[columns][:, rows])


def beside_identity(field: FieldArrays, matrices: Elements) -> Elements:
    """Gauss and Jordan on series, in place. A zero pivot spoils only its own matrix."""
    _, height, blocks, _ = matrices.shape
    for pivot in range(height):
        source = matrices[:, pivot]
        source[:] = field.over(source, source[0, 0])
        rows = [pivot, *range(pivot), *range(pivot + 1, height)]
        for row, shift in product(rows, range(blocks)):
            if shift or row != pivot:
                factor, target = field.negative[matrices[0, row, shift]], matrices[:, row, shift:]
                target[:] = field.plus(target, field.times(source[:, : blocks - shift], factor))
        matrices = matrices[1:]
    return matrices
