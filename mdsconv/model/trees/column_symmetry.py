"""The order of the columns, and the orbits that the tree's rules of symmetry speak of.

Any subgroup would give a sound tree. So a fault in what is left out costs time, and only a
map that is no symmetry could cost a code.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import prod
from random import Random
from typing import Any

import numpy as np

from mdsconv.model.field_arrays import field_arrays
from mdsconv.model.searched_fields import search_field
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees.column_tree import ColumnTree

_SMALLEST_STABILISER = 3
_STABILISER_DRAWS = 4
_STEPS_PER_DRAW = 24
_MOST_KEPT_LEADERS = 2**21


class ColumnOrder:
    """A node names each of its columns by its place in `columns`."""

    def __init__(self, tree: ColumnTree) -> None:
        self._tree, self._field = tree, search_field(tree.q)
        self._sum, self._product, *_ = field_arrays(tree.q)
        columns = self._scaled_columns() if tree.normal_form else np.arange(tree.column_count)
        digits = np.empty((len(tree.digits), len(columns)), np.uint8)
        rest = columns.astype(np.uint32)
        for line in digits:
            higher = rest // tree.q
            line[:], rest = rest - higher * tree.q, higher
        self._maps = list(map(self._indices, self._images(digits))) if tree.normal_form else []
        # The lightest columns come first, and each brings its whole orbit along.
        self._rearrange(order := np.argsort((digits != 0).sum(0, np.uint8), kind="stable"))
        leaders = _least_in_orbit(self._maps, len(columns))
        self._rearrange(by_orbit := np.argsort(leaders, kind="stable"))
        self.columns = columns[order[by_orbit]]
        self.firsts = np.flatnonzero(np.diff(leaders[by_orbit], prepend=-1))
        """The places that can come first: one of each orbit."""
        sizes = np.diff(self.firsts, append=len(columns))
        fixed = sizes * _SMALLEST_STABILISER <= min(self._group_order(), 2**62)
        self.stabilised = self.firsts[fixed & (tree.n > 2 and tree.normal_form)]
        """Those of them after which a rule for the second column pays."""
        self._leaders: dict[int, Any] = {}

    def _scaled_columns(self) -> Any:
        """Those whose lowest nonzero digit is 1, by the place of that digit."""
        q, length = self._tree.q, len(self._tree.digits)
        lowest = range(1 if self._tree.undelayed else length)
        return np.concatenate([np.arange(q**low, q**length, q ** (low + 1)) for low in lowest])

    def _indices(self, digits: Any) -> Any:
        """Where these columns stand in `_scaled_columns`, once scaled."""
        q, length = self._tree.q, len(digits)
        lead, lowest = np.zeros_like(digits[0]), np.zeros_like(digits[0])
        for line in digits:
            lead += line * (lead == 0)
            lowest += lead == 0
        scale = np.array(self._field.inverse)[lead] * q
        value = np.zeros(len(lead), np.int32)
        for line in digits[::-1]:
            value *= q
            value += line if q == 2 else self._product.take(scale + line)
        powers = q ** np.arange(length + 1)
        earlier = (q**length - powers[::-1]) // (q - 1) * (not self._tree.undelayed)
        return (earlier[lowest] + value // powers[1:][lowest]).astype(np.int32)

    def _images(self, digits: Any) -> Iterator[Any]:
        """Every column under each generator of the group."""
        tree, field = self._tree, self._field
        rows, powers = np.array(tree.digits).T
        root = next(each for each in range(1, tree.q) if len(set(self._powers(each))) == tree.q - 1)
        if tree.q > 2:
            factors = [np.where(rows == row, root, 1) for row in range(1, tree.k)]
            factors.append(np.array(self._powers(root))[powers % (tree.q - 1)])  # z → root·z
            for each in factors:
                yield np.array([self._product[a][d] for a, d in zip(each, digits, strict=True)])
        for target, degree in enumerate(tree.degrees):
            for source, added in enumerate(tree.degrees):
                for shift in range(degree - added + 1 if source != target else 0):
                    image = digits.copy()
                    changed = (rows == target) & (shift <= powers) & (powers <= shift + added)
                    image[changed] = self._sum[digits[changed], digits[rows == source]]
                    yield image
        if field.degree > 1:
            yield np.array(field.frobenius, np.uint8)[digits]
        if Symmetry.REVERSAL in tree.symmetries:
            yield digits[np.lexsort((-powers, rows))]

    def _powers(self, element: int) -> list[int]:
        powers = [1]
        while len(powers) < self._tree.q - 1:
            powers.append(self._field.product[element][powers[-1]])
        return powers

    def _rearrange(self, order: Any) -> None:
        place = np.empty_like(order)
        place[order] = np.arange(len(order))
        self._maps = [place[each[order]].astype(np.int32) for each in self._maps]

    def _group_order(self) -> int:
        """Row operations up to scalars, times z → az, the automorphisms and reversal."""
        q, degrees = self._tree.q, self._tree.degrees
        rows = prod(
            (q ** degrees.count(degree) - q ** degrees[:row].count(degree))
            * q ** sum(degree - lower + 1 for lower in degrees if lower < degree)
            for row, degree in enumerate(degrees)
        )
        ends = 2 if Symmetry.REVERSAL in self._tree.symmetries else 1
        return int(rows * self._field.degree * ends)

    def leaders_after(self, first: int) -> Any:
        """For each place, the least of its orbit under some maps that keep the first column."""
        if first not in self.stabilised:
            return np.arange(len(self.columns))
        if first in self._leaders:
            return self._leaders[first]
        # Each column of the orbit is reached from `first` by one path of generators.
        came: dict[int, tuple[int, int] | None] = {first: None}
        waiting = [first]
        for place in waiting:
            for generator, each in enumerate(self._maps):
                if (image := each.item(place)) not in came:
                    came[image] = place, generator
                    waiting.append(image)
        # Python keeps `random()` the same for a seed in every version.
        random, keeping = Random(0), []
        onward = identity = np.arange(len(self.columns))
        for _ in range(_STABILISER_DRAWS if self._maps else 0):
            for _ in range(_STEPS_PER_DRAW + (random.random() < 0.5)):
                onward = self._maps[int(random.random() * len(self._maps))].take(onward)
            path, place = identity, int(onward[first])
            while step := came[place]:
                place, generator = step
                path = path.take(self._maps[generator])
            # Both maps take `first` to the same place: go by one, and back by the other.
            back = np.empty_like(path)
            back[path] = identity
            keeping.append(back.take(onward))
        leaders = _least_in_orbit(keeping, len(self.columns))
        # The estimate, the walk and the replay all ask, and again for each better profile.
        if (len(self._leaders) + 1) * len(leaders) <= _MOST_KEPT_LEADERS:
            self._leaders[first] = leaders
        return leaders


def _least_in_orbit(maps: list[Any], size: int) -> Any:
    least = np.arange(size)
    while True:
        before = least
        for each in maps:
            least = np.minimum(least, least.take(each))
        least = least.take(least)
        if np.array_equal(least, before):
            return least


_order_of = lru_cache(maxsize=1)(ColumnOrder)


def column_order(tree: ColumnTree) -> ColumnOrder:
    return _order_of(tree.layout)
