"""The engine for questions about minors."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.model.cases import Case
from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Leaves
from mdsconv.search.enumeration.estimating import EstimatingEngine, Expansion
from mdsconv.search.enumeration.minors.local_search import local_search
from mdsconv.search.enumeration.minors.minor_levels import Levels
from mdsconv.search.enumeration.minors.minor_walk import Walker

_BATCH, _SLOW_BATCH = 1024, 8
# Symmetry tests in Python are slow, but lie near the root, where a thin sample hurts most.
_SLOW_DISCOUNT = 0.1


class MinorEngine(EstimatingEngine):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._levels = Levels(minor_tree(case))
        self.depth = len(self._levels.tree.order)

    def leaves(self, start: Node, stop: Node | None, budget: float) -> Leaves:
        return Walker(self._levels, start, stop, budget).run()

    def random_leaves(self, seed: int, budget: float) -> Iterator[Code]:
        return local_search(self.case, np.random.default_rng(seed), budget)

    def expand(self, nodes: Any) -> Iterator[Expansion]:
        levels, length = self._levels, nodes.shape[1]
        is_slow = length in levels.tree.tested and length not in levels.image_tests
        width, discount = (_SLOW_BATCH, _SLOW_DISCOUNT) if is_slow else (_BATCH, 1.0)
        for first in range(0, len(nodes), width):
            batch, levels.work = nodes[first : first + width].T.astype(np.uint8, order="C"), 0.0
            kept = levels.survivors(batch)
            works, tested = np.full(batch.shape[1], levels.work / batch.shape[1]), levels.work
            children = np.zeros(0, np.uint32)
            if len(kept) and length < self.depth:
                children = levels.children(batch.take(kept, axis=1))
                works[kept] += (levels.work - tested) / len(kept)
            counts = np.bincount(kept[children >> 8], minlength=len(works))
            yield Expansion(works, counts, children & 255, discount * levels.work)
