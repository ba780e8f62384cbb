"""The least image of a multiset under a group of permutations, by a chain of stabilisers.

The least point that any member can be taken to comes first. Each member that can is taken there,
and the rest follows under the stabiliser of that point. Many multisets go down the chain together.
"""

from functools import lru_cache
from random import Random
from typing import Any

import numpy as np

from mdsconv.base.errors import CheckError

_MOST_ROUNDS = 12
_SHORTEST_WALK = 16
_POINTS_KEPT = 2**22


class _Orbits:
    """Those of a group of known order, each with a path from every point to its least."""

    def __init__(self, maps: list[Any], order: int, points: int) -> None:
        self.maps, self.order = np.array(maps, np.int32).reshape(-1, points), order
        self.leaders = np.arange(points, dtype=np.int32)
        self.onward = np.zeros(points, np.int16)
        """The generator that takes each point a step towards its leader."""
        is_moving = True
        while is_moving:
            is_moving = False
            for number, each in enumerate(self.maps):
                offered = self.leaders.take(each)
                lowered = np.flatnonzero(offered < self.leaders)
                self.leaders[lowered], self.onward[lowered] = offered[lowered], number
                is_moving |= len(lowered) > 0
        self.sizes = np.bincount(self.leaders, minlength=points)

    def lead(self, rows: Any) -> None:
        """Move each row by a map that takes its first point to its leader."""
        moving = np.arange(len(rows))
        while len(moving := moving[self.leaders[rows[moving, 0]] != rows[moving, 0]]):
            rows[moving] = self.maps[self.onward[rows[moving, :1]], rows[moving]]

    def _some_fixing(self, leader: int, count: int, random: Random) -> "_Orbits":
        """A subgroup of the stabiliser, taken to have the order of all of it."""
        walk, maps = np.arange(len(self.leaders), dtype=np.int32), []
        for _ in range(count):
            for _ in range(_SHORTEST_WALK + random.randrange(2 * len(self.maps))):
                walk = self.maps[random.randrange(len(self.maps))].take(walk)
            back = walk
            while (point := back[leader]) != leader:
                back = self.maps[self.onward[point]].take(back)
            maps.append(back)
        return _Orbits(maps, self.order // int(self.sizes[leader]), len(walk))

    def _shown_order(self, random: Random) -> int:
        """A lower bound on the order of the group that the maps generate."""
        leader = int(self.sizes.argmax())
        size = int(self.sizes[leader])
        if size == 1 or size >= self.order:
            return size
        return size * self._some_fixing(leader, len(self.maps), random)._shown_order(random)

    def stabiliser(self, leader: int) -> "_Orbits":
        """Random maps are drawn until they are shown to generate all of it."""
        if self.sizes[leader] == 1:
            return self
        random = Random(0)
        for attempt in range(_MOST_ROUNDS):
            drawn = self._some_fixing(leader, 3 + attempt * (attempt + 3) // 2, random)
            if drawn._shown_order(random) * int(self.sizes[leader]) == self.order:
                return drawn
        raise CheckError("the symmetries of the columns generate a group of the wrong order")


class PermutationGroup:
    """The group that these maps of the points generate. Its order must be given exactly."""

    def __init__(self, maps: list[Any], order: int, points: int) -> None:
        self.order, self._whole = order, _Orbits(maps, order, points)
        self._fixing = lru_cache(min(max(8, _POINTS_KEPT // points), 4096))(self._stabiliser)

    def _stabiliser(self, points: tuple[int, ...]) -> _Orbits:
        return self._fixing(points[:-1]).stabiliser(points[-1]) if points else self._whole

    def least_images(self, sets: Any) -> tuple[Any, Any]:
        """For each row: its least image, sorted, and the order of its stabiliser."""
        images, orders = np.empty_like(sets), np.zeros(len(sets), np.int64)
        self._descend((), np.arange(len(sets)), sets, images, orders, None)
        return images, orders

    def orders_of_least(self, sets: Any) -> Any:
        """For each row: the order of its stabiliser if it is its own least image, or else 0."""
        images, orders = np.empty_like(sets), np.zeros(len(sets), np.int64)
        self._descend((), np.arange(len(sets)), sets, images, orders, sets)
        return orders * (images == sets).all(axis=1)

    def _descend(
        self, fixed: tuple[int, ...], owners: Any, rests: Any, images: Any, orders: Any, own: Any
    ) -> None:
        """Each row of `rests` completes `fixed` to an image of its owner. The owners rise."""
        if not len(owners):
            return
        group, rests = self._fixing(fixed), np.sort(rests, axis=1)
        leaders, (starts, lengths) = group.leaders[rests], _runs(owners)
        least = np.repeat(np.minimum.reduceat(leaders.min(axis=1), starts), lengths)
        images[owners, len(fixed)] = least
        is_next = leaders == least[:, None]
        is_next[:, 1:] &= rests[:, 1:] != rests[:, :-1]
        if own is not None:
            is_next[least != own[owners, len(fixed)]] = False
        rows, places = np.nonzero(is_next)
        owners, rests, least, each = owners[rows], rests[rows], least[rows], np.arange(len(rows))
        rests[each, 0], rests[each, places] = rests[each, places], rests[each, 0]
        group.lead(rests)
        rests, left = rests[:, 1:], group.order // group.sizes[least]
        ends = (left == 1) | (rests.shape[1] == 0)
        _finish(owners[ends], rests[ends], left[ends], images[:, len(fixed) + 1 :], orders)
        for point in np.unique(least[~ends]).tolist():
            going = least == point
            self._descend((*fixed, point), owners[going], rests[going], images, orders, own)


def _runs(owners: Any) -> tuple[Any, Any]:
    starts = np.flatnonzero(np.diff(owners, prepend=-1))
    return starts, np.diff(starts, append=len(owners))


def _finish(owners: Any, rests: Any, left: Any, images: Any, orders: Any) -> None:
    """No map that is left moves the rests. Each that is least stands for `left` maps."""
    if len(owners):
        rests = np.sort(rests, axis=1)
        rests, (starts, lengths) = rests[np.lexsort((*rests.T[::-1], owners))], _runs(owners)
        is_least = (rests == np.repeat(rests[starts], lengths, axis=0)).all(axis=1)
        images[owners[starts]] = rests[starts]
        orders[owners[starts]] = np.add.reduceat(is_least * left, starts)
