"""The compiled walk: each chosen column narrows a bit set of those that may follow it."""

from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.search.enumeration.columns.examining import FAILS, UNDECIDED, Examination, examine
from mdsconv.search.enumeration.columns.levels import Levels, narrow
from mdsconv.search.enumeration.columns.packed import Arithmetic, Packing, ones, weight
from mdsconv.search.enumeration.columns.tables import Tables

FINISHED, PAUSED = UNDECIDED + 1, UNDECIDED + 2
_BATCH = 64
unsigned = np.uint64
"""An index of this type is not tested for being negative."""


@kernel(_nrt=False)
def walk(
    tables: Tables,
    levels: Levels,
    test: Examination,
    arithmetic: Arithmetic,
    leaders: Any,
    start: Any,
    stop: Any,
    budget: float,
    counts: Any,
    found: Any,
) -> tuple[int, int, int, int]:
    """Count start ≤ node < stop, and list in `found` the matrices that do not fail.

    It stops when `found` is full, at an undecided matrix, or at the end of the budget. Returns why,
    the length of `levels.node` then, its work in nanoseconds, and how many it has listed.
    """
    node, words, bits, filled = levels.node, levels.words, levels.bits, levels.filled
    at, rest, n = levels.at, levels.rest, len(levels.node)
    at[0], rest[0] = -1, 0
    depth = work = listed = summed = shared_with_stop = 0
    begun = not len(start)
    while depth >= 0:
        if not rest[depth]:
            at[depth] += 1
            if at[depth] < filled[depth]:
                rest[depth] = bits[depth, at[depth]]
            else:
                depth -= 1
            continue
        before = rest[depth]
        rest[depth] = before & before - 1
        node[depth] = column = 64 * np.int64(words[depth, at[depth]]) + ones(~before & before - 1)
        if not begun:
            if column < start[depth]:
                rest[depth] *= column | 63 >= start[depth]
                continue
            begun = column > start[depth] or depth + 1 == len(start)
        if shared_with_stop >= depth:
            if column > stop[depth] or (column == stop[depth] and depth + 1 == len(stop)):
                break
            shared_with_stop = depth + (column == stop[depth])
        if depth and len(leaders) and leaders[column] < node[1]:
            continue
        if begun and work > budget:
            return PAUSED, depth + 1, work, listed
        counts[depth] += begun
        if depth + 1 < n:
            work += begun * narrow(tables, levels, arithmetic.packing, depth)
            depth, summed = depth + 1, 0
            at[depth], rest[depth] = -1, 0
        elif begun:
            passed, now_summed = _passes_further(tables, levels, arithmetic.packing, summed)
            work += 60 + passed + (now_summed - summed) * (n - 1)
            summed = now_summed
            if passed == len(levels.partial) - len(tables.spans):
                _write_matrix(tables, node, test.matrix, len(arithmetic.symbols))
                verdict, spent = examine(test, arithmetic)
                work += spent
                if verdict != FAILS:
                    for place in range(n):
                        found[listed, place] = node[place]
                    listed += 1
                    if verdict == UNDECIDED or listed == len(found):
                        return verdict, n, work, listed
    return FINISHED, 0, work, listed


def _passes_further(
    tables: Tables, levels: Levels, packing: Packing, summed: int
) -> tuple[int, int]:
    """How many further messages the matrix passes, in whole batches; and how many are `partial`."""
    node, partial, own = levels.node, levels.partial, len(tables.spans)
    for first in range(own, len(partial), _BATCH):
        last = min(first + _BATCH, len(partial))
        if first - own >= summed:
            summed = last - own
            for message in range(unsigned(first), unsigned(last)):
                partial[message] = -levels.demands[message]
            for depth in range(len(node) - 1):
                low, high = tables.lows[node[depth]], tables.highs[node[depth]]
                for message in range(unsigned(first), unsigned(last)):
                    partial[message] += weight(
                        tables.low[low, message] ^ tables.high[high, message], packing
                    )
        low, high, light = tables.lows[node[-1]], tables.highs[node[-1]], 0
        for message in range(unsigned(first), unsigned(last)):
            own_weight = weight(tables.low[low, message] ^ tables.high[high, message], packing)
            light |= partial[message] + own_weight
        if light < 0:
            return first - own, summed
    return len(partial) - own, summed


def _write_matrix(tables: Tables, node: Any, matrix: Any, q: int) -> None:
    for depth in range(len(node)):
        column = tables.columns[node[depth]]
        for place in tables.places:
            column, matrix[depth, place] = divmod(column, q)
