"""The tree of points, as the engine sees it."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from mdsconv.base.code import Code
from mdsconv.model.searched_fields import search_field
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.search.enumeration.rows.arranging import Arranger
from mdsconv.search.enumeration.rows.branches import Branches
from mdsconv.search.enumeration.rows.flats import Flats
from mdsconv.search.enumeration.rows.point_images import PointImages
from mdsconv.search.enumeration.rows.point_orbits import PointOrbits
from mdsconv.search.enumeration.rows.swapping import annealed

_CALL_WORK = 0.02
_LISTS_PER_SET = 4
_MOST_RISING = 4


class PointBranches(Branches):
    def __init__(self, tree: PointTree) -> None:
        self._tree, self.depth = tree, tree.depth
        self._flats = Flats(tree)
        self._images = PointImages(tree, self._flats.coordinates)
        self._own_work = 0.0

    @cached_property
    def _arranger(self) -> Arranger:
        return Arranger(self._tree, self._flats.coordinates)

    def children(self, node: Node) -> list[int]:
        tree, length = self._tree, len(node)
        self.work += _CALL_WORK
        if length >= tree.size:
            slots, prefix, self._own_work = self._arranger.following(node)
            self._own_work += self._arranger.list_work if length == tree.size else 0
            self.work += prefix + self._own_work
            return slots
        points = self._flats.following(node)
        self.work += length * self._flats.point_work
        if 2 * tree.n <= length < tree.size - 1 or not len(points):
            return points.tolist()
        least, work = self._images.least_among(node, points)
        self.work += work
        return least

    def rising_after(self, length: int) -> int:
        n, size = self._tree.n, self._tree.size
        return max(0, min(_MOST_RISING, -length % n if length <= 2 * n else size - length))

    def swept_work(self, node: Node, spent: float) -> float:
        if len(node) >= self._tree.size:
            return self._own_work
        return (
            self._flats.point_work if 2 * self._tree.n < len(node) < self._tree.size - 1 else spent
        )

    def sweep(self, node: Node, budget: float, counts: list[int]) -> Node | None:
        if len(node) < 2 * self._tree.n:
            return super().sweep(node, budget, counts)
        found = np.zeros(self.depth, np.int64)
        stage = self._flats if len(node) < self._tree.size else self._arranger
        reached, work = stage.sweep(node, max(budget, 0), found)
        self.work += _CALL_WORK + work
        self.work += self._arranger.list_work if len(node) == self._tree.size else 0
        counts[:] = (found + counts).tolist()
        return reached or None

    def structured_leaves(self, seed: int, budget: float) -> Iterator[Code]:
        random, orbits = np.random.default_rng(seed), PointOrbits(self._tree)
        while self.work < budget:
            self.work += orbits.work
            for points in islice(orbits.lists(random), _LISTS_PER_SET):
                self.work += self._arranger.list_work
                for slots, work in annealed(self._tree, self._arranger.words(points), random):
                    self.work += work
                    if slots:
                        yield self.code(points + slots)
                    if self.work >= budget:
                        return

    def code(self, leaf: Node) -> Code:
        return self._tree.code(leaf, search_field(self._tree.q).product)
