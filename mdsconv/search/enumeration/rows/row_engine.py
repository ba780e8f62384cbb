"""The engine for MDS questions without criteria."""

from collections.abc import Iterator
from random import Random
from typing import Any

from mdsconv.base.code import Code
from mdsconv.model.cases import Case
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.model.trees.row_tree import row_tree
from mdsconv.search.enumeration.base_engine import Leaves
from mdsconv.search.enumeration.estimating import EstimatingEngine, Expansion
from mdsconv.search.enumeration.rows import row_walk
from mdsconv.search.enumeration.rows.branches import LEAF_WORK
from mdsconv.search.enumeration.rows.entry_branches import EntryBranches
from mdsconv.search.enumeration.rows.point_branches import PointBranches

_SAMPLING_WORK = 4e-3


class RowEngine(EstimatingEngine):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        tree = row_tree(case)
        self._branches = PointBranches(tree) if isinstance(tree, PointTree) else EntryBranches(tree)
        self.depth = tree.depth

    def leaves(self, start: Node, stop: Node | None, budget: float) -> Leaves:
        return row_walk.leaves(self._branches, start, stop, budget)

    def random_leaves(self, seed: int, budget: float) -> Iterator[Code]:
        return row_walk.random_leaves(self._branches, Random(seed), budget)

    def expand(self, nodes: Any) -> Iterator[Expansion]:
        branches = self._branches
        for node in map(tuple, nodes.tolist()):
            branches.work, values = 0.0, []
            if not branches.is_least(node):
                work = branches.work
            elif len(node) == self.depth:
                work = LEAF_WORK
            else:
                values = branches.children(node)
                work = branches.swept_work(node, branches.work)
            yield Expansion([work], [len(values)], values, branches.work + _SAMPLING_WORK)

    def rising_after(self, length: int) -> int:
        return self._branches.rising_after(length)
