"""The information weights of a noncatastrophic code of rate 1/n, counted on its trellis."""

from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.compiling import kernel
from mdsconv.model.trees.column_tree import ColumnTree
from mdsconv.search.enumeration.columns.packed import Arithmetic, arithmetic_of

_CAP = 2**60
"""Counts stop here. A capped one is too low, which can only make a code look worth measuring."""
_CALL_WORK = 0.05


class EventCounter:
    def __init__(self, tree: ColumnTree, terms: int) -> None:
        self._tree, self._terms, states = tree, terms, tree.q ** tree.degrees[0]
        self._edges = np.zeros((2, states * tree.q), np.uint8)
        self._levels = np.zeros((tree.n + 1, states, 2), np.int64)
        self._stack = np.zeros(states, np.int64)

    def count(self, code: Code, rival: tuple[int, ...]) -> tuple[tuple[int, ...], float]:
        """The weights, up to the first that shows them to exceed the rival's; and the work."""
        tree = self._tree
        entries = np.zeros((tree.n, len(tree.digits)), np.uint8)
        for entry, coefficients in zip(entries, code.generator[0], strict=True):
            entry[: len(coefficients)] = coefficients
        limits = np.full(self._terms, _CAP)
        limits[: len(rival)] = [min(each, _CAP) for each in rival]
        found = np.zeros(self._terms, np.int64)
        _weigh_edges(entries, self._edges, arithmetic_of(tree.q))
        self._levels[:] = 0
        terms = _count(self._edges[0], self._levels, self._stack, tree.distance, limits, found)
        work = _CALL_WORK + 2e-6 * self._edges.shape[1] * (tree.distance + terms + tree.n)
        return tuple(found[:terms].tolist()), work

    @staticmethod
    def agrees(counted: tuple[int, ...], measured: tuple[int, ...]) -> bool:
        return all(a == min(b, _CAP) for a, b in zip(counted, measured, strict=False))


@kernel(_nrt=False)
def _weigh_edges(entries: Any, edges: Any, arithmetic: Arithmetic) -> None:
    """An edge is the number whose digit p is the input of p steps ago."""
    q = len(arithmetic.symbols)
    for column in range(len(entries)):
        known = 1
        for coefficient in entries[column]:
            for digit in range(1, q):
                term = arithmetic.products[digit, coefficient]
                for lower in range(known):
                    edges[1, digit * known + lower] = arithmetic.sums[term, edges[1, lower]]
            known *= q
        for edge in range(known):
            edges[0, edge] = edges[0, edge] * (column > 0) + (edges[1, edge] != 0)


@kernel(_nrt=False)
def _count(weights: Any, levels: Any, stack: Any, distance: int, limits: Any, found: Any) -> int:
    """levels[w % len(levels), state] has the paths of weight w there, and their input weight."""
    ring, states, _ = levels.shape
    q, is_less = len(weights) // states, False
    for block in range(1, q):
        levels[weights[block], block % states, 0] += 1
        levels[weights[block], block % states, 1] += 1
    for weight in range(distance + len(found)):
        here, waiting = weight % ring, 0
        for state in range(1, states):
            stack[waiting] = state
            waiting += levels[here, state, 0] > 0
        while waiting:
            waiting -= 1
            state = stack[waiting]
            paths, inputs = levels[here, state, 0], levels[here, state, 1]
            levels[here, state, 0] = levels[here, state, 1] = 0
            following = np.uint32(state * q) % np.uint32(states)
            for block in range(q):
                there, target = here + weights[state * q + block], following + block
                there -= ring * (there >= ring)
                if there == here and target and not levels[there, target, 0]:
                    stack[waiting], waiting = target, waiting + 1
                more = inputs + paths * (block > 0)
                levels[there, target, 0] = min(levels[there, target, 0] + paths, _CAP)
                levels[there, target, 1] = min(levels[there, target, 1] + more, _CAP)
        if weight >= distance:
            term = weight - distance
            found[term] = levels[here, 0, 1]
            if found[term] > limits[term] and not is_less:
                return term + 1
            is_less |= found[term] < limits[term]
        levels[here, 0, 0] = levels[here, 0, 1] = 0
    return len(found)
