"""The compiled part of the plain walk of a tree of columns: all under some first columns."""

from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.certificates.replay.column_profiles import PlainProfiles, misses_profile
from mdsconv.certificates.replay.column_tables import PlainTables

_WORDS_AT_ONCE = 128
_MESSAGES_AT_ONCE = 128
index = np.uint64
"""numba need not test an index of this type for being negative."""


@kernel(_nrt=False)
def next_matrix(
    tables: PlainTables,
    demands: Any,
    profiles: PlainProfiles,
    ordered: bool,
    firsts: Any,
    leaders: Any,
    start: Any,
    stop: Any,
    node: Any,
    needs: Any,
    allowed: Any,
    totals: Any,
    counts: Any,
    most: Any,
) -> bool:
    """Count start ≤ node < stop under `firsts`, up to a matrix with no light word in sight.

    allowed[d] has a bit for each column that may follow the first d, and allowed[0] is given.
    After them, message u still needs the weight needs[d, u]. `start` is padded with −1.
    """
    n, size, length = len(node), len(tables.lows), 1
    node[0], taken = firsts[0], 1
    while counts[length - 1] <= most[length - 1]:
        if not _is_before(node, length, stop):
            return False
        inside = not _is_before(node, length, start)
        kept = length == 1 or not len(leaders) or leaders[node[length - 1]] >= node[1]
        if kept and inside:
            counts[length - 1] += 1
            is_heavy = length == n and _is_heavy(tables, node, demands, totals)
            if is_heavy and not misses_profile(profiles, node):
                return True
        if kept and length < n:
            floor = node[length - 1] if ordered else 0
            floor = floor if inside else max(floor, start[length])
            for message in range(needs.shape[1]):
                weight = tables.weights[node[length - 1], message]
                needs[length, message] = needs[length - 1, message] - weight
            _allow(tables, needs, allowed, length, node[length - 1] // 64 if ordered else 0)
            node[length], length = floor - 1, length + 1
        # On to the next sibling, of this node or else of an ancestor.
        while length > 1:
            column = node[length - 1] + 1
            while column < size and not allowed[length - 1, column >> 6] >> (column & 63) & 1:
                column = column + 1 if allowed[length - 1, column >> 6] else (column | 63) + 1
            node[length - 1] = column
            if column < size:
                break
            length -= 1
        if length == 1:
            if taken == len(firsts):
                return False
            node[0], taken = firsts[taken], taken + 1
    return False


def _is_before(node: Any, length: int, other: Any) -> Any:
    for place in range(length):
        if node[place] != other[place]:
            return node[place] < other[place]
    return other[length] >= 0


def _allow(tables: PlainTables, needs: Any, allowed: Any, length: int, first_word: int) -> None:
    """The next column must give each message what the columns after it cannot."""
    later, width = len(allowed) - length - 1, allowed.shape[1]
    for first in range(first_word, width, _WORDS_AT_ONCE):
        words = range(index(first), index(min(first + _WORDS_AT_ONCE, width)))
        for word in words:
            allowed[length, word] = allowed[length - 1, word]
        for message in range(needs.shape[1]):
            least = needs[length, message] - later * tables.spans[message]
            if least > 0:
                line, left = tables.starts[message] + least - 1, 0
                for word in words:
                    allowed[length, word] &= tables.heavy[line, word]
                    left |= allowed[length, word]
                if not left:
                    break


def _is_heavy(tables: PlainTables, node: Any, demands: Any, totals: Any) -> bool:
    """Whether the further messages weigh enough. This only spares the plain checker work."""
    for first in range(tables.weights.shape[1], len(totals), _MESSAGES_AT_ONCE):
        last = min(first + _MESSAGES_AT_ONCE, len(totals))
        messages = range(index(first), index(last))
        longest = 0
        for message in messages:
            totals[message], longest = 0, max(longest, tables.spans[message])
        for column in node:
            low, high = tables.lows[column], tables.highs[column]
            for power in range(longest):
                for message in messages:
                    symbol = tables.low_words[low, power, message]
                    totals[message] += symbol != tables.negated_high_words[high, power, message]
        for message in messages:
            if totals[message] < demands[message]:
                return False
    return True
