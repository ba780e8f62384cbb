import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import z3
from pysat.formula import CNF
from pysat.solvers import Glucose4

import mdsconv
from mdsconv import construct, distance, solve, superregular
from mdsconv.base.code import Code
from mdsconv.cli.main import COMMANDS
from mdsconv.search.conditions.lazy import Conditions

FIRST = "solve --q 7 --n 3 --k 1 --delta 3"


def test_the_first_command(cli):
    run = cli(FIRST)
    assert (run.status, run.err) == (0, "")
    assert run.out.startswith("A (3,1,3) MDS code exists over GF(7).")
    for line in (
        "Free distance: 12 = S",
        "Column distances: 3, 5, 7",
        "Reverse column distances: 3, 5",
    ):
        assert line in run.out
    assert "Catastrophic: no" in run.out and "criteria:relaxed" in run.out
    data = json.loads(cli(FIRST + " --json").out)
    assert mdsconv.read_code(run.out) == Code.from_json(data["code"])
    assert (data["verdict"], data["singleton_bound"], data["free_distance"]) == ("exists", 12, 12)


@pytest.mark.parametrize("style", ["text", "json", "latex", "sage", "magma"])
@pytest.mark.parametrize(
    "command", ["solve --q 9", "minfield", "superregular --q 9", "construct --q 4"]
)
def test_every_output_reads_back(cli, command, style):
    report = mdsconv.check(
        mdsconv.read_code(cli(f"{command} --n 3 --k 1 --delta 2 --format {style}").out)
    )
    assert (report.n, report.delta, report.mds) == (3, 2, True)


def test_the_three_negative_answers_differ(cli):
    answers = {
        "none": (0, "No (3,1,3) MDS code exists", "--q 3 --n 3 --k 1 --delta 3"),
        "criteria-unsatisfiable": (
            0,
            "may still exist",
            "--q 5 --n 3 --k 1 --delta 3 --method criteria",
        ),
        "unknown": (3, "Undecided", "--q 11 --n 4 --k 3 --delta 7 --timeout 0.3"),
    }
    for verdict, (status, words, flags) in answers.items():
        run, data = cli(f"solve {flags}"), json.loads(cli(f"solve {flags} --json").out)
        assert (run.status, data["verdict"], data["code"]) == (status, verdict, None)
        assert words in run.out.splitlines()[0]
    assert cli("solve --q 3 --n 3 --k 1 --delta 3 --format magma").out.startswith("// No ")


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("solve --q 6 --n 3 --k 1 --delta 3", "not a prime power"),
        ("solve --q 7 --n 3 --k 3 --delta 3", "k must be less than n"),
        ("solve --q 7 --n 3 --k 0 --delta 3", "k must be at least 1"),
        ("solve --q 7 --n 3 --k 1 --delta -1", "delta must be at least 0"),
        ("solve --q 257 --n 3 --k 1 --delta 1", "limit of 256"),
        ("solve --q 7 --n 3000000 --k 1 --delta 3000000", "coefficients"),
        ("solve --q 251 --n 4 --k 2 --delta 24 --method exact", "trellis"),
        ("solve --q 251 --n 4 --k 2 --delta 24", "trellis"),
        ("solve --q 251 --n 12 --k 4 --delta 12 --method criteria", "past the limit"),
        ("solve --q 7 --n 3 --k 2 --delta 3 --method criteria --criteria theorem", "B₂"),
        ("minfield --n 3 --k 2 --delta 60", "the first field to search"),
        ("minfield --n 3 --k 1 --delta 3 --max-q 1", "at least 2"),
        (FIRST + " --column 5", "impossible over any field"),
        (FIRST + " --reverse-column -1", "at least 0"),
        (FIRST + " --property none", "nothing is asked"),
        (FIRST + " --timeout 0", "positive"),
        (FIRST + " --jobs 0", "at least 1"),
        (FIRST + " --emit /", "cannot write"),
        (FIRST + " --certificate /dev/null", "need a folder"),
        ("solve --q seven --n 3 --k 1 --delta 3", "must be an integer"),
        ("superregular", "give the size"),
        ("superregular --size 40 --q 251", "past the limit"),
        ("superregular --size 3 --block 2", "rows x columns"),
        ("superregular --n 3 --k 2 --delta 3", "k divides"),
        ("superregular --size 3 --n 3 --k 1 --delta 1", "size 6 or more"),
        ("atlas --n 2 --k 3 --delta 1 --out /dev/null", "no cell"),
        ("atlas --n 6-2 --k 1 --delta 1 --out /dev/null", "rising range"),
    ],
)
def test_bad_input_gets_one_line(cli, command, cause):
    run = cli(command)
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


