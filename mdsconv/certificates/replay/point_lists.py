"""The first part of the tree of points: rising lists that are arcs: no flat holds too many."""

from functools import reduce
from itertools import product
from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.certificates.replay.point_symmetries import Symmetries
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree


def _next_with_room(point: int, through: Any, room: Any) -> int:
    """The first point from this one on that lies in no full flat, or the number of points."""
    checked = 0
    while point < len(through) and checked < through.shape[1]:
        if room[through[point, checked]] > 0:
            checked += 1
        else:
            point, checked = point + 1, 0
    return point


@kernel(_nrt=False)
def _extend(points: Any, given: int, point: int, through: Any, room: Any, counts: Any) -> bool:
    """Count the lists that go on from the given points with `point` or a later one.

    Stop at the first that fills `points`, and say whether there was one.
    """
    length = 0
    while True:
        if length >= given:
            point = _next_with_room(point, through, room)
            if point == len(through):
                if length == given:
                    return False
                length -= 1
                for flat in through[points[length]]:
                    room[flat] += 1
                point = points[length] + 1
                continue
            points[length] = point
            counts[length] += 1
            if length + 1 == len(points):
                return True
        for flat in through[points[length]]:
            room[flat] -= 1
        length += 1


class Lists:
    def __init__(self, tree: PointTree) -> None:
        self._tree, self._symmetries = tree, Symmetries(tree)
        self._add, self._multiply = (np.array(each, np.uint8) for each in field_tables(tree.q)[:2])
        vectors = product(range(tree.q), repeat=tree.k + 1)
        self.forms = np.array([each for each in vectors if next(filter(None, each), 0) == 1])
        self._through, self._capacities = self._flats()

    def values(self, forms: Any, point: int) -> Any:
        terms = self._multiply[forms, self._tree.coordinates(point)]
        return reduce(lambda a, b: self._add[a, b], terms.T)

    def _flats(self) -> tuple[Any, Any]:
        """The flats through each point, and their capacities. A flat is a bit for each point."""
        tree, points = self._tree, range(self._tree.points)
        on = np.array([self.values(self.forms, point) == 0 for point in points])
        planes = [sum(1 << point for point in np.flatnonzero(each).tolist()) for each in on.T]
        # A flat's equations are independent, as each starts at a later coordinate than the last.
        equations = list(zip(planes, (self.forms != 0).argmax(axis=1).tolist(), strict=True))
        later = [[each for each in equations if each[1] > lead] for lead in range(tree.k + 1)]
        flats, capacities, level = [], [], equations
        for codimension in range(1, tree.k + 1):
            flats += [flat for flat, _ in level]
            capacities += [tree.capacity(codimension)] * len(level)
            smaller = {(flat & plane, lead) for flat, last in level for plane, lead in later[last]}
            level = list(smaller)
        packed = b"".join(flat.to_bytes(len(points) // 8 + 1, "little") for flat in flats)
        octets = np.frombuffer(packed, np.uint8).reshape(len(flats), -1)
        through = [np.flatnonzero(octets[:, point // 8] >> point % 8 & 1) for point in points]
        return np.array(through, np.uint32), np.array(capacities, np.int16)

    def _reaches(self, node: Node, first: int, length: int) -> tuple[Any, Any]:
        """The first list of this length that goes on from `first`, or None, and the counts."""
        points, counts = np.zeros((2, length), np.int64)
        points[: len(node)] = node
        found = _extend(points, len(node), first, self._through, self._capacities.copy(), counts)
        return points if found else None, counts[len(node) :]

    def children(self, node: Node) -> list[int]:
        tree, length, choices = self._tree, len(node) + 1, self._tree.choices(len(node))
        first, found = max((choices.start, *node[-1:])), []
        while (points := self._reaches(node, first, length)[0]) is not None:
            point = int(points[-1])
            if point not in choices:
                break
            if 2 * tree.n < length < tree.size or self._symmetries.is_least((*node, point)):
                found.append(point)
            first = point + 1
        return found

    def counts_below(self, node: Node) -> list[int] | None:
        """The survivors of each greater length, if the node has both ends and no complete list."""
        tree = self._tree
        if len(node) < 2 * tree.n:
            return None
        complete, counts = self._reaches(node, max(node[-1], 2 * tree.sheet), tree.size)
        return counts.tolist() + [0] * tree.bound if complete is None else None
