"""The engine for rows and its replay count alike, however a tree is cut."""

import subprocess
import sys
from functools import cache
from itertools import pairwise
from math import inf
from random import Random

import pytest
from row_cases import case_of

from mdsconv.base.errors import LimitError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.replay.row_replay import replay, seconds
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.rows.row_engine import RowEngine
from mdsconv.search.enumeration.rows.strategies import refusal

CASES = [
    *(case_of(*cell) for cell in ((3, 6, 4, 3), (4, 3, 2, 3), (3, 6, 2, 1), (5, 4, 3, 5))),
    *(case_of(*cell) for cell in ((8, 3, 2, 1), (9, 3, 2, 1), (2, 6, 2, 1), (3, 3, 2, 3))),
    *(case_of(*cell) for cell in ((4, 3, 1, 2), (5, 3, 2, 2), (4, 4, 3, 1), (8, 5, 3, 0))),
    case_of(3, 3, 2, 1, normal_form=False),
    case_of(8, 2, 1, 2, column=2, reverse_column=3),
    case_of(4, 3, 2, 3, column=1),
    case_of(9, 3, 1, 1, properties=("strongly-mds",)),
]


def name(case):
    return f"{case.question.subject()} over GF({case.question.q})"


@cache
def whole(case):
    leaves = []
    return RowEngine(case).walk((), None, inf, leaves.append), leaves


def total(all_counts):
    return tuple(map(sum, zip(*all_counts, strict=True)))


@pytest.mark.parametrize("case", CASES, ids=name)
@pytest.mark.slow_after(6)
def test_tiny_budgets_resume_to_the_same_counts_and_leaves(case):
    (result, expected), engine = whole(case), RowEngine(case)
    start, parts, leaves, replayed = (), [], [], []
    random = Random(1)
    while start is not None:
        part = engine.walk(start, None, random.choice((0, result.work / 30)), leaves.append)
        assert part.reached is None or part.reached > start
        assert replay(case, start, part.reached, replayed.append) == part.counts
        start = part.reached
        parts.append(part.counts)
    assert total(parts) == result.counts
    assert leaves == replayed == expected
    assert seconds(case, result.counts) > 0


@pytest.mark.parametrize("case", CASES, ids=name)
@pytest.mark.slow_after(6)
def test_ranges_add_up_wherever_they_are_cut(case):
    engine, random = RowEngine(case), Random(2)
    split_points = engine.split_points(64)
    assert (
        split_points[0] == ()
        and split_points == sorted(set(split_points))
        and len(split_points) <= 64
    )
    assert split_points == engine.split_points(64)
    cuts = {(), (10**30,)}
    for node in random.choices(split_points, k=4):
        kept = node[: random.randint(len(node) // 2, len(node))]
        cuts |= {node, kept + tuple(random.choices(range(20), k=random.choice((1, 2, 300))))}
    parts = []
    for start, stop in pairwise([*sorted(cuts), None]):
        parts.append(engine.walk(start, stop, inf, lambda _: False).counts)
        assert replay(case, start, stop, lambda _: None) == parts[-1]
    assert total(parts) == whole(case)[0].counts
    assert not any(replay(case, max(split_points), (), lambda _: None))


@pytest.mark.parametrize("case", [CASES[0], CASES[1], CASES[9]], ids=name)
def test_the_estimate_is_near_the_work(case):
    assert 1 / 3 < RowEngine(case).estimate(0, 100) / whole(case)[0].work < 3


@pytest.mark.parametrize(
    "case",
    [case_of(5, 4, 2, 3), case_of(9, 3, 2, 4), case_of(16, 2, 1, 2, properties=("strongly-mds",))],
    ids=name,
)
def test_a_descent_finds_a_code_that_depends_on_its_seed_alone(case):
    engine, accepts = RowEngine(case), conditions_of(case).accepts
    code = engine.descend(3, 3000, accepts)
    assert code is not None and accepts(code)
    assert engine.descend(3, 3000, accepts) == code
    assert engine.descend(3, 20, lambda _: False) is None


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        (Case(toeplitz_question(5, 3), (2,), True), "only for MDS"),
        (case_of(5, 3, 1, 1, properties=("mdp",)), "only for MDS"),
        (case_of(5, 3, 1, 1, criteria="relaxed"), "exact method"),
        (Case(code_question(5, Parameters(3, 2, 2)), (2, 0), True), "generic row degrees"),
        (case_of(5, 30, 1, 9), "limited to 250"),
        (case_of(256, 4, 3, 3), "limited to 262,144"),
        (case_of(2, 30, 15, 0), "limited to 100,000"),
    ],
)
def test_limits(case, reason):
    assert reason in refusal(case)
    with pytest.raises(LimitError, match=reason):
        replay(case, (), None, print)


def test_a_refusal_loads_no_numpy():
    program = (
        "import sys, mdsconv.search.enumeration.rows.strategies; sys.exit('numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], timeout=60, check=False).returncode == 0
    assert not any(map(refusal, CASES))


@pytest.mark.parametrize(
    ("case", "counts"),
    [
        (case_of(3, 6, 4, 3), "1 2 3 4 4 9 9 37 70 128 19 2 12 45 180 540 0 0"),
        (case_of(5, 4, 3, 5), "1 1 1 3 3 8 20 73 1556 4882 458 9 36 108 216 216 610 289 1 0"),
        (case_of(4, 4, 2, 3, properties=("strongly-mds",)), "1 1 4 3 3 24 103 266 667 1292 0 0"),
        (case_of(3, 3, 2, 3, normal_form=False), "6 36 216 1152 5184 14400 6912 1728 0"),
    ],
    ids=["(6,4,3)", "(4,3,5)", "strongly MDS", "no normal form"],
)
def test_the_trees_stay_as_stored_certificates_count_them(case, counts):
    assert whole(case)[0].counts == tuple(map(int, counts.split()))


def test_a_symmetric_set_of_points_gives_a_code_that_descents_miss():
    case = case_of(5, 8, 3, 8)
    assert RowEngine(case).descend(0, 4000, conditions_of(case).accepts) is not None
