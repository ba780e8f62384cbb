"""Descents and guesses find codes where a walk from the start would take long."""

import numpy as np
import pytest
from minor_cases import coded, coefficients, criteria, name, toeplitz

from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.minors.invariant import invariant_leaves
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine
from mdsconv.search.enumeration.minors.minor_levels import Levels


@pytest.mark.parametrize(
    "case",
    [
        toeplitz(121, 10),
        toeplitz(256, 10),
        toeplitz(16, 3, 1, 7),
        toeplitz(32, 2, 4, 3),
        toeplitz(17, 6, reverse=True),
        toeplitz(9, 4, normal_form=False),
        toeplitz(2, 1),
        criteria(23, (3, 1, 6)),
        criteria(11, (4, 2, 4)),
        criteria(16, (6, 3, 4)),
        coded(13, (3, 1, 2), properties=("mds", "reverse-mdp")),
    ],
    ids=name,
)
def test_a_descent_finds_a_leaf_that_has_all_its_minors(case):
    code = MinorEngine(case).descend(0, 5000, lambda code: True)
    assert conditions_of(case).accepts(code)


@pytest.mark.parametrize("case", [toeplitz(13, 7), toeplitz(8, 3, 2, 2), criteria(9, (3, 1, 4))])
def test_a_descent_finds_nothing_where_there_is_nothing(case):
    assert MinorEngine(case).descend(0, 100, lambda code: True) is None


@pytest.mark.parametrize("case", [toeplitz(17, 7), toeplitz(19, 2, 3, 3), toeplitz(16, 3, 1, 3)])
def test_guesses_with_a_symmetry_give_leaves(case):
    tree = minor_tree(case)
    leaf = next(invariant_leaves(Levels(tree), np.random.default_rng(0), 500))
    assert conditions_of(case).accepts(tree.code(leaf))


def test_leaves_that_are_turned_down_differ_widely_and_a_seed_repeats_them():
    case = coded(11, (3, 1, 3), column=1)

    def offered(seed):
        seen = []
        MinorEngine(case).descend(seed, 80, lambda code: seen.append(coefficients(case, code)))
        return seen

    seen = offered(1)
    assert seen == offered(1) != offered(2)
    assert len({tuple(entry[:3] for entry in rows[0]) for rows in seen}) > 0.8 * len(seen) > 10
