"""Run a program on many nodes at once, one to a byte lane, and list the values that it leaves."""

from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.search.enumeration.minors.flags import allow_only, is_exhausted, list_values, prune
from mdsconv.search.enumeration.minors.lanes import (
    LANES,
    every,
    if_equal,
    if_less,
    load,
    look_up,
    store,
)
from mdsconv.search.enumeration.minors.logarithms import (
    BIT,
    BITS_BELOW,
    ELEMENT,
    LOGARITHM,
    NEGATIVE_LOGARITHM,
    ZECH,
    ZERO,
    Bytes,
    greater,
    lesser,
    product,
    quotient,
    total,
)

_LANE_NUMBERS = np.arange(LANES, dtype=np.uint8)


def workspace(q: int) -> tuple[Bytes, Any, Bytes]:
    """The flags, the same as 64-bit words, and a buffer for the last lanes of an array."""
    flags = aligned((q + 7) // 8 * LANES)
    return flags, np.empty(((q + 63) // 64, LANES), np.uint64), np.zeros(LANES, np.uint8)


def aligned(size: int) -> Bytes:
    """An array that starts on a cache line, since a load across two takes twice as long."""
    padded = np.empty(size + 64, np.uint8)
    return padded[-padded.ctypes.data % 64 :][:size]


@kernel(_nrt=False)
def sieve(
    nodes: Bytes, bounds: Bytes, program: Any, tables: Bytes, q: int, buffers: Any
) -> tuple[int, int]:
    """List the children; return their number, and that of the products that it took."""
    (depth, count), (terms, ends, divisors) = nodes.shape, program
    flags, words, spare, slots, children = buffers
    zero, period = every(ZERO), every(q - 1)
    found = products = 0
    for first in range(0, count, LANES):
        for cell in range(depth + 2):
            row = (cell - 2) * count + first
            value = _lanes_at(nodes, row, spare) if cell > 1 else every(cell)
            for sign, table in enumerate((LOGARITHM, NEGATIVE_LOGARITHM)):
                store(slots, (2 * cell + sign) * LANES, look_up(tables[table], q, value))
        low, high = _lanes_at(bounds, first, spare), _lanes_at(bounds, count + first, spare)
        allow_only(flags, low, high, tables[BITS_BELOW])
        dead = if_less(load(_LANE_NUMBERS, 0), every(min(LANES, count - first)), every(0), zero)
        term = conditions = 0
        for step in range(len(ends)):
            value = _term(slots, terms, term, period)
            for index in range(term + 1, ends[step]):
                more = _term(slots, terms, index, period)
                low, high = lesser(value, more), greater(value, more)
                value = total(low, high, look_up(tables[ZECH], q, high - low), period)
            term = ends[step]
            if divisors[step] < 0:
                store(slots, (2 * depth + 4 + step) * LANES, value)
                continue
            # With a zero divisor, every value is pruned or none is.
            divisor = load(slots, divisors[step] * LANES)
            dead = if_equal(value & divisor, zero, zero, dead)
            if divisors[step]:
                root = if_equal(value, zero, period, quotient(value, divisor, period))
                root = look_up(tables[ELEMENT], q, root)
                bits = look_up(tables[BIT], 8, root & every(7))
                prune(flags, root & every(248), if_equal(divisor, zero, every(0), bits))
            conditions += 1
            if conditions % 16 == 0 and is_exhausted(flags, dead):
                break
        products += term
        if not is_exhausted(flags, dead):
            found = list_values(flags, dead, words, first, children, found)
    return found, products


def _lanes_at(array: Bytes, offset: int, spare: Bytes) -> Any:
    """A load that stays within the array."""
    if offset + LANES <= array.size:
        return load(array, offset)
    for lane in range(array.size - offset):
        spare[lane] = array.flat[offset + lane]
    return load(spare, 0)


def _term(slots: Bytes, terms: Any, index: int, period: Any) -> Any:
    first, second = terms[np.uint64(index), 0] * LANES, terms[np.uint64(index), 1] * LANES
    return product(load(slots, first), load(slots, second), period)


@kernel
def extended(parents: Bytes, children: Any) -> Bytes:
    """The nodes that these children are, one to a column."""
    depth = len(parents)
    nodes = np.empty((depth + 1, len(children)), np.uint8)
    for entry in range(depth):
        source, target = parents[entry], nodes[entry]
        for index in range(len(children)):
            target[index] = source[children[index] >> 8]
    for index in range(len(children)):
        nodes[depth, index] = children[index] & 255
    return nodes
