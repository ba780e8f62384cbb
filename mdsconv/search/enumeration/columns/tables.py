"""The weights of short messages on every column: as two halves of a word, and as bit sets."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.trees.column_messages import TreeMessages, tree_messages
from mdsconv.model.trees.column_symmetry import column_order
from mdsconv.model.trees.column_tree import ColumnTree
from mdsconv.search.enumeration.columns.packed import (
    Packing,
    add,
    arithmetic_of,
    digit_words,
    weight,
)

_MOST_MESSAGES = 4096
_MOST_HALF_WORDS = 2**21


class Tables(NamedTuple):
    """A column's share of a codeword is low[its low digits] − high[its high digits]."""

    columns: Any
    lows: Any
    highs: Any
    """For each column, its line in `low` and in `high`."""
    low: Any
    high: Any
    """By line and message. The tree's own messages come first, and further ones follow."""
    spans: Any
    """Of the tree's own messages."""
    means: Any
    scales: Any
    """A random column's mean weight, and the reciprocal of its standard deviation."""
    sets: Any
    bases: Any
    """sets[bases[u] + t] has the columns on which u weighs at least t ≥ 1. sets[0] has all.

    Words are filled in from the last down, as far as a walk needs them.
    """
    places: Any
    """Where each digit of a column stands in the matrix that is examined."""


@lru_cache(maxsize=1)
def tables_of(tree: ColumnTree) -> tuple[Tables, TreeMessages]:
    """For a tree's layout. Only one is kept, as it may take a third of a worker's memory."""
    q, order, arithmetic = tree.q, column_order(tree), arithmetic_of(tree.q)
    cut = -(-len(tree.digits) // 2)
    # Further messages pay in proportion to the number of matrices.
    wanted = min(_MOST_MESSAGES, _MOST_HALF_WORDS // q**cut, tree.column_count ** (tree.n - 1) >> 8)
    messages = tree_messages(tree, max(wanted, tree.message_count))
    words = digit_words(tree, messages)
    low = _all_sums(words[:cut], arithmetic.packing)
    high = _all_sums(words[cut:, arithmetic.negatives], arithmetic.packing)
    highs, lows = (each.astype(np.uint32) for each in np.divmod(order.columns, q**cut))
    spans = messages.spans[: tree.message_count]
    # A length that is no power of two keeps the sets out of each other's way in the cache.
    sets = np.zeros((spans.sum() + 1, (len(lows) + 63) // 64 | 1), np.int64)
    tables = Tables(
        order.columns,
        lows,
        highs,
        low,
        high,
        spans,
        (spans * (q - 1) / q).astype(np.float32),
        (q / np.sqrt(spans * (q - 1))).astype(np.float32),
        sets,
        spans.cumsum() - spans,
        np.array([power * tree.k + row for row, power in tree.digits]),
    )
    return tables, messages


def fill_sets(tables: Tables, first_word: int, packing: Packing) -> None:
    filled = np.flatnonzero(tables.sets[0])
    last_word = int(filled[0]) if len(filled) else (len(tables.lows) + 63) // 64
    if first_word < last_word:
        own = (half[:, : len(tables.spans)].T.copy() for half in (tables.low, tables.high))
        _fill_words(tables, *own, first_word, last_word, np.zeros(64, np.int64), packing)


def _all_sums(words: Any, packing: Packing) -> Any:
    q, known = words.shape[1], 1
    sums = np.zeros((q ** len(words), words.shape[2]), np.int64)
    for terms in words:
        for scalar in range(1, q):
            sums[scalar * known : (scalar + 1) * known] = add(terms[scalar], sums[:known], packing)
        known *= q
    return sums


@kernel(_nrt=False)
def _fill_words(
    tables: Tables, low: Any, high: Any, first: int, last: int, exactly: Any, packing: Packing
) -> None:
    lows, highs, sets = tables.lows, tables.highs, tables.sets
    for message in range(len(tables.spans)):
        for word in range(first, last):
            for bit in range(min(64, len(lows) - 64 * word)):
                place = np.uint64(64 * word + bit)
                difference = low[message, lows[place]] ^ high[message, highs[place]]
                exactly[np.uint64(weight(difference, packing))] |= 1 << bit
            columns = 0
            for least in range(tables.spans[message], -1, -1):
                columns |= exactly[least]
                exactly[least] = 0
                sets[tables.bases[message] + least if least else 0, word] = columns


@kernel(_nrt=False)
def least_surpluses(
    tables: Tables, places: Any, needs: Any, packing: Packing, surpluses: Any
) -> None:
    """For each column, the least by which the first messages outweigh their needs on it."""
    for index in range(len(places)):
        low, high, least = tables.lows[places[index]], tables.highs[places[index]], 2**30
        for message in range(len(needs)):
            own = weight(tables.low[low, message] ^ tables.high[high, message], packing)
            least = min(least, own - needs[message])
        surpluses[index] = least
