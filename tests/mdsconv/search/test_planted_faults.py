"""Faults that once gave a wrong verdict under the default flags. Each must end in an error."""

import json
from dataclasses import replace

import pytest
from planting import planted
from running import records

from mdsconv import CheckError, best, distance, solve, superregular, verify
from mdsconv.distance.meeting import Meeting
from mdsconv.model import block_codes, bounds
from mdsconv.model.trees.toeplitz_tree import ToeplitzTree
from mdsconv.search import bounding, cegar, cube_and_conquer, tasks
from mdsconv.search.enumeration import check_steps, cross_checking, steps, walking
from mdsconv.search.enumeration.base_engine import Engine
from mdsconv.search.enumeration.columns import walker
from mdsconv.search.enumeration.minors.minor_walk import Walker
from mdsconv.search.settings import Settings

pytestmark = pytest.mark.usefixtures("loaded_engines")
ALONE = {"guesses": False, "backend": "enumerate"}


@pytest.fixture(autouse=True)
def nothing_remembered():
    caches = steps._engine, walker.walker_of, bounding.find_bound
    for cached in caches:
        cached.cache_clear()
    yield
    for cached in caches:
        cached.cache_clear()


@pytest.fixture
def only_samples(monkeypatch):
    """Every tree counts as too long to be replayed whole."""
    monkeypatch.setattr(cross_checking, "_WHOLE_REPLAY", 0)


@pytest.fixture
def blind_distance_code(monkeypatch):
    monkeypatch.setattr(Meeting, "paths", lambda *arguments, **keywords: iter(()))


def test_a_code_that_fools_the_distance_code_fails_the_plain_checker(blind_distance_code):
    asked = {"method": "exact", "backend": "sat", "guesses": False}
    assert solve(3, 3, 2, 3, **asked, cross_check="off").verdict == "exists"
    with pytest.raises(CheckError, match="the plain checker rejects"):
        solve(3, 3, 2, 3, **asked)


def test_a_best_distance_is_checked_as_it_was_measured(monkeypatch):
    right = distance.analyse

    def flattering(code):
        analysis = right(code)
        return replace(analysis, free_distance=analysis.free_distance + 1)

    monkeypatch.setattr(distance, "analyse", flattering)
    unchecked = best(2, 2, 1, 4, bounds=False, cross_check="off")
    assert unchecked.lower_bound == right(unchecked.code).free_distance + 1
    with pytest.raises(CheckError, match="the plain checker rejects"):
        best(2, 2, 1, 4, bounds=False)


def test_a_dear_plain_check_is_left_to_the_full_mode(monkeypatch):
    monkeypatch.setattr("mdsconv.certificates.confirmation._PLAIN_STEPS_PER_WORK", 0.1)
    quick, full = (solve(7, 3, 1, 3, cross_check=mode) for mode in ("auto", "full"))
    assert quick.cross_check is None and "has not confirmed it" in quick.evidence
    assert full.cross_check == full.to_json()["cross_check"] == "full"


def test_the_plain_checker_may_take_as_long_as_the_search():
    assert [Settings().plain_work(work) for work in (3, 60_000)] == [1000, 60_000]


@pytest.fixture
def strict_leaf_test(monkeypatch):
    right = walker.examination
    monkeypatch.setattr(
        walker, "examination", lambda tree: right(tree)._replace(distance=tree.distance + 1)
    )


@pytest.fixture
def last_level_dropped():
    with planted(Walker._below, "if nodes.shape[1]:", "if nodes.shape[1] and length < self._last:"):
        yield


CAUGHT = r"positive control failed|replay (disagrees|found)"


def test_a_leaf_test_that_is_off_by_one(only_samples, strict_leaf_test):
    with pytest.raises(CheckError, match=CAUGHT):
        solve(2, 2, 1, 6, distance=10, noncatastrophic=True, **ALONE)


@pytest.mark.slow
def test_a_leaf_test_that_is_off_by_one_in_a_long_run(strict_leaf_test):
    with pytest.raises(CheckError, match=CAUGHT):
        solve(2, 2, 1, 18, distance=22, noncatastrophic=True)


@pytest.mark.parametrize(("size", "q"), [(6, 11), (6, 16)])
def test_a_walk_that_drops_its_last_level(only_samples, last_level_dropped, size, q):
    with pytest.raises(CheckError, match=CAUGHT):
        superregular(size, q=q, **ALONE)


@pytest.mark.slow
def test_a_long_walk_that_drops_its_last_level(last_level_dropped):
    with pytest.raises(CheckError, match="positive control failed"):
        superregular(9, q=59, guesses=False)


QUESTIONS = {
    "toeplitz": lambda **how: superregular(7, q=13, **how).fields[0],
    "reverse toeplitz": lambda **how: superregular(6, q=11, reverse=True, **how).fields[0],
    "arc": lambda **how: superregular(1, q=5, block=(3, 4), bounds=False, **how).fields[0],
    "criteria": lambda **how: solve(5, 3, 1, 3, method="criteria", **how),
    "parity-check": lambda **how: solve(9, 2, 1, 2, properties="complete-mdp", **how),
    "column goal": lambda **how: solve(4, 2, 1, 2, properties="mdp", **how),
    "points": lambda **how: solve(3, 3, 2, 3, **how),
    "entries": lambda **how: solve(4, 3, 2, 2, bounds=False, **how),
    "strongly MDS": lambda **how: solve(4, 2, 1, 3, properties="strongly-mds", **how),
    "columns": lambda **how: solve(2, 2, 1, 4, distance=8, noncatastrophic=True, **how),
}


