"""The best profile of a rate, and the rate's profile as a relaxation."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from planting import planted

from mdsconv import CheckError, InputError, LimitError, best, check, solve, verify
from mdsconv.api.run import Run
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.certificates.replay.series_replay import replay
from mdsconv.model.asking import code_question, rate_question
from mdsconv.model.cases import Case
from mdsconv.model.constraints.profile import GreaterProfile, LeastRateProfile
from mdsconv.model.relaxations import implies
from mdsconv.model.trees.series_tree import Blocks
from mdsconv.queries import rate_levels
from mdsconv.search.enumeration import cross_checking
from mdsconv.search.enumeration.series import levels, strategies
from mdsconv.search.enumeration.series.series_engine import SeriesEngine
from mdsconv.search.enumeration.series.weigher import Weigher
from mdsconv.search.settings import Settings

INSTANCES = Path(__file__).parents[3] / "instances"
KNOWN = {
    (each["q"], each["n"], each["k"]): tuple(each["profile"])
    for each in json.loads((INSTANCES / "rate_profiles.json").read_text())
}
ODP = {each["delta"]: each for each in json.loads((INSTANCES / "odp_codes.json").read_text())}


@pytest.fixture(scope="module", autouse=True)
def loaded_series():
    """Forked workers inherit the kernels."""
    of_a_code = code_question(2, Parameters(2, 1, 2), distance=5, profile=[2, 3])
    for question in (rate_question(2, 2, 1, GreaterProfile([2, 3])), of_a_code):
        case = Case(question, question.cases()[0], True)
        SeriesEngine(case).walk((), None, 10, lambda leaf: False)
        replay(case, (), None, lambda leaf: None)


def best_of(rate, depth=None, **options):
    depth = len(KNOWN[rate]) - 1 if depth is None else depth
    return best(*rate, maximize="profile", depth=depth, **options)


@pytest.mark.parametrize(
    "rate",
    [pytest.param(r, marks=() if r[1:] == (3, 2) else pytest.mark.slow) for r in KNOWN],
    ids=str,
)
def test_known_profiles_are_found_and_verified(rate, tmp_path):
    result = best_of(rate, certificate=tmp_path)
    assert result.best_profile == result.proved_profile == KNOWN[rate]
    assert result.cross_check == "full" == result.found.cross_check
    assert verify(tmp_path).conclusions == (result.statement,)


def test_the_command_prints_a_systematic_code(cli):
    words = "best --q 4 --n 3 --k 1 --maximize profile --depth 4"
    assert "rate 1/3 over GF(4) up to j = 4 is 3, 5, 6, 8, 9." in cli(words).out
    data = json.loads(cli(f"{words} --json --no-normal-form --jobs 2").out)
    assert data["best_profile"] == [3, 5, 6, 8, 9] and data["code"]["generator"][0][0] == [1]
    code = best_of((8, 3, 2), modulus="x^3+x^2+1").code
    assert tuple(check(code, columns=4).column_distances[:5]) == KNOWN[8, 3, 2]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"depth": None}, "give --depth"),
        ({"maximize": "profile,distance"}, "give --delta"),
        ({"maximize": "bidirectional-profile"}, "give --delta"),
        ({"properties": ["mds"]}, "--property is for codes of one degree"),
        ({"distance": 4}, "--distance is for codes of one degree"),
        ({"k": 2}, "k must be less than n"),
        ({"backend": "sat"}, "needs the back end"),
        ({"depth": 251}, "past the limit of 250"),
        ({"q": 256, "n": 3}, "past the limit of 4,096"),
    ],
)
def test_bad_input_is_named(keywords, cause):
    with pytest.raises((InputError, LimitError), match=cause):
        best(**{"q": 2, "n": 2, "k": 1, "maximize": "profile", "depth": 3} | keywords)


@pytest.mark.parametrize(("backend", "rate"), [("sat", (4, 3, 2)), ("z3", (2, 3, 1))])
def test_solvers_agree(backend, rate, tmp_path):
    *start, last = KNOWN[rate][:3]
    with Run(Settings(backend=backend), tmp_path, None) as run:
        asked = (rate_question(*rate, LeastRateProfile((*start, last + more))) for more in (0, 1))
        assert [run.decide(each)[0].verdict for each in asked] == ["exists", "none"]
    assert verify(tmp_path).status == {"sat": "verified", "z3": "unchecked"}[backend]


def test_pieces_and_cubes_add_up(monkeypatch, tmp_path):
    monkeypatch.setattr(rate_levels, "_WORK_PER_PIECE", 0.5)
    monkeypatch.setattr(rate_levels, "_WORK_PER_CUBE", 3)
    result = best_of((2, 3, 2), 17, jobs=2, certificate=tmp_path)
    assert result.best_profile == KNOWN[2, 3, 2][:18] and result.cross_check == "full"
    assert " cubes " in result.profile_refutations[0].evidence


@pytest.mark.parametrize("rate", [(3, 3, 1), (4, 3, 2)], ids=str)
@pytest.mark.slow
def test_levels_that_are_too_wide_are_walked_depth_first(rate, monkeypatch):
    monkeypatch.setattr(levels, "WIDEST", 1)
    missed, go_on = [], rate_levels.RateLevels.go_on_from
    monkeypatch.setattr(
        rate_levels.RateLevels, "go_on_from", lambda *each: missed.append(go_on(*each))
    )
    assert best_of(rate).best_profile == KNOWN[rate] and missed


@pytest.mark.slow
def test_a_stopped_run_gives_what_it_has_and_is_resumed(tmp_path):
    script = """
