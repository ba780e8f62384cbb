"""The exact test of one matrix, for the few that pass all the listed messages."""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.model.trees.column_tree import ColumnTree
from mdsconv.search.enumeration.columns.packed import Arithmetic, add, weight
from mdsconv.search.enumeration.columns.truncated import Path, column_distance, empty_path

FAILS, PASSES, UNDECIDED = 0, 1, 2
_MOST_PATH_WORDS = 2**20
_MOST_TAILS = 512
_NANOSECONDS_PER_EDGE = 8
_NANOSECONDS_PER_SYMBOL = 3


class Examination(NamedTuple):
    """What a matrix must meet, and the memory to test it in."""

    distance: int
    """0 if it follows from a profile."""
    rises: Any
    tail_index: int
    """The j of the reverse column distance that bounds what a path has yet to gain."""
    basic: bool
    reduced: bool
    degrees: Any
    matrix: Any
    """By column, then power · k + row."""
    vectors: Any
    ends: Any
    path: Path
    inputs: Any
    """For the code and its reverse, and for each input block: its codeword in each column."""
    pending: Any
    """For each path, what each column has yet to put out. This is its state."""
    paths: Any
    """For each path: its weight, the next path of that weight, and its slot."""
    slots: Any
    queues: Any


def examination(tree: ColumnTree) -> Examination:
    n, k = tree.n, tree.k
    matrix = np.zeros((n, k * (tree.degrees[0] + 1)), np.uint8)
    paths = _MOST_PATH_WORDS // (n + 2)
    tail_index = max(j for j in range(tree.degrees[-1] + 1) if tree.q ** (k * j) <= _MOST_TAILS)
    return Examination(
        0 if tree.distance_follows else tree.distance,
        np.array(tree.rises, np.int64).reshape(-1, 3),
        tail_index,
        tree.noncatastrophic,
        not tree.undelayed,
        np.array(tree.degrees),
        matrix,
        matrix.copy(),
        np.zeros(k, np.int64),
        empty_path(max(tail_index + 1, *map(len, tree.profiles)), n),
        np.zeros((2, tree.q**k, n), np.int64),
        np.zeros((paths, n), np.int64),
        np.zeros((paths, 3), np.int32),
        np.zeros(2 ** (2 * paths).bit_length(), np.int32),
        np.zeros(tree.distance, np.int32),
    )


def examine(test: Examination, arithmetic: Arithmetic) -> tuple[int, int]:
    """The verdict on `test.matrix`, and the nanoseconds that it took."""
    matrix, vectors, degrees = test.matrix, test.vectors, test.degrees
    k, work = len(degrees), 0
    # G_0, the leading coefficients and G itself: each may have to span GF(q)[z]^k.
    for part in range(3):
        if (part == 1 and not test.reduced) or (part == 2 and not test.basic):
            continue
        length = matrix.shape[1] if part == 2 else k
        for column in range(len(matrix)):
            for at in range(length):
                vectors[column, at] = matrix[column, degrees[at] * k + at if part == 1 else at]
        work += 30 + len(matrix) * length * length
        if not _spans(vectors, length, test.ends, arithmetic):
            return FAILS, work
    for end in range(2):
        _list_inputs(test, end, arithmetic)
    q, path, packing = len(arithmetic.symbols), test.path, arithmetic.packing
    per_edge = (len(matrix) + 1) * _NANOSECONDS_PER_SYMBOL
    for rise in test.rises:
        inputs, index, least = test.inputs[rise[0]], rise[1], rise[2]
        reached, edges = column_distance(inputs, q, index, least, least, path, packing)
        work += edges * per_edge
        if reached < least:
            return UNDECIDED if reached < 0 else FAILS, work
    if not test.distance:
        return PASSES, work
    inputs, index = test.inputs[1], test.tail_index
    tail, edges = column_distance(inputs, q, index, np.int64(0), test.distance, path, packing)
    work += edges * per_edge
    verdict, edges = _search(test, max(tail, 1), arithmetic)
    return verdict, work + edges * (len(matrix) + 2) * _NANOSECONDS_PER_EDGE


