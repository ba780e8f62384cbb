"""The compiled part of the plain walk of prefixes: the column distances of their children."""

from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.trees.series_tree import Blocks


class PlainBlocks(NamedTuple):
    """Inputs are listed by weight, and checks are integers to base q."""

    times: Any
    """By block and input, their product."""
    plus: Any
    input_weights: Any
    check_weights: Any
    is_leading: Any
    """Whether an input's first nonzero entry is 1. Its multiples weigh the same."""


@lru_cache(maxsize=1)
def plain_blocks(blocks: Blocks) -> PlainBlocks:
    q, k, width = blocks.q, blocks.k, blocks.redundancy
    add, multiply = (np.array(table, np.uint16) for table in field_tables(q)[:2])
    inputs = np.array(sorted(product(range(q), repeat=k), key=lambda each: k - each.count(0)))
    matrices, checks = np.arange(blocks.size), np.arange(q**width)
    times = np.zeros((len(matrices), len(inputs)), np.uint16)
    plus = np.zeros((len(checks), len(checks)), np.uint16)
    for column in range(width):
        symbols, digits = np.zeros_like(times), checks // q**column % q
        for row in range(k):
            entries = matrices // q ** (row * width + column) % q
            symbols = add[symbols, multiply[entries[:, None], inputs[:, row]]]
        times += symbols * q**column
        plus += add[digits[:, None], digits] * q**column
    check_weights = sum(checks // q**column % q != 0 for column in range(width))
    is_leading = np.array([next(filter(None, each), 0) == 1 for each in inputs.tolist()])
    return PlainBlocks(times, plus, (inputs != 0).sum(axis=1), check_weights, is_leading)


@kernel
def child_distances(plain: PlainBlocks, nodes: Any, limit: int) -> Any:
    """By node and block, the last column distance, or limit + 1 if that is less.

    The nodes are in order, and have one length and one P_0.
    """
    times, plus, length = plain.times, plain.plus, nodes.shape[1]
    distances = np.full((len(nodes), len(times)), limit + 1)
    if not length:
        for block in range(len(times)):
            for first in range(1, times.shape[1]):
                weight = plain.input_weights[first] + plain.check_weights[times[block, first]]
                distances[0, block] = min(distances[0, block], weight)
        return distances
    last_block = np.full(len(plus), limit + 1)
    for checks in range(len(plus)):
        for value in range(times.shape[1]):
            sent = plus[checks, times[nodes[0, 0], value]]
            weight = plain.input_weights[value] + plain.check_weights[sent]
            last_block[checks] = min(last_block[checks], weight)
    lightest = _lightest(plain, nodes, limit)
    for node, first, checks in zip(*np.nonzero(lightest <= limit)):  # noqa: B905  (for numba)
        for block in range(len(times)):
            weight = lightest[node, first, checks] + last_block[plus[checks, times[block, first]]]
            distances[node, block] = min(distances[node, block], weight)
    return distances


def _ends(nodes: Any) -> Any:
    """[i, t] is the first node after node i that differs from it in P_0 … P_(t−1)."""
    count, length = nodes.shape
    ends = np.full((count, length + 1), count)
    for node in range(count - 2, -1, -1):
        is_same = True
        for time in range(length):
            is_same &= nodes[node, time] == nodes[node + 1, time]
            ends[node, time + 1] = ends[node + 1, time + 1] if is_same else node + 1
    return ends


def _lightest(plain: PlainBlocks, nodes: Any, limit: int) -> Any:
    """By node, u_0 and the checks that the later inputs send on, the least weight of a word.

    One depth-first search chooses, at each time t, a run of nodes with the same P_t, and then u_t.
    """
    times, plus, length, ends = plain.times, plain.plus, nodes.shape[1], _ends(nodes)
    inputs, first_block = times.shape[1], times[nodes[0, 0]]
    lightest = np.full((len(nodes), inputs, len(plus)), limit + 1, np.int16)
    runs, message, weights, pending, earlier = np.zeros((5, length + 1), np.int64)
    # earlier[t] is the last time before t with a nonzero input.
    time = 0
    while time >= 0:
        node, value = runs[time], message[time] + 1
        if value == inputs or weights[time] + plain.input_weights[value] > limit:
            runs[time], message[time] = ends[node, time + 1], -1
            if not time or runs[time] == ends[node, time]:
                time -= 1
            continue
        message[time] = value
        checks = plus[pending[time], times[nodes[node, time], message[0]]] if time else 0
        weight = weights[time] + plain.input_weights[value]
        weight += plain.check_weights[plus[checks, first_block[value]]]
        if weight > limit or not (time or plain.is_leading[value]):
            continue
        earlier[time + 1] = source = time if value else earlier[time]
        checks = 0
        while source:
            checks = plus[checks, times[nodes[node, time + 1 - source], message[source]]]
            source = earlier[source]
        if time + 1 == length:
            lightest[node, message[0], checks] = min(lightest[node, message[0], checks], weight)
        else:
            time += 1
            runs[time], message[time], weights[time], pending[time] = node, -1, weight, checks
    return lightest
