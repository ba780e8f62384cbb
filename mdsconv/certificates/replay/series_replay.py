"""A plain walk of a tree of prefixes, level by level. It shares only the tree with the engine."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import takewhile
from operator import gt

import numpy as np

from mdsconv.base.code import Code
from mdsconv.certificates.replay.multiple_steps import leaves_below
from mdsconv.certificates.replay.series_steps import child_distances, plain_blocks
from mdsconv.model.cases import Case
from mdsconv.model.trees.nodes import Counts, Node
from mdsconv.model.trees.series_symmetry import series_group
from mdsconv.model.trees.series_tree import SeriesTree, series_tree

_ENTRIES_AT_ONCE = 2**19
_SWEPT_PER_PASSED = 30


def replay(
    case: Case,
    start: Node,
    stop: Node | None,
    on_leaf: Callable[[Code], None],
    most: Counts | None = None,
) -> Counts:
    """The survivors of each length with start ≤ node < stop, and then the leaves.

    Every leaf goes to `on_leaf`. It ends early once a count is past its figure in `most`.
    """
    tree, most = series_tree(case), most or ()
    counts = [0] * tree.count_length
    for node in sorted(_ends(tree, start, stop, counts, most)):
        if tree.multiples is None:
            on_leaf(tree.blocks.code(node))
            continue
        numbers, stretch = tree.multiples.numbers(node, start, stop), tree.multiples.lows
        for first in numbers[::stretch]:
            part = range(first, min(first + stretch, numbers.stop))
            for leaf in leaves_below(tree.multiples, tree.blocks.code(node), part, counts):
                on_leaf(leaf)
                if any(map(gt, counts, most)):
                    break
            if any(map(gt, counts, most)):
                return tuple(counts)
    return tuple(counts)


def _children(tree: SeriesTree, nodes: list[Node]) -> Iterator[tuple[Node, bool]]:
    """Those that reach the floor, and whether they pass it."""
    index = len(nodes[0])
    floor, array = tree.floors[index], np.array(nodes, np.int64)
    table = child_distances(plain_blocks(tree.blocks), array, tree.limit(index))
    for node, distances in zip(nodes, table, strict=True):
        values = np.flatnonzero(distances >= floor)
        if tree.normal_form:
            values = values[series_group(tree.blocks).are_first(node, values)]
        for value, distance in zip(values.tolist(), distances[values].tolist(), strict=True):
            yield (*node, value), distance > floor


def _above(tree: SeriesTree, start: Node, stop: Node | None) -> Node:
    """A prefix of every node in the range. Whether it survives is left to an earlier cube."""
    pairs = zip(start[: len(tree.floors)][:-1], stop or (), strict=False)
    return tuple(a for a, _ in takewhile(lambda pair: pair[0] == pair[1] < tree.blocks.size, pairs))


def _ends(
    tree: SeriesTree, start: Node, stop: Node | None, counts: list[int], most: Counts
) -> Iterator[Node]:
    """Count the range, and give its leaves, or else the prefixes that have multiples."""
    blocks, batches = tree.blocks, [[_above(tree, start, stop)]]
    size = max(_ENTRIES_AT_ONCE // max(blocks.size, blocks.q**blocks.n), 1)
    while batches and not any(map(gt, counts, most)):
        parents = []
        for node, is_greater in _children(tree, batches.pop()):
            if node < start[: len(node)] or (stop is not None and node >= stop):
                continue
            is_full = len(node) == len(tree.floors)
            if not (is_greater or is_full):
                parents.append(node)
            elif tree.multiples:
                yield node
            if node >= start:
                counts[len(node) - 1] += not is_greater
                if is_greater or (is_full and tree.ends_in_leaves):
                    counts[-1] += 1
                    yield node
        step = size if parents and len(parents[0]) > 1 else 1
        batches += [parents[first : first + step] for first in range(0, len(parents), step)]


@lru_cache(maxsize=1)
def _light_words(tree: SeriesTree) -> list[list[float]]:
    """By length and weight, about how many words a prefix has of at most that weight."""
    (q, n, k), top = tree.blocks, max(tree.floors) + 1
    words, table = np.zeros(top + 1), []
    words[0] = 1 / (q - 1)
    for floor in tree.floors:
        for _ in range(n):
            words[1:] += (q - 1) * words[:-1]
        words /= q ** (n - k)
        words[:floor] = 0
        table.append(np.minimum(words, 1e30).cumsum().tolist())
    return table


def seconds(case: Case, counts: Counts) -> float:
    """Roughly. The prefixes of a level share most of their words, and all of the short ones."""
    tree = series_tree(case)
    blocks, words = tree.blocks, _light_words(tree)
    total = 2e-3 * sum(counts[-1:]) + 1e-6 * sum(counts)
    if tree.multiples:
        # A cube may lie below one prefix, so those that passed are all that shows its size.
        prefixes, passed, leaves = (0, 0, 0, *counts)[-3:]
        swept = max(prefixes * tree.multiples.count, _SWEPT_PER_PASSED * passed)
        total += 1e-8 * blocks.n * len(tree.floors) * swept + 0.1 * leaves
    deepest = max((index for index, count in enumerate(counts[:-1]) if count), default=0)
    for index, count in enumerate(counts[: min(deepest + 1, len(tree.floors) - 1)], 1):
        light = [each[max(tree.limit(index), 0)] for each in words[:index]]
        sharers = max(count, 1)
        visits = sum(
            each * sharers ** (0.5 ** ((index - 1 - t) / 4)) for t, each in enumerate(light)
        )
        total += (1.5e-7 + 5e-9 * blocks.q**blocks.k) * visits
        table = blocks.q**blocks.n
        total += sharers * (1e-5 + 2e-9 * (table + blocks.size * min(light[-1], table)))
    return total
