"""Knuth's estimate of the work of a tree, and the split points that share that work evenly.

Many random paths go down together, a level at a time. Those that die leave their place to the
others, so the sample reaches depths that single paths would miss. The nodes of each level are
drawn by priority sampling, and each is weighted by the number of nodes that it stands for.
"""

from abc import abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Engine

_FEWEST_CHILDREN, _MOST_CHILDREN = 30, 20_000
_MOST_NODES = 2048
_WORK_PER_SPLIT, _MOST_SPLITTING_WORK = 20.0, 300.0


class Expansion(NamedTuple):
    """A batch of nodes that an engine has expanded."""

    works: Any
    """What a walk pays for each node, without its descendants."""
    counts: Any
    """The number of children of each node."""
    values: Any
    """The last entries of all those children, rising for each node."""
    spent: float
    """The work of expanding the batch."""


class EstimatingEngine(Engine):
    """An engine whose estimate and split points come from a sample of its tree."""

    depth: int
    """The length of the longest node that `expand` is given."""

    @abstractmethod
    def expand(self, nodes: Any) -> Iterator[Expansion]:
        """Expand the rows of this array in order, a batch at a time. The caller may stop early."""

    def rising_after(self, length: int) -> int:
        """How many greater entries must follow. The more, the more work lies below early nodes."""
        return 0

    def estimate(self, seed: int, budget: float) -> float:
        return float(sum(works.sum() for _, works in self._sample(seed, budget)))

    def split_points(self, wanted: int) -> list[Node]:
        sample = sorted(
            pair
            for nodes, works in self._sample(0, min(_WORK_PER_SPLIT * wanted, _MOST_SPLITTING_WORK))
            for pair in zip(map(tuple, nodes.tolist()), works.tolist(), strict=True)
        )
        step, since = sum(work for _, work in sample) / wanted, 0.0
        starts: list[Node] = [()]
        for node, work in sample:
            if since >= step and node > starts[-1] and len(starts) < wanted:
                starts.append(node)
                since = 0.0
            since += work
        return starts

    def _sample(self, seed: int, budget: float) -> Iterator[tuple[Any, Any]]:
        """Some nodes of each level, and for each the work of all the nodes that it stands for."""
        random, spent = np.random.default_rng(seed), 0.0
        nodes = np.empty((1, 0), np.int64)
        weights = importance = priorities = np.ones(1)
        for length in range(self.depth + 1):
            share = spent + (budget - spent) / (self.depth + 1 - length) ** 0.7
            batches, children = [], 0
            for batch in self.expand(nodes[:_MOST_NODES]):
                batches.append(batch[:3])
                spent, children = spent + batch.spent, children + len(batch.values)
                # Where few nodes have children, a level may borrow from the later ones.
                limit = share if children >= _FEWEST_CHILDREN else budget * (1 if children else 2)
                if spent >= limit or children >= _MOST_CHILDREN:
                    break
            works, counts, values = map(np.concatenate, zip(*batches, strict=True))
            # A node was taken if its priority passed that of the first one left, so it weighs more.
            taken = len(works)
            threshold = priorities[taken] if taken < len(nodes) else 0
            weights = np.maximum(weights[:taken], threshold / importance[:taken])
            yield nodes[:taken], weights * works
            if not children:
                return
            parents = np.repeat(np.arange(taken), counts)
            later_siblings = counts.cumsum()[parents] - np.arange(children)
            importance = later_siblings ** float(self.rising_after(length + 1))
            priorities = weights[parents] * importance / (1 - random.random(children))
            order = np.argsort(-priorities)[: _MOST_NODES + 1]
            parents, importance, priorities = parents[order], importance[order], priorities[order]
            nodes = np.column_stack([nodes[parents], values[order].astype(np.int64)])
            weights = weights[parents]
