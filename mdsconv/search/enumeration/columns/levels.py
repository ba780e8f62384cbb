"""The path of a walk: at each depth, what the messages need and which columns can give it."""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.model.trees.column_symmetry import column_order
from mdsconv.model.trees.column_tree import ColumnTree
from mdsconv.search.enumeration.columns.packed import Packing, weight
from mdsconv.search.enumeration.columns.tables import Tables, fill_sets, least_surpluses

_RANKS = 32
_WORDS_WORTH_SORTING = 128
unsigned = np.uint64
"""An index of this type is not tested for being negative."""


class Levels(NamedTuple):
    ordered: bool
    node: Any
    demands: Any
    """The weight that each message must have, the further ones too."""
    needs: Any
    """The weight that each message still needs."""
    messages: Any
    needy: Any
    """The messages that need any, the neediest first; and how many they are."""
    words: Any
    bits: Any
    filled: Any
    """The columns that may follow, as the nonzero words of a bit set; and how many words.

    One more level, the last, has all columns.
    """
    at: Any
    rest: Any
    """The word that the walk has come to, and what is left of it."""
    earliest: Any
    """For each weight, the first word in which a column gives it to the first message."""
    ranks: Any
    tally: Any
    chosen: Any
    partial: Any
    """The weight of each further message on all columns but the last, less its demand."""


def levels_of(tree: ColumnTree, tables: Tables, demands: Any, packing: Packing) -> Levels:
    """With the root's children, and with the sets filled in for all that can follow them."""
    n, count, width = tree.n, len(tables.spans), tables.sets.shape[1]
    firsts, weights = column_order(tree).firsts, np.zeros(len(tables.lows), np.int64)
    least_surpluses(tables, firsts, demands[:count] - (n - 1) * tables.spans, packing, weights)
    firsts = firsts[weights[: len(firsts)] >= 0]
    least_surpluses(tables, np.arange(len(weights)), np.zeros(1, np.int64), packing, weights)
    earliest = np.searchsorted(np.maximum.accumulate(weights), np.arange(tables.spans[0] + 1)) // 64
    needs = np.maximum(demands[0] - weights[firsts] - (n - 2) * tables.spans[0], 0)
    begins = np.maximum(earliest[needs], firsts // 64 * tree.normal_form)
    fill_sets(tables, int(begins.min(initial=width)), packing)
    levels = Levels(
        tree.normal_form,
        np.zeros(n, np.int64),
        demands,
        np.tile(demands[:count].astype(np.int32), (n, 1)),
        np.tile(np.arange(count, dtype=np.uint32), (n, 1)),
        np.full(n, count),
        np.tile(np.arange(width, dtype=np.uint32), (n + 1, 1)),
        np.zeros((n + 1, width), np.int64),
        np.full(n + 1, width),
        np.zeros(n, np.int64),
        np.zeros(n, np.int64),
        earliest,
        np.zeros(count, np.uint32),
        np.zeros(_RANKS + 1, np.uint32),
        np.zeros(5, np.int64),
        np.zeros(tables.low.shape[1], np.int64),
    )
    is_first = np.zeros(64 * width, np.bool_)
    is_first[firsts] = True
    levels.bits[0] = np.packbits(is_first, bitorder="little").view("<i8")
    levels.bits[n] = tables.sets[0]
    return levels


def narrow(tables: Tables, levels: Levels, packing: Packing, depth: int) -> int:
    """Fill in the next level, after the column at this depth. Returns the nanoseconds."""
    words, bits, sets, chosen = levels.words, levels.bits, tables.sets, levels.chosen
    column, later = levels.node[depth], len(levels.node) - depth - 2
    low, high = tables.lows[column], tables.highs[column]
    source, target = unsigned(depth if depth else len(levels.node)), unsigned(depth + 1)
    first, last = levels.at[depth] if levels.ordered else 0, levels.filled[source]
    if not depth:
        need = levels.needs[0, 0] - weight(tables.low[low, 0] ^ tables.high[high, 0], packing)
        first = max(first, levels.earliest[max(need - later * tables.spans[0], 0)])
    # For a short set of last columns, the parent's order of the messages is good enough.
    own = later > 0 or last - first > _WORDS_WORTH_SORTING
    listed, taken, work = target if own else unsigned(depth), 0, 30
    if own:
        _sort_needs(tables, levels, packing, depth)
        work += 60 + 3 * len(levels.ranks)
    while True:
        found = 0
        while found < 4 and taken < levels.needy[listed]:
            message = levels.messages[listed, unsigned(taken)]
            need = levels.needs[listed, message] - later * tables.spans[message]
            if not own:
                need -= weight(tables.low[low, message] ^ tables.high[high, message], packing)
            chosen[unsigned(found)] = tables.bases[message] + need
            found, taken = found + (need > 0), taken + 1
        a, b = unsigned(chosen[0] * (found > 0)), unsigned(chosen[1] * (found > 1))
        c, d = unsigned(chosen[2] * (found > 2)), unsigned(chosen[3] * (found > 3))
        kept = 0
        for index in range(first, last):
            word = words[source, unsigned(index)]
            left = bits[source, unsigned(index)] & sets[a, word] & sets[b, word]
            left &= sets[c, word] & sets[d, word]
            words[target, unsigned(kept)], bits[target, unsigned(kept)] = word, left
            kept += left != 0
        if source != target and levels.ordered and words[target, 0] == column >> 6:
            bits[target, 0] &= -1 << (column & 63)
        work += 15 + 2 * (last - first)
        source, first, last = target, 0, kept
        if not kept or taken == levels.needy[listed]:
            levels.filled[target] = kept
            return work + 2 * taken


def _sort_needs(tables: Tables, levels: Levels, packing: Packing, depth: int) -> None:
    """A counting sort, by how many standard deviations a need lies above what is to be expected."""
    needs, ranks, tally = levels.needs, levels.ranks, levels.tally
    low, high = tables.lows[levels.node[depth]], tables.highs[levels.node[depth]]
    here, below = unsigned(depth), unsigned(depth + 1)
    left = np.float32(len(levels.node) - depth - 1)
    spread = np.float32(4 / np.sqrt(left))
    for message in range(len(ranks)):
        own = weight(tables.low[low, message] ^ tables.high[high, message], packing)
        needs[below, message] = needs[here, message] - own
    for message in range(len(ranks)):
        excess = np.float32(needs[below, message]) - left * tables.means[message]
        rank = np.int32(_RANKS // 4) - np.int32(excess * tables.scales[message] * spread)
        rank = min(max(np.int32(rank), np.int32(0)), np.int32(_RANKS - 1))
        ranks[message] = rank if needs[below, message] > 0 else np.int32(_RANKS)
    for at in range(len(tally)):
        tally[at] = 0
    for message in range(len(ranks)):
        tally[ranks[message]] += 1
    total = 0
    for at in range(len(tally)):
        tally[at], total = total, total + tally[at]
    levels.needy[below] = tally[_RANKS]
    for message in range(len(ranks)):
        levels.messages[below, tally[ranks[message]]] = message
        tally[ranks[message]] += 1
