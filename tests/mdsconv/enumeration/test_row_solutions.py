"""The leaves of the trees of rows, against plain enumeration."""

from itertools import permutations, product
from math import comb, inf

import numpy as np
import pytest
import support
from row_cases import as_matrices, case_of, conjugation, leaves

from mdsconv.base.parameters import Parameters
from mdsconv.certificates.replay.row_replay import replay
from mdsconv.model.constraints.column_distances import StronglyMds
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.rows.row_engine import RowEngine


def has_code(case):
    result = RowEngine(case).walk((), None, inf, conditions_of(case).accepts)
    assert result.code or result.reached is None
    return result.code is not None


def is_small(q, n, k, delta):
    parameters, total = Parameters(n, k, delta), 1
    for length in (n * (degree + 1) for degree in parameters.row_degrees):
        heavy = range(parameters.singleton_bound, length + 1)
        total *= sum(comb(length, weight) * (q - 1) ** weight for weight in heavy)
    return total <= 5000 and q ** (n * (delta + 1)) <= 100_000


GRID = product((2, 3, 4, 5, 7, 8, 9), range(2, 6), range(1, 5), range(6))


@pytest.mark.parametrize("cell", [c for c in GRID if c[2] < c[1] and is_small(*c)], ids=str)
def test_verdicts(cell):
    for noncatastrophic in {False, cell[3] > 0 and support.exists(*cell)}:
        expected = support.exists(*cell, noncatastrophic=noncatastrophic)
        for form in (True, False):
            assert has_code(case_of(*cell, form, noncatastrophic=noncatastrophic)) == expected


GOAL_CELLS = [
    *((q, 2, 1, 1) for q in (2, 3, 4, 8, 9)),
    *((q, 2, 1, 2) for q in (2, 3, 4, 5)),
    *((q, 3, k, 1) for q in (2, 3) for k in (1, 2)),
    *((3, 2, 1, 3), (2, 3, 2, 2), (2, 4, 2, 1), (2, 4, 2, 2), (2, 4, 3, 1)),
]


@pytest.mark.parametrize("cell", GOAL_CELLS, ids=str)
@pytest.mark.slow_after(6)
def test_verdicts_with_column_goals(cell):
    last = Parameters(*cell[1:]).last_optimal_column
    near = min(1, last)
    for asked, plain in (
        ({"properties": ("strongly-mds",)}, {"strong": True}),
        ({"properties": ("mds", "mdp")}, {"forward": last}),
        ({"properties": ("mds", "reverse-mdp")}, {"forward": last, "backward": last}),
        ({"column": near, "reverse_column": near}, {"forward": near, "backward": near}),
        ({"reverse_column": near}, {"backward": near}),
    ):
        for form in (True, False):
            assert has_code(case_of(*cell, form, **asked)) == support.exists(*cell, **plain), asked


