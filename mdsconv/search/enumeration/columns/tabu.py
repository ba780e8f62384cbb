"""Tabu search on the coefficients, for a matrix whose short messages all weigh enough."""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.search.enumeration.columns.examining import FAILS, Examination, examine
from mdsconv.search.enumeration.columns.moves import Moves
from mdsconv.search.enumeration.columns.packed import Arithmetic, add, weight

_BATCH = 64
unsigned = np.uint64


class Position(NamedTuple):
    digit_words: Any
    """By digit, scalar and message, as `packed.digit_words` gives them."""
    demands: Any
    places: Any
    """Where each digit of a column stands in the matrix that is examined."""
    effects: Any
    """By move, column within its cycle and message: the negative of what the move adds."""
    words: Any
    """By column and message."""
    needs: Any
    """By cycle and message: the weight that the other cycles leave to it."""
    lacking: Any
    barred: Any
    """For each site, the step up to which it may not change."""


@kernel(_nrt=False)
def search(
    moves: Moves,
    position: Position,
    test: Examination,
    arithmetic: Arithmetic,
    seed: int,
    budget: float,
) -> tuple[int, int]:
    """From a random start. Returns the verdict on `test.matrix`, and the work in nanoseconds."""
    effects, work = position.effects, 4 * position.effects.size
    for move in range(len(effects)):
        for column in range(effects.shape[1]):
            _add(effects[move, column], moves.vectors[move, column], True, position, arithmetic)
    tenure = 2 + len(position.barred) // (5 * effects.shape[1])
    step, lack = -len(effects), 1
    while work < budget or step <= 0:
        seed = seed * 6364136223846793005 + 1442695040888963407
        draw = seed >> 33 & 2**30 - 1
        if step < 0:
            # The start is a random sum of moves.
            move = -1 - step if draw & 1 else -1
        else:
            _list_needs(moves, position, arithmetic)
            move, lack, spent = _best_move(moves, position, arithmetic, step, draw)
            work += 200 + 2 * position.words.size + spent
        step += 1
        if move < 0:
            continue
        position.barred[moves.sites[move]] = (step + 1 + (draw >> 16) % tenure) * (step > 0)
        first = moves.bounds[moves.cycles[move]]
        for column in range(first, moves.bounds[moves.cycles[move] + 1]):
            vector, entries = moves.vectors[move, column - first], test.matrix[column]
            _add(position.words[column], vector, False, position, arithmetic)
            for digit in range(len(vector)):
                place = position.places[digit]
                entries[place] = arithmetic.sums[entries[place], vector[digit]]
        if not lack:
            verdict, spent = examine(test, arithmetic)
            work += spent
            if verdict != FAILS:
                return verdict, work
    return FAILS, work


def _add(words: Any, vector: Any, negate: Any, position: Position, arithmetic: Arithmetic) -> None:
    """Add each message's word on the column `vector`, or its negative."""
    packing = arithmetic.packing
    for digit in range(len(vector)):
        scalar = np.int64(arithmetic.negatives[vector[digit]]) if negate else vector[digit]
        for message in range(len(words) if scalar else 0):
            term = position.digit_words[digit, scalar, message]
            words[message] = add(words[message], term, packing)


def _list_needs(moves: Moves, position: Position, arithmetic: Arithmetic) -> None:
    words, needs, lacking = position.words, position.needs, position.lacking
    for message in range(len(lacking)):
        lacking[message] = position.demands[message]
    for cycle in range(len(needs)):
        for message in range(len(lacking)):
            needs[cycle, message] = 0
        for column in range(moves.bounds[cycle], moves.bounds[cycle + 1]):
            for message in range(len(lacking)):
                own = weight(words[column, message], arithmetic.packing)
                needs[cycle, message] += own
                lacking[message] -= own
    for cycle in range(len(needs)):
        for message in range(len(lacking)):
            needs[cycle, message] += lacking[message]


def _best_move(
    moves: Moves, position: Position, arithmetic: Arithmetic, step: int, draw: int
) -> tuple[int, int, int]:
    """The move after which the messages lack the least weight in all; that lack; and the work."""
    effects, words, needs, lacking = position[3:7]
    packing, best, least, work = arithmetic.packing, -1, 2**30, 0
    move = draw % max(len(effects), 1)
    for _ in range(len(effects)):
        move = move + 1 if move + 1 < len(effects) else 0
        if position.barred[moves.sites[move]] > step:
            continue
        cycle, lack, done = moves.cycles[move], 0, 0
        first, last = moves.bounds[cycle], moves.bounds[cycle + 1] - 1
        while done < len(lacking) and lack < least:
            batch = range(unsigned(done), unsigned(min(done + _BATCH, len(lacking))))
            left = needs[cycle]
            for column in range(first, last):
                for message in batch:
                    difference = words[column, message] ^ effects[move, column - first, message]
                    lacking[message] = left[message] - weight(difference, packing)
                left = lacking
            for message in batch:
                difference = words[last, message] ^ effects[move, last - first, message]
                lack += max(left[message] - weight(difference, packing), 0)
            done, work = done + _BATCH, work + 45 * (last - first + 1)
        if lack < least:
            best, least = move, lack
            if not lack:
                break
    return best, least, work
