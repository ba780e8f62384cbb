"""A heuristic for one short row: (n, r)-arcs that are unions of orbits of a collineation.

Near the least field, few sets of points are arcs, and random ones never are. Such unions often are.
"""

from collections.abc import Iterator
from math import lcm
from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.searched_fields import search_field
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.search.enumeration.rows.branches import arithmetic
from mdsconv.search.enumeration.rows.flats import inner_products, monic_vectors, point_numbers

_PACKINGS = 100


@kernel(_nrt=False)
def _pack(loads: Any, sizes: Any, orders: Any, most: int, wanted: int, state: Any) -> bool:
    """Take orbits in each order while they fit, until one order gives enough points."""
    total, taken = state
    for order in orders:
        total[:], taken[:], size, before = 0, 0, 0, -1
        while before < size < wanted:
            before = size
            for orbit in order:
                fullest = np.uint8(0)
                for plane in range(len(total)):
                    fullest = max(fullest, np.uint8(total[plane] + loads[orbit, plane]))
                if fullest <= most:
                    for plane in range(len(total)):
                        total[plane] += loads[orbit, plane]
                    taken[orbit] += 1
                    size += sizes[orbit]
        if size >= wanted:
            return True
    return False


class PointOrbits:
    def __init__(self, tree: PointTree) -> None:
        self._tree, q = tree, tree.q
        self._points = monic_vectors(q, tree.k + 1)
        self._values = inner_products(q, self._points, self._points)
        self._powers = q ** np.arange(tree.k + 1)
        self._index = np.full(q ** (tree.k + 1), -1)
        for multiples in arithmetic(q).product[1:]:
            self._index[multiples[self._points] @ self._powers] = range(len(self._points))
        self._conjugations = np.array(search_field(q).automorphisms())
        self.work = 0.3 + len(self._points) / 200 + len(self._points) ** 2 / 1e5
        """The work of one call of `lists`."""

    def _matrix(self, random: np.random.Generator, known: Any) -> Any:
        """The values at each point of an invertible matrix, whose first rows are known forms."""
        while True:
            forms = random.integers(len(self._points), size=self._tree.k + 1 - len(known))
            values = self._values[:, [*known, *forms]]
            if values.any(axis=1).all():
                return values

    def _orbits(self, random: np.random.Generator) -> list[list[int]]:
        scalars = random.integers(1, self._tree.q, self._tree.k + 1)
        images = arithmetic(self._tree.q).product[self._matrix(random, ()), scalars]
        moved = self._index[random.choice(self._conjugations)[images] @ self._powers].tolist()
        cycles = []
        for point in range(len(moved)):
            cycle = []
            while moved[point] >= 0:
                cycle.append(point)
                moved[point], point = -1, moved[point]
            cycles += [cycle] if cycle else []
        whole = lcm(*map(len, cycles))
        order = random.choice([each for each in range(1, self._tree.size + 1) if whole % each == 0])
        # The orbits of the power that has this order.
        steps = [np.gcd(len(cycle), whole // order) for cycle in cycles]
        return [c[i::step] for c, step in zip(cycles, steps, strict=True) for i in range(step)]

    def lists(self, random: np.random.Generator) -> Iterator[Node]:
        """Try to build one arc. Yield it as a complete list for each choice of the end blocks."""
        tree, on = self._tree, self._values == 0
        orbits = self._orbits(random)
        sizes = np.array([len(orbit) for orbit in orbits])
        loads = np.add.reduceat(on[np.concatenate(orbits)], sizes.cumsum() - sizes, dtype=np.uint8)
        fitting = np.flatnonzero(loads.max(axis=1) <= tree.n)
        orders = random.permuted(np.tile(fitting, (_PACKINGS, 1)), axis=1)
        total, taken = np.zeros(len(on), np.uint8), np.zeros(len(orbits), np.int64)
        if not _pack(loads, sizes, np.ascontiguousarray(orders), tree.n, tree.size, (total, taken)):
            return
        chosen = random.permutation(np.repeat(np.concatenate(orbits), np.repeat(taken, sizes)))
        full = np.flatnonzero(total == tree.n)
        meets = on[np.ix_(full, chosen)]
        for ends in random.permutation(full[np.argwhere(~(meets @ meets.T))]):
            points = point_numbers(tree, self._matrix(random, ends)[chosen])
            # Middle points that are too many are dropped.
            kept = np.argsort(points >= 2 * tree.sheet, kind="stable")[: tree.size]
            yield tuple(np.sort(points[kept]).tolist())
