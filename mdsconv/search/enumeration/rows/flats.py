"""Lists of points that are (n, r)-arcs. A set of points is a row of 64-bit words."""

from itertools import combinations
from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.search.enumeration.rows.branches import arithmetic


def all_vectors(q: int, dimension: int) -> Any:
    """Row i holds the digits of i, lowest first."""
    return np.arange(q**dimension)[:, None] // q ** np.arange(dimension) % q


def monic_vectors(q: int, dimension: int) -> Any:
    vectors = all_vectors(q, dimension)
    return vectors[vectors[np.arange(len(vectors)), (vectors != 0).argmax(axis=1)] == 1]


def inner_products(q: int, left: Any, right: Any) -> Any:
    field, total = arithmetic(q), np.zeros((len(left), len(right)), np.uint8)
    for a, b in zip(left.T, right.T, strict=True):
        total = field.sum[total, field.product[a[:, None], b]]
    return total


def point_numbers(tree: PointTree, vectors: Any) -> Any:
    """The numbers of the points that these vectors span."""
    leads = np.where(vectors[:, 1], vectors[:, 1], vectors[:, 0])
    field = arithmetic(tree.q)
    x, y, *long = field.cancel[field.cancel[vectors, 1], leads[:, None]].astype(np.int64).T
    return y * (1 + x) * tree.sheet + tree.q ** np.arange(tree.k - 1) @ long


@kernel(_nrt=False)
def _fill(
    path: Any, given: int, last: int, budget: int, counts: Any, geometry: Any, state: Any
) -> tuple[int, int]:
    """Place the given points, then count the rising lists of middle points that extend them.

    Stop at a list that is `last` long, or when the budget is spent. Give its length, or 0 if there
    is none, and the points placed. allowed[d] holds the points that may follow the first d, and
    capacity[f] is how many more points the flat f may hold.
    """
    (through, outside, middle), (capacity, allowed) = geometry, state
    length, placed, points, words = 0, 0, len(through), allowed.shape[1]
    point = path[0]
    while length < last:
        if length >= given:
            while point < points:
                bits = allowed[length, point >> 6] >> np.uint64(point & 63)
                if bits & np.uint64(1):
                    break
                point = point + 1 if bits else (point | 63) + 1
            if point >= points:
                if length == given:
                    return 0, placed
                length -= 1
                for index in range(through.shape[1]):
                    capacity[through[path[length], index]] += 1
                point = path[length] + 1
                continue
            path[length] = point
            if length + 1 == last or placed >= budget:
                return length + 1, placed
            counts[length] += 1
        for word in range(words):
            allowed[length + 1, word] = allowed[length, word]
        for index in range(through.shape[1]):
            flat = through[point, index]
            capacity[flat] -= 1
            if capacity[flat] == 0:
                for word in range(words):
                    allowed[length + 1, word] &= outside[flat, word]
        length, placed = length + 1, placed + 1
        point = path[length] if length < given else max(point, middle)
    return 0, placed


class Flats:
    def __init__(self, tree: PointTree) -> None:
        self._tree, q = tree, tree.q
        self.coordinates = np.array([tree.coordinates(point) for point in range(tree.points)])
        forms, words = monic_vectors(q, tree.k + 1), -(-tree.points // 64)
        on = np.zeros((len(forms), 64 * words), np.bool_)
        on[:, : tree.points] = inner_products(q, forms, self.coordinates) == 0
        planes = np.packbits(on, axis=1, bitorder="little").view("<u8").astype(np.uint64)
        leads, masks, capacities = (forms != 0).argmax(axis=1), [], []
        # Each flat has one system of equations in reduced echelon form.
        for codimension in range(1, tree.k + 1):
            for pivots in combinations(range(tree.k + 1), codimension):
                reduced = np.count_nonzero(forms[:, pivots], axis=1) == 1
                flats = ~np.zeros((1, words), np.uint64)
                for pivot in pivots:
                    flats = (flats[:, None] & planes[reduced & (leads == pivot)]).reshape(-1, words)
                masks.append(flats)
                capacities += [max(0, tree.capacity(codimension))] * len(flats)
        inside = np.concatenate(masks)
        through = np.array(
            [np.flatnonzero(_has(inside.T, p)) for p in range(tree.points)], np.uint32
        )
        self._geometry = through, ~inside, 2 * tree.sheet
        self._capacities = np.array(capacities, np.uint8)
        self._allowed = np.zeros((tree.size + 1, words), np.uint64)
        self._allowed[0] = ~self._allowed[0] if min(capacities) else 0
        self.point_work = 2e-6 * (through.shape[1] + 100)

    def _run(self, node: Node, last: int, budget: int, counts: Any) -> tuple[Node, int]:
        path = np.zeros(self._tree.size + 1, np.int64)
        path[: len(node)] = node
        state = self._capacities.copy(), self._allowed
        length, placed = _fill(path, len(node), last, budget, counts, self._geometry, state)
        return tuple(path[:length].tolist()), placed

    def following(self, node: Node) -> Any:
        """The points that may come next, as far as flats and the order go."""
        self._run(node, len(node), 0, np.zeros(0, np.int64))
        choices = self._tree.choices(len(node))
        points = np.arange(max((choices.start, *node[-1:])), choices.stop)
        return points[_has(self._allowed[len(node)], points)]

    def sweep(self, node: Node, budget: float, counts: Any) -> tuple[Node, float]:
        """Count the lists that extend both end blocks, up to the first that is complete."""
        points = len(node) + int(min(budget / self.point_work, 2**62))
        reached, placed = self._run(node, self._tree.size, points, counts)
        return reached, placed * self.point_work


def _has(words: Any, points: Any) -> Any:
    return words[points >> 6] >> np.uint64(points & 63) & np.uint64(1) != 0
