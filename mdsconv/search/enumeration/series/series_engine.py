"""The engine for a profile: a depth-first walk of the prefixes, and of their multiples."""

from collections.abc import Generator, Iterator
from math import inf
from typing import Any

from mdsconv.model.cases import Case
from mdsconv.model.trees.multiples import Multiples
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.series_tree import series_tree
from mdsconv.search.enumeration.base_engine import Leaf, Leaves, Walk
from mdsconv.search.enumeration.estimating import EstimatingEngine, Expansion
from mdsconv.search.enumeration.series.sweeping import Sweeper
from mdsconv.search.enumeration.series.weigher import weigher_of

_LEAF_WORK, _CHILD_WORK = 2.0, 5e-4
_SAMPLED_MULTIPLES, _MOST_SAMPLED_HIGHS = 4096, 1024
# A walk has most of a parent's words at hand, and pays for about this share of them.
_UNSHARED = 0.1


class SeriesEngine(EstimatingEngine):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._tree = tree = series_tree(case)
        self.depth = len(tree.floors) + (1 if tree.multiples else -1)
        self._weigher = weigher_of(tree.blocks, len(tree.floors) - 1, tree.normal_form)
        if tree.multiples:
            self._sweeper = Sweeper(tree.blocks, tree.multiples)

    def _children(self, node: Node) -> list[tuple[int, bool]]:
        """Each block, and whether it passes a floor that it should only meet."""
        tree, floor = self._tree, self._tree.floors[len(node)]
        values, distances = self._weigher.children(node, floor, tree.limit(len(node)))
        self._weigher.work += _CHILD_WORK * len(values)
        return [(value, each > floor) for value, each in zip(values, distances, strict=True)]

    def leaves(self, start: Node, stop: Node | None, budget: float) -> Leaves:
        tree, weigher = self._tree, self._weigher
        weigher.restart()
        counts, pending, limit = [0] * tree.count_length, [(start[:0], False)], inf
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
                if is_greater or (is_full and tree.ends_in_leaves):
                    counts[-1] += 1
                    weigher.work += _LEAF_WORK
                    yield Leaf(node, tree.blocks.code(node), weigher.work)
            if is_greater or node < start[: len(node)]:
                continue
            if not is_full:
                pending += [((*node, v), greater) for v, greater in reversed(self._children(node))]
            elif multiples := tree.multiples:
                numbers = multiples.numbers(node, start, stop)
                limit = min(limit, weigher.work + budget)
                end = yield from self._sweep(multiples, node, numbers, limit, counts)
                if end < numbers.stop:
                    return Walk(tuple(counts), multiples.node(node, end), weigher.work)
        return Walk(tuple(counts), None, weigher.work)

    def _sweep(
        self, multiples: Multiples, prefix: Node, numbers: range, limit: float, counts: list[int]
    ) -> Generator[Leaf, None, int]:
        """It returns how far it got within the limit on work."""
        weigher = self._weigher
        for end, passed, work, leaf in self._sweeper.sweep(prefix, numbers):
            counts[-2], weigher.work = counts[-2] + passed, weigher.work + work
            if leaf:
                counts[-1], weigher.work = counts[-1] + 1, weigher.work + _LEAF_WORK
                yield Leaf(multiples.node(prefix, end - 1), leaf, weigher.work)
            if weigher.work >= limit:
                return end
        return numbers.stop

    def expand(self, nodes: Any) -> Iterator[Expansion]:
        tree, weigher = self._tree, self._weigher
        if not nodes.shape[1]:
            weigher.restart()
        for node in map(tuple, nodes.tolist()):
            if tree.multiples and len(node) >= len(tree.floors):
                yield self._expand_multiples(tree.multiples, node)
                continue
            before, limit = weigher.work, tree.limit(len(node))
            if node:
                weigher.children(node[:-1], limit + 2, limit)
            shared = weigher.work
            values = [value for value, is_greater in self._children(node) if not is_greater]
            work = weigher.work - shared + _UNSHARED * (shared - before)
            yield Expansion([work], [len(values)], values, weigher.work - before)

    def _expand_multiples(self, multiples: Multiples, node: Node) -> Expansion:
        """A few multiples stand for all that lie before the next node of the sample."""
        length, highs = len(self._tree.floors), multiples.count // multiples.lows
        stride = -(-highs // _MOST_SAMPLED_HIGHS)
        if len(node) == length:
            values = list(range(0, highs, stride))
            return Expansion([1.0], [len(values)], values, _CHILD_WORK * len(values))
        first = node[-1] * multiples.lows
        numbers, work, end = range(first, first + min(multiples.lows, _SAMPLED_MULTIPLES)), 0.0, 0
        for end, _, spent, leaf in self._sweeper.sweep(node[:length], numbers):  # noqa: B007
            if (work := work + spent + _LEAF_WORK * bool(leaf)) > 2 * _LEAF_WORK:
                break
        return Expansion([work * stride * multiples.lows / (end - first)], [0], [], work + 1)
