"""The heuristics for questions about minors, each with its share of a budget."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from mdsconv.base.code import Code
from mdsconv.model.asking import toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.model.field_arrays import field_arrays
from mdsconv.model.minor_families import ToeplitzMinors
from mdsconv.model.trees.form_tree import FormTree
from mdsconv.model.trees.minor_choice import is_one_way_toeplitz, minor_tree
from mdsconv.search.enumeration.minors.descents import Descents
from mdsconv.search.enumeration.minors.invariant import invariant_leaves
from mdsconv.search.enumeration.minors.logarithms import Bytes
from mdsconv.search.enumeration.minors.minor_levels import LEAF_WORK, Levels, Nodes

_FIRST_TURN, _LONGEST_TURN = 10.0, 2000.0


def local_search(case: Case, random: np.random.Generator, budget: float) -> Iterator[Code]:
    """Leaves that meet the case's minors, in no normal form. Heuristics take ever longer turns."""
    ways = _Toeplitz(case, random) if is_one_way_toeplitz(case) else _General(case, random)
    turn = _FIRST_TURN
    while ways.work < budget:
        yield from ways.round(min(turn, (budget - ways.work) / 2 + 1))
        turn = min(2 * turn, _LONGEST_TURN)


def _codes(levels: Levels, leaves: Iterator[tuple[int, ...]]) -> Iterator[Code]:
    for leaf in leaves:
        levels.work += LEAF_WORK
        yield levels.tree.code(leaf)


class _Toeplitz:
    def __init__(self, case: Case, random: np.random.Generator) -> None:
        self._levels, self._random = Levels(minor_tree(case)), random

    @property
    def work(self) -> float:
        return self._levels.work

    def round(self, turn: float) -> Iterator[Code]:
        yield from _codes(self._levels, Descents(self._levels, self._random).leaves(turn))
        yield from _codes(self._levels, invariant_leaves(self._levels, self._random, turn))


class _General:
    """Plain descents, and descents from a G = U·[I | P] whose G_J^c is right already.

    P is superregular, and comes from a far smaller tree. The series U is then free to serve the
    other minors.
    """

    def __init__(self, case: Case, random: np.random.Generator) -> None:
        self._case, self._random = case, random
        # Without its symmetry rules, the prefix would only put weak entries first.
        self._plain = Levels(FormTree(case, prefix=()))
        self._blocks = _optimal_blocks(case)
        k, n, q = len(case.degrees), case.n, case.question.q
        self._lifted: Levels | None = None
        self._series: _Toeplitz | None = None
        self._seeds: list[Code] = []
        if self._blocks > 1:
            question = toeplitz_question(q, self._blocks, k, n - k)
            self._series = _Toeplitz(Case(question, question.cases()[0], True), random)

    @property
    def work(self) -> float:
        return sum(part.work for part in (self._plain, self._series, self._lifted) if part)

    def round(self, turn: float) -> Iterator[Code]:
        yield from _codes(self._plain, Descents(self._plain, self._random).leaves(turn))
        # The second tree is worth its set-up only if the first has had its chance.
        if self._series is None or self._plain.work < 3 * _FIRST_TURN:
            return
        for _ in range(4):
            # A new seed if one comes quickly, and otherwise an old one again.
            seed = next(self._series.round(turn / (16 if self._seeds else 4)), None)
            self._seeds += [seed] if seed else []
            if self._seeds:
                seed = seed or self._seeds[self._random.integers(len(self._seeds))]
                yield from self._lift(seed, turn / 4)

    def _lift(self, seed: Code, budget: float) -> Iterator[Code]:
        k, n = seed.k, seed.k + seed.n
        prefix = [(r, c, t) for t, r, c in product(range(self._blocks), range(k), range(n))]
        if self._lifted is None:
            self._lifted = Levels(FormTree(replace(self._case, normal_form=False), prefix))
        levels, field = self._lifted, field_arrays(seed.q)

        def entry(row: int, column: int, power: int, nodes: Nodes) -> Bytes:
            total = np.zeros(nodes.shape[1], np.uint8)
            for inner, shift in product(range(k), range(power + 1)):
                factor = np.array([seed.coefficient(inner, column - k, power - shift)], np.uint8)
                total = field.plus(
                    total, field.times(nodes[prefix.index((row, inner, shift))], factor)
                )
            levels.work += 1e-5 * k * (power + 1) * (nodes.shape[1] + 1000)
            return total

        rules = {
            index: partial(entry, *place) for index, place in enumerate(prefix) if place[1] >= k
        }
        return _codes(levels, Descents(levels, self._random, rules).leaves(budget))


def _optimal_blocks(case: Case) -> int:
    """J + 1 for the largest G_J^c among the families, as far as every row has those blocks."""
    k, n, found = len(case.degrees), case.n, 0
    for family in case.question.families(case.degrees):
        last = family.shape[0] // k - 1
        sliding = ToeplitzMinors(n, case.degrees, last, reverse=False, all_sizes=False)
        if not family.all_sizes and family.cells == sliding.cells:
            found = max(found, last + 1)
    return min(found, min(case.degrees) + 1)
