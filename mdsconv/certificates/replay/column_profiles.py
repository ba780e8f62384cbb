"""Light truncated codewords, sought by plain convolution. This spares the plain checker work."""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.trees.column_symmetry import column_order
from mdsconv.model.trees.column_tree import ColumnTree

_MOST_BLOCKS = 2**22


class PlainProfiles(NamedTuple):
    """What a matrix must meet, and the memory to test it in."""

    rises: Any
    most_blocks: int
    add: Any
    multiply: Any
    inputs: Any
    """Every input block, the zero block first."""
    leads: Any
    """The first nonzero symbol of each."""
    columns: Any
    degrees: Any
    generators: Any
    """Of the code and its reverse, by column, power and row."""
    message: Any
    """By time: the input block, as its place in `inputs`."""
    weights: Any
    earlier: Any
    """By time: the weight of the earlier blocks, and the earlier inputs' share of each symbol."""


def plain_profiles(tree: ColumnTree) -> PlainProfiles:
    add, multiply = (np.array(table, np.uint8) for table in field_tables(tree.q)[:2])
    inputs = np.arange(tree.q**tree.k)[:, None] // tree.q ** np.arange(tree.k) % tree.q
    length = max(map(len, tree.profiles)) + 1
    return PlainProfiles(
        np.array(tree.rises, np.int64).reshape(-1, 3),
        _MOST_BLOCKS,
        add,
        multiply,
        inputs.astype(np.uint8),
        inputs[np.arange(len(inputs)), (inputs != 0).argmax(axis=1)],
        column_order(tree).columns,
        np.array(tree.degrees),
        np.zeros((2, tree.n, tree.degrees[0] + 1, tree.k), np.uint8),
        np.zeros(length, np.int64),
        np.zeros(length, np.int64),
        np.zeros((length, tree.n), np.uint8),
    )


def misses_profile(test: PlainProfiles, node: Any) -> bool:
    """Whether a word was found that shows a column distance to be too small."""
    for column in range(len(node)):
        digits = test.columns[node[column]]
        for row, degree in enumerate(test.degrees):
            for power in range(degree + 1):
                digits, coefficient = divmod(digits, len(test.add))
                test.generators[0, column, power, row] = coefficient
                test.generators[1, column, degree - power, row] = coefficient
    for rise in test.rises:
        if _finds_light_word(test, test.generators[rise[0]], rise[1], rise[2]):
            return True
    return False


def _finds_light_word(test: PlainProfiles, generator: Any, last: int, least: int) -> bool:
    """One that weighs less than `least` in the blocks 0 to `last`. A long search gives up."""
    (n, powers, _), message, time = generator.shape, test.message, 0
    message[0] = 0
    for _ in range(test.most_blocks):
        message[time] += 1
        if message[time] == len(test.inputs):
            if time == 0:
                break
            time -= 1
        elif time > 0 or test.leads[message[0]] == 1:
            weight = test.weights[time]
            for column in range(n):
                symbol = test.earlier[time, column]
                weight += _plus(test, symbol, message[time], generator, column, 0) != 0
            if weight < least:
                if time == last:
                    return True
                time += 1
                message[time], test.weights[time] = -1, weight
                for column in range(n):
                    symbol = np.uint8(0)
                    for power in range(1, min(time + 1, powers)):
                        symbol = _plus(
                            test, symbol, message[time - power], generator, column, power
                        )
                    test.earlier[time, column] = symbol
    return False


def _plus(
    test: PlainProfiles, symbol: Any, block: int, generator: Any, column: int, power: int
) -> Any:
    """The symbol, plus the input block times that column of G_power."""
    for row in range(generator.shape[2]):
        term = test.multiply[test.inputs[block, row], generator[column, power, row]]
        symbol = test.add[symbol, term]
    return symbol