@pytest.mark.parametrize("name", QUESTIONS)
def test_the_control_of_each_tree_sees_lost_answers(only_samples, monkeypatch, name):
    """These have no answer to lose, so only the control can see the fault."""
    how = ALONE | {"relaxations": False}
    result = QUESTIONS[name](**how)
    assert result.cross_check == "sample" and "positive control" in result.evidence
    monkeypatch.setattr(tasks.Step, "accepts", lambda *arguments: False)
    with pytest.raises(CheckError, match="positive control failed"):
        QUESTIONS[name](**how)


def test_the_control_sees_a_walk_that_passes_over_its_answer(only_samples):
    fault = "return Walk((), leaf.node, leaf.work, leaf.code)", "pass"
    with planted(Engine.walk, *fault), pytest.raises(CheckError, match="does not stop"):
        solve(3, 3, 2, 3, **ALONE)


def test_with_no_control_in_reach_all_is_replayed(only_samples, monkeypatch):
    monkeypatch.setattr(check_steps, "easier_cases", lambda *_: ())
    assert superregular(7, q=13, **ALONE).fields[0].cross_check == "full"


@pytest.fixture
def stopped(monkeypatch):
    """Run a search until all but its last checks are done and kept, as if it were then killed."""
    monkeypatch.setattr(walking, "_FIRST_WALK", 0.01)
    monkeypatch.setattr(steps, "_WORK_PER_CUBE", 0.1)

    def conclude(prover):
        if prover._checks.is_done:
            raise KeyboardInterrupt

    def run(search):
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(walking.Walking, "_conclude", conclude)
            search()

    return run


def checks_kept(folder):
    (path,) = records(folder)
    return [check for _, check in json.loads(path.read_text())["data"]["checked_by"]]


def test_cubes_that_nothing_checked_are_walked_again(only_samples, stopped, monkeypatch, tmp_path):
    def search(**how):
        return superregular(7, q=17, work_folder=tmp_path, **ALONE, **how)

    monkeypatch.setattr(cross_checking.CrossChecking, "_ask_for_replays", lambda *_: None)
    with planted(Walker._below, "if nodes.shape[1]:", "if nodes.shape[1] and length < self._last:"):
        stopped(lambda: search(cross_check="off"))
    assert set(checks_kept(tmp_path)) == {None}
    with pytest.raises(CheckError, match="an earlier run stored"):
        search()
    assert not records(tmp_path) and search().verdict == "exists"


def test_a_sample_of_resumed_cubes_must_have_the_stored_counts(
    only_samples, stopped, monkeypatch, tmp_path
):
    def search():
        return superregular(8, q=29, work_folder=tmp_path, **ALONE).fields[0]

    stopped(search)
    assert set(checks_kept(tmp_path)) == {"control"} and len(checks_kept(tmp_path)) > 1
    stopped(search)
    assert set(checks_kept(tmp_path)) == {"control", "replay"}
    read = walking.SubtreeRange.from_json
    with monkeypatch.context() as patch, pytest.raises(CheckError, match="survivors"):
        patch.setattr(
            walking.SubtreeRange,
            "from_json",
            lambda data: read(data)._replace(counts=(9, *[0] * 5)),
        )
        search()


def test_a_solvers_cubes_that_nothing_checked_get_proofs(monkeypatch, tmp_path):
    def search(**how):
        asked = {"method": "exact", "backend": "sat", "guesses": False, "work_folder": tmp_path}
        return solve(4, 3, 2, 3, **asked, **how)

    def lie(self, budget):
        return cegar.Status.UNSATISFIABLE if self._cube else cegar.Status.UNKNOWN

    def stop(prover):
        if not prover._open:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(cegar.CegarLoop, "run", lie)
        patch.setattr(cube_and_conquer.CubeAndConquer, "_take_stock", stop)
        search(cross_check="off")
    assert len(records(tmp_path)) > 1
    with pytest.raises(CheckError, match="did not stand"):
        search()


BOUND_FAULTS = {
    "griesmer": (block_codes._griesmer, "sum(terms) <= block.length", "sum(terms) < block.length"),
    "subcodes": (bounds.subcodes, "n * (degree + 1),", "n * (degree + 1) - 1,"),
}


@pytest.mark.parametrize("name", BOUND_FAULTS)
def test_a_false_bound_is_neither_printed_nor_verified(name, tmp_path):
    with planted(*BOUND_FAULTS[name]):
        with pytest.raises(CheckError, match="plain checker"):
            solve(3, 4, 2, 0)
        assert solve(3, 4, 2, 0, cross_check="off", certificate=tmp_path).verdict == "none"
        (finding,) = verify(tmp_path).findings
    assert finding.status == "failed" and "plain checker" in finding.detail


def test_a_wrong_range_of_values_fails_the_count(monkeypatch):
    monkeypatch.setattr(
        ToeplitzTree, "values", lambda self, entry: range(1, self.q if entry else 3)
    )
    with pytest.raises(CheckError, match="lose matrices"):
        superregular(7, q=13, **ALONE)
