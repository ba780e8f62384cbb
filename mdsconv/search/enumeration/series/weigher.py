"""The tables and lists with which the children of prefixes are weighed."""

from functools import lru_cache
from typing import Any

import numpy as np

from mdsconv.model.field_arrays import field_arrays
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.series_symmetry import series_group
from mdsconv.model.trees.series_tree import Blocks
from mdsconv.search.enumeration.series.light_words import (
    BATCH,
    BLOCK,
    CHUNKS,
    NOTHING,
    Lists,
    Tables,
    weigh_children,
)

_LARGEST_CHUNK = 256
_LIST_BYTES = 3 * 2**27
_WORK_PER_STEP, _WORK_PER_NODE = 1e-6, 0.03


def _digits(q: int, length: int) -> Any:
    return (np.arange(q**length)[:, None] // q ** np.arange(length) % q).astype(np.uint8)


def _tables(blocks: Blocks) -> Tables:
    q, k, width, field = blocks.q, blocks.k, blocks.redundancy, field_arrays(blocks.q)
    checks, places = _digits(q, width), q ** np.arange(width)
    sums = np.zeros((len(checks), len(checks)), np.uint16)
    for digits, place in zip(checks.T, places, strict=True):
        sums += field.plus(digits[:, None], digits) * np.uint16(place)
    multiples = field.product[:, checks].dot(places).T
    products = np.zeros((1, 1), np.uint16)
    for _ in range(k):
        # A further row of the block, and entry of the input, is the highest digit of each.
        grown = sums[multiples[:, None, :, None], products[None, :, None, :]]
        products = grown.reshape(len(checks) * len(products), -1)
    inputs = _digits(q, k)
    leading = inputs[np.arange(len(inputs)), (inputs != 0).argmax(axis=1)]
    chunk_length = max(
        each for each in range(1, 9) if each == 1 or q ** (k * each) <= _LARGEST_CHUNK
    )
    return Tables(
        np.ascontiguousarray(products),
        sums,
        field.negative[checks].dot(places),
        np.count_nonzero(_digits(q, max(k, width)), axis=1),
        np.flatnonzero(leading == 1),
        np.zeros((len(checks), len(inputs)), np.uint16),
        np.zeros((len(checks), len(inputs)), np.uint16),
        np.zeros((len(checks), blocks.n + 2), np.uint16),
        np.zeros(len(checks), np.uint16),
        chunk_length,
        q % 2 == 0,
    )


class Weigher:
    """For prefixes of up to `depth` blocks. It is quickest when they come in order."""

    def __init__(self, blocks: Blocks, depth: int, normal_form: bool) -> None:
        self._group = series_group(blocks) if normal_form else None
        self._tables = tables = _tables(blocks)
        checks, inputs = tables.gains.shape
        chunks = depth // tables.chunk_length + 1
        room = max(_LIST_BYTES // (2 * (depth + 2) * (CHUNKS + chunks)), BATCH + inputs)
        # Memory that is never written costs nothing.
        self._lists = Lists(
            np.zeros((depth + 2, 4), np.int64),
            np.empty((depth + 2, room, CHUNKS + chunks), np.uint16),
            np.empty((BATCH + inputs, 3), np.uint32),
            np.empty((depth + 1, chunks, inputs**tables.chunk_length), np.uint16),
            np.zeros((inputs, checks), np.uint16),
            np.zeros((inputs, checks), np.uint16),
            np.zeros((2, blocks.size), np.int64),
        )
        self._node = np.zeros(depth + 1, np.int64)
        self.restart()

    def restart(self) -> None:
        """Forget all lists, so that the work of a step depends on that step alone."""
        self._lists.levels[:, BLOCK], self._first, self.work = NOTHING, NOTHING, 0.0

    def _sort_inputs(self, block: int) -> None:
        tables, self._first = self._tables, block
        products = tables.products[block]
        gains = tables.weights[tables.sums[:, products]] + tables.weights[: len(products)]
        tables.inputs[:] = gains.argsort(axis=1, kind="stable")
        tables.gains[:] = np.sort(gains, axis=1)
        weights = np.arange(tables.light_inputs.shape[1])
        tables.light_inputs[:] = (gains[:, :, None] < weights).sum(axis=1)
        tables.cosets[:] = tables.gains[:, 0].argsort(kind="stable")
        self.work += _WORK_PER_NODE + 20 * _WORK_PER_STEP * gains.size

    def children(self, node: Node, floor: int, limit: int) -> tuple[list[int], list[int]]:
        """The blocks that give a distance of at least `floor`, and those, up to `limit` + 1."""
        if node and node[0] != self._first:
            self._sort_inputs(node[0])
        self._node[: len(node)] = node
        lists = self._lists
        count, steps = weigh_children(self._tables, lists, self._node, len(node), floor, limit)
        self.work += _WORK_PER_NODE + _WORK_PER_STEP * (steps + 50 * count)
        children = lists.children[:, :count]
        if count and self._group and len(self._group.stabiliser(node)) > 1:
            children = children[:, self._group.are_first(node, children[0])]
            self.work += 5 * _WORK_PER_NODE
        values, distances = children.tolist()
        return values, distances


weigher_of = lru_cache(maxsize=2)(Weigher)
