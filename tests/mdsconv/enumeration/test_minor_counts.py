"""The engine and the replay against brute force, and against each other."""

import os
import random
import subprocess
import sys
from dataclasses import replace
from itertools import product
from math import inf, isqrt
from pathlib import Path

import numpy as np
import pytest
from minor_cases import (
    any_leaf,
    coded,
    coefficients,
    criteria,
    is_regular,
    leaves,
    name,
    required_minors,
    toeplitz,
)

from mdsconv.base.errors import LimitError
from mdsconv.certificates.replay.minor_batches import prune_roots, remainder
from mdsconv.certificates.replay.minor_field import as_sets, field_of, members
from mdsconv.certificates.replay.minor_replay import replay, seconds
from mdsconv.certificates.replay.minor_steps import stages
from mdsconv.model.trees.minor_choice import minor_tree, refusal
from mdsconv.model.trees.minor_tree import FIRST_ENTRY
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine
from mdsconv.search.enumeration.minors.minor_levels import ROOT, Levels


def never(code):
    return False


def brute_force(case):
    q, order, minors = case.question.q, case.problem().form.order, required_minors(case)
    for values in product(range(q), repeat=len(order)):
        entries = dict(zip(order, values, strict=True))
        if all(is_regular(q, [[entries.get(c, 0) for c in row] for row in m]) for m in minors):
            yield coefficients(case, case.problem().code(entries))


@pytest.mark.parametrize(
    "case",
    [
        *(toeplitz(q, 4) for q in (4, 5, 8, 9)),
        toeplitz(8, 4, reverse=True),
        toeplitz(4, 2, 1, 3),
        toeplitz(5, 2, 2, 1),
        toeplitz(4, 1, 3, 2),
        toeplitz(9, 1, 2, 2),
        toeplitz(4, 3, 1, 2),
        toeplitz(2, 1),
        criteria(4, (2, 1, 2)),
        criteria(9, (2, 1, 1)),
        criteria(3, (3, 2, 1)),
        coded(4, (2, 1, 2), properties=(), column=2, reverse_column=1),
        coded(8, (2, 1, 1), properties=("reverse-mdp",)),
        coded(3, (3, 2, 1), properties=(), column=0),
    ],
    ids=name,
)
@pytest.mark.slow_after(6)
def test_without_symmetry_the_leaves_are_all_solutions(case):
    case = replace(case, normal_form=False)
    replayed = []
    counts = replay(case, (), None, lambda code: replayed.append(coefficients(case, code)))
    assert leaves(case) == replayed
    assert sorted(replayed) == sorted(brute_force(case))
    assert counts[-1] == len(replayed)


@pytest.mark.parametrize(("q", "size", "count"), [(11, 6, 20), (17, 7, 8), (9, 6, 0)])
def test_known_numbers_of_superregular_matrices(q, size, count):
    """Without symmetry the first two entries come first, and here they are both 1."""
    case = toeplitz(q, size, normal_form=False)
    assert MinorEngine(case).walk((1, 1), (1, 2), inf, never).counts[-1] == count


@pytest.mark.parametrize(
    ("shape", "least", "before"),
    [
        ((8,), 31, 29),
        ((5, 1, 2), 23, 19),
        ((3, 3, 1), 8, 7),
        ((3, 2, 2), 11, 9),
        ((2, 2, 5), 13, 11),
    ],
)
@pytest.mark.slow
def test_known_least_fields(shape, least, before):
    assert any_leaf(toeplitz(before, *shape)) is None
    case = toeplitz(least, *shape)
    assert conditions_of(case).accepts(any_leaf(case))


@pytest.mark.parametrize("shape", [(6, 1, 1), (3, 2, 2), (2, 3, 2), (4, 1, 3), (1, 4, 5)])
def test_the_toeplitz_tree_lists_the_minors_of_its_families(shape):
    case = toeplitz(7, *shape, normal_form=False)
    tree = minor_tree(case)
    cell = {position: FIRST_ENTRY + entry for entry, position in enumerate(tree.order)}

    def up_to_reflections(cells):
        order = isqrt(len(cells))
        return min(cells, b"".join(cells[column::order] for column in range(order))[::-1])

    wanted = {
        up_to_reflections(bytes(cell.get(family.cells[r][c], 0) for r in rows for c in columns))
        for family in case.question.families(case.degrees)
        for rows, columns in family.minors()
    }
    listed = [(entry, minor) for entry in range(len(cell)) for minor in tree.minors(entry)]
    assert all(max(minor) == FIRST_ENTRY + entry for entry, minor in listed)
    assert sorted(sorted(minor) for _, minor in listed) == sorted(map(sorted, wanted))


