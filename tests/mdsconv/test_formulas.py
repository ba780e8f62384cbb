"""Formulas for outside solvers, and their models."""

import json
import shutil
import subprocess
from itertools import product
from pathlib import Path

import pytest
import z3
from pysat.formula import CNF
from pysat.solvers import Cadical195

from mdsconv import check, decode, solve, superregular, verify

PINNED = Path(__file__).parents[2] / "instances" / "formula-1"
CIRCULANT = "[1, ?b, ?c; ?c, 1, ?b; ?b, ?c, 1]"


def model_of(formula):
    """What a solver prints for the file."""
    if formula.suffix == ".smt2":
        printed = z3.Z3_eval_smtlib2_string((context := z3.Context()).ref(), without_model(formula))
        if printed.strip() == "sat":
            printed += z3.Z3_eval_smtlib2_string(context.ref(), "(get-model)")
    else:
        with Cadical195(CNF(from_file=str(formula))) as solver:
            found = solver.solve() and " ".join(map(str, solver.get_model()))
        printed = f"s SATISFIABLE\nv {found} 0\n" if found is not False else "s UNSATISFIABLE\n"
    (path := formula.with_suffix(".out")).write_text(printed)
    return path


def without_model(formula):
    script, asked, rest = formula.read_text().rpartition("(get-model)")
    assert asked and not rest.strip()
    return script


def emitted(cli, tmp_path, words, *more, backend="sat"):
    path = tmp_path / ("f.smt2" if backend == "z3" else "f.cnf")
    run = cli(words, *more, "--backend", backend, "--no-solve", "--emit", path)
    assert (run.status, run.err) == (0, "") and str(path) in run.out
    return path


QUESTIONS = [
    ("solve --q 9 --n 2 --k 1 --delta 2 --property mdp",),
    ("solve --q 8 --n 3 --k 1 --delta 3 --method criteria",),
    ("solve --q 11 --n 3 --k 2 --delta 2 --complete 0",),
    ("solve --q 4 --property none --profile 2,3,4 --template", "[1 + ?b*z, ?c + ?b*z]"),
    ("superregular --size 4 --q 8",),
    ("superregular --q 9 --template", CIRCULANT),
]


@pytest.mark.parametrize("backend", ["sat", "z3"])
@pytest.mark.parametrize("asked", QUESTIONS, ids=lambda asked: asked[0])
@pytest.mark.slow_after(5)
def test_the_model_of_an_exact_formula_is_an_answer(cli, tmp_path, asked, backend):
    formula = emitted(cli, tmp_path, *asked, backend=backend)
    assert " exact: " in formula.read_text()[:500]
    run = cli("decode --json --certificate", tmp_path / "evidence", formula, model_of(formula))
    result = json.loads(run.out)
    assert (run.status, result["verdict"], result["cross_check"]) == (0, "exists", "full")
    assert bool(result["code"]) != bool(result["matrix"]) == asked[0].startswith("super")
    assert verify(tmp_path / "evidence").status == "verified"


@pytest.mark.slow
def test_a_formula_that_says_it_is_exact_has_the_verdict(tmp_path):
    goals = [{"distance": d, "noncatastrophic": b} for d, b in product((3, 4, 5, 6, 7), (0, 1))]
    goals += [{"properties": "none", "reverse_profile": p} for p in ("2,2,4", "2,3,3,4", "2,3,4,4")]
    verdicts = []
    for cell, asked in product([(2, 2, 1, 2), (2, 2, 1, 3), (3, 2, 1, 2), (2, 3, 2, 2)], goals):
        if cell[2] == 1 or "distance" in asked:
            written = solve(*cell, **asked, emit=tmp_path / "f.cnf", solve=False)
            assert written.verdict == "unknown"
            if all('"is_exact": true' in each.read_text() for each in written.formulas):
                models = [model_of(each).read_text() for each in written.formulas]
                verdicts.append("exists" if any("UNSAT" not in m for m in models) else "none")
                assert verdicts[-1] == solve(*cell, **asked).verdict, (cell, asked)
    assert min(map(verdicts.count, ("exists", "none"))) > 10


