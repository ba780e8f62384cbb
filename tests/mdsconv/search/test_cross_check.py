"""A second program sees every `none` first, so a faulty search ends in an error."""

import json
from dataclasses import replace

import pytest
from running import PROOF, WALK, records

from mdsconv import CheckError, InputError, solve, superregular
from mdsconv.model.block_codes import Bound
from mdsconv.search import bounding, cegar
from mdsconv.search.enumeration import steps
from mdsconv.search.enumeration.minors import minor_levels
from mdsconv.search.enumeration.rows import branches, entry_branches, flats

pytestmark = pytest.mark.usefixtures("loaded_engines")
ALONE = "--no-guesses --backend enumerate"


@pytest.fixture(autouse=True)
def fresh_engines():
    steps._engine.cache_clear()


def failure(cli, words, folder):
    run = cli(words, "--certificate", folder / "proofs", "--work-folder", folder / "work")
    assert (run.status, run.out) == (1, "") and "CHECK FAILED" in run.err
    assert not list((folder / "proofs").iterdir()) and not records(folder / "work")
    return run.err


@pytest.fixture
def sums_vanish(monkeypatch):
    """In the engine for minors, every sum of two nonzero elements comes out as zero."""
    right = minor_levels.tables_of

    def tables_of(q):
        tables = right(q).copy()
        tables[2] = 255
        return tables

    monkeypatch.setattr(minor_levels, "tables_of", tables_of)


def test_wrong_sums_in_the_engine_for_minors(cli, tmp_path, sums_vanish):
    words = "solve --q 9 --n 10 --k 5 --delta 1 --property mdp"
    assert "the replay disagrees" in failure(cli, words, tmp_path)
    assert cli(f"{words} --cross-check off").out.startswith("No ")


@pytest.mark.parametrize(
    ("cell", "module"),
    [("--q 7 --n 2 --k 1 --delta 6", entry_branches), ("--q 7 --n 3 --k 2 --delta 5", flats)],
    ids=["entries", "points"],
)
def test_wrong_sums_in_the_engine_for_rows(cli, tmp_path, monkeypatch, cell, module):
    def arithmetic(q):
        right = branches.arithmetic(q)
        return right._replace(sum=0 * right.sum)

    monkeypatch.setattr(module, "arithmetic", arithmetic)
    assert "the replay disagrees" in failure(cli, f"solve {cell} {ALONE}", tmp_path)


def test_a_leaf_that_breaks_its_minors_is_not_passed_over(cli, tmp_path, monkeypatch):
    def without_minors(levels, nodes, least, most):
        return minor_levels.np.array([1], "uint32")

    monkeypatch.setattr(minor_levels.Levels, "between", without_minors)
    monkeypatch.setattr(minor_levels.Levels, "_tested", lambda self, parents, children: children)
    words = "superregular --size 5 --q 7 --no-normal-form --backend enumerate"
    for flags in ("", " --no-guesses"):
        assert "breaks minors that it tested" in failure(cli, words + flags, tmp_path)


def test_a_long_walk_is_sampled_early_and_its_cubes_go(cli, tmp_path, monkeypatch):
    right = steps.EngineStep._walk

    def miscounted(*arguments):
        walk = right(*arguments)
        return replace(walk, counts=(*walk.counts[:-2], walk.counts[-2] + 1, 0))

    words = f"superregular --size 10 --q 61 {ALONE} --timeout 60"
    monkeypatch.setattr(steps.EngineStep, "_walk", miscounted)
    assert "survivors" in failure(cli, words, tmp_path)


@pytest.mark.parametrize("backend", ["sat", "z3"])
def test_a_solver_that_lies_is_caught(cli, tmp_path, monkeypatch, backend):
    monkeypatch.setattr(cegar.CegarLoop, "run", lambda *_: cegar.Status.UNSATISFIABLE)
    run = cli(f"solve --q 7 --n 3 --k 1 --delta 3 --backend {backend}")
    assert (run.status, run.out) == (1, "") and "did not stand" in run.err


def test_a_false_bound_is_caught(monkeypatch):
    def false_bound(question, degrees, counting):
        return Bound("griesmer", next(question.block_codes(degrees)), (99,), "99 is too many")

    monkeypatch.setattr(bounding, "find_bound", false_bound)
    with pytest.raises(CheckError, match="the griesmer bound allows"):
        solve(7, 3, 1, 3)


@pytest.mark.parametrize(
    ("words", "mode", "expected", "evidence"),
    [
        (f"solve --q 3 --n 3 --k 2 --delta 3 {ALONE}", "auto", "full", "replayed all of it"),
        (f"solve --q 3 --n 3 --k 2 --delta 3 {ALONE}", "off", None, "no second program"),
        (WALK, "auto", "sample", "replayed a sample"),
        (WALK, "full --jobs 2", "full", "replayed all of it"),
        (PROOF, "auto", "full", "its DRAT proof was checked"),
        (PROOF, "off", None, "uncertified UNSAT"),
        ("solve --q 2 --n 3 --k 2 --delta 3", "auto", "full", "Griesmer"),
        ("solve --q 7 --n 3 --k 1 --delta 3", "auto", "full", "the plain checker confirmed it"),
        ("solve --q 7 --n 3 --k 1 --delta 3", "off", None, "has not confirmed it"),
        (WALK, "auto", "sample", "passed a positive control"),
        (WALK, "auto", "sample", "symmetry rules were counted"),
    ],
)
@pytest.mark.slow_after(4)
def test_the_result_says_how_much_was_checked(cli, monkeypatch, words, mode, expected, evidence):
    monkeypatch.setattr("mdsconv.search.enumeration.cross_checking._WHOLE_REPLAY", 100)
    data = json.loads(cli(f"{words} --json --cross-check {mode}").out)
    (field,) = data.get("fields", [data])
    assert field["cross_check"] == expected and evidence in field["evidence"]


@pytest.mark.parametrize(("mode", "expected"), [("auto", "sample"), ("full", "full")])
def test_a_solvers_cubes_are_sampled(monkeypatch, mode, expected):
    run = cegar.CegarLoop.run

    def split_first(self, budget):
        return run(self, budget) if self._cube else cegar.Status.UNKNOWN

    monkeypatch.setattr(cegar.CegarLoop, "run", split_first)
    result = solve(3, 3, 2, 3, guesses=False, backend="sat", cross_check=mode)
    assert "cubes" in result.evidence and result.cross_check == expected


def test_an_unknown_mode_is_refused():
    with pytest.raises(InputError, match="use auto, full, off"):
        superregular(3, q=2, cross_check=True)