import sys
from mdsconv import best
from mdsconv.queries import rate_levels
rate_levels._WORTH_KEEPING = 0
def stop(status):
    if int(status.split()[0]) > 8:
        raise TimeoutError
result = best(2, 3, 1, maximize="profile", depth=25, work_folder=sys.argv[1], progress=stop)
print(__import__("json").dumps(result.to_json()))
"""
    data = json.loads(subprocess.check_output([sys.executable, "-c", script, tmp_path]))
    proved = tuple(data["proved_profile"])
    assert data["best_profile"] is None and data["code"] and "goes on" in data["obstacle"]
    assert len(proved) > 8 and proved == KNOWN[2, 3, 1][: len(proved)]
    lines = []
    result = best_of((2, 3, 1), work_folder=tmp_path, progress=lines.append)
    assert result.best_profile == KNOWN[2, 3, 1] and lines[0].startswith(f"{len(proved)} of 26")
    assert not list(tmp_path.iterdir())


FAULTS = [
    (Weigher.children, "return values, distances", "return values[:1], distances[:1]"),
    (Weigher.children, "lists.children[:, :count]", "lists.children[:, : count - (count > 2)]"),
    (levels.extend, "piece.nodes[::-1]", "piece.nodes[::-2]"),
    (levels.extend, "while best < max(", "while len(node) < 9 and best < max("),
]


@pytest.mark.parametrize("whole_replay", [5000, -1])
@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault[2])
def test_faults_that_lose_prefixes_end_in_an_error(fault, whole_replay, monkeypatch):
    monkeypatch.setattr(cross_checking, "_WHOLE_REPLAY", whole_replay)
    with planted(*fault), pytest.raises(CheckError):
        best_of((3, 3, 1), 10)


@pytest.mark.parametrize(
    ("fault", "run"),
    [
        ((SeriesEngine._children, "each > floor", "False"), lambda: best_of((3, 3, 1), 9)),
        (
            (SeriesEngine._sweep, "if leaf:", "if False:"),
            lambda: solve(2, 2, 1, 14, distance=18, profile=ODP[14]["profile"], guesses=False),
        ),
    ],
)
def test_the_positive_control_finds_a_fault_that_changes_no_count(fault, run, monkeypatch):
    monkeypatch.setattr(cross_checking, "_WHOLE_REPLAY", -1)
    monkeypatch.setattr("mdsconv.model.trees.column_tree.MOST_COLUMNS", 0)
    assert run().cross_check in ("sample", "full")
    with planted(*fault), pytest.raises(CheckError, match="positive control"):
        run()


def _lower(data):
    data["greater_profile"][-1] -= 1


def _fewer(data):
    data["cases"][0]["cubes"][0]["counts"][3] -= 1


def _higher(data):
    data["profile"][-2] += 1


def _not_systematic(data):
    data["code"]["generator"][0][0] = [1, 1]


@pytest.mark.parametrize(
    ("which", "forge"),
    [
        ("*-greater*", _lower),
        ("*-greater*", _fewer),
        ("*-greater*", lambda data: data.update(q=5)),
        ("*-greater*", lambda data: data.update(depth=9)),
        ("*-greater*", lambda data: data.update(format_version=3)),
        ("*-greater*", lambda data: data.update(profile=data["greater_profile"])),
        ("*-greater*", lambda data: data["cases"][0].update(tree="minors")),
        ("*-profile*", _higher),
        ("*-profile*", _not_systematic),
    ],
)
def test_forged_certificates_fail(which, forge, tmp_path):
    best_of((4, 3, 1), 6, certificate=tmp_path)
    (path,) = tmp_path.glob(which)
    forge(data := json.loads(path.read_text()))
    path.write_text(json.dumps(data))
    assert verify(path).status == "failed" and not verify(tmp_path).conclusions


def test_only_a_greater_profile_passes_the_plain_checker():
    code = Blocks(2, 2, 1).code((1, 1, 0, 1))
    assert check_answer(rate_question(2, 2, 1, GreaterProfile((2, 3, 3, 3))), code)
    for profile in ((2, 3, 3, 4), (2, 3, 4, 3)):
        with pytest.raises(CheckError, match="not greater"):
            check_answer(rate_question(2, 2, 1, GreaterProfile(profile)), code)


@pytest.mark.parametrize(
    ("cell", "goals"),
    [
        ((2, 3, 2, 12), {"properties": "none", "profile": [2, 2, 3, 3, 4, 4, 5]}),
        ((4, 3, 1, 9), {"properties": "none", "reverse_profile": [3, 5, 6, 8, 9, 10, 12]}),
        ((5, 4, 1, 4), {"properties": "strongly-mds", "bounds": False}),
    ],
)
@pytest.mark.slow_after(1)
def test_a_rate_refutes_a_code(cell, goals, tmp_path, monkeypatch):
    monkeypatch.setattr("mdsconv.queries.decision.doubtful", lambda question: [])
    result = solve(*cell, **goals, guesses=False, certificate=tmp_path)
    data = json.loads(result.certificate.read_text())
    assert result.verdict == "none" and "it needs a rate" in result.evidence
    assert data["format_version"] == 4 and verify(tmp_path).status == "verified"
    needed = data["necessary"]
    for forged in (
        {"necessary": needed | {"profile": [*needed["profile"][:-1], needed["profile"][-1] + 1]}},
        {"necessary": needed | {"n": needed["n"] + 1}},
        {"format_version": 3},
    ):
        result.certificate.write_text(json.dumps(data | forged))
        assert verify(tmp_path).status == "failed"


def test_a_rate_follows_only_from_a_profile_that_is_as_great():
    asked = code_question(2, Parameters(2, 1, 9), (), profile=[2, 3, 3, 4])
    implied = [
        implies(asked, rate_question(q, n, 1, LeastRateProfile(profile)))
        for q, n, profile in ((2, 2, [2, 3, 3, 4, 4]), (2, 2, [2, 3, 4]), (3, 2, [2]), (2, 3, [2]))
    ]
    assert implied == [True, False, False, False]


@pytest.mark.parametrize("key", ["profile", "reverse_profile"])
@pytest.mark.slow_after(1)
def test_the_answer_of_a_rate_is_lifted(key, caplog):
    caplog.set_level("DEBUG", "mdsconv.steps")
    result = solve(4, 3, 2, 10, properties="none", guesses=False, **{key: KNOWN[4, 3, 2][:5]})
    assert result.verdict == "exists" and caplog.messages[-1].startswith("rate 2/3")


@pytest.mark.parametrize("relaxations", [True, False])
def test_a_small_question_searches_no_rate(relaxations, caplog):
    caplog.set_level("DEBUG", "mdsconv.steps")
    cell = (2, 2, 1, 3) if relaxations else (2, 2, 1, 12)
    result = solve(*cell, properties="none", profile=[2, 3, 3, 4, 5], relaxations=relaxations)
    assert result.verdict == "none" and not any("rate" in each for each in caplog.messages)


@pytest.mark.parametrize("delta", [7, pytest.param(14, marks=pytest.mark.slow)])
def test_multiples_give_the_known_distances(delta, tmp_path, monkeypatch):
    monkeypatch.setattr(strategies, "FEWEST_MULTIPLES", 1)
    monkeypatch.setattr("mdsconv.model.trees.column_tree.MOST_COLUMNS", 0)
    options = {"backend": "enumerate", "guesses": False, "bounds": False, "certificate": tmp_path}
    result = best(2, 2, 1, delta, maximize="profile,distance", depth=delta, profile=[2], **options)
    assert [*result.best_profile] == ODP[delta]["profile"]
    assert result.best_distance == ODP[delta]["distance"]
    assert json.loads(result.refutation.certificate.read_text())["cases"][0]["tree"] == "series"
    assert verify(tmp_path).status == "verified"
