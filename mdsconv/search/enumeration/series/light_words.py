"""The kernel that weighs all children of a prefix, from the light words that they share.

A word of level i has i blocks. It is a row of small integers: its weight, u_0, the checks that
u_1 … u_(i−1) send to block i, and those inputs, several to a chunk. Each level keeps its words
while they fit, so the next prefix starts from the last ancestor that it shares.
"""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.base.compiling import kernel

WEIGHT, FIRST, CHECKS, CHUNKS = range(4)
"""The columns of a word."""
BLOCK, LIMIT, SIZE, READ = range(4)
"""The columns of a level: P_(i−1), up to which weight it has all words, and how far it is read."""
NOTHING = -1
BATCH = 1024
index = np.uint64
"""numba need not test an index of this type for being negative."""


class Tables(NamedTuple):
    """Inputs and checks are vectors, as integers to base q."""

    products: Any
    """By block and input."""
    sums: Any
    negatives: Any
    weights: Any
    points: Any
    """The inputs whose first nonzero entry is 1."""
    inputs: Any
    """For the current P_0, by the checks that are pending: the inputs, the lightest block first."""
    gains: Any
    """The weights of those blocks."""
    light_inputs: Any
    """By the checks and a weight, how many of those blocks are lighter."""
    cosets: Any
    """The checks, by the weight of their lightest block."""
    chunk_length: int
    is_binary: bool


class Lists(NamedTuple):
    levels: Any
    words: Any
    choices: Any
    """For each word that is to be made: its parent, the checks, and the rank of its input."""
    chunk_checks: Any
    """By level, chunk and its value: the checks that it sends to the block after that level's."""
    lightest: Any
    """By u_0 and the pending checks, the least weight of a word."""
    reached: Any
    """By u_0 and u_0 P_j, the least weight with block j."""
    children: Any
    """The blocks that were kept, and their distances."""


@kernel(_nrt=False, error_model="numpy")
def weigh_children(
    tables: Tables, lists: Lists, node: Any, length: int, floor: int, limit: int
) -> tuple[int, int]:
    """List the children whose last distance is at least `floor`. Those above `limit` get limit + 1.

    Returns their number, and the steps taken.
    """
    reached, steps = lists.reached, 0
    for first in tables.points:
        for checks in range(reached.shape[1]):
            lists.lightest[first, checks] = limit + 1
            own = tables.weights[first] + tables.weights[checks]
            reached[first, checks] = limit + 1 if length else min(own, limit + 1)
    if length:
        steps = _list_words(tables, lists, node, length, limit) + _add_block(tables, lists, limit)
    count = 0
    for block in range(len(tables.products)):
        least = limit + 1
        for first in tables.points:
            least = min(least, reached[index(first), tables.products[index(block), index(first)]])
            steps += 1
            if least < floor:
                break
        lists.children[0, count], lists.children[1, count] = block, least
        count += least >= floor
    return count, steps + len(tables.points) * reached.shape[1]


def _add_block(tables: Tables, lists: Lists, limit: int) -> int:
    steps = 0
    for first in tables.points:
        for checks in range(len(tables.negatives)):
            for coset in tables.cosets:
                weight = lists.lightest[first, checks] + tables.gains[coset, 0]
                if weight > limit:
                    break
                product = tables.sums[tables.negatives[checks], coset]
                lists.reached[first, product] = min(lists.reached[first, product], weight)
                steps += 1
    return steps


def _list_words(tables: Tables, lists: Lists, node: Any, length: int, limit: int) -> int:
    """Fill `lightest`. A level that runs full is passed on in parts, and is not kept."""
    levels, steps, shared = lists.levels, 0, 0
    while shared < length and levels[shared + 1, BLOCK] == node[shared]:
        shared += 1
    for level in range(shared + 1, length + 1):
        levels[level, BLOCK], levels[level + 1, BLOCK] = node[level - 1], NOTHING
        steps += _tabulate_chunks(tables, lists.chunk_checks[level - 1], node, level - 1)
    base = shared
    while base and levels[base, LIMIT] < limit:
        base -= 1
    for level in range(base + 1, length + 1):
        levels[level, LIMIT], levels[level, SIZE], levels[level, READ] = limit, 0, 0
    if not base:
        base = 1
        _first_words(tables, lists, node[0], limit)
    level, levels[base, READ] = base, 0
    while level >= base:
        if levels[level, READ] == levels[level, SIZE]:
            level -= 1
        elif level == length:
            words = lists.words[level]
            for word in range(levels[level, READ], levels[level, SIZE]):
                first, checks = words[word, FIRST], words[word, CHECKS]
                weight = words[word, WEIGHT]
                lists.lightest[first, checks] = min(lists.lightest[first, checks], weight)
            steps += levels[level, SIZE] - levels[level, READ]
            levels[level, READ] = levels[level, SIZE]
        else:
            steps += _extend(tables, lists, node, level, limit)
            level += 1
    return steps


