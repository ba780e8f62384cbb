"""The tree of entries, as the engine sees it."""

from functools import lru_cache
from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.model.trees.entry_images import images
from mdsconv.model.trees.entry_tree import EntryTree
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.rows.branches import Branches, arithmetic
from mdsconv.search.enumeration.rows.light_words import prune

_NODE_WORK, _CALL_WORK, _STEP_WORK, _IMAGE_WORK = 8e-3, 3e-3, 1e-6, 1e-2


class EntryBranches(Branches):
    def __init__(self, tree: EntryTree) -> None:
        self._tree, self.depth, self._field = tree, tree.depth, tuple(arithmetic(tree.q))
        numbers = np.arange(tree.q**tree.k)
        self._vectors = (numbers[:, None] // tree.q ** np.arange(tree.k) % tree.q).astype(np.uint8)
        self._values = lru_cache(None)(self._values_within)
        self._ranges = [
            tuple(tree.values(place, row) for row in range(tree.k)) for place in range(tree.depth)
        ]
        self._tests = lru_cache(None)(self._tests_at)
        terms = max(len(window.symbols[0]) for window in tree.windows)
        width = terms + max(len(window.symbols) for window in tree.windows)
        spaces = np.zeros((2, terms + 1, terms, width), np.uint8)
        stacks = np.zeros((2, terms + 1, 2), np.int64)
        self._scratch = spaces[0], stacks[0], spaces[1], stacks[1]

    def _values_within(self, ranges: tuple[range, ...]) -> Any:
        lowest, ends = np.array([(each.start, each.stop) for each in ranges]).T
        return np.flatnonzero(((lowest <= self._vectors) & (self._vectors < ends)).all(axis=1))

    def _tests_at(self, place: int) -> list[tuple[Any, Any, int, int]]:
        """The windows that this place can break, with their new symbols last."""
        k, tests = self._tree.k, []
        for window in self._tree.windows:
            symbols = np.array(window.symbols)
            places = symbols.max(axis=1) // k
            new, spare = symbols[places == place], window.least - 1 - int((places > place).sum())
            if len(new) and spare >= 0:
                matches = new[:, :, None] == place * k + np.arange(k)
                reads = np.where(matches.any(axis=1), matches.argmax(axis=1), -1)
                known = np.concatenate([symbols[places < place], new])
                tests.append((known, reads, window.leading, spare))
        return tests

    def children(self, node: Node) -> list[int]:
        place = len(node)
        values = self._values(self._ranges[place])
        alive = values[values.searchsorted(self._tree.floor(node)) :].copy()
        # The zero vector stands at the new place, and is also what the index ZERO reads.
        entries, count = self._vectors.take((*node, 0), 0).ravel(), len(alive)
        self.work += _NODE_WORK + _STEP_WORK * 10 * count
        for test in self._tests(place):
            if count:
                count, steps = prune(
                    self._vectors, alive, count, entries, test, self._scratch, self._field
                )
                self.work += _CALL_WORK + _STEP_WORK * steps
        return alive[:count].tolist()

    def is_least(self, node: Node) -> bool:
        for image in images(self._tree, node):
            self.work += _IMAGE_WORK * (self._tree.k + 1)
            if image < node:
                return False
        return True

    def code(self, leaf: Node) -> Code:
        return self._tree.code(leaf)