@pytest.mark.parametrize(
    "case",
    [
        criteria(101, (3, 2, 3)),
        criteria(81, (4, 2, 3)),
        criteria(64, (5, 4, 2)),
        coded(32, (4, 2, 3), (3, 0), properties=(), column=0, reverse_column=0),
        coded(64, (3, 2, 3), (2, 1), properties=(), reverse_column=2),
    ],
    ids=name,
)
def test_the_factors_vanish_exactly_when_the_minors_do(case):
    q, tree, chance, verdicts = case.question.q, minor_tree(case), random.Random(2), set()
    squares = [minor for entry in range(len(tree.order)) for minor in tree.minors(entry)]
    minors = required_minors(case)
    for _ in range(25):
        values = [0, 1, *(chance.randrange(1, q) for _ in tree.order)]
        entries = {**tree.fixed, **dict(zip(tree.order, values[FIRST_ENTRY:], strict=True))}
        verdict = all(is_regular(q, [[entries.get(c, 0) for c in r] for r in m]) for m in minors)
        matrices = (np.reshape([values[c] for c in m], (isqrt(len(m)), -1)) for m in squares)
        assert all(is_regular(q, matrix.tolist()) for matrix in matrices) == verdict
        verdicts.add(verdict)
    assert verdicts == {False, True}


STRETCHED = [
    toeplitz(17, 7),
    toeplitz(16, 4, 1, 2),
    toeplitz(9, 2, 2, 3),
    toeplitz(8, 1, 3, 6),
    toeplitz(13, 6, reverse=True),
    toeplitz(5, 4, normal_form=False),
    criteria(9, (3, 1, 4)),
    criteria(8, (2, 1, 4)),
    criteria(4, (4, 3, 2)),
    coded(7, (3, 2, 2), column=1),
    coded(5, (3, 2, 2), (2, 0), properties=(), column=1),
]


@pytest.mark.parametrize("case", STRETCHED, ids=name)
def test_stretches_add_up_and_the_replay_agrees_on_each(case):
    chance, engine = random.Random(1), MinorEngine(case)
    whole = engine.walk((), None, inf, never).counts
    cuts, start = {()}, ()
    for _ in range(6):
        if (start := engine.walk(start, None, chance.uniform(0, 20), never).reached) is None:
            break
        # Survivors, their ancestors, and nodes that are not in the tree.
        cuts |= {start, start[: chance.randrange(len(start))], (*start, 0, 300, 1)}
        cuts.add((*start[: chance.randrange(len(start))], chance.randrange(case.question.q)))
    starts, parts = sorted(cuts | set(engine.split_points(8))), []
    for start, stop in zip(starts, [*starts[1:], None], strict=True):
        walks = [engine.walk(start, stop, 0, never)]
        while (reached := walks[-1].reached) is not None:
            assert start < reached and (stop is None or reached < stop)
            walks.append(engine.walk(reached, stop, 0.01 * len(walks) ** 2, never))
        parts.append(tuple(map(sum, zip(*(walk.counts for walk in walks), strict=True))))
        assert replay(case, start, stop, never) == parts[-1]
    assert tuple(map(sum, zip(*parts, strict=True))) == whole
    assert seconds(case, whole) > 0


def test_a_stretch_that_runs_backwards_is_empty():
    case = toeplitz(11, 6)
    assert replay(case, (4,), (3, 5), never) == (0, 0, 0, 0)
    assert MinorEngine(case).walk((4,), (3, 5), inf, never).counts == (0, 0, 0, 0)


@pytest.mark.parametrize("q", [61, 64, 67, 81, 125, 128, 131, 243, 251, 256])
def test_large_fields_agree_with_the_replay(q):
    for case in toeplitz(q, 10), criteria(q, (2, 1, 5)):
        engine = MinorEngine(case)
        walk = engine.walk((), None, 0.3, never)
        assert replay(case, (), walk.reached, never) == walk.counts


@pytest.mark.parametrize(
    "case",
    [
        *(toeplitz(q, 5) for q in (7, 8, 9, 243, 256)),
        *(toeplitz(q, 4, 2, 2) for q in (8, 9, 13, 27)),
        *(toeplitz(q, 3, 1, 5) for q in (16, 25)),
        toeplitz(11, 2, 3, 3),
        toeplitz(16, 2, 4, 2),
        toeplitz(9, 2, 3, 4),
        toeplitz(13, 2, 4, 4),
        toeplitz(13, 1, 5, 6),
    ],
    ids=name,
)
def test_the_compiled_symmetry_test_agrees_with_the_trees_own(case):
    tree, chance = minor_tree(case), np.random.default_rng(0)
    levels, nodes, verdicts = Levels(tree), ROOT, set()
    for length in range(1, max(tree.tested) + 1):
        children = levels.children(nodes)
        # The earliest nodes pass most often.
        some = {*children[:10], *chance.permutation(children)[:50]}
        nodes = levels.passing(nodes, np.array(sorted(some), np.uint32))
        if length in tree.tested:
            wanted = tree.are_lex_leaders(nodes.T.tolist())
            assert levels.image_tests[length].run(nodes)[0].tolist() == wanted
            verdicts.update(wanted)
    assert verdicts == {False, True}