def test_the_model_of_a_relaxation_may_fail_a_demand(cli, tmp_path):
    formula = emitted(cli, tmp_path, "solve --q 2 --n 2 --k 1 --delta 14 --distance 16")
    assert " relaxation: of messages" in formula.read_text()[:500]
    run = cli("decode --json", formula, model_of(formula))
    result = json.loads(run.out)
    assert (run.status, result["code"], result["verdict"]) == (1, None, "unknown")
    assert "its free distance is" in result["failure"] and "relaxation" in result["statement"]


@pytest.mark.slow
def test_a_hard_formula_is_written_although_the_time_runs_out(cli, tmp_path):
    words = "solve --q 19 --n 3 --k 1 --delta 3 --property mdp --timeout 6 --emit"
    assert cli(words, tmp_path / "h.cnf").status == 3
    assert len(CNF(from_file=str(tmp_path / "h.cnf")).clauses) > 10_000


@pytest.mark.parametrize("model", sorted(PINNED.glob("*.out")), ids=lambda path: path.name)
def test_stored_output_of_real_solvers(model):
    (formula,) = (
        each for each in PINNED.glob(f"{model.stem.split('.')[0]}.*") if each.suffix != ".out"
    )
    found = decode(formula, model)
    assert found.verdict == "exists" and (found.matrix or check(found.code).mdp)


@pytest.mark.parametrize("solver", ["kissat", "cadical", "z3"])
def test_output_of_an_installed_solver(cli, tmp_path, solver):
    if shutil.which(solver) is None:
        pytest.skip(f"{solver} is not installed")
    formula = emitted(cli, tmp_path, *QUESTIONS[0], backend="z3" if solver == "z3" else "sat")
    printed = subprocess.run([solver, formula], capture_output=True, check=False).stdout
    (tmp_path / "model").write_bytes(printed)
    assert check(decode(formula, tmp_path / "model").code).mdp


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        ("s UNSATISFIABLE\n", "says that the formula is unsatisfiable"),
        ("s UNKNOWN\n", "did not decide"),
        ("", "no line of literals"),
        ("s SATISFIABLE\nv 1 -1 0\n", "both true and false"),
        ("s SATISFIABLE\nv -1 -2 0\n", "0 values"),
        ("SAT\n1 2 3 4 5 6 7 8 0\n", "values: is it of another formula"),
    ],
)
def test_what_is_no_model_is_refused(cli, tmp_path, model, cause):
    formula = emitted(cli, tmp_path, "superregular --size 4 --q 5")
    (tmp_path / "model").write_text(model)
    run = cli("decode", formula, tmp_path / "model")
    assert run.status == 2 and cause in run.err


@pytest.mark.parametrize(
    ("old", "new", "status"),
    [
        ('"size": 4', '"size": 4, "unless": 1', 2),
        ('"format_version": 1', '"format_version": 9', 2),
        ('c {"format"', 'c "format"', 2),
        ("g2_1_1=2\n", "g2_1_1=9\n", 2),
        ('"reverse": false', '"reverse": true', 1),
    ],
)
def test_neither_the_header_nor_the_clauses_are_trusted(cli, tmp_path, old, new, status):
    superregular(4, q=5, emit=(formula := tmp_path / "f.cnf"), solve=False)
    model, text = model_of(formula), formula.read_text()
    value = decode(formula, model).matrix[2][0]
    old = old.replace("=2", f"={value}")
    assert old in text
    formula.write_text(text.replace(old, new))
    assert cli("decode", formula, model).status == status


def test_no_solve_needs_a_file_and_a_formula_a_field(cli, tmp_path):
    assert "needs --emit" in cli("solve --q 3 --n 2 --k 1 --delta 1 --no-solve").err
    assert "give q too" in cli("superregular --size 3 --emit", tmp_path / "f").err
