"""The monomial and the extended group, as they permute the columns up to scalars."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mdsconv.model.census import generators_per_code
from mdsconv.model.field_arrays import field_arrays
from mdsconv.model.searched_fields import search_field
from mdsconv.model.spaces import Degrees
from mdsconv.search.census.least_images import PermutationGroup


def twists(q: int, degrees: Degrees) -> tuple[int, int]:
    """How many factors of z, and how many automorphisms, act differently on the columns."""
    return q - 1 if any(degrees) else 1, search_field(q).degree if degrees != (0,) else 1


def group_orders(q: int, degrees: Degrees) -> tuple[int, int]:
    """Of the monomial and of the extended group."""
    monomial, (factors, automorphisms) = generators_per_code(q, degrees), twists(q, degrees)
    return monomial // (q - 1), monomial // (q - 1) * factors * automorphisms


class ColumnGroups:
    """A *point* is a place in `columns`, which ends with the zero column.

    The others are those of `listed` whose lowest nonzero digit is 1, in that order.
    """

    def __init__(self, q: int, degrees: Degrees, listed: Any) -> None:
        self._q, self._degrees, self._field = q, degrees, field_arrays(q)
        self._layout = [(row, power) for row, top in enumerate(degrees) for power in range(top + 1)]
        self.columns = np.append(listed[self._leads(self.digits(listed)) == 1], 0)
        self.points = np.full(q ** len(self._layout), -1, np.int32)
        """For each column, its point, or −1 if it is not scaled."""
        self.points[self.columns] = np.arange(len(self.columns))
        digits, powers = self.digits(self.columns), self._powers_of_root()
        rows = [self._permutation(each) for each in self._row_operations(digits, powers[1])]
        self._scaling_z = self._permutation(
            self._field.times(digits, np.array([powers[t % (q - 1)] for _, t in self._layout]))
        )
        self._conjugating = self._permutation(np.array(search_field(q).frobenius, np.uint8)[digits])
        monomial, extended = group_orders(q, degrees)
        self.monomial = PermutationGroup(rows, monomial, len(self.columns))
        maps = [*rows, self._scaling_z, self._conjugating]
        self.extended = PermutationGroup(maps, extended, len(self.columns))

    def digits(self, columns: Any) -> Any:
        """The coefficients of each column, row after row, along a new last axis."""
        places = range(len(self._layout))
        return np.stack([(columns // self._q**i % self._q).astype(np.uint8) for i in places], -1)

    def reversed_digits(self, digits: Any) -> Any:
        mirrored = ((row, self._degrees[row] - power) for row, power in self._layout)
        return digits[..., list(map(self._layout.index, mirrored))]

    def twisted(self, sets: Any) -> Any:
        """By set, its images under all the maps z → cz and automorphisms."""
        images, (factors, automorphisms) = [], twists(self._q, self._degrees)
        for _ in range(automorphisms):
            for _ in range(factors):
                images.append(sets)
                sets = self._scaling_z[sets]
            sets = self._conjugating[sets]
        return np.stack(images, axis=1)

    def _powers_of_root(self) -> list[int]:
        for root in range(1, self._q):
            powers = [1]
            for _ in range(1, self._q):
                powers.append(int(self._field.product[root, powers[-1]]))
            if len(set(powers)) == self._q - 1:
                break
        return powers

    @staticmethod
    def _leads(digits: Any) -> Any:
        return digits[np.arange(len(digits)), (digits != 0).argmax(axis=1)]

    def _permutation(self, digits: Any) -> Any:
        scaled = self._field.over(digits, self._leads(digits)[:, None])
        numbers = sum(line.astype(np.int32) * self._q**i for i, line in enumerate(scaled.T))
        return self.points[numbers]

    def _row_operations(self, digits: Any, root: int) -> Iterator[Any]:
        degrees, at = self._degrees, self._layout.index
        for target in range(1, len(degrees) if self._q > 2 else 0):
            factors = [root if row == target else 1 for row, _ in self._layout]
            yield self._field.times(digits, np.array(factors))
        for target, power in self._layout:
            for source, degree in enumerate(degrees):
                if source != target and power + degree <= degrees[target]:
                    image, to, start = digits.copy(), at((target, power)), at((source, 0))
                    changed = image[:, to : to + degree + 1]
                    changed[:] = self._field.plus(changed, digits[:, start : start + degree + 1])
                    yield image
