"""Minors as straight-line programs, by Laplace's rule. A program serves every field."""

from functools import lru_cache
from math import isqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsconv.model.trees.minor_tree import FIRST_ENTRY, MOST_ENTRIES, MinorTree, Square, fieldless

# A value is a number: 2c for the cell c of a Square, or a later even one for a sum of products.
# Adding 1 negates it. Cells have a slot for either sign, and sums for one.
Term = tuple[int, int]
"""The product of two values. The first is a cell, and bears the sign."""
_FIRST_SUM = 2 * (FIRST_ENTRY + MOST_ENTRIES)
_ONE = 2
NO_CONDITION = -1


class Program(NamedTuple):
    """Step i puts a sum of products of earlier slots into the next slot."""

    terms: NDArray[np.uint32]
    """The two slots of each product."""
    ends: NDArray[np.int32]
    """Where each step's terms end."""
    divisors: NDArray[np.int32]
    """The new entry times this slot must differ from the step's sum. Or NO_CONDITION."""


class Programs:
    """The programs of one tree. Its levels share their smaller determinants."""

    def __init__(self, tree: MinorTree) -> None:
        self._tree = tree
        self._values: dict[Square, int] = {b"": _ONE}
        self._sums: list[list[Term]] = []
        self._built: dict[int, tuple[Program, Program | None]] = {}

    def at(self, entry: int) -> tuple[Program, Program | None]:
        """One program that prunes this entry's values, and one for minors not affine in it."""
        if entry not in self._built:
            cell, minors = FIRST_ENTRY + entry, self._tree.minors(entry)
            roots = [self._root(minor, cell) for minor in minors if minor.count(cell) == 1]
            tests = [(self._expanded(m), 0) for m in minors if m.count(cell) != 1]
            testing = self._program(tests, cell + 1) if tests else None
            self._built[entry] = self._program(roots, cell), testing
        return self._built[entry]

    def _root(self, minor: Square, cell: int) -> tuple[list[Term], int]:
        """The minor is x·slope + rest. So x·slope must differ from −rest."""
        order = isqrt(len(minor))
        row, column = divmod(minor.index(cell), order)
        rest = self._along(minor.replace(bytes([cell]), b"\0"), row)
        slope = self._value(_without(minor, order, row, column))
        flip = (row + column + slope + 1) & 1
        return [(factor ^ flip, other) for factor, other in rest], slope & ~1

    def _value(self, minor: Square) -> int:
        if len(minor) == 1:
            return 2 * minor[0]
        if (value := self._values.get(minor)) is None:
            order = isqrt(len(minor))
            mirrored = b"".join([minor[column::order] for column in range(order)])[::-1]
            if (value := self._values.get(mirrored)) is None:
                value = self._sum(self._expanded(minor))
            self._values[minor] = value
        return value

    def _sum(self, terms: list[Term]) -> int:
        if not terms:
            return 0
        if len(terms) == 1 and terms[0][0] & ~1 == _ONE:
            return terms[0][1] ^ terms[0][0] & 1
        self._sums.append(terms)
        return _FIRST_SUM + 2 * len(self._sums) - 2

    def _expanded(self, minor: Square) -> list[Term]:
        """Along a column with one entry, if there is one, and otherwise along the first row."""
        order = isqrt(len(minor))
        if 0 in minor:
            for column in range(order):
                line = minor[column::order]
                if line.count(0) >= order - 1:
                    return self._along(minor, line.index(max(line)), (column,))
        return self._along(minor, 0)

    def _along(self, minor: Square, row: int, columns: tuple[int, ...] = ()) -> list[Term]:
        order, terms = isqrt(len(minor)), []
        for column in columns or range(order):
            cell = minor[row * order + column]
            if cell and (other := self._value(_without(minor, order, row, column))):
                terms.append((2 * cell + ((row + column + other) & 1), other & ~1))
        return terms

    def _program(self, conditions: list[tuple[list[Term], int]], cells: int) -> Program:
        """Each sum comes just before its first use, so that stopping early saves the most."""
        slots = {value: value for value in range(2 * cells)}
        terms: list[int] = []
        ends: list[int] = []
        divisors: list[int] = []

        def step(products: list[Term], divisor: int) -> int:
            others = [slots[other] if other in slots else place(other) for _, other in products]
            for (factor, _), other in zip(products, others, strict=True):
                terms.extend((factor, other))
            if not products:
                terms.extend((0, 0))
            ends.append(len(terms) // 2)
            divisors.append(divisor)
            return 2 * cells + len(ends) - 1

        def place(value: int) -> int:
            slots[value] = step(self._sums[(value - _FIRST_SUM) // 2], NO_CONDITION)
            return slots[value]

        for products, slope in conditions:
            step(products, slots[slope] if slope in slots else place(slope))
        pairs = np.array(terms, np.uint32).reshape(-1, 2)
        return Program(pairs, np.array(ends, np.int32), np.array(divisors, np.int32))


def _without(minor: Square, order: int, row: int, column: int) -> Square:
    rest = bytearray(minor)
    del rest[row * order : (row + 1) * order]
    del rest[column::order]
    return bytes(rest)


@lru_cache(maxsize=4)
def _shared(shape: object) -> list[Programs]:
    return []


def programs_of(tree: MinorTree) -> Programs:
    """The tree's programs, cached across fields."""
    if not (cached := _shared((fieldless(tree.case), tree.order))):
        cached.append(Programs(tree))
    return cached[0]
