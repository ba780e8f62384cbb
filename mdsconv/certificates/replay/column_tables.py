"""What the plain walk of a tree of columns reads: codewords symbol by symbol, and their weights."""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.trees.column_messages import TreeMessages, tree_messages
from mdsconv.model.trees.column_symmetry import column_order
from mdsconv.model.trees.column_tree import ColumnTree

_MOST_MESSAGES = 4096
_MOST_HALF_WORDS = 2**20
_COLUMNS_AT_ONCE = 2048


class PlainTables(NamedTuple):
    """A column is the sum of its low digits and its high ones, and so is its codeword."""

    lows: Any
    highs: Any
    low_words: Any
    negated_high_words: Any
    """By half, power and message. A symbol is zero where the two agree."""
    spans: Any
    weights: Any
    """By column and message, for the tree's own messages. The words go on to further ones."""
    starts: Any
    heavy: Any
    """heavy[starts[u] + t − 1] has a bit for each column on which u weighs at least t."""


def plain_tables(tree: ColumnTree) -> tuple[PlainTables, TreeMessages]:
    q, columns, own = tree.q, column_order(tree).columns, tree.message_count
    add, multiply, negative, _ = (np.array(table, np.uint8) for table in field_tables(q))
    cut = (len(tree.digits) + 1) // 2
    count = max(own, min(_MOST_MESSAGES, _MOST_HALF_WORDS // q**cut, 2 * len(columns)))
    coefficients, spans, ends, _ = messages = tree_messages(tree, count)
    longest = spans.max()

    def words(digits: list[tuple[int, int]], scalars: Any) -> Any:
        found, known = np.zeros((q ** len(digits), longest, len(spans)), np.uint8), 1
        for row, power in digits:
            shifted = np.zeros_like(found[0])
            for chosen, delay in ((ends != 1, power), (ends == 1, tree.degrees[row] - power)):
                terms = coefficients[chosen, row, : max(longest - delay, 0)].T
                shifted[delay : delay + len(terms), chosen] = terms
            shifted[np.arange(longest)[:, None] >= spans] = 0
            for digit in range(1, q):
                lines = multiply[scalars[digit]][shifted].astype(np.uint16) * q
                for lower in range(known):
                    found[digit * known + lower] = add.take(lines + found[lower])
            known *= q
        return found

    low, high = words(tree.digits[:cut], range(q)), words(tree.digits[cut:], negative)
    highs, lows = np.divmod(columns, q**cut)
    own_spans = spans[:own]
    own_low, own_high = (
        each[:, : own_spans.max(), :own].swapaxes(0, 1).copy() for each in (low, high)
    )
    weights = np.zeros((len(columns), len(own_spans)), np.uint8)
    starts = own_spans.cumsum() - own_spans
    heavy = np.zeros((own_spans.sum(), -(-len(columns) // 64) * 8), np.uint8)
    for first in range(0, len(columns), _COLUMNS_AT_ONCE):
        some = slice(first, first + _COLUMNS_AT_ONCE)
        for one, other in zip(own_low, own_high, strict=True):
            weights[some] += (one.take(lows[some], 0) != other.take(highs[some], 0)).view(np.uint8)
        by_message = weights[some].T.copy()
        for least in range(1, own_spans.max() + 1):
            long = own_spans >= least
            bits = np.packbits(by_message[long] >= least, axis=1, bitorder="little")
            heavy[starts[long] + least - 1, first // 8 : first // 8 + bits.shape[1]] = bits
    return PlainTables(lows, highs, low, high, spans, weights, starts, heavy.view("<i8")), messages