def heavy(case, matrices):
    """The matrices that answer the case. A lightest path meets no state or multiple twice."""
    question, q, parameters = case.question, case.question.q, case.question.space.parameters
    for length in range(1, 2 + (q**parameters.delta - 1) // (q - 1)):
        matrices = support.with_weight(q, matrices, length, parameters.singleton_bound)
    if question.get(StronglyMds):
        blocks = parameters.first_singleton_column + 1
        matrices = support.with_weight(q, matrices, blocks, parameters.singleton_bound, blocks)
    for last in question.weights.last_optimal(question.redundancy):
        for j in range(last + 1):
            matrices = support.with_weight(q, matrices, j + 1, parameters.column_bound(j), j + 1)
        matrices = support.reversed_rows(matrices, case.degrees)
    return matrices


def images(case, matrices):
    """Under operations that generate the symmetries of the question."""
    q, degrees = case.question.q, case.degrees
    add, multiply = support.tables(q)
    yield conjugation(q)[matrices]
    yield np.roll(matrices, 1, axis=3)
    yield matrices[..., [1, 0, *range(2, matrices.shape[3])]]
    if set(case.kinds()) == {"messages"}:
        yield support.reversed_rows(matrices, degrees)
    for scalar in range(2, q):
        column, row, stretched = (matrices.copy() for _ in range(3))
        column[..., 0] = multiply[scalar, column[..., 0]]
        row[:, 0] = multiply[scalar, row[:, 0]]
        for power in range(1, degrees[0] + 1):
            stretched[:, :, power:] = multiply[scalar, stretched[:, :, power:]]
        yield from (column, row, stretched)
    for target, source in permutations(range(len(degrees)), 2):
        for shift in range(degrees[target] - degrees[source] + 1):
            image = matrices.copy()
            image[:, target] = add[image[:, target], np.roll(image[:, source], shift, axis=1)]
            yield image
    last = matrices.copy()
    last[:, -1] = multiply[q - 1, last[:, -1]]
    yield last


SOLUTION_CELLS = [
    *(((q, 2, 1, 1), {}) for q in (4, 8, 9)),
    *((cell, {}) for cell in ((4, 2, 1, 2), (4, 3, 1, 1), (4, 3, 2, 0), (3, 4, 2, 0))),
    *((cell, {}) for cell in ((3, 3, 2, 1), (2, 4, 2, 1))),
    ((9, 2, 1, 1), {"properties": ("mds", "reverse-mdp")}),
    ((4, 2, 1, 2), {"reverse_column": 2}),
    ((4, 3, 1, 1), {"properties": ("strongly-mds",)}),
    ((4, 3, 2, 1), {"column": 1}),
]


@pytest.mark.parametrize(("cell", "asked"), SOLUTION_CELLS, ids=str)
@pytest.mark.slow_after(4)
def test_all_solutions_are_leaves_and_every_orbit_keeps_one(cell, asked):
    plain, reduced = case_of(*cell, False, **asked), case_of(*cell, **asked)
    expected = heavy(plain, support.all_matrices(*cell[:2], plain.degrees))

    def keys(matrices):
        return matrices.reshape(-1, expected[0].size) @ cell[0] ** np.arange(expected[0].size)

    assert sorted(keys(as_matrices(leaves(plain), plain))) == sorted(keys(expected))
    fresh, seen = heavy(reduced, as_matrices(leaves(reduced), reduced)), np.zeros(0, int)
    assert len(fresh) < len(expected)
    while len(fresh):
        seen = np.union1d(seen, keys(fresh))
        moved = np.concatenate(list(images(reduced, fresh)))
        distinct, where = np.unique(keys(moved), return_index=True)
        fresh = moved[where[~np.isin(distinct, seen)]]
    assert seen.tolist() == sorted(keys(expected))


# As (q, n, k, δ): what CaDiCaL refutes with a checked proof, and what no counting bound does.
REFUTED = [
    *((2, n, 2, 1) for n in (3, 5, 7)),
    *((3, n, 2, 3) for n in (3, 4, 7, 8)),
    *((2, 6, 3, 2), (2, 7, 3, 2), (3, 4, 3, 1), (4, 5, 2, 5), (4, 5, 4, 1)),
    *((3, 5, 4, 3), (4, 5, 4, 3), (3, 6, 4, 3)),
]
ONLY_CATASTROPHIC = [*((2, n, 1, 1) for n in range(2, 9)), (2, 4, 3, 2)]


@pytest.mark.parametrize("cell", REFUTED + ONLY_CATASTROPHIC, ids=str)
def test_the_solvers_refutations_of_the_atlas(cell):
    case, found = case_of(*cell, noncatastrophic=cell in ONLY_CATASTROPHIC), []
    result = RowEngine(case).walk((), None, inf, conditions_of(case).accepts)
    assert (result.code, result.reached) == (None, None)
    assert replay(case, (), None, found.append) == result.counts
    assert any(map(conditions_of(case_of(*cell)).accepts, found)) == (cell in ONLY_CATASTROPHIC)
