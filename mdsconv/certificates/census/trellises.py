"""The distances of many matrices, from their definitions on the whole trellis.

A column and an edge are both vectors with one entry for each row and power of z. The edge holds
the inputs that those coefficients meet, so the column's output is their dot product.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import product
from typing import Any

import numpy as np

from mdsconv.certificates.plain.effort import Effort
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.spaces import Degrees
from mdsconv.model.weights import Weights

HEAVIEST = 127
"""Weights are bytes, and two of them are added."""
BATCH_BYTES = 2**20
_EDGES_PER_STEP, _LONGEST_MESSAGE = 3, 4


class Trellis:
    """`columns` has the zero vector and each whose first nonzero entry is 1."""

    def __init__(self, q: int, degrees: Degrees, effort: Effort) -> None:
        self._effort, field = effort, field_tables(q)
        add, multiply = np.array(field.add, np.uint8), np.array(field.multiply, np.uint8)
        rows, powers = np.array([(r, t) for r, top in enumerate(degrees) for t in range(top + 1)]).T
        vectors = list(product(range(q), repeat=len(rows)))
        self.columns = [each for each in vectors if next(filter(None, each), 1) == 1]
        edges = np.array(vectors)
        self._weights = np.empty((len(self.columns), len(edges)), np.uint8)
        for line, column in zip(self._weights, self.columns, strict=True):
            outputs = np.zeros(1, np.uint8)
            for coefficient in column:
                outputs = add[outputs[:, None], multiply[coefficient]].ravel()
            line[:] = outputs != 0
        self._sources, self._targets = (
            _numbers(q, edges[:, held]) for held in (powers > 0, powers < np.array(degrees)[rows])
        )
        self._states = q ** sum(degrees)
        self._short_words = [
            self._words(q, rows, powers, length)
            for length in range(1, _LONGEST_MESSAGE + 1)
            if length == 1 or q ** (len(degrees) * length - 1) <= len(edges)
        ]

    def _words(self, q: int, rows: Any, powers: Any, length: int) -> Any:
        """By column: the weight of each message of so many blocks, up to scalars and shifts."""
        k, memory = rows.max() + 1, powers.max()
        vectors = product(range(q), repeat=k * length)
        messages = np.array([each for each in vectors if next(filter(None, each[:k]), 0) == 1])
        padded = np.pad(messages.reshape(-1, length, k), ((0, 0), (memory, memory), (0, 0)))
        times = range(memory, length + 2 * memory)
        edges = [_numbers(q, padded[:, time - powers, rows]) for time in times]
        return np.sum([self._weights.take(each, axis=1) for each in edges], axis=0, dtype=np.int16)

    def may_reach(self, matrices: Any, distance: int) -> Any:
        """Those matrices, as lists of columns, in which no short message is lighter."""
        for words in self._short_words:
            kept, size = [matrices[:0]], max(1, BATCH_BYTES // words.shape[1])
            for first in range(0, len(matrices), size):
                some = matrices[first : first + size]
                weights = reduce(np.add, (words.take(column, axis=0) for column in some.T))
                self._effort.spend(weights.size * some.shape[1] // _EDGES_PER_STEP)
                kept.append(some[np.asfortranarray(weights).min(axis=1) >= distance])
            matrices = np.concatenate(kept)
        return matrices

    def _step(self, weights: Any, reached: Any, *, backwards: bool = False) -> Any:
        """The least weight with which each state is reached along one more edge."""
        sources, targets = (self._sources, self._targets)[:: -1 if backwards else 1]
        order = np.argsort(targets, kind="stable")
        self._effort.spend(weights.size // _EDGES_PER_STEP)
        paths = (reached[sources] + weights)[order]
        return np.minimum(paths.reshape(self._states, -1, paths.shape[1]).min(axis=1), HEAVIEST)

    def _start(self, weights: Any) -> Any:
        reached = np.full((self._states, weights.shape[1]), HEAVIEST, np.uint8)
        reached[0] = 0
        return reached

    def _column_distances(self, weights: Any, *, backwards: bool) -> Iterator[Any]:
        reached, ended = self._start(weights), np.full(weights.shape[1], HEAVIEST)
        while True:
            reached = self._step(weights, reached, backwards=backwards)
            ended = np.minimum(ended, reached[0])
            yield np.minimum(ended, reached.min(axis=0))

    def free_distances(self, matrices: Any, least: Weights) -> Any:
        """0 for a matrix that is not basic and row reduced, or that lacks these weights."""
        weights = np.ascontiguousarray(np.sum(self._weights[matrices], axis=1, dtype=np.uint8).T)
        weights[0] = HEAVIEST  # No path rests in the zero state.
        holds = np.ones(len(matrices), bool)
        # With d_0 > 0 it is delay-free, and with that of the reverse it is row reduced.
        for backwards, profile in enumerate((least.columns, least.reverse_columns)):
            distances = self._column_distances(weights, backwards=bool(backwards))
            for bound, distance in zip(profile or (1,), distances, strict=False):
                holds &= distance >= max(bound, 1)
        # It is catastrophic if some path of weight 0 goes on for ever.
        heavy, before = np.zeros_like(self._start(weights)), self._start(weights) + 1
        while not np.array_equal(heavy, before):
            heavy, before = np.minimum(self._step(weights, heavy), 1), heavy
        holds &= heavy.all(axis=0)
        reached, before = self._step(weights, self._start(weights)), self._start(weights)
        while not np.array_equal(reached, before):
            reached, before = np.minimum(self._step(weights, reached), reached), reached
        return reached[0] * (holds & (reached[0] >= least.free))


def _numbers(q: int, vectors: Any) -> Any:
    return vectors @ q ** np.arange(vectors.shape[1])[::-1]