def test_help_imports_nothing_heavy():
    script = f"""
import contextlib, sys
from mdsconv.cli.main import main
for command in [[], *([name] for name in {list(COMMANDS)})]:
    with contextlib.suppress(SystemExit):
        main([*command, "--help"])
print({{"numpy", "numba", "galois", "z3", "pysat", "lark", "distributed"}} & set(sys.modules))
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.count("usage:") == len(COMMANDS) + 1
    assert output.endswith("set()\n")


@pytest.mark.parametrize("backend", ["sat", "z3"])
def test_the_seed_fixes_the_code(backend):
    codes = [mdsconv.solve(16, 3, 1, 3, seed=seed, backend=backend).code for seed in (1, 1, 2, 3)]
    assert codes[0] == codes[1]
    assert len(set(codes)) > 1


@pytest.mark.parametrize(
    ("flags", "satisfiable"),
    [
        ("--q 7 --n 3 --k 1 --delta 3", True),
        ("--q 8 --n 3 --k 1 --delta 3 --method criteria", True),
        ("--q 5 --n 3 --k 1 --delta 3 --method criteria", False),
        ("--q 3 --n 3 --k 1 --delta 3", False),
        ("--q 3 --n 3 --k 2 --delta 3 --method exact", False),
    ],
)
@pytest.mark.slow_after(2)
def test_an_emitted_formula_agrees_with_the_verdict(cli, tmp_path, flags, satisfiable):
    path = tmp_path / "formula"
    cli(f"solve {flags} --emit", path)
    assert re.search(r"^c var \d+ g1_1_2=1$", path.read_text(), re.MULTILINE)
    with Glucose4(CNF(from_file=str(path))) as solver:
        assert solver.solve() == satisfiable
    cli(f"solve {flags} --backend z3 --emit", path)
    solver = z3.Solver()
    solver.from_file(str(path))
    assert (solver.check() == z3.sat) == satisfiable


def test_a_wrong_code_is_a_loud_error(cli, monkeypatch):
    monkeypatch.setattr(Conditions, "initial", lambda self, clauses: [])
    monkeypatch.setattr(Conditions, "violated", lambda self, code: [])
    for method in ("criteria", "exact"):
        run = cli(f"{FIRST} --method {method}")
        assert (run.status, run.out) == (1, "")
        assert "CHECK FAILED: the distance code rejects" in run.err


def test_past_the_trellis_a_code_is_mds_by_the_criteria(cli, monkeypatch):
    monkeypatch.setattr(
        distance, "trellis_refusal", lambda parameters, q: "the trellis is too large"
    )
    run = cli(FIRST)
    assert run.status == 0 and "MDS by the criteria" in run.out
    run = cli("solve --q 5 --n 3 --k 1 --delta 3")
    assert run.status == 3 and "no code meets the criteria, and the trellis" in run.out


def test_a_range_is_never_called_a_minimum(cli):
    run = cli("minfield --n 3 --k 1 --delta 3 --max-q 3 --json")
    data = json.loads(run.out)
    assert (run.status, data["least_q"], data["lower_bound"], data["upper_bound"]) == (
        3,
        None,
        4,
        None,
    )


def test_a_result_is_not_a_boolean():
    for result in (mdsconv.solve(2, 2, 1, 2), mdsconv.minfield(2, 1, 1), mdsconv.superregular(2)):
        with pytest.raises(TypeError, match="verdict"):
            bool(result)


def test_every_public_name_loads():
    assert all(getattr(mdsconv, name).__doc__ for name in mdsconv.__all__)


def test_numpy_integers_are_integers():
    q, n, one = np.array([4, 3, 1])
    result = mdsconv.solve(q, n, one, one, column=one, seed=one, jobs=one)
    assert json.loads(json.dumps(result.to_json()))["q"] == 4


def test_a_field_size_may_be_a_power_everywhere(cli):
    assert solve("2^3", 2, 1, 1).q == superregular(3, q="2**3").q == 8
    assert construct(3, 1, 1, q="2^3").code.q == 8
    for command in ("solve", "construct", "superregular"):
        assert "GF(16)" in cli(f"{command} --q 2^4 --n 2 --k 1 --delta 1").out


def test_the_page_of_the_library_lists_every_public_name():
    page = (Path(__file__).parents[2] / "docs" / "api.md").read_text()
    assert [name for name in mdsconv.__all__ if not re.search(rf"`{name}[`(]", page)] == []
    for name, listed in re.findall(r"^\| `([A-Z]\w+)` \| (`.*) \|$", page, re.MULTILINE):
        kind = getattr(mdsconv, name)
        known = {*dir(kind), *getattr(kind, "__dataclass_fields__", ()), *mdsconv.__all__}
        assert set(re.findall(r"`(\w+)`", listed)) <= known, name
