"""A plain walk of a tree of rows, one node at a time. It shares only the tree with the engine."""

from collections.abc import Callable
from functools import lru_cache
from operator import gt

from mdsconv.base.code import Code
from mdsconv.certificates.replay.entry_replay import PlainEntries
from mdsconv.certificates.replay.point_replay import PlainPoints
from mdsconv.model.cases import Case
from mdsconv.model.trees.nodes import Counts, Node
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.model.trees.row_tree import row_tree


@lru_cache(maxsize=1)
def _plain(case: Case) -> PlainEntries | PlainPoints:
    tree = row_tree(case)
    return PlainPoints(tree) if isinstance(tree, PointTree) else PlainEntries(tree)


def replay(
    case: Case,
    start: Node,
    stop: Node | None,
    on_leaf: Callable[[Code], None],
    most: Counts | None = None,
) -> Counts:
    """The survivors of each length with start ≤ node < stop. Every leaf goes to `on_leaf`.

    The walk ends early once some count has passed its figure in `most`.
    """
    plain = _plain(case)
    counts = [0] * plain.tree.depth

    def visit(node: Node) -> None:
        length = len(node)
        if node < start[:length] or (stop is not None and node >= stop):
            return
        if any(map(gt, counts, most or ())):
            return
        if node and node >= start:
            counts[length - 1] += 1
            if length == len(counts):
                on_leaf(plain.code(node))
        if length == len(counts):
            return
        whole = node >= start and (stop is None or stop[:length] != node)
        if whole and (below := plain.counts_below(node)):
            counts[length:] = [a + b for a, b in zip(counts[length:], below, strict=True)]
            return
        for value in plain.children(node):
            visit((*node, value))

    visit(())
    return tuple(counts)


def seconds(case: Case, counts: Counts) -> float:
    """Roughly, with a millisecond for each leaf."""
    plain = _plain(case)
    inner = enumerate(counts[: plain.tree.depth - 1], 1)
    return 1e-3 * counts[-1] + sum(nodes * plain.seconds(length) for length, nodes in inner)
