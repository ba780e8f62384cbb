"""The engine for a free distance and for profiles."""

from collections.abc import Generator, Iterator
from random import Random
from typing import Any

from mdsconv.base.code import Code
from mdsconv.model.cases import Case
from mdsconv.model.trees.column_tree import ColumnTree, column_tree
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Leaf, Leaves, Walk
from mdsconv.search.enumeration.columns.local_search import tabu_leaves
from mdsconv.search.enumeration.columns.walker import walker_of
from mdsconv.search.enumeration.estimating import EstimatingEngine, Expansion

_LEAF_WORK = 1.0
_BATCH = 4096
_SAMPLING_WORK = 0.15
_LONGEST_SWEEP = 2.0


class ColumnEngine(EstimatingEngine):
    """The tables are built when first needed, and the tabu search does without them."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.depth = case.n - 1

    def leaves(self, start: Node, stop: Node | None, budget: float) -> Leaves:
        walker = walker_of(column_tree(self.case))
        progress = walker.begin(start)
        for node in walker.leaves(progress, stop, budget):
            progress.work += _LEAF_WORK
            yield Leaf(node, walker.code(node), progress.work)
        return Walk(tuple(progress.counts.tolist()), progress.reached, progress.work)

    def leaf_batches(
        self, start: Node, stop: Node | None, budget: float
    ) -> Generator[Any, None, Walk]:
        """The same leaves in arrays, none empty. Each row is what `ColumnTree.code` takes."""
        walker = walker_of(column_tree(self.case))
        progress = walker.begin(start)
        for batch in walker.batches(progress, stop, budget, _BATCH):
            yield walker.order.columns[batch]
        return Walk(tuple(progress.counts.tolist()), progress.reached, progress.work)

    def random_leaves(self, seed: int, budget: float) -> Iterator[Code]:
        return tabu_leaves(ColumnTree.of(self.case), Random(seed), budget)

    def expand(self, nodes: Any) -> Iterator[Expansion]:
        walker = walker_of(column_tree(self.case))
        for node in map(tuple, nodes.tolist()):
            progress, values = walker.begin(node), []
            if len(node) < self.depth:
                values = walker.children(node, progress) if node else walker.firsts
            else:
                # The compiled walk sweeps the last column, so its work counts for this node.
                for _ in walker.leaves(progress, (*node[:-1], node[-1] + 1), _LONGEST_SWEEP):
                    progress.work += _LEAF_WORK
            yield Expansion([progress.swept], [len(values)], values, progress.work + _SAMPLING_WORK)
