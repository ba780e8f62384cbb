"""The walk through a range of a tree, and a random descent into it."""

from collections.abc import Iterator
from math import inf
from random import Random

from mdsconv.base.code import Code
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Leaf, Leaves, Walk
from mdsconv.search.enumeration.rows.branches import LEAF_WORK, Branches


def leaves(branches: Branches, start: Node, stop: Node | None, budget: float) -> Leaves:
    counts, branches.work = [0] * branches.depth, 0.0
    # What comes before `first` is counted, or lies before the range.
    first, pending = start, [start[:0]]
    limit = inf
    while pending:
        node = pending.pop()
        length = len(node)
        if stop is not None and node >= stop:
            break
        if node < first[:length]:
            continue
        if node >= first:
            # The way down to the start is not taken from the budget, or a walk could crawl.
            limit = min(limit, branches.work + budget)
            if branches.work >= limit and node > start:
                return Walk(tuple(counts), node, branches.work)
        if not branches.is_least(node):
            continue
        if node >= first:
            if node:
                counts[length - 1] += 1
            if length == branches.depth:
                branches.work += LEAF_WORK
                yield Leaf(node, branches.code(node), branches.work)
            elif stop is None or stop[:length] != node:
                left = branches.sweep(node, limit - branches.work, counts)
                if left is None:
                    continue
                first = left
        if length < branches.depth:
            pending += [(*node, value) for value in reversed(branches.children(node))]
    return Walk(tuple(counts), None, branches.work)


def random_leaves(branches: Branches, random: Random, budget: float) -> Iterator[Code]:
    """Half the budget goes to `structured_leaves`, and the rest to random descents."""
    branches.work = 0.0
    for code in branches.structured_leaves(random.getrandbits(64), budget / 2):
        branches.work += LEAF_WORK
        yield code
    while branches.work < budget:
        pending: list[Node] = [()]
        # Restart after 2·depth nodes or more: half the runs get twice that, a quarter four times.
        for _ in range(int(2 * branches.depth / (1 - random.random()))):
            if not pending:
                return
            if branches.work >= budget:
                break
            node = pending.pop()
            if len(node) < branches.depth:
                values = branches.children(node)
                pending += [(*node, value) for value in random.sample(values, len(values))]
                branches.work += 1e-3 * len(values)
                continue
            branches.work += LEAF_WORK
            yield branches.code(node)
