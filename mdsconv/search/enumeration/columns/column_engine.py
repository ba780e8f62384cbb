"""The engine for a free distance."""

from collections.abc import Iterator
from random import Random
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.claims.cases import Case
from mdsconv.claims.questions import CodeQuestion
from mdsconv.claims.trees.column_tree import ColumnTree, column_tree
from mdsconv.claims.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Accept, Walk
from mdsconv.search.enumeration.columns.guessing import guesses
from mdsconv.search.enumeration.columns.walker import walker_of
from mdsconv.search.enumeration.estimating import EstimatingEngine, Expansion

_LEAF_WORK = 1.0
_SAMPLING_WORK = 0.15
_LONGEST_SWEEP = 2.0


class ColumnEngine(EstimatingEngine):
    """The tables are built when first needed, and `descend` does without them."""

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self.depth = case.question.width - 1

    def walk(self, start: Node, stop: Node | None, budget: float, accept: Accept) -> Walk:
        walker = walker_of(column_tree(self.case))
        progress = walker.begin(start)
        for leaf in walker.leaves(progress, stop, budget):
            progress.work += _LEAF_WORK
            if accept(code := walker.code(leaf)):
                return Walk(tuple(progress.counts.tolist()), leaf, progress.work, code)
        return Walk(tuple(progress.counts.tolist()), progress.reached, progress.work)

    def descend(self, seed: int, budget: float, accept: Accept) -> Code | None:
        if not isinstance(question := self.case.question, CodeQuestion):
            raise LimitError("columns are guessed only for a free distance")
        tree = ColumnTree(question, self.case.degrees, self.case.normal_form)
        return next(filter(accept, guesses(tree, Random(seed), budget)), None)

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