def _spans(vectors: Any, length: int, ends: Any, arithmetic: Arithmetic) -> bool:
    """Reduce until no two vectors end in the same row. Then k constant ones must be left."""
    k = len(ends)
    for row in range(k):
        ends[row] = -1
    for start in range(len(vectors)):
        column, top = start, length - 1
        while top >= 0:
            if not vectors[column, top]:
                top -= 1
                continue
            row = top % k
            other, other_top = divmod(ends[row], length)
            if other < 0 or other_top > top:
                ends[row] = column * length + top
                if other < 0:
                    break
                column, other, top, other_top = other, column, other_top, top
            inverse = arithmetic.negatives[arithmetic.inverses[vectors[other, other_top]]]
            factor, shift = arithmetic.products[inverse, vectors[column, top]], top - other_top
            for at in range(other_top + 1):
                term = arithmetic.products[factor, vectors[other, at]]
                vectors[column, at + shift] = arithmetic.sums[vectors[column, at + shift], term]
    constant = 0
    for row in range(k):
        constant += ends[row] >= 0 and ends[row] % length < k
    return constant == k


def _list_inputs(test: Examination, end: int, arithmetic: Arithmetic) -> None:
    inputs, packing, k, known = test.inputs[end], arithmetic.packing, len(test.degrees), 1
    for row in range(k):
        for scalar in range(1, len(arithmetic.symbols)):
            for column in range(len(test.matrix)):
                word = 0
                for power in range(test.degrees[row] + 1):
                    entry = arithmetic.products[scalar, test.matrix[column, power * k + row]]
                    delay = test.degrees[row] - power if end else power
                    word |= arithmetic.symbols[entry] << delay * packing.symbol_bits
                for lower in range(known):
                    inputs[scalar * known + lower, column] = add(
                        inputs[lower, column], word, packing
                    )
        known *= len(arithmetic.symbols)


def _search(test: Examination, tail: int, arithmetic: Arithmetic) -> tuple[int, int]:
    """Dijkstra's search for a light word. Each path is also tried with no further input.

    With any further input, it gains at least `tail` in the last blocks of its codeword.
    """
    inputs, (pending, paths, slots, queues) = test.inputs[0], test[-4:]
    packing, n = arithmetic.packing, inputs.shape[1]
    for level in range(test.distance):
        queues[level] = -1
    # Path 0 is the empty one.
    path, level, used, edges = 0, 0, 1, 0
    while level < test.distance:
        for block in range(1 if path == 0 else 0, len(inputs)):
            whole, later, digest = level, 0, 0
            for column in range(n):
                word = add(pending[path, column], inputs[block, column], packing)
                pending[used, column] = rest = word >> packing.symbol_bits
                whole += weight(word, packing)
                later += weight(rest, packing)
                digest = (digest + rest) * 0x2545F4914F6CDD1D
            edges += 1
            if whole < test.distance:
                return FAILS, edges
            so_far = whole - later
            if so_far + tail >= test.distance or not later:
                continue
            slot, known = digest >> 40 & len(slots) - 1, -1
            # A slot left from an earlier search points to no path that points back.
            while known < 0 and 0 < slots[slot] < used and paths[slots[slot], 2] == slot:
                known = slots[slot]
                for column in range(n):
                    known = known if pending[slots[slot], column] == pending[used, column] else -1
                slot = slot if known >= 0 else slot + 1 & len(slots) - 1
            if known >= 0 and paths[known, 0] <= so_far:
                continue
            paths[used, 0], paths[used, 1], paths[used, 2] = so_far, queues[so_far], slot
            slots[slot] = queues[so_far] = used
            used += 1
            if used == len(paths):
                return UNDECIDED, edges
        while level < test.distance:
            path = queues[level]
            if path < 0:
                level += 1
                continue
            queues[level] = paths[path, 1]
            if slots[paths[path, 2]] == path:
                break
    return PASSES, edges