def test_the_replays_remainder_is_exact_up_to_the_largest_sum():
    for p in (3, 7, 47, 131, 251):
        field = field_of(p)
        assert p - 1 + field.room * (p - 1) ** 2 < 2**16
        sums = np.arange(2**16, dtype=np.uint16)[np.r_[: 2 * p, 2**16 - 4 * p : 2**16]]
        with np.errstate(over="ignore"):
            found = [remainder(each, field.p, field.reciprocals[0]) for each in sums]
        assert found == (sums % p).tolist()


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9, 27, 49, 61, 64, 67, 125, 128, 169, 243, 251, 256])
def test_the_replay_strikes_exactly_the_values_that_make_a_minor_singular(q):
    """Random squares, so that slopes are zero too. The nodes fill more than one batch."""
    chance, x = random.Random(q), FIRST_ENTRY + 6
    nodes = np.array([chance.choices([0, q - 1, *range(q)], k=6) for _ in range(600)], np.uint8)
    minors = []
    for order in (1, 2, 3, 4) * (3 if q > 30 else 1):
        cells = chance.choices(range(x), k=order * order)
        cells[chance.randrange(len(cells))] = x
        minors.append(bytes(cells))
    sets = as_sets([[True] * q] * len(nodes))
    prune_roots(q, nodes, stages(tuple(minors), x)[0], sets)
    rows, values = members(sets)
    for row in (0, 511, 512, 599):
        cells = np.array([[0, 1, *nodes[row].tolist(), value] for value in range(q)])
        squares = [cells[:, list(m)].reshape(q, isqrt(len(m)), -1).tolist() for m in minors]
        wanted = [v for v in range(q) if all(is_regular(q, each[v]) for each in squares)]
        assert values[rows == row].tolist() == wanted


def test_the_replay_ends_soon_after_it_has_passed_the_stated_counts():
    counts = replay(toeplitz(121, 10), (), None, never, most=(5,) * 8)
    assert max(counts) > 5 and sum(counts) < 100_000
    whole = replay(toeplitz(23, 8), (), None, never)
    assert replay(toeplitz(23, 8), (), None, never, most=whole) == whole


@pytest.mark.parametrize("features", ["", "+sse2,+ssse3", "+sse2,+ssse3,+avx,+avx2"])
@pytest.mark.slow
def test_machines_with_fewer_instructions_count_alike(features):
    from llvmlite.binding import get_host_cpu_features

    if not all(get_host_cpu_features().get(each[1:]) for each in features.split(",") if each):
        pytest.skip("this machine lacks them")
    program = (
        "from minor_cases import *\n"
        "print(leaves(toeplitz(19, 7)), any_leaf(toeplitz(251, 9)).generator)"
    )
    environment = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features}
    folder = Path(__file__).parents[2]
    output = subprocess.check_output([sys.executable, "-c", program], env=environment, cwd=folder)
    assert (
        output.decode().strip()
        == f"{leaves(toeplitz(19, 7))} {any_leaf(toeplitz(251, 9)).generator}"
    )


def test_work_does_not_depend_on_what_ran_before():
    engine = MinorEngine(toeplitz(23, 5, 1, 3))
    first = engine.walk((), None, 30, never), engine.split_points(64), engine.estimate(1, 50)
    engine.descend(0, 5, never)
    assert first == (
        engine.walk((), None, 30, never),
        engine.split_points(64),
        engine.estimate(1, 50),
    )


def test_split_points_cut_the_work_evenly_and_the_estimate_is_near():
    engine = MinorEngine(toeplitz(43, 9))
    starts = engine.split_points(4)
    works = [
        engine.walk(start, stop, inf, never).work
        for start, stop in zip(starts, [*starts[1:], None], strict=True)
    ]
    assert starts[0] == () and starts == sorted(set(starts)) and 3 <= len(starts) <= 4
    assert max(works) < sum(works) / 2
    assert 0.5 < engine.estimate(0, 100) / sum(works) < 2


@pytest.mark.parametrize(
    ("case", "limit"),
    [
        (toeplitz(7, 300), "coefficients"),
        (toeplitz(7, 16, reverse=True), "minors"),
        (coded(7, (3, 1, 3)), "no minors"),
    ],
)
def test_cases_past_the_limits_are_refused(case, limit):
    assert limit in refusal(case)
    with pytest.raises(LimitError):
        replay(case, (), None, never)


def test_only_the_levels_that_are_reached_are_listed():
    assert any_leaf(toeplitz(5, 200)) is None
    assert any_leaf(toeplitz(8, 1, 10, 20)) is None
