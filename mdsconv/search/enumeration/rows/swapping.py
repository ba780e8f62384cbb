"""Anneal the slots of a list of points, by exchanging two at a time, until no word is light."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree

_MOVES = 500
_PATIENCE = 8
"""A run ends after this many rounds of moves without a new least cost."""
_UPHILL = 0.4
"""The chance to accept each further light word."""


def _tally(zeros: Any, words: Any, slots: Any, step: int, n: int, sign: int) -> None:
    prefix, tail = words[0][slots[step]], words[1][step if step < n else slots[step - n]]
    for word in range(np.uint64(len(zeros))):
        zeros[word] += np.uint8(sign) if prefix[word] == tail[word] else np.uint8(0)


@kernel(_nrt=False)
def _anneal(slots: Any, moves: Any, n: int, words: Any, zeros: Any) -> tuple[int, int]:
    """A move is two steps and a tolerance. Give the light words at the end, and the moves made."""
    now, trial, cost = zeros[0], zeros[1], np.int32(len(zeros[0]))
    for word in range(len(now)):
        now[word] = words[2][0, word]
    for step in range(len(slots)):
        _tally(now, words, slots, step, n, 1)
    for index in range(len(moves)):
        a, b, tolerance = moves[index, 0], moves[index, 1], moves[index, 2]
        for word in range(np.uint64(len(now))):
            trial[word] = now[word]
        for sign in (255, 1):
            for step in range(len(slots)):
                if step in (a, b, a + n, b + n):
                    _tally(trial, words, slots, step, n, sign)
            slots[a], slots[b] = slots[b], slots[a]
        light = np.int32(0)
        for word in range(np.uint64(len(now))):
            light = np.int32(light + (trial[word] > np.uint8(2 * n)))
        if light <= cost + tolerance:
            slots[a], slots[b], now, trial, cost = slots[b], slots[a], trial, now, light
            if not cost:
                return 0, index + 1
    return int(cost), len(moves)


def annealed(
    tree: PointTree, words: tuple[Any, ...], random: np.random.Generator
) -> Iterator[tuple[Node, float]]:
    """After each round: the slots if no word of ν + 3 blocks is light, or else (), and the work."""
    n, middle = tree.n, tree.bound - tree.n
    slots = np.concatenate([2 * n + random.permutation(middle), n + random.permutation(n)])
    zeros = np.zeros((2, words[2].shape[1]), np.uint8)
    least, waited = zeros.size, 0
    while waited < _PATIENCE:
        first = random.integers(tree.bound, size=_MOVES)
        inside = first < middle
        second = random.integers(np.where(inside, 0, middle), np.where(inside, middle, tree.bound))
        moves = np.stack([first, second, random.geometric(1 - _UPHILL, _MOVES) - 1], axis=1)
        cost, made = _anneal(slots, moves, n, words, zeros)
        least, waited = (cost, 0) if cost < least else (least, waited + 1)
        yield () if cost else tuple(slots.tolist()), 0.1 + made * (2e-4 + 1.5e-7 * zeros.size)
