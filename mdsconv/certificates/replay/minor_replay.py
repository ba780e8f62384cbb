"""A plain walk of a tree of minors. Only the tree is shared with the engine.

Nodes of one length travel together, as the rows of an array, in rising order.
"""

from bisect import bisect_left
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.fields import prime_power
from mdsconv.certificates.replay.minor_batches import prune_roots
from mdsconv.certificates.replay.minor_field import as_sets, members
from mdsconv.certificates.replay.minor_steps import stages
from mdsconv.model.cases import Case
from mdsconv.model.trees.minor_choice import is_one_way_toeplitz, minor_tree
from mdsconv.model.trees.minor_tree import FIRST_ENTRY, MinorTree
from mdsconv.model.trees.nodes import Counts, Node

_MOST_CHILDREN = 1 << 19
_SLOW_NODES = 512
"""Where each node is a leaf, or has many images, only so many go together."""


def replay(
    case: Case,
    start: Node,
    stop: Node | None,
    on_leaf: Callable[[Code], None],
    most: Counts | None = None,
) -> Counts:
    """The survivors of each length with start ≤ node < stop. Every leaf goes to `on_leaf`.

    Soon after a count has passed its figure in `most`, the counts so far are returned.
    """
    tree = minor_tree(case)
    return replay_tree(tree, start, stop, lambda leaf: on_leaf(tree.code(leaf)), most)


def replay_tree(
    tree: MinorTree,
    start: Node,
    stop: Node | None,
    on_leaf: Callable[[Node], None] | None,
    most: Counts | None = None,
) -> Counts:
    """The same for any tree. With no `on_leaf`, leaves are only counted."""
    last = len(tree.order)
    counts = [0] * last

    def visit(parents: Any) -> None:
        length, children = parents.shape[1] + 1, _children(tree, parents)
        # The start's ancestors lie before the range, but lead into it.
        children = children[_before(children, start[:length]) : _before(children, stop)]
        slow = length in tree.tested or (length == last and on_leaf is not None)
        width = _SLOW_NODES if slow else _MOST_CHILDREN // tree.q
        for first in range(0, len(children), width):
            if any(count > limit for count, limit in zip(counts, most or (), strict=False)):
                return
            nodes = children[first : first + width]
            if length in tree.tested:
                nodes = nodes[tree.are_lex_leaders(list(map(tuple, nodes.tolist())))]
            inside = nodes[_before(nodes, start) :]
            counts[length - 1] += len(inside)
            if length < last and len(nodes):
                visit(nodes)
            elif length == last and on_leaf is not None:
                for leaf in inside.tolist():
                    on_leaf(tuple(leaf))

    visit(np.empty((1, 0), np.uint8))
    return tuple(counts)


def _before(nodes: Any, bound: Node | None) -> int:
    """How many of the nodes come before the bound."""
    if bound is None:
        return len(nodes)
    return bisect_left(nodes, bound, key=lambda node: tuple(node.tolist()))


def _children(tree: MinorTree, parents: Any) -> Any:
    """Those that are in range and make no minor zero."""
    q, entry = tree.q, parents.shape[1]
    before, after = stages(tree.minors(entry), FIRST_ENTRY + entry)
    sets = _set_of(tree.values(entry), q).repeat(len(parents), axis=1)
    prune_roots(q, parents, before, sets)
    rows, values = members(sets)
    nodes = np.hstack([parents, np.zeros((len(parents), 1), np.uint8)]).take(rows, axis=0)
    nodes[:, entry] = values
    if entry in tree.floors:
        nodes = nodes[nodes[:, entry] >= nodes[:, tree.floors[entry]]]
    if len(after.slopes):
        # A minor with the slope zero leaves every x or none, so one x tells.
        sets = _set_of(range(1), 1).repeat(len(nodes), axis=1)
        prune_roots(q, nodes, after, sets)
        nodes = nodes[sets[0] != 0]
    return nodes


@lru_cache(maxsize=256)
def _set_of(values: range, q: int) -> Any:
    return as_sets([[x in values for x in range(q)]])


def seconds(case: Case, counts: Counts) -> float:
    """Roughly, on one core. The minors are taken as listed already, so that ranges add up."""
    tree, total = minor_tree(case), 1e-3 * counts[-1]
    p, m = prime_power(tree.q)
    per_minor = 1.2e-9 * (1 + 0.25 * m if p == 2 else 0.9 + 0.4 * m * m)
    # Most of a symmetry test's time goes to the nodes that fail it, and are not counted.
    per_image = 2e-6 if is_one_way_toeplitz(case) else 1.5e-5
    for entry, nodes in enumerate(counts[: len(tree.order) - 1], 1):
        if nodes:
            minors = min(len(tree.minors(entry)), 15 * tree.q)
            total += nodes * (5e-8 + per_minor * minors) + 1e-4 + 1e-6 * minors
            total += per_image * nodes * tree.tested.get(entry, 0)
    return total
