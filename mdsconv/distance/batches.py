"""The distances of many small generators at once, by Viterbi's algorithm on the light paths."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.base.fields import conway_modulus, prime_power
from mdsconv.distance.field import field_of


class _Encoder(NamedTuple):
    """A state's digits to base q are the earlier inputs, row after row, the latest first."""

    sums: Any
    products: Any
    minus_one: int
    input_places: Any
    state_places: Any
    """For each digit of an input and of a state: which of a column's coefficients it meets."""
    moved: Any
    """For each digit of a state: its unit in the next state, or 0 if it drops out."""
    entering: Any
    """For each input: its part of the next state."""


@lru_cache(maxsize=2)
def _encoder(q: int, degrees: tuple[int, ...]) -> _Encoder:
    field = field_of(q, conway_modulus(q) if prime_power(q)[1] > 1 else None)
    sums, products = (
        np.array([[operation(a, b) for b in range(q)] for a in range(q)], np.uint8)
        for operation in (field.add, field.multiply)
    )
    digits = [(row, power) for row, top in enumerate(degrees) for power in range(top + 1)]
    held = [digit for digit in digits if digit[1]]
    units, inputs = {digit: q**i for i, digit in enumerate(held)}, np.arange(q ** len(degrees))
    return _Encoder(
        sums,
        products,
        field.negate(1),
        np.array([digits.index((row, 0)) for row in range(len(degrees))], np.int64),
        np.array([digits.index(digit) for digit in held], np.int64),
        np.array([units.get((row, power + 1), 0) for row, power in held], np.int64),
        sum(inputs // q**row % q * units.get((row, 1), 0) for row in range(len(degrees))),
    )


def distances(
    q: int, degrees: tuple[int, ...], matrices: Any, depth: int, ceiling: int, *, free: bool = True
) -> tuple[Any, int]:
    """For each matrix, d_0 … d_(depth − 1) and then, with `free`, its free distance; and the edges.

    The matrices are delay-free, and indexed by column, and then by row and power together. A
    distance above the ceiling is given as the ceiling.
    """
    found = np.full((len(matrices), depth + free), ceiling, np.int16)
    matrices = np.ascontiguousarray(matrices, np.uint8)
    memory = np.zeros((6, q ** sum(degrees)), np.int64)
    return found, _measure(_encoder(q, degrees), matrices, depth, ceiling, memory, found)


def _list_outputs(encoder: _Encoder, matrix: Any, outputs: Any) -> None:
    """For each input, the negative of what it adds to the block."""
    known = 1
    for place in encoder.input_places:
        for scalar in range(1, len(encoder.sums)):
            negative = encoder.products[encoder.minus_one, scalar]
            for column in range(len(matrix)):
                term = encoder.products[negative, matrix[column, place]]
                for lower in range(known):
                    total = encoder.sums[outputs[lower, column], term]
                    outputs[scalar * known + lower, column] = total
        known *= len(encoder.sums)


def _leave(encoder: _Encoder, matrix: Any, state: int, block: Any) -> int:
    """Write what the state adds to the block, and return its part of the next state."""
    following = 0
    for column in range(len(matrix)):
        block[column] = 0
    for digit in range(len(encoder.moved)):
        state, value = divmod(state, len(encoder.sums))
        if value:
            following += value * encoder.moved[digit]
            for column in range(len(matrix)):
                term = encoder.products[value, matrix[column, encoder.state_places[digit]]]
                block[column] = encoder.sums[block[column], term]
    return following


@kernel
def _measure(
    encoder: _Encoder, matrices: Any, depth: int, ceiling: int, memory: Any, found: Any
) -> int:
    """Past `depth`, a state's weight is remembered from step to step, so that the paths die out."""
    states, weights, reached, lightest = memory[0], memory[1], memory[2], memory[3]
    era_of, tick_of, n = memory[4], memory[5], matrices.shape[1]
    outputs, block = np.zeros((len(encoder.entering), n), np.uint8), np.zeros(n, np.uint8)
    era = tick = edges = 0
    for index in range(len(matrices)):
        matrix, best, live, step = matrices[index], ceiling, 1, 0
        _list_outputs(encoder, matrix, outputs)
        states[0] = weights[0] = 0
        while step < depth or (live and found.shape[1] > depth):
            era, tick, count, least = era + (step <= depth), tick + 1, 0, best
            for at in range(live):
                base = _leave(encoder, matrix, states[at], block)
                for given in range(0 if step else 1, len(outputs)):
                    weight, state = weights[at], base + encoder.entering[given]
                    for column in range(n):
                        weight += block[column] != outputs[given, column]
                    if weight >= best or (era_of[state] == era and lightest[state] <= weight):
                        continue
                    least = min(least, weight)
                    if not state:
                        best = weight
                        continue
                    era_of[state], lightest[state] = era, weight
                    if tick_of[state] != tick:
                        tick_of[state], reached[count] = tick, state
                        count += 1
            edges += live * len(outputs)
            if step < depth:
                found[index, step] = least
            live, step = 0, step + 1
            for at in range(count):
                states[live], weights[live] = reached[at], lightest[reached[at]]
                live += weights[live] < best
        if found.shape[1] > depth:
            found[index, depth] = best
    return edges