def _first_words(tables: Tables, lists: Lists, block: int, limit: int) -> None:
    words, size = lists.words[1], 0
    for first in tables.points:
        weight = tables.weights[first] + tables.weights[tables.products[block, first]]
        words[size, WEIGHT], words[size, FIRST], words[size, CHECKS] = weight, first, 0
        size += weight <= limit
    lists.levels[1, SIZE] = size


def _tabulate_chunks(tables: Tables, chunk_checks: Any, node: Any, level: int) -> int:
    inputs, size, steps = tables.products.shape[1], 1, 0
    for time in range(1, level):
        table = chunk_checks[(time - 1) // tables.chunk_length]
        if (time - 1) % tables.chunk_length == 0:
            table[0], size = 0, 1
        for value in range(1, inputs):
            sums = tables.sums[tables.products[node[level + 1 - time], value]]
            for earlier in range(size):
                table[index(value * size + earlier)] = sums[table[index(earlier)]]
        size *= inputs
        steps += size
    return steps


def _choose(tables: Tables, lists: Lists, node: Any, level: int, limit: int) -> int:
    """List the inputs that keep some unread words light. Few branches, as none can be foreseen."""
    old, choices, last_products = lists.words[level], lists.choices, tables.products[node[level]]
    word, end = index(lists.levels[level, READ]), index(lists.levels[level, SIZE])
    count, one, widest = index(0), index(1), tables.light_inputs.shape[1] - 1
    while word < end and count < index(BATCH):
        checks = tables.sums[old[word, CHECKS], last_products[old[word, FIRST]]]
        slack = max(min(limit + 1 - old[word, WEIGHT], widest), 0)
        light = tables.light_inputs[checks, index(slack)]
        choices[count, 0], choices[count, 1], choices[count, 2] = word, checks, 0
        choices[count + one, 0], choices[count + one, 1], choices[count + one, 2] = word, checks, 1
        for rank in range(index(2), index(light)):
            choices[count + rank, 0], choices[count + rank, 1] = word, checks
            choices[count + rank, 2] = rank
        word, count = word + one, count + index(light)
    lists.levels[level, READ] = word
    return np.int64(count)  # type: ignore[return-value]


def _extend(tables: Tables, lists: Lists, node: Any, level: int, limit: int) -> int:
    """Give a batch of the unread words of a level one more block."""
    levels, sums, choices = lists.levels, tables.sums, lists.choices
    old, new, chunk_checks = lists.words[level], lists.words[level + 1], lists.chunk_checks[level]
    read, count = levels[level, READ], _choose(tables, lists, node, level, limit)
    if levels[level + 1, SIZE] + count > len(new):
        levels[level + 1, LIMIT], levels[level + 1, SIZE], levels[level + 1, READ] = NOTHING, 0, 0
    chunk, place = divmod(level - 1, tables.chunk_length)
    scale, own = tables.gains.shape[1] ** place, index(CHUNKS + chunk)
    next_products, size = tables.products[node[1]], index(levels[level + 1, SIZE])
    for choice in range(index(count)):
        word, checks, rank = choices[choice, 0], choices[choice, 1], choices[choice, 2]
        value, target = tables.inputs[checks, rank], size + choice
        pending, before = next_products[value], old[word, own] if place else np.uint16(0)
        if place:
            pending = sums[pending, chunk_checks[index(chunk), before]]
        for each in range(index(chunk)):
            new[target, index(CHUNKS) + each] = inputs = old[word, index(CHUNKS) + each]
            term = chunk_checks[each, inputs]
            pending = np.uint16(pending ^ term) if tables.is_binary else sums[pending, term]
        new[target, WEIGHT] = old[word, WEIGHT] + tables.gains[checks, rank]
        new[target, FIRST], new[target, CHECKS] = old[word, FIRST], pending
        new[target, own] = before + scale * value
    levels[level + 1, SIZE] += count
    return int(2 * (levels[level, READ] - read) + (4 + chunk) * count)
