"""One range of a tree, in preorder but a batch at a time.

The children of a batch are finished before the next batch is begun. So wherever the walk stops,
all that lies before that node is done, and each level knows how much of its batch that is.
"""

from bisect import bisect_left
from collections.abc import Callable, Generator

from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Leaf, Leaves, Walk
from mdsconv.search.enumeration.minors.lanes import LANES
from mdsconv.search.enumeration.minors.minor_levels import (
    LEAF_WORK,
    ROOT,
    Children,
    Levels,
    Nodes,
    node_at,
)

_ENOUGH_WORK = 20.0


class Walker:
    def __init__(self, levels: Levels, start: Node, stop: Node | None, budget: float) -> None:
        self._levels, self._start, self._stop = levels, start, stop
        self._budget = budget
        self._last = last = len(levels.tree.order)
        self._counts = [0] * last
        slow = {*levels.tree.tested, last}
        self._widths = [1 if length in slow else LANES for length in range(last + 1)]

    def run(self) -> Leaves:
        self._levels.work = 0.0
        reached = yield from self._below(ROOT)
        return Walk(tuple(self._counts), reached, self._levels.work)

    def _below(self, parents: Nodes) -> Generator[Leaf, None, Node | None]:
        """Walk what extends these nodes. The result is where it stopped, if it did."""
        levels, length = self._levels, len(parents) + 1
        children = self._within_range(parents, levels.children(parents))
        done = 0
        while done < len(children):
            # Only after one batch, so that every walk gets on.
            if done and levels.work >= self._budget:
                return _child(parents, children[done])
            before, width = levels.work, self._widths[length]
            nodes = levels.first(levels.passing(parents, children[done : done + width]))
            done += width
            if nodes.shape[1]:
                reached = yield from (self._leaves if length == self._last else self._below)(nodes)
                self._counts[length - 1] += _before(nodes, reached) - _before(nodes, self._start)
                if reached is not None:
                    return reached
            cheap = levels.work - before < min(_ENOUGH_WORK, self._budget / 4)
            if cheap and done < len(children):
                self._widths[length] = min(2 * width, levels.widest)
        return None

    def _leaves(self, nodes: Nodes) -> Generator[Leaf, None, Node | None]:
        first = _before(nodes, self._start)
        for column in range(first, nodes.shape[1]):
            leaf = node_at(nodes, column)
            if column > first and self._levels.work >= self._budget:
                return leaf
            self._levels.work += LEAF_WORK
            yield Leaf(leaf, self._levels.tree.code(leaf), self._levels.work)
        return None

    def _within_range(self, parents: Nodes, children: Children) -> Children:
        """Those in the range, and the one that leads to its start."""
        start, count = self._start[: len(parents) + 1], len(children)

        def child(index: int) -> Node:
            return _child(parents, children[index])

        return children[_rank(child, count, start) : _rank(child, count, self._stop)]


def _child(parents: Nodes, child: int) -> Node:
    return (*node_at(parents, child >> 8), int(child & 255))


def _before(nodes: Nodes, bound: Node | None) -> int:
    return _rank(lambda column: node_at(nodes, column), nodes.shape[1], bound)


def _rank(node: Callable[[int], Node], count: int, bound: Node | None) -> int:
    """How many of these rising nodes come before the bound. Nearly always it is all or none."""
    if bound is None or not count:
        return count
    if not bound or node(0) >= bound:
        return 0
    return count if node(count - 1) < bound else bisect_left(range(count), bound, key=node)
