"""The Toeplitz tree's test of symmetry, compiled. `model/trees/frames.py` defines it.

The replay runs that definition, so the two check each other.
"""

from functools import cache
from itertools import combinations, permutations
from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.field_arrays import field_arrays
from mdsconv.model.trees.toeplitz_tree import ToeplitzTree
from mdsconv.search.enumeration.minors.logarithms import Bytes


class ImageTest:
    """For the nodes of one tested length."""

    def __init__(self, tree: ToeplitzTree, length: int) -> None:
        self._field = _tables(tree.q)
        part = np.array(tree.part(length), np.uint8).transpose(1, 2, 0)
        height, blocks, width = part.shape
        # [I | P] by row, power and column; if the tree says so, also with its blocks transposed.
        units = np.zeros((height, blocks, height), np.uint8)
        units[:, 0] = np.eye(height)
        parts = [part, part.T] if tree.transposes(length) else [part]
        self._sources = np.array([np.concatenate([units, each], axis=2) for each in parts])
        columns = range(height + width)
        choices = [
            [*pivots, *(column for column in columns if column not in pivots)]
            for pivots in combinations(columns, height)
        ]
        self._frames = np.array(choices), np.array(list(permutations(range(height))))
        matrix = np.empty_like(self._sources[0])
        self._buffers = matrix, np.empty(width, np.int64), np.empty(width, np.int64)

    def run(self, nodes: Bytes) -> tuple[Any, int]:
        """Which nodes have no earlier image, and how many images it took to tell."""
        cells = np.empty((nodes.shape[1], 2 + len(nodes)), np.uint8)
        cells[:, :2], cells[:, 2:] = (0, 1), nodes.T
        first = np.empty(len(cells), np.bool_)
        return first, _test(cells, self._sources, self._frames, self._field, self._buffers, first)


@cache
def _tables(q: int) -> tuple[Bytes, ...]:
    plus, times, negative, inverse, automorphisms = field_arrays(q)
    return plus.take(negative, axis=1), times, times.take(inverse, axis=1), automorphisms


@kernel(_nrt=False)
def _test(cells: Bytes, sources: Bytes, frames: Any, field: Any, buffers: Any, first: Any) -> int:
    """Frames are tried in order, so the very first image is the node itself."""
    (choices, orders), (matrix, own, image) = frames, buffers
    height, blocks, _ = matrix.shape
    conjugates, made = len(field[3]), 0
    each = len(orders) * len(own) * conjugates
    for node in range(len(cells)):
        first[node] = True
        for frame in range(len(choices) * len(sources) * each):
            choice, rest = frame // each, frame % each
            if rest == 0:
                source, columns = sources[choice % len(sources)], choices[choice // len(sources)]
                _make_systematic(matrix, cells[node], source, columns, field)
            rows, lead = orders[rest // conjugates // len(own)], rest // conjugates % len(own)
            _scaled(image if frame else own, matrix, rows, height + lead, rest % conjugates, field)
            made += 1
            if frame and _is_earlier(image, own, 8 * height * (blocks - 1)):
                first[node] = False
                break
    return made


def _make_systematic(matrix: Bytes, cells: Bytes, source: Bytes, columns: Any, field: Any) -> None:
    """Take the columns in this order, and bring I to the front by row operations on series."""
    (height, blocks, width), (minus, times, over, _) = matrix.shape, field
    for row in range(height):
        for power in range(blocks):
            for c in range(width):
                matrix[row, power, c] = cells[source[row, power, columns[c]]]
    for pivot in range(height):
        # Any columns of [I | P_0] are independent, so some row has a unit here.
        found = pivot
        while found < height - 1 and not matrix[found, 0, pivot]:
            found += 1
        unit = matrix[found, 0, pivot]
        for power in range(blocks):
            for c in range(width):
                entry = over[matrix[found, power, c], unit]
                matrix[found, power, c] = matrix[pivot, power, c]
                matrix[pivot, power, c] = entry
        for shift in range(blocks):
            for row in range(height):
                factor = matrix[row, shift, pivot] if shift or row != pivot else np.uint8(0)
                # Downwards, as the pivot's own row is among those that change.
                for power in range(blocks - 1, shift - 1, -1):
                    for c in range(width):
                        taken = times[factor, matrix[pivot, power - shift, c]]
                        matrix[row, power, c] = minus[matrix[row, power, c], taken]


def _scaled(keys: Any, matrix: Bytes, rows: Any, lead: int, conjugate: int, field: Any) -> None:
    """Sorted columns of P, a byte for each entry, with ones in the first row and column `lead`."""
    (height, blocks, _), (_, times, over, automorphisms), top = matrix.shape, field, rows[0]
    corner = matrix[top, 0, lead]
    step = over[matrix[top, min(1, blocks - 1), lead], corner]
    for index in range(len(keys)):
        key, divisor = 0, over[matrix[top, 0, height + index], corner]
        for power in range(blocks):
            for at in range(height):
                entry = over[matrix[rows[at], power, height + index], matrix[rows[at], 0, lead]]
                key = 256 * key + automorphisms[conjugate, over[entry, divisor]]
            divisor = times[divisor, step]
        place = index
        while place and keys[place - 1] > key:
            keys[place] = keys[place - 1]
            place -= 1
        keys[place] = key


def _is_earlier(image: Any, own: Any, later_bits: int) -> bool:
    """By the first block, and then by the others."""
    for shift in (later_bits, 0):
        for index in range(len(own)):
            if image[index] >> shift != own[index] >> shift:
                return bool(image[index] < own[index])
    return False
