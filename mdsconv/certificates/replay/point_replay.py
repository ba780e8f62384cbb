"""The children of a node of the tree of points: first the list, then the slots of the columns."""

from functools import lru_cache
from itertools import product
from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.compiling import kernel
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.certificates.replay.point_lists import Lists
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree


@kernel
def _count_below(slots: Any, given: int, n: int, points: Any, words: Any, counts: Any) -> bool:
    """Count what extends the given slots, which fill block 1. False as soon as that is a leaf."""
    prefixes, tails, zeros = words
    used, step = np.zeros(len(points), np.bool_), given
    for slot in slots[:given]:
        used[slot] = True
    while step >= given:
        first, end = (2 * n, len(points)) if step < len(slots) - n else (n, 2 * n)
        slot = max(first, slots[step] + 1)
        while slot < end and (
            used[slot] or (points[slot - 1] == points[slot] and not used[slot - 1])
        ):
            slot += 1
        if slot == end:
            slots[step], step = 0, step - 1
            used[slots[step]] = False
            continue
        slots[step], most = slot, np.uint8(0)
        prefix, tail, before, after = (
            prefixes[slot],
            tails[slots[step - n]],
            zeros[step],
            zeros[step + 1],
        )
        for word in range(len(after)):
            total = np.uint8(before[word] + (prefix[word] == tail[word]))
            after[word], most = total, max(most, total)
        if most <= 2 * n:
            if step + 1 == len(slots):
                return False
            counts[step] += 1
            used[slot], step = True, step + 1
    return True


class PlainPoints:
    def __init__(self, tree: PointTree) -> None:
        self.tree, self._tables = tree, field_tables(tree.q)
        self._multiply, self._lists = np.array(self._tables.multiply, np.uint8), Lists(tree)
        self._forms, self._values = self._lists.forms, self._lists.values
        self._later_forms = np.array([(0, *y) for y in product(range(tree.q), repeat=tree.k)])
        self._words = lru_cache(1)(self._words_of)
        self._state = lru_cache(12)(self._state_of)

    def _words_of(self, points: Node) -> tuple[Any, Any, Any]:
        """For each message x + z·y: prefixes, tails, and the zeros in its word's two end blocks.

        Where one point follows another in a column, the symbol is zero if prefix and tail agree.
        """
        tables, n = self._tables, self.tree.n
        prefixes, tails, zeros = [], [], np.uint8(0)
        for slot, point in enumerate(points):
            prefix = np.repeat(self._values(self._forms, point), len(self._later_forms))
            later = self._values(self._later_forms, point)
            scale = tables.negative[tables.inverse[self.tree.coordinates(point)[0]]]
            prefixes.append(prefix)
            tails.append(np.tile(self._multiply[scale, later], len(self._forms)))
            if slot < 2 * n:
                zeros = zeros + ((prefix if slot < n else np.tile(later, len(self._forms))) == 0)
        return np.array(prefixes), np.array(tails), zeros

    def _state_of(self, node: Node) -> tuple[Any, Any, Any]:
        """The prefixes, tails and known zeros of the words that this node's children must pass."""
        tree, step = self.tree, len(node) - self.tree.size - 1
        if step < 0:
            return self._words(node)
        prefixes, tails, zeros = self._state(node[:-1])
        zeros = zeros + (prefixes[node[-1]] == tails[self._above(node[:-1])])
        if step + 1 != tree.n:
            return prefixes, tails, zeros
        watched = np.flatnonzero(zeros >= tree.watched_zeros)
        return prefixes.take(watched, 1), tails.take(watched, 1), zeros[watched]

    def _above(self, node: Node) -> int:
        """The slot that the next column has in the block before."""
        step = len(node) - self.tree.size
        return step if step < self.tree.n else node[-self.tree.n]

    def children(self, node: Node) -> list[int]:
        tree = self.tree
        if len(node) < tree.size:
            return self._lists.children(node)
        (prefixes, tails, zeros), used = self._state(node), node[tree.size :]
        step, tail = len(used), tails[self._above(node)]
        alike = 0 < step < tree.n and node[step - 1] == node[step]
        return [
            slot
            for slot in tree.choices(len(node))
            if slot not in used
            and (node[slot - 1] != node[slot] or slot - 1 in used)
            and not (alike and slot < node[-1])
            and (zeros + (prefixes[slot] == tail)).max(initial=0) <= tree.most_zeros
        ]

    def counts_below(self, node: Node) -> list[int] | None:
        """The survivors of each greater length, where a kernel can count them and meets no leaf."""
        tree, given = self.tree, len(node) - self.tree.size
        if given < tree.n:
            return self._lists.counts_below(node) if given < 0 else None
        prefixes, tails, known = self._state(node)
        slots, counts = np.zeros((2, tree.bound), np.int64)
        zeros = np.zeros((tree.bound + 1, len(known)), np.uint8)
        slots[:given], zeros[given] = node[tree.size :], known
        points, words = np.array(node[: tree.size]), (prefixes, tails, zeros)
        leafless = _count_below(slots, given, tree.n, points, words, counts)
        return counts[given:].tolist() if leafless else None

    def code(self, leaf: Node) -> Code:
        return self.tree.code(leaf, self._tables.multiply)

    def seconds(self, length: int) -> float:
        tree, messages = self.tree, len(self._forms) * len(self._later_forms)
        if length < tree.size:
            return 4e-4 if length < 2 * tree.n else 1e-6 * (tree.k - 1)
        return 3e-5 + 1e-9 * messages if length <= tree.size + tree.n else 2e-7
