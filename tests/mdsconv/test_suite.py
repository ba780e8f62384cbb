"""The graded suite: its manifest, and the status of its easy formulas."""

import json
from importlib.resources import files

import pytest
from pysat.formula import CNF
from pysat.solvers import Cadical195

from mdsconv import decode, suite

STORED = json.loads(files("mdsconv.api").joinpath("suite.json").read_text())["instances"]


def test_it_has_neighbours_of_both_kinds_and_every_grade():
    statuses = {each["name"]: each["status"] for each in STORED}
    assert len(statuses) == len(STORED) >= 40
    assert all(each["status"] != statuses[each["neighbour"]] and each["source"] for each in STORED)
    assert {each["grade"] for each in STORED} == {"easy", "medium", "hard"}


@pytest.mark.slow
def test_the_easy_formulas_have_their_size_and_status(tmp_path):
    instances = suite(tmp_path, up_to="easy")["instances"]
    assert instances == json.loads((tmp_path / "manifest.json").read_text())["instances"]
    assert len(instances) > 20
    for instance in instances:
        text = (formula := tmp_path / instance["file"]).read_text()
        assert (
            "\nc exact: " in text and "\np cnf {variables} {clauses}\n".format_map(instance) in text
        )
        with Cadical195(CNF(from_string=text)) as solver:
            assert solver.solve() == (instance["status"] == "satisfiable"), instance["name"]
            if model := solver.get_model():
                (tmp_path / "model").write_text(f"v {' '.join(map(str, model))} 0")
                assert decode(formula, tmp_path / "model").result.cross_check == "full"


def test_the_command_writes_smtlib_too(cli, tmp_path):
    run = cli("suite --backend z3 --up-to easy --out", tmp_path / "new")
    scripts = [path.read_text() for path in tmp_path.glob("new/*.smt2")]
    assert run.out.startswith(f"{len(scripts)} formulas") and len(scripts) > 20
    assert all(each.endswith("(check-sat)\n(get-model)\n") for each in scripts)
    assert "is a file" in cli("suite --out", tmp_path / "new" / "manifest.json").err
