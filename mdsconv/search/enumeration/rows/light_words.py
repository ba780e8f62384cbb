"""Prune the values of a place that give a window a light word, with one search for them all.

The search runs over the symbols that the parent already knew. Each is eliminated or paid for, so q
hardly matters. Only the few spaces of messages that remain are tried against each value.

A space has a row for each message of a basis, and columns for the old symbols, the new symbols
and the message itself. A search keeps one space, column and spare weight for each dimension.
"""

from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel

COLUMN, SPARE = 0, 1


def _is_started(spaces: Any, dimension: int, message: int, leading: int) -> bool:
    """Whether some message of the space has u_0 ≠ 0."""
    found = 0
    for row in range(dimension):
        for at in range(message, message + leading):
            found |= spaces[dimension, row, at]
    return found != 0


@kernel(_nrt=False)
def _next_space(
    spaces: Any, stack: Any, dimension: int, top: int, ends: Any, field: Any
) -> tuple[int, int]:
    """Go on to a space that is light enough on the first symbols. Give its dimension, and work.

    Past `top`, the dimension says that there is none. `ends` holds the number of those symbols,
    the column of the message, its leading coefficients, and the width.
    """
    (end, message, leading, width), (plus, times, cancel), work = ends, field, 0
    while dimension <= top:
        column, spare = stack[dimension, COLUMN], stack[dimension, SPARE]
        if dimension == 1:
            for at in range(column, end):
                spare -= spaces[1, 0, at] != 0
            stack[1, SPARE], column = spare, end
        if spare < 0:
            dimension += 1
            continue
        if column == end:
            break
        stack[dimension, COLUMN], pivot = column + 1, dimension - 1
        while pivot >= 0 and not spaces[dimension, pivot, column]:
            pivot -= 1
        if pivot < 0:
            continue
        stack[dimension, SPARE], lower = spare - 1, dimension - 1
        if dimension == 2:
            # Most single words are too heavy, which shows before all of one is computed.
            factor = cancel[spaces[2, 1 - pivot, column], spaces[2, pivot, column]]
            left, at = spare, column + 1
            while at < end and left >= 0:
                left -= plus[spaces[2, 1 - pivot, at], times[factor, spaces[2, pivot, at]]] != 0
                at += 1
            work += 8 + at - column
            if left < 0:
                continue
        for kept in range(lower):
            row = kept + (kept >= pivot)
            factor = cancel[spaces[dimension, row, column], spaces[dimension, pivot, column]]
            for at in range(np.uint64(column + 1), np.uint64(width)):
                term = times[factor, spaces[dimension, pivot, at]]
                spaces[lower, kept, at] = plus[spaces[dimension, row, at], term]
        work += 16 + lower * (width - column)
        if _is_started(spaces, lower, message, leading):
            stack[lower, COLUMN], stack[lower, SPARE], dimension = column + 1, spare, lower
    return dimension, work


@kernel(_nrt=False)
def prune(
    vectors: Any, alive: Any, count: int, entries: Any, test: Any, scratch: Any, field: Any
) -> tuple[int, int]:
    """Keep in front of `alive` those of its first `count` vectors that pass. Give their number.

    `entries` is zero at the new place. reads[i, r] is the coefficient of the message that row r of
    that place is multiplied by in new symbol i, or −1.
    """
    (symbols, reads, leading, spare), (outer, outer_stack, inner, inner_stack) = test, scratch
    (known, terms), (new, k), plus, times = symbols.shape, reads.shape, field[0], field[1]
    old, dimension, total = known - new, terms, terms * known
    for term in range(terms):
        for at in range(known):
            outer[terms, term, at] = entries[symbols[at, term]]
        for at in range(terms):
            outer[terms, term, known + at] = at == term
    outer_stack[terms, COLUMN], outer_stack[terms, SPARE] = 0, spare
    outer_ends, inner_ends = (
        (old, known, leading, known + terms),
        (new, new, leading, new + leading),
    )
    while count:
        dimension, work = _next_space(outer, outer_stack, dimension, terms, outer_ends, field)
        total += work
        if dimension > terms:
            break
        spare, kept = outer_stack[dimension, SPARE], 0
        for row in range(dimension):
            for at in range(leading):
                inner[dimension, row, new + at] = outer[dimension, row, known + at]
        for index in range(count):
            vector, weight = alive[index], 0
            for row in range(dimension):
                for at in range(new):
                    value = outer[dimension, row, old + at]
                    for entry in range(k):
                        if reads[at, entry] >= 0:
                            factor = outer[dimension, row, known + reads[at, entry]]
                            value = plus[value, times[factor, vectors[vector, entry]]]
                    inner[dimension, row, at] = value
                    weight += value != 0
            passes = weight > spare
            if dimension > 1:
                inner_stack[dimension, COLUMN], inner_stack[dimension, SPARE] = 0, spare
                found, work = _next_space(
                    inner, inner_stack, dimension, dimension, inner_ends, field
                )
                passes, total = found > dimension, total + work
            alive[kept] = vector
            kept += passes
        total += count * dimension * new * (k + 2)
        count, dimension = kept, dimension + 1
    return count, total
