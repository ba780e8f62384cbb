"""The engine for a free distance: its stretches, its limits, its guess and its spectra."""

import json
import subprocess
import sys
from itertools import pairwise
from math import inf
from random import Random

import numpy as np
import pytest
from column_cases import case_of, forget_tables, walked

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.recounting import recount
from mdsconv.certificates.replay.column_replay import replay
from mdsconv.certificates.replay.cubes import SubtreeRange
from mdsconv.model.trees.column_tree import column_tree
from mdsconv.search.enumeration.columns import column_engine, examining, tables, walker
from mdsconv.search.enumeration.columns.column_engine import ColumnEngine
from mdsconv.search.enumeration.columns.spectra import Comparison, compare_spectra

CASES = [
    case_of(2, 2, (10,), 14),
    case_of(2, 2, (7,), 10, noncatastrophic=False),
    case_of(2, 4, (2, 2, 1), 6),
    case_of(2, 5, (2, 1), 8),
    case_of(2, 3, (5,), 13, normal_form=False),
    case_of(3, 3, (3, 2), 8),
    case_of(4, 2, (7,), 15),
    case_of(4, 3, (2, 1), 6),
    case_of(8, 2, (4,), 10),
    case_of(9, 2, (4,), 10, noncatastrophic=False),
]


def refuse(code):
    return False


@pytest.fixture
def fresh_tables():
    forget_tables()
    yield
    forget_tables()


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.question.q}-{case.degrees}")
def test_engine_and_replay_agree_between_any_two_nodes(case):
    engine, random, tree = ColumnEngine(case), Random(0), column_tree(case)
    start = random.choice(engine.split_points(8))
    cuts = [start]
    while cuts[-1] is not None and len(cuts) < 8:
        cuts.append(engine.walk(cuts[-1], None, random.random(), refuse).reached)
    end, cuts = cuts[-1], set(cuts[:-1])
    # Also nodes that do not survive, are too long or are out of range.
    for node in list(cuts):
        cuts |= {(*node, random.randrange(tree.column_count + 9)), (*node, 0, 0, 0, 0), node[:-1]}
    cuts = sorted(each for each in cuts if each >= start and (end is None or each < end))
    pieces = [walked(case, *each)[0] for each in pairwise([*cuts, end])]
    assert pieces == [replay(case, *each, refuse) for each in pairwise([*cuts, end])]
    assert tuple(np.sum(pieces, axis=0)) == walked(case, start, end)[0]
    assert np.sum(pieces) > 0


@pytest.mark.parametrize(
    ("case", "counts"),
    [
        (case_of(2, 2, (9,), 13), (277, 2, 0)),
        (case_of(2, 4, (3, 2, 2), 7), (33, 4400, 459164, 508, 0)),
        (case_of(3, 2, (10,), 18), (10838, 62, 0)),
        (case_of(4, 4, (2, 1, 1), 7), (1, 10, 0, 0, 0)),
    ],
)
def test_the_counts_that_certificates_store_stay_true(case, counts):
    assert walked(case)[0] == counts


def test_a_walk_with_no_budget_still_gets_on():
    engine, reached, total = ColumnEngine(case := case_of(2, 3, (2, 1), 4)), (), 0
    while reached is not None:
        walk = engine.walk(reached, None, 0, refuse)
        assert walk.reached is None or walk.reached > reached
        reached, total = walk.reached, total + np.array(walk.counts)
    assert tuple(total) == walked(case)[0]


@pytest.mark.parametrize("path_words", [40, 2**20])
@pytest.mark.parametrize("budget", [0.2, inf])
def test_batches_hold_the_leaves_in_order(monkeypatch, fresh_tables, budget, path_words):
    counts, leaves = walked(case := case_of(4, 3, (2,), 8, column=0))
    monkeypatch.setattr(column_engine, "_BATCH", 7)
    monkeypatch.setattr(examining, "_MOST_PATH_WORDS", path_words)
    forget_tables()
    walks = []

    def all_batches():
        while (start := walks[-1].reached if walks else ()) is not None:
            walks.append((yield from ColumnEngine(case).leaf_batches(start, None, budget)))

    batches = list(all_batches())
    assert list(map(column_tree(case).code, np.concatenate(batches).tolist())) == leaves
    assert tuple(np.sum([walk.counts for walk in walks], axis=0)) == counts
    assert set(map(len, batches)) <= set(range(1, 8)) and len(leaves) > 7


def test_the_estimate_is_near_and_the_split_points_share_the_work():
    engine = ColumnEngine(case_of(2, 4, (3, 2, 2), 7))
    starts = engine.split_points(6)
    works = [engine.walk(*each, inf, refuse).work for each in pairwise([*starts, None])]
    assert starts == sorted(set(starts))
    assert 3 <= len(starts) <= 6
    assert max(works) < 0.6 * sum(works)
    assert 1 / 3 < engine.estimate(0, 20) / sum(works) < 3


def test_the_replay_refuses_false_counts_and_a_satisfiable_distance():
    with pytest.raises(CheckError, match="at least"):
        recount(
            case_of(2, 4, (3, 2, 2), 7), "columns", SubtreeRange((), None, (33, 4400, 10, 0, 0))
        )
    counts, _ = walked(case := case_of(2, 2, (6,), 10))
    for stated in (counts, (*counts[:-1], 0)):
        with pytest.raises(CheckError, match="the replay found"):
            recount(case, "columns", SubtreeRange((), None, stated))


