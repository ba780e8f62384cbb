"""The roots of some minors, for many nodes at once. The compiler vectorises the inner loops.

`values[place, d, node]` is digit d of a value, and `factors[cell, sign, i, d, node]` that of a
cell's multiple. Sums grow in an array of their own, or the compiler would fear an overlap.
"""

from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.certificates.replay.minor_field import BATCH, field_of
from mdsconv.certificates.replay.minor_steps import NO_MINOR, Steps
from mdsconv.model.trees.minor_tree import FIRST_ENTRY

_TOGETHER = 8
"""So many minors prune their roots in one pass over the sets."""


def prune_roots(q: int, nodes: Any, steps: Steps, sets: Any) -> None:
    """Take from each node's set every x that makes one of the minors zero. A node is a row."""
    field, cells, width = field_of(q), FIRST_ENTRY + nodes.shape[1], min(BATCH, len(nodes))
    values = np.empty((cells + len(steps.slopes), field.multiples.shape[2], width), np.uint8)
    factors = np.empty((cells, *field.multiples.shape[:3], width), np.uint8)
    wide, narrow = np.empty(width, np.uint16), np.empty(width, np.uint8)
    scratch = wide, narrow, np.empty((_TOGETHER, BATCH), np.uint16)
    _prune_roots(nodes, sets, tuple(steps), tuple(field), values, factors, scratch)


@kernel(_nrt=False)
def _prune_roots(
    nodes: Any, sets: Any, steps: Any, field: Any, values: Any, factors: Any, scratch: Any
) -> None:
    (products, ends, slopes), (wide, narrow, pairs) = steps, scratch
    p, base, room, reciprocals, multiples, nonroots = field
    for first in range(0, len(nodes), BATCH):
        count = min(BATCH, len(nodes) - first)
        _load(nodes[first:], multiples, values, factors, narrow, count)
        minors = 0
        for step in range(len(slopes)):
            terms, here = products[ends[step] : ends[step + 1]], len(factors) + step
            if p == 2:
                _sum_by_xor(terms, here, values, factors, narrow, count)
            else:
                _sum_by_digits(terms, here, values, factors, wide, count, p, room, reciprocals)
            if slopes[step] == NO_MINOR:
                continue
            _pair(pairs, minors % _TOGETHER, values, slopes[step], here, base, count)
            minors += 1
            if minors % _TOGETHER == 0 and not _prune(sets, first, nonroots, pairs, count):
                break
        if minors % _TOGETHER:
            # The other rows get a pair with no root: the slope 0 and the rest 1.
            for row in range(minors % _TOGETHER, _TOGETHER):
                _pair(pairs, row, values, 0, 1, base, count)
            _prune(sets, first, nonroots, pairs, count)


def _load(nodes: Any, multiples: Any, values: Any, factors: Any, x: Any, count: int) -> None:
    cells, signs, m, digits, _ = factors.shape
    for cell in range(cells):
        for node in range(count):
            x[node] = cell if cell < FIRST_ENTRY else nodes[node, cell - FIRST_ENTRY]
        for d in range(digits):
            for sign in range(signs):
                for i in range(m):
                    for node in range(count):
                        factors[cell, sign, i, d, node] = multiples[sign, i, d, x[node]]
            for node in range(count):
                values[cell, d, node] = factors[cell, 0, 0, d, node]


def _sum_by_xor(terms: Any, here: int, values: Any, factors: Any, total: Any, count: int) -> None:
    for node in range(count):
        total[node] = 0
    for term in range(len(terms)):
        cell, place = terms[term, 0], terms[term, 2]
        for i in range(factors.shape[2]):
            bit = np.uint8(1 << i)
            for node in range(count):
                multiple = factors[cell, 0, i, 0, node]
                total[node] ^= multiple if np.uint8(values[place, 0, node] & bit) else np.uint8(0)
    for node in range(count):
        values[here, 0, node] = total[node]


def _sum_by_digits(
    terms: Any,
    here: int,
    values: Any,
    factors: Any,
    total: Any,
    count: int,
    p: Any,
    room: int,
    reciprocals: Any,
) -> None:
    m = factors.shape[2]
    for d in range(m):
        added = 0
        for node in range(count):
            total[node] = 0
        for term in range(len(terms)):
            cell, sign, place = terms[term, 0], terms[term, 1], terms[term, 2]
            # Of the multiples of ±1, only one has a digit d.
            for i in range(d, d + 1) if cell == 1 else range(m):
                if added == room:
                    added = 0
                    for node in range(count):
                        total[node] = remainder(total[node], p, reciprocals[node])
                added += 1
                for node in range(count):
                    total[node] += factors[cell, sign, i, d, node] * values[place, i, node]
        for node in range(count):
            values[here, d, node] = remainder(total[node], p, reciprocals[node])


def remainder(x: Any, p: Any, reciprocal: Any) -> Any:
    """x mod p, as vectors cannot divide. The quotient is right, or too small by one."""
    rest = np.uint16(x - np.uint16(np.uint32(x) * reciprocal >> 16) * p)
    return min(rest, np.uint16(rest - p))


def _pair(pairs: Any, row: int, values: Any, slope: int, rest: int, base: Any, count: int) -> None:
    """Put q·slope + rest into this row."""
    for node in range(count):
        pairs[row, node] = 0
    for place in (np.int64(slope), rest):
        for d in range(values.shape[1] - 1, -1, -1):
            for node in range(count):
                pairs[row, node] = pairs[row, node] * base + values[place, d, node]


def _prune(sets: Any, first: int, nonroots: Any, pairs: Any, count: int) -> bool:
    """Say whether any of these nodes has a value left."""
    left = np.uint64(0)
    for word in range(len(sets)):
        for node in range(count):
            kept = sets[word, first + node]
            for row in range(_TOGETHER):
                kept &= nonroots[word, pairs[row, node]]
            sets[word, first + node] = kept
            left |= kept
    return bool(left)
