"""The images of prefixes under a few symmetries, which generate the rest.

Many prefixes are handled at once: the last axis of every array runs through them.
"""

from collections.abc import Iterator
from functools import reduce
from math import isqrt
from typing import Any

import numpy as np

from mdsconv.base.fields import prime_power
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.certificates.replay.prefixes import NotCounted, Prefix, fixed_cells
from mdsconv.model.trees.minor_tree import Square


class PrefixImages:
    """`nodes[i]` holds entry i of each prefix, and `matrix[power, row, column]` a cell of each."""

    def __init__(self, prefix: Prefix) -> None:
        self._prefix = prefix
        self._add, self._multiply, self._negative, self._inverse = (
            np.array(table, np.uint8) for table in field_tables(prefix.q)
        )
        elements, (prime, self._degree) = np.arange(prefix.q, dtype=np.uint8), prime_power(prefix.q)
        self._frobenius = reduce(self._times, [elements] * prime)
        fixed = fixed_cells(prefix.shape, prefix.systematic)
        self._free, self._fixed = (
            tuple(zip(*cells, strict=True)) for cells in (prefix.free, fixed)
        )
        self._constants = np.array(list(fixed.values()), np.uint8)[:, None]

    def _plus(self, a: Any, b: Any) -> Any:
        return self._add.take(self._places(a, b))

    def _times(self, a: Any, b: Any) -> Any:
        return self._multiply.take(self._places(a, b))

    def _places(self, a: Any, b: Any) -> Any:
        # The array itself is widened: before NumPy 2, a wide scalar leaves bytes as bytes.
        return a.astype(np.uint16) * self._prefix.q + b

    def images(self, nodes: Any) -> Iterator[Any]:
        """For each generator, the scaled images of these prefixes."""
        matrix = np.zeros((*self._prefix.shape, nodes.shape[1]), np.uint8)
        matrix[self._fixed], matrix[self._free] = self._constants, nodes
        for image in self._moved(matrix):
            if not self._is_scaled(image):
                image = self._scaled(self._reduced(image))
                if not self._is_scaled(image):
                    raise NotCounted("the image of a prefix cannot be scaled")
            yield image[self._free]

    def _is_scaled(self, matrix: Any) -> bool:
        return bool((matrix[self._fixed] == self._constants).all())

    def _moved(self, matrix: Any) -> Iterator[Any]:
        _, rows, columns = self._prefix.shape
        # A swap and a cycle give every order of the columns, those of I among them.
        yield matrix[:, :, [*range(columns - 2), columns - 1, columns - 2]]
        yield np.roll(matrix, 1, axis=2)
        if self._degree > 1:
            yield self._frobenius[matrix]
        if self._prefix.systematic and columns == 2 * rows:
            yield np.concatenate([matrix[:, :, :rows], matrix[:, :, rows:].swapaxes(1, 2)], axis=2)
        if self._prefix.reversible:
            yield matrix[::-1].copy()

    def _reduced(self, matrix: Any) -> Any:
        """Bring I back by row operations. Any columns of block 0 are independent."""
        blocks, rows, _ = self._prefix.shape
        for pivot in range(rows):
            scale = self._inverse[matrix[0, pivot, pivot]]
            matrix[:, pivot] = self._times(scale, matrix[:, pivot])
            for shift in range(blocks if self._prefix.systematic else 1):
                for row in range(rows):
                    if shift or row != pivot:
                        factor = self._negative[matrix[shift, row, pivot]]
                        multiple = self._times(factor, matrix[: blocks - shift, pivot])
                        matrix[shift:, row] = self._plus(matrix[shift:, row], multiple)
        return matrix

    def _scaled(self, matrix: Any) -> Any:
        """Scale the rows, then the columns, then z."""
        blocks, rows, columns = self._prefix.shape
        matrix = self._times(self._inverse[matrix[0, :, rows, None]], matrix)
        tops = [column if column < rows else 0 for column in range(columns)]
        matrix = self._times(self._inverse[matrix[0, tops, range(columns)]], matrix)
        if blocks > 1:
            step = self._inverse[matrix[1, 0, rows if self._prefix.systematic else 0]]
            for power in range(1, blocks):
                matrix[power:] = self._times(step, matrix[power:])
        return matrix

    def are_prefixes(self, nodes: Any) -> bool:
        """Whether none of their minors is zero."""
        cells = [np.zeros_like(nodes[0]), np.ones_like(nodes[0]), *nodes]
        known: dict[Square, Any] = {bytes([cell]): values for cell, values in enumerate(cells)}
        return all(
            self._determinant(minor, known).all() for each in self._prefix.minors for minor in each
        )

    def _determinant(self, minor: Square, known: dict[Square, Any]) -> Any:
        """Laplace's rule along the first row."""
        if minor not in known:
            order, total = isqrt(len(minor)), known[b"\0"]
            for column in reversed(range(order)):
                rest = bytes(cell for at, cell in enumerate(minor[order:]) if at % order != column)
                entry = known[minor[column : column + 1]]
                term = self._times(entry, self._determinant(rest, known))
                total = self._plus(term, self._negative[total])
            known[minor] = total
        return known[minor]
