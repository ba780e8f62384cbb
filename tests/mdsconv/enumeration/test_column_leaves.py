"""The leaves of the tree of columns, against brute force and against planted faults."""

from functools import cache
from random import Random

import numpy as np
import pytest
from column_cases import (
    Symmetries,
    brute_force,
    case_of,
    code_of,
    columns_of,
    forget_tables,
    is_in_case,
    walked,
)

from mdsconv import distance
from mdsconv.certificates.replay.column_replay import replay
from mdsconv.model.trees import column_symmetry
from mdsconv.model.trees.column_symmetry import ColumnOrder, column_order
from mdsconv.model.trees.column_tree import column_tree

SMALL = [
    (2, 2, (0,), 2),
    (2, 2, (4,), 7),
    (2, 3, (2,), 7),
    (2, 4, (1,), 7),
    (2, 4, (1,), 8),
    (2, 3, (1, 1), 3),
    (2, 3, (2, 0), 3),
    (2, 3, (2, 1), 4),
    (2, 4, (1, 0), 4),
    (2, 4, (0, 0, 0), 2),
    (3, 2, (3,), 7),
    (3, 3, (1, 0), 3),
    (4, 2, (2,), 6),
    (4, 3, (0, 0), 2),
    (8, 2, (1,), 4),
    (9, 2, (1,), 4),
]


@pytest.mark.parametrize("noncatastrophic", [False, True])
@pytest.mark.parametrize(("q", "n", "degrees", "least"), SMALL)
@pytest.mark.slow_after(10)
def test_the_leaves_are_all_codes_or_one_of_each_orbit(q, n, degrees, least, noncatastrophic):
    found = brute_force(q, n, degrees, least)
    codes = {each for each, catastrophic in found.items() if not (catastrophic and noncatastrophic)}
    _, leaves = walked(case_of(q, n, degrees, least, noncatastrophic, normal_form=False))
    assert sorted(columns_of(each, degrees) for each in leaves) == sorted(codes)

    counts, leaves = walked(case := case_of(q, n, degrees, least, noncatastrophic))
    replayed = []
    assert replay(case, (), None, replayed.append) == counts
    assert replayed == leaves
    kept = [columns_of(each, degrees) for each in leaves]
    assert set(kept) <= codes
    assert bool(kept) == bool(codes)
    group = Symmetries(q, degrees, undelayed=len(degrees) == 1)
    nonzero = (each for each in codes if all(any(map(any, column)) for column in each))
    assert set(map(group.form, nonzero)) <= group.closure(kept)


def test_the_small_cases_tell_catastrophic_codes_apart():
    assert set(brute_force(2, 4, (1,), 8).values()) == {True}
    assert set(brute_force(2, 3, (1, 1), 3).values()) == {True, False}


def lost_codes(q, n, degrees, draws, **goals):
    """Draw codes, take the first image of each by the test's own maps, and follow its path."""
    random, lost = Random(q), 0
    tree = column_tree(case_of(q, n, degrees, 1, **goals))
    group = Symmetries(q, degrees, tree.undelayed, reversible=not goals)
    places = {value: place for place, value in enumerate(column_order(tree).columns.tolist())}

    @cache
    def place(column):
        return places[sum(int(x) * q**i for i, x in enumerate(np.concatenate(column)))]

    while draws:
        columns = [
            tuple(tuple(random.randrange(q) for _ in range(top + 1)) for top in degrees)
            for _ in range(n)
        ]
        columns[-1] = random.choice(columns[:1] + columns[-1:] * 3)
        code = code_of(q, columns)
        if not (all(any(map(any, each)) for each in columns) and is_in_case(code, degrees)):
            continue
        basic = not distance.structure(code).catastrophic
        case = case_of(q, n, degrees, distance.free_distance(code).weight, basic, **goals)
        first = min(tuple(sorted(map(place, each))) for each in group.closure([columns]))
        after, draws = (*first[:-1], first[-1] + 1), draws - 1
        counts, _ = walked(case, first, after)
        assert replay(case, first, after, lambda code: None) == counts
        lost += counts[-1] == 0
    return lost


@pytest.mark.parametrize(
    ("q", "n", "degrees", "draws"),
    [
        (2, 2, (9,), 10),
        (2, 5, (3, 2, 1), 4),
        (3, 4, (2, 2), 10),
        (3, 4, (1, 0, 0), 3),
        (4, 4, (2, 1), 4),
        (5, 5, (4,), 5),
        (8, 3, (3,), 5),
        (8, 3, (1, 0), 2),
        (9, 4, (2,), 10),
    ],
)
def test_the_first_image_of_a_random_code_is_a_leaf(q, n, degrees, draws):
    assert lost_codes(q, n, degrees, draws) == 0


def test_a_goal_for_one_end_keeps_delays_and_does_not_reverse():
    assert lost_codes(3, 3, (3,), 20, reverse_column=0) == 0


def _adding(extra):
    images = ColumnOrder._images
    return "_images", lambda self, digits: [*images(self, digits), extra(self, digits)]


def _scale_one_coefficient(order, digits):
    return np.vstack([digits[:-1], order._product[2][digits[-1]]])


def _add_the_long_row_to_the_short(order, digits):
    return np.vstack([digits[:3], order._sum[digits[3:], digits[:2]]])


def _whole_group(order, first):
    return column_symmetry._least_in_orbit(order._maps, len(order.columns))


def _pair_neighbours(order, first):
    places = np.arange(len(order.columns))
    return places - places % 2


@pytest.mark.parametrize(
    ("fault", "arguments", "goals"),
    [
        (_adding(_scale_one_coefficient), (5, 3, (3,)), {}),
        (_adding(_add_the_long_row_to_the_short), (2, 3, (2, 1)), {}),
        (_adding(lambda order, digits: digits[::-1]), (3, 3, (3,)), {"reverse_column": 0}),
        (("leaders_after", _whole_group), (2, 3, (2, 1)), {}),
        (("leaders_after", _pair_neighbours), (2, 4, (2, 1)), {}),
    ],
)
def test_a_planted_fault_loses_a_code(monkeypatch, fault, arguments, goals):
    monkeypatch.setattr(ColumnOrder, *fault)
    forget_tables()
    try:
        assert lost_codes(*arguments, 15, **goals) > 0
    finally:
        forget_tables()
