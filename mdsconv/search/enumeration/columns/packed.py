"""Polynomials over GF(q) in one machine word each, the constant term lowest."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.extending import intrinsic

from mdsconv.model.field_arrays import field_arrays
from mdsconv.model.searched_fields import search_field
from mdsconv.model.trees.column_messages import TreeMessages
from mdsconv.model.trees.column_tree import ColumnTree

WORD_BITS = 63


class Packing(NamedTuple):
    """A symbol is its digits over GF(p). For odd p, each digit has a spare bit on top."""

    prime: int
    digit_bits: int
    symbol_bits: int
    digit_tops: int
    bias: int
    """Added to a digit, this reaches the spare bit exactly if the digit has reached p."""
    symbol_tops: int
    symbol_lows: int


class Arithmetic(NamedTuple):
    packing: Packing
    symbols: Any
    """Each element, packed."""
    sums: Any
    products: Any
    negatives: Any
    inverses: Any


@cache
def arithmetic_of(q: int) -> Arithmetic:
    field = search_field(q)
    prime = field.prime
    digit_bits = 1 if prime == 2 else prime.bit_length() + 1
    symbol_bits = digit_bits * field.degree
    used = WORD_BITS // symbol_bits * symbol_bits
    digit_ones, symbol_ones = ((2**used - 1) // (2**bits - 1) for bits in (digit_bits, symbol_bits))
    tops = symbol_ones << symbol_bits - 1
    packing = Packing(
        prime,
        digit_bits,
        symbol_bits,
        digit_ones << digit_bits - 1,
        digit_ones * max(2 ** (digit_bits - 1) - prime, 0),
        tops,
        tops - symbol_ones,
    )
    elements = np.arange(q)
    symbols = sum(elements // prime**i % prime << i * digit_bits for i in range(field.degree))
    return Arithmetic(packing, symbols, *field_arrays(q)[:4])


@intrinsic
def ones(_: Any, word: Any) -> Any:
    return types.int64(word), lambda context, builder, signature, values: builder.ctpop(values[0])


def add(first: Any, second: Any, packing: Packing) -> Any:
    if packing.prime == 2:
        return first ^ second
    total = first + second
    reached = (total + packing.bias) & packing.digit_tops
    return total - (reached >> packing.digit_bits - 1) * packing.prime


def weight(word: int, packing: Packing) -> Any:
    """The number of nonzero symbols. That of a XOR counts the symbols in which two words differ."""
    lows = packing.symbol_lows
    return ones((((word & lows) + lows) | word) & packing.symbol_tops)


def digit_words(tree: ColumnTree, messages: TreeMessages) -> Any:
    """By digit, scalar and message: the word on the column that has only this one digit."""
    arithmetic = arithmetic_of(tree.q)
    scaled, bits = arithmetic.symbols[arithmetic.products], arithmetic.packing.symbol_bits
    count, k, length = messages.coefficients.shape
    multiples = np.zeros((k, tree.q, count), np.int64)
    for row in range(k):
        for power in range(length):
            multiples[row] |= scaled[:, messages.coefficients[:, row, power]] << power * bits
    words = np.empty((len(tree.digits), tree.q, count), np.int64)
    masks = ~(-1 << messages.spans * bits)
    for digit, (row, power) in enumerate(tree.digits):
        delays = np.where(messages.ends == 1, tree.degrees[row] - power, power)
        words[digit] = multiples[row] << delays * bits & masks
    return words
