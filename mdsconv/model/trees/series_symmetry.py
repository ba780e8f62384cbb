"""The symmetry rule of the tree of prefixes: a prefix must be the first of its images."""

from functools import lru_cache
from itertools import permutations, product
from math import factorial
from typing import Any

import numpy as np

from mdsconv.model.field_arrays import field_arrays
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.series_tree import Blocks

_LARGEST_GROUP = 2**18
_IMAGES_AT_ONCE = 2**14


class SeriesGroup:
    """A map takes entry e of P_j to step^j · factor[e] · automorphism(P_j[source[e]]).

    The maps are numbered, and the rule for a child needs only those that fix its parent.
    """

    def __init__(self, blocks: Blocks) -> None:
        q, n, k = blocks
        width, self._field = blocks.redundancy, field_arrays(q)
        automorphisms = len(self._field.automorphisms)
        sources = [[*range(k * width)]]
        if factorial(k) * factorial(width) * (q - 1) ** n * automorphisms <= _LARGEST_GROUP:
            orders = product(permutations(range(k)), permutations(range(width)))
            sources = [[r * width + c for r in rows for c in columns] for rows, columns in orders]
        # The first row keeps its scale, since the columns can make up for it.
        scales = 1 + np.indices((1, *[q - 1] * (n - 1)), np.uint8).reshape(n, -1).T
        factors = self._field.times(scales[:, :k, None], scales[:, None, k:])
        self._sources, self._factors = np.array(sources), factors.reshape(len(scales), -1)
        self._shape = len(sources), automorphisms, q - 1, len(scales)
        self._places = q ** np.arange(k * width)
        self._q, self._stabiliser = q, lru_cache(maxsize=1024)(self._fixing)

    def _images(self, maps: Any, power: int, values: Any) -> Any:
        """By block and map."""
        field = self._field
        order, automorphism, step, scale = np.unravel_index(maps, self._shape)
        steps = np.ones(self._q - 1, np.uint8)
        for _ in range(power):
            steps = field.times(steps, np.arange(1, self._q))
        entries = (values[:, None] // self._places % self._q)[:, self._sources[order]]
        factors = field.times(self._factors[scale], steps[step, None])
        conjugates = field.automorphisms[automorphism[:, None], entries]
        return field.times(conjugates, factors) @ self._places

    def _fixing(self, node: Node) -> Any:
        if not node:
            # Shuffled, so that a few maps already reject most blocks.
            return np.random.default_rng(0).permutation(np.prod(self._shape))
        maps = self._stabiliser(node[:-1])
        return maps[self._images(maps, len(node) - 1, np.array(node[-1:]))[0] == node[-1]]

    def stabiliser(self, node: Node) -> Any:
        """The maps that fix the prefix."""
        for length in range(len(node) + 1):
            if len(maps := self._stabiliser(node[:length])) == 1:
                break
        return maps

    def are_first(self, node: Node, values: Any) -> Any:
        """For each of these children, whether no map gives it an earlier image."""
        maps, kept, done = self.stabiliser(node), np.ones(len(values), np.bool_), 0
        while len(maps) > max(done, 1) and len(left := values[kept]):
            batch = maps[done : done + 1 + _IMAGES_AT_ONCE // len(left)]
            kept[kept.copy()] = self._images(batch, len(node), left).min(axis=1) >= left
            done += len(batch)
        return kept


series_group = lru_cache(maxsize=2)(SeriesGroup)