def test_the_distance_code_decides_what_the_kernel_has_no_room_for(monkeypatch, fresh_tables):
    whole = walked(case := case_of(2, 2, (8,), 12, noncatastrophic=False))
    monkeypatch.setattr(examining, "_MOST_PATH_WORDS", 40)
    forget_tables()
    assert walked(case) == whole
    assert whole[0][-2] > whole[0][-1] > 0


def test_a_guess_that_was_not_examined_to_the_end_may_fail(cli, monkeypatch, fresh_tables):
    monkeypatch.setattr(examining, "_MOST_PATH_WORDS", 40)
    run = cli(
        "solve --q 2 --n 2 --k 1 --delta 13 --distance 17 --noncatastrophic --backend enumerate"
    )
    assert (run.status, run.out[:3]) == (0, "No ")


def test_corrupt_arithmetic_never_gives_none(cli, monkeypatch, fresh_tables):
    words = "solve --q 3 --n 3 --k 2 --delta 6 --distance 9 --noncatastrophic --json"
    assert json.loads(cli(words).out)["verdict"] == "none"
    monkeypatch.setattr(tables, "add", lambda first, second, packing: first | second)
    run = cli(words)
    assert (run.status, run.out.count("none")) == (1, 0)
    assert "the replay disagrees" in run.err


def test_a_leaf_that_fails_what_the_tree_tested_is_an_error(cli, monkeypatch, fresh_tables):
    lenient = lambda tree: examining.examination(tree)._replace(basic=False)  # noqa: E731
    monkeypatch.setattr(walker, "examination", lenient)
    flags = "--distance 8 --noncatastrophic --backend enumerate --no-guesses"
    run = cli(f"solve --q 2 --n 4 --k 1 --delta 1 {flags}")
    assert run.status == 1
    assert "factors" in run.err


def test_a_table_too_large_is_refused_without_numpy():
    with pytest.raises(LimitError, match="too large for memory"):
        ColumnEngine(case_of(2, 2, (21,), 24)).walk((), None, 1, refuse)
    with pytest.raises(LimitError, match="row operations is too large"):
        column_tree(case_of(2, 12, (1,) * 10, 4))
    column_tree(case_of(2, 2, (20,), 24))
    script = "import sys, mdsconv.search.registry; sys.exit('numpy' in sys.modules)"
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    "case",
    [
        case_of(5, 5, (3, 3, 2), 11),
        case_of(4, 5, (6,), 32),
        case_of(2, 3, (3, 0), 3),
        case_of(3, 4, (3, 2, 2), 8),
        case_of(8, 4, (1, 1), 7),
        case_of(9, 3, (4,), 15),
    ],
    ids=lambda case: f"{case.question.q}-{case.degrees}",
)
def test_the_guess_finds_good_codes_without_a_table(case, fresh_tables):
    code = ColumnEngine(case).descend(0, 3000, lambda code: True)
    assert code.row_degrees == case.degrees
    confirm(case.question, code, describe=False)
    assert not tables.tables_of.cache_info().currsize


@pytest.mark.parametrize(
    "case", [case_of(2, 4, (1,), 8), case_of(4, 6, (0, 0), 5), case_of(9, 2, (0,), 3)]
)
def test_the_guess_offers_nothing_where_nothing_exists(case):
    assert ColumnEngine(case).descend(0, 100, lambda code: True) is None


@pytest.mark.parametrize(
    ("q", "n", "delta", "least"),
    [(2, 2, 3, 6), (2, 3, 1, 5), (3, 2, 2, 6), (4, 2, 1, 4), (2, 2, 0, 2)],
)
def test_the_least_spectrum_is_that_of_all_matrices(q, n, delta, least):
    _, codes = walked(case_of(q, n, (delta,), least, normal_form=False))
    spectra = {distance.analyse(code, spectrum=8).spectrum_info_weight for code in codes}
    found = compare_spectra(case_of(q, n, (delta,), least), 8, inf)
    assert (found.complete, found.info_weights) == (True, min(spectra))


def test_dividing_a_column_by_z_keeps_the_spectrum_only_once_the_degree_is_restored():
    divided, delayed = Code(2, [[[1, 1, 1], [1, 0, 1]]]), Code(2, [[[1, 1, 1], [0, 1, 0, 1]]])
    tree = column_tree(case_of(2, 2, (3,), 5))
    leaves = tree.code([0b111, 0b101]), tree.code([0b101, 0b111])
    spectra = [
        distance.analyse(code, spectrum=6).spectrum_info_weight
        for code in (divided, delayed, *leaves)
    ]
    assert leaves[0] == delayed
    assert spectra == [(1, 4, 12, 32, 80, last) for last in (192, 194, 194, 194)]


def test_a_comparison_of_spectra_goes_on_from_where_it_stopped():
    case, so_far, calls = case_of(2, 3, (6,), 15), Comparison(), 0
    while not so_far.complete:
        so_far, calls = compare_spectra(case, 4, 1, so_far), calls + 1
    # The code (133, 165, 171) of Frenger, Orten and Ottosson, as IT++ lists it.
    assert so_far.info_weights == (7, 8, 22, 44)
    assert calls > 3
