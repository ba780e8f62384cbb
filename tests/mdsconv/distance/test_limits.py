import subprocess
import sys
import time
from itertools import count, product
from random import Random

import pytest

from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.distance import (
    OutOfReach,
    analyse,
    ball,
    budget,
    column_distances,
    engine,
    free_distance,
    optimal_column,
    trellis_refusal,
)
from mdsconv.distance.budget import Budget
from mdsconv.distance.free import DistanceSearch

from . import oracles


def generic_code(n, k, delta, q):
    random = Random(1)
    degrees = Parameters(n, k, delta).row_degrees
    return Code(
        q, [[[random.randrange(1, q) for _ in range(d + 1)] for _ in range(n)] for d in degrees]
    )


def test_a_deadline_that_has_passed_raises():
    code, deadline = generic_code(3, 1, 3, 7), time.monotonic() - 1
    with pytest.raises(TimeoutError):
        free_distance(code, deadline=deadline)
    with pytest.raises(TimeoutError):
        column_distances(code, 2, deadline=deadline)
    with pytest.raises(TimeoutError):
        optimal_column(code, 2, deadline=deadline)


def test_results_are_true_wherever_the_deadline_falls(monkeypatch):
    code = generic_code(3, 2, 4, 5)
    whole, partial = analyse(code, spectrum=2), set()
    for deadline in count():
        monkeypatch.setattr(budget.time, "monotonic", count().__next__)
        report = analyse(code, spectrum=2, deadline=deadline)
        if report == whole:
            break
        assert report.timed_out and "time limit" in report.notes[0]
        assert report.distance_bounds[0] <= whole.free_distance <= report.distance_bounds[1]
        for name in ("free_distance", "mds", "mdp", "strongly_mds"):
            assert getattr(report, name) in (None, getattr(whole, name))
        known = len(report.column_distances)
        assert report.column_distances == whole.column_distances[:known]
        partial.add((report.free_distance, known))
    assert len(partial) > 2


def test_bounds_hold_wherever_the_work_runs_out(monkeypatch):
    monkeypatch.setattr(engine, "_SLICE", 50)
    random, stopped = Random(10), 0
    for _ in range(200):
        code = oracles.random_full_rank_code(random)
        search = DistanceSearch(code)
        try:
            search.run(Budget(work=random.choice((50, 200, 1000))))
        except OutOfReach:
            stopped += 1
        assert search.lower <= oracles.dijkstra(code) <= search.best.weight, code
    assert stopped > 30


def test_the_memory_limit_is_named(monkeypatch):
    monkeypatch.setattr(ball, "most_nodes", lambda _: 300)
    code = generic_code(3, 1, 8, 11)
    with pytest.raises(OutOfReach, match="MB"):
        free_distance(code)
    report = analyse(code)
    assert report.free_distance is None and report.lightest is None
    assert report.distance_bounds[1] == report.lightest_found.weight


def test_columns_are_said_to_end_early_only_if_some_are_missing():
    # Over this field there is no trellis, so the columns end at L = 4, and M is 5.
    code = generic_code(3, 1, 3, 2**31 - 1)
    whole, cut = (" ".join(analyse(code, columns=last).notes) for last in (4, 5))
    assert "distances end early" not in whole and "strongly MDS is not decided" in whole
    assert "the column distances end early" in cut and "not decided" not in cut


def test_a_search_past_the_columns_shown_needs_no_note_if_nothing_is_left_open(monkeypatch):
    monkeypatch.setattr("mdsconv.distance.analysis._CHEAP_WORK", 3000)
    code = Code(2, [[[1, 0, 1, 1, 1, 0, 0, 0, 1], [1, 1, 1, 1, 0, 1, 0, 1, 1]]])
    cut, whole = analyse(code), analyse(code, columns=2)
    assert len(cut.column_distances) > 3 and "the column distances end early" in cut.notes[0]
    assert (whole.column_distances, whole.notes) == ((2, 3, 3), ())


def test_minors_decide_what_they_can_over_a_field_too_large_for_a_trellis():
    report = analyse(generic_code(7, 4, 3, 2**31 - 1))
    assert (report.free_distance, report.mds, report.mdp) == (7, True, True)
    report = analyse(generic_code(3, 1, 3, 2**31 - 1))
    assert (report.distance_bounds, report.mds, report.mdp) == ((11, 12), None, True)
    assert any("fields up to" in note for note in report.notes)


def test_a_large_block_needs_no_sweep_of_its_inputs():
    assert free_distance(generic_code(7, 4, 3, 65521)).weight == 7


def test_refusals():
    for n, k, delta in product(range(2, 9), range(1, 5), range(9)):
        assert k >= n or trellis_refusal(Parameters(n, k, delta), 43) is None
    assert trellis_refusal(Parameters(30, 1, 8), 9) is None
    assert "states" in trellis_refusal(Parameters(2, 1, 30), 31)
    assert "steps" in trellis_refusal(Parameters(60, 30, 0), 61)
    assert "field" in trellis_refusal(Parameters(2, 1, 1), 2**20)
    assert "limit" in trellis_refusal(Parameters(10**9, 1, 10**9), 2)


def test_a_small_job_loads_nothing_heavy():
    script = (
        "import sys; from mdsconv.base.code import Code; from mdsconv.distance import analyse;"
        "code = Code(7, [[[4, 1, 4, 1], [4, 4, 6, 2], [2, 3, 2, 1]]]);"
        "print(analyse(code).mds, {'numba', 'galois'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert run.stdout == "True set()\n"
