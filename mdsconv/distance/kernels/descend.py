"""Depth-first search for a long path of little weight. It keeps no table of states."""

from mdsconv.distance.kernels.arithmetic import add, copy, multiply
from mdsconv.distance.kernels.edges import light_edges
from mdsconv.distance.kernels.layout import (
    COUNT,
    CURSOR,
    DONE,
    EDGES_FULL,
    FUEL,
    INDEXED,
    NODES_FULL,
    PAUSED,
    SIZE,
    Encoder,
    Integers,
    Shape,
    Tables,
    Workspace,
)

# A path that waits is its weight, its length, and its last input.
LENGTH, INPUT = 1, 2
# There is no index here, so its register is free.
LONGEST = INDEXED


def respond(field: Tables, n: int, taps: Integers, inputs: Integers, at: int, to: Integers) -> None:
    """Write the output that follows on zero input, if the last input stands at `at`."""
    size = len(taps) // n
    for column in range(n):
        total = 0
        if field.q == 2:
            for index in range(size):
                total ^= inputs[at + index] & taps[column * size + index]
        else:
            for index in range(size):
                term = multiply(field, inputs[at + index], taps[column * size + index])
                total = add(field, total, term)
        to[column] = total


def descend(
    field: Tables,
    shape: Shape,
    encoder: Encoder,
    space: Workspace,
    waiting: Integers,
    inputs: Integers,
    radius: int,
    horizon: int,
) -> int:
    """Raise LONGEST to the most blocks that a path within `radius` has, up to `horizon`.

    `inputs` holds the path at hand, newest input first, so a step moves no symbol. `encoder.taps`
    has a place for each row at each age.
    """
    registers, k, record = space.registers, shape.k, INPUT + shape.k
    while registers[SIZE] and registers[LONGEST] < horizon:
        top = (registers[SIZE] - 1) * record
        weight, length = waiting[top], waiting[top + LENGTH]
        copy(inputs, (horizon - length) * k, waiting, top + INPUT, k)
        respond(field, shape.n, encoder.taps, inputs, (horizon - length) * k, space.offset)
        if not light_edges(field, shape, encoder, space, k, radius - weight, length == 0):
            return PAUSED if registers[FUEL] < 0 else EDGES_FULL
        if top + registers[COUNT] * record > len(waiting):
            return NODES_FULL
        registers[SIZE] -= 1
        for edge in range(0, registers[COUNT] * (k + 2), k + 2):
            total = weight + space.edges[edge]
            # The first block must not be zero.
            if total:
                registers[LONGEST] = max(registers[LONGEST], length + 1)
                waiting[top], waiting[top + LENGTH] = total, length + 1
                copy(waiting, top + INPUT, space.edges, edge + 1, k)
                top += record
                registers[SIZE] += 1
        registers[FUEL] -= len(encoder.taps) + record * registers[COUNT]
        # It only shows that the search has moved, so it may wrap around.
        registers[CURSOR] = (registers[CURSOR] + 1) & 0xFFFFFFF
    return DONE
