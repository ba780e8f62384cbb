"""The engine for a profile: a depth-first walk of the prefixes."""

from collections.abc import Iterator
from math import inf
from typing import Any

from mdsconv.model.cases import Case
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.series_tree import series_tree
from mdsconv.search.enumeration.base_engine import Leaf, Leaves, Walk
from mdsconv.search.enumeration.estimating import EstimatingEngine, Expansion
from mdsconv.search.enumeration.series.weigher import weigher_of

LEAF_WORK = 2.0


class SeriesEngine(EstimatingEngine):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._tree = tree = series_tree(case)
        self.depth = len(tree.floors) - 1
        self._weigher = weigher_of(tree.blocks, self.depth, tree.normal_form)

    def _children(self, node: Node) -> list[tuple[int, bool]]:
        """Each block, and whether it passes a floor that it should only meet."""
        tree, floor = self._tree, self._tree.floors[len(node)]
        values, distances = self._weigher.children(node, floor, tree.limit(len(node)))
        return [(value, each > floor) for value, each in zip(values, distances, strict=True)]

    def leaves(self, start: Node, stop: Node | None, budget: float) -> Leaves:
        tree, weigher = self._tree, self._weigher
        weigher.restart()
        counts, pending, limit = [0] * (len(tree.floors) + 1), [(start[:0], False)], inf
        while pending:
            node, is_greater = pending.pop()
            is_full = len(node) == len(tree.floors)
            if stop is not None and node >= stop:
                break
            if node >= start:
                # The way down to the start is not taken from the budget, or a walk could crawl.
                if weigher.work >= limit:
                    return Walk(tuple(counts), node, weigher.work)
                limit = min(limit, weigher.work + budget)
                if node and not is_greater:
                    counts[len(node) - 1] += 1
                if is_greater or (is_full and not tree.seeks_greater):
                    counts[-1] += 1
                    weigher.work += LEAF_WORK
                    yield Leaf(node, tree.blocks.code(node), weigher.work)
            if not (is_greater or is_full) and node >= start[: len(node)]:
                children = self._children(node)
                pending += [((*node, value), greater) for value, greater in reversed(children)]
                weigher.work += 5e-4 * len(children)
        return Walk(tuple(counts), None, weigher.work)

    def expand(self, nodes: Any) -> Iterator[Expansion]:
        weigher = self._weigher
        if not nodes.shape[1]:
            weigher.restart()
        for node in map(tuple, nodes.tolist()):
            # A walk comes from the parent, and so has most of the words at hand.
            before = weigher.work
            if node:
                weigher.children(node[:-1], 1 + self._tree.limit(len(node)), self._tree.limit(len(node)))
            shared = weigher.work
            values = [value for value, is_greater in self._children(node) if not is_greater]
            work = weigher.work - shared + (shared - before) / 10 + 5e-4 * len(values)
            yield Expansion([work], [len(values)], values, weigher.work - before)
