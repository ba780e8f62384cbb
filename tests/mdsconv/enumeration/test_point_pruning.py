"""The conditions of the tree of points, against MDS codes that meet them with equality.

The engine and the replay share them, so only these tests can see a fault there.
"""

import json
from functools import cache
from itertools import product
from math import inf
from pathlib import Path

import numpy as np
import pytest
from planting import planted
from row_cases import as_matrices, case_of, drawn, leaves, shifted_rows, words

from mdsconv.base.code import Code
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.model.trees.row_tree import row_tree
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.rows.row_engine import RowEngine

ATLAS = Path(__file__).parents[3] / "instances" / "atlas"
# As (q, n, k, δ). Together, the codes of each cell fill a flat of every codimension.
STORED = [(4, 3, 2, 3), (5, 5, 2, 5), (2, 4, 3, 2), (4, 5, 3, 5), (2, 8, 4, 3)]
DRAWN = [(8, 3, 2, 3), (9, 3, 2, 3)]


def level(case, matrix, index):
    """The words that end by block ν + index."""
    blocks = case.degrees[-1] + index + 1
    terms = [(shift, row) for row, top in enumerate(case.degrees) for shift in range(blocks - top)]
    return words(case.question.q, shifted_rows(matrix, terms, blocks))[1:]


@cache
def known_codes(cell):
    if cell in DRAWN:
        return drawn(case_of(*cell), 20)
    name = "n{1}-k{2}-delta{3}".format(*cell)
    stored = json.loads((ATLAS / name / f"{name}-q{cell[0]}.json").read_text())
    return as_matrices([Code.from_json(stored["code"])], case_of(*cell))


@cache
def fullest_flats(cell):
    """By codimension j, the most places at which j independent words of level 1 are all zero."""
    most = np.zeros(cell[2], int)
    for matrix in known_codes(cell):
        zeros = level(case_of(*cell), matrix, 1) == 0
        flats = planes = set((zeros @ 2 ** np.arange(zeros.shape[1])).tolist())
        for index in range(len(most)):
            most[index] = max(most[index], *(flat.bit_count() for flat in flats))
            flats = {flat & plane for flat, plane in product(flats, planes) if flat & ~plane}
    return most.tolist()


def check_capacities(cell):
    tree = row_tree(case_of(*cell))
    assert [tree.capacity(j + 1) for j in range(tree.k)] == fullest_flats(cell)


def check_zeros(cell):
    case = case_of(*cell)
    zeros = (level(case, known_codes(cell)[0], 2) == 0).sum(axis=1)
    assert row_tree(case).most_zeros == zeros.max()


def check_choices(cell):
    """Each place offers every point of its kind, or every slot that holds one."""
    (q, n, k, delta), tree = cell, row_tree(case_of(*cell))
    starts = {"first": [(1, 0)], "last": [(0, 1)], "inner": [(r, 1) for r in range(1, q)]}
    inner = ["inner"] * (n * (delta // k))
    listed = ["first"] * n + ["last"] * n + inner
    for length, kind in enumerate(listed):
        points = [(*start, *h) for start in starts[kind] for h in product(range(q), repeat=k - 1)]
        assert sorted(map(tree.coordinates, tree.choices(length))) == points
    for length, kind in enumerate(inner + ["last"] * n, len(listed)):
        assert list(tree.choices(length)) == [i for i, each in enumerate(listed) if each == kind]
    assert tree.depth == length + 1


@pytest.mark.parametrize("cell", STORED + DRAWN, ids=str)
@pytest.mark.parametrize("check", [check_capacities, check_zeros, check_choices])
def test_the_conditions_leave_exactly_the_room_that_codes_need(check, cell):
    check(cell)


def less_room(condition):
    return PointTree.capacity, "size - sum", f"size - ({condition}) - sum"


@pytest.mark.parametrize(
    ("cell", "codimension"),
    [(cell, j + 1) for cell in STORED + DRAWN for j in range(cell[2])],
    ids=str,
)
def test_a_capacity_less_by_one_is_caught(cell, codimension):
    check_capacities(cell)
    with planted(*less_room(f"codimension == {codimension}")), pytest.raises(AssertionError):
        check_capacities(cell)


def has_code(case):
    return RowEngine(case).walk((), None, inf, conditions_of(case).accepts).code is not None


@pytest.mark.parametrize("codimension", [1, 2, 3])
def test_a_capacity_less_by_one_loses_every_code_of_a_cell(codimension):
    assert has_code(case := case_of(4, 5, 3, 5))
    with planted(*less_room(f"codimension == {codimension}")):
        assert not has_code(case)


capacity, choices = PointTree.capacity, PointTree.choices
FAULTS = {
    "a term too many": (check_capacities, capacity, "(codimension))", "(codimension + 1))"),
    "rounded up twice": (check_capacities, capacity, "self.q**i)", "self.q**i) + i"),
    "the prime for q": (check_capacities, capacity, "self.q**i", "2**i"),
    "a zero too few": (check_zeros, PointTree.__init__, "= 2 * self.n", "= 2 * self.n - 1"),
    "a first point": (check_choices, choices, "range(sheet)", "range(sheet - 1)"),
    "a last point": (check_choices, choices, "(sheet, 2 * sheet)", "(sheet, 2 * sheet - 1)"),
    "the least inner point": (check_choices, choices, "(2 * sheet,", "(2 * sheet + 1,"),
    "the greatest inner point": (check_choices, choices, "self.points", "self.points - 1"),
    "an inner slot": (check_choices, choices, "n, self.size)", "n, self.size - 1)"),
    "a last slot": (check_choices, choices, "range(n, 2 * n)", "range(n + 1, 2 * n)"),
    "the last block too soon": (check_choices, choices, "self.depth - n", "self.depth - n - 1"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_tightened_condition_is_caught(fault):
    check, *change = FAULTS[fault]
    check(cell := (4, 5, 3, 5))
    with planted(*change), pytest.raises(AssertionError):
        check(cell)


@pytest.mark.parametrize("watched", ["0 *", "9 *"], ids=["all", "none"])
def test_the_choice_of_watched_words_loses_no_code(watched):
    case = case_of(4, 3, 2, 3)
    accepts = conditions_of(case).accepts
    codes = list(filter(accepts, leaves(case)))
    with planted(PointTree.__init__, "watched_zeros =", f"watched_zeros = {watched}"):
        assert list(filter(accepts, leaves(case))) == codes != []
