"""Building the tables, what one cell says about another, and looking a code up."""

import json
from itertools import product

import pytest

from mdsconv import check, read_code, solve, verify
from mdsconv.atlas.building import Builder
from mdsconv.atlas.entries import read_index
from mdsconv.atlas.goals import Goal
from mdsconv.atlas.kinds import TABLES, home
from mdsconv.atlas.summary import reed_solomon_field
from mdsconv.base.parameters import Parameters
from mdsconv.cli.main import main
from mdsconv.constructions import construction_fields
from mdsconv.model.asking import code_question, question_to_json, toeplitz_question

SMALL = "atlas --n 3-4 --k 1-2 --delta 1-3 --criteria-budget 0 --backend sat --out"


def entries(folder):
    return list(read_index(folder / "index.json")[1].values())


def cell(folder, *keys):
    return next(each for each in entries(folder) if (each["n"], each["k"], each["delta"]) == keys)


def test_a_later_run_only_tightens(cli, tmp_path):
    assert cli(SMALL, tmp_path, "--largest-proof", 0).status == 3
    before = cell(tmp_path, 3, 2, 3)
    assert (before["least_q"], before["lower_bound"], before["upper_bound"]) == (None, 3, 4)
    assert before["proofs_too_large"] == [
        "mdsconv solve --q 3 --n 3 --k 2 --delta 3 --certificate proofs"
    ]
    assert (tmp_path / "atlas.md").read_text().count("too large to store") == 1
    assert verify(tmp_path).status == "verified"
    assert cli("atlas --n 3 --k 2 --delta 3 --criteria-budget 0 --out", tmp_path).status == 0
    after = cell(tmp_path, 3, 2, 3)
    assert (after["least_q"], after["code"], after["proofs_too_large"]) == (4, before["code"], [])
    assert len(entries(tmp_path)) == 12
    assert cli(SMALL, tmp_path).status == 0
    stored = (tmp_path / "index.json").read_text()
    cli(SMALL, tmp_path, "--budget", 0)
    assert (tmp_path / "index.json").read_text() == stored
    assert [cell(tmp_path, 4, 1, 1)[f"least_q{s}"] for s in ("", "_noncatastrophic")] == [2, 3]
    assert verify(tmp_path / "index.json").status == "verified"


@pytest.mark.parametrize("flag", ["", "--no-concatenation"])
def test_concatenation_changes_no_entry(cli, tmp_path, flag):
    cli(f"atlas --n 2-5 --k 1 --delta 2-3 --criteria-budget 0 --backend sat {flag} --out", tmp_path)
    assert [each["least_q"] for each in entries(tmp_path)] == [3, 4] * 4
    columns = cell(tmp_path, 4, 1, 3)["code"]["generator"][0]
    assert flag or columns[:2] == columns[2:]


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")
    for flags in (
        "columns --n 2-4 --k 1-2 --delta 1",
        "columns --n 2 --k 1 --delta 2",
        "columns --n 4 --k 2 --delta 2 --column 1",
        "tradeoff --n 2-3 --k 1-2 --delta 1",
        "tradeoff --n 2 --k 1 --delta 2",
        "complete --n 2 --k 1 --delta 1",
    ):
        assert (
            main([*f"atlas --backend sat --no-resume --table {flags} --out".split(), str(folder)])
            == 0
        )
    return folder


@pytest.mark.slow
def test_what_is_derived_agrees_with_a_search_of_its_own(tables):
    derived = 0
    for table in ("tradeoff", "complete"):
        for goal, entry in read_index(tables / table / "index.json")[1].items():
            asked = question_to_json(goal.question(2))
            goals = {key: asked.get(key) for key in ("properties", "column", "complete")}
            for line in (line for line in entry["fields"] if line["scope"] != goal.name):
                keys = entry["n"], entry["k"], entry["delta"]
                result = solve(line["q"], *keys, **goals, backend="sat", systematic=False)
                assert result.verdict == line["verdict"], (goal, line)
                derived += 1
    assert derived > 20


def test_a_refutation_is_stored_once(tables):
    assert verify(tables).status == "verified"
    row = [each for each in entries(tables / "columns") if each["block_columns"] == 1]
    assert [each["least_q"] for each in row] == [2, 2, 3, 5, 7]
    assert [each["least_q_characteristic_2"] for each in row] == [2, 2, 4, 8, 8]
    assert [path.name for path in tables.glob("columns/1x1/*-q4.json")] == [
        "toeplitz3-1x1-q4.json",
        "toeplitz4-1x1-q4.json",
    ]


def test_a_row_of_columns_ends_at_its_first_cell_with_no_code(cli, tmp_path):
    assert cli("atlas --table columns --n 2 --k 1 --delta 9 --budget 0 --out", tmp_path).status == 3
    assert [each["column"] for each in entries(tmp_path / "columns")] == [0]


def test_a_wide_range_is_halved(cli, tmp_path, monkeypatch):
    def stalled(builder, goal, fields, *rest, sweep=Builder._sweep):
        return len(fields) == 1 and sweep(builder, goal, fields, *rest)

    monkeypatch.setattr(Builder, "_sweep", stalled)
    monkeypatch.setattr("mdsconv.atlas.goals._SIZES", (2, 3, 4, 5, 7, 8, 9, 11, 13, 17))
    cli("atlas --table columns --n 2 --k 1 --delta 2 --column 3 --backend sat --out", tmp_path)
    assert entries(tmp_path / "columns")[0]["upper_bound"] == 5
    # GF(8) was tried first, and had a matrix too.
    assert not list(tmp_path.glob("columns/1x1/*-q8.json"))


def test_only_the_chosen_fields_are_searched_and_a_gap_leaves_the_cell_open(cli, tmp_path):
    def bounds(*fields):
        words = "atlas --table columns --n 2 --k 1 --delta 2 --column 4 --backend sat --out"
        status = cli(words, tmp_path, *fields).status
        entry = entries(tmp_path / "columns")[0]
        return status, entry["lower_bound"], entry["upper_bound"]

    assert bounds("--q", "9-12") == (3, 2, 9)
    assert bounds("--q", "4-7") == (3, 2, 7)
    assert {path.stem[-1] for path in tmp_path.glob("columns/1x1/*.json")} == set("4579")
    assert verify(tmp_path).status == "verified"
    assert bounds() == (0, 7, 7)


def test_a_failure_of_the_machine_is_named(cli, tmp_path, monkeypatch):
    def run(task):
        raise MemoryError

    monkeypatch.setattr("mdsconv.search.tasks.Task.run", run)
    monkeypatch.setattr("mdsconv.atlas.goals._SIZES", (2, 3, 4))
    with pytest.warns(UserWarning, match=r"\(2,1,2\) MDS code, GF\(3\): .* memory") as caught:
        words = "atlas --n 2 --k 1 --delta 2 --backend sat --criteria-budget 0 --out"
        assert cli(words, tmp_path).status == 3
    assert len(caught) == 1


def test_the_column_table_refutes_the_criteria_and_no_code(cli, tmp_path):
    cli("atlas --table columns --n 3 --k 1 --delta 2 --column 2 --backend sat --out", tmp_path)
    cli("atlas --n 3 --k 1 --delta 2-3 --budget 0 --criteria-budget 0 --out", tmp_path)
    # The criteria of (3,1,3) contain G_2^c, which needs GF(7); those of (3,1,2) need only GF(4).
    assert [each["lower_bound_criteria"] for each in entries(tmp_path)] == [2, 7]
    assert [each["lower_bound"] for each in entries(tmp_path)] == [2, 2]
    lines = cell(tmp_path, 3, 1, 3)["fields"]
    assert {(x["scope"], x["verdict"]) for x in lines} == {("criteria", "criteria-unsatisfiable")}
    assert verify(tmp_path).status == "verified"


def test_each_goal_has_one_question_and_one_home():
    for table, code in product(TABLES.values(), (Parameters(4, 2, 2), Parameters(5, 3, 2))):
        for goal in table.goals(code):
            assert Goal.of(goal.question(7)) == goal == table.goal(table.keys(goal))
            assert home(goal).name in (table.name, "mds")
    code = Parameters(3, 1, 2)
    for question in (
        toeplitz_question(7, 3, reverse=True),
        code_question(7, code, ("mds", "mdp")),
        code_question(7, code, ("reverse-mdp",)),
        code_question(7, code, reverse_column=1),
        code_question(7, code, criteria="theorem"),
    ):
        assert Goal.of(question) is None


@pytest.mark.parametrize(
    ("code", "same"), [(Parameters(3, 1, 2), True), (Parameters(3, 1, 3), False)]
)
def test_strongly_mds_gives_optimal_columns_only_if_m_is_l(code, same):
    *_, columns, strongly = TABLES["tradeoff"].goals(code)
    assert strongly.implies(columns) == columns.implies(strongly) == same
    assert strongly.implies(Goal((1, 2), column=1)) == same
    assert strongly.implies(Goal.for_code(code, mds=True))


def test_the_reed_solomon_field_is_that_of_the_construction():
    for n, k, delta in product(range(2, 9), range(1, 5), range(9)):
        if k < n:
            code = Parameters(n, k, delta)
            assert reed_solomon_field(code) == construction_fields(code)["reed-solomon"]


@pytest.mark.parametrize(
    ("flags", "least", "holds"),
    [
        ("--n 2 --k 1 --delta 2", 3, "mds"),
        ("--n 2 --k 1 --delta 2 --property mdp", 7, "mdp"),
        ("--n 2 --k 1 --delta 2 --property mdp --characteristic-2", 8, "mdp"),
        ("--n 4 --k 3 --delta 1 --property mdp --noncatastrophic", 4, "mdp"),
        ("--n 2 --k 1 --delta 3 --property none --column 3", 5, "delay_free"),
        ("--n 2 --k 1 --delta 2 --column 3", 5, "mds"),
        ("--n 2 --k 1 --delta 2 --property strongly-mds", 7, "strongly_mds"),
        ("--n 2 --k 1 --delta 1 --property complete-mdp", 3, "mdp"),
    ],
)
def test_lookup_gives_the_field_and_a_code(cli, tables, flags, least, holds):
    run = cli(f"lookup {flags} --json --atlas", tables)
    data = json.loads(run.out)
    assert (run.status, data["least_q"], data["code"]["q"]) == (0, least, least)
    report = check(read_code(run.out)).to_json()
    assert (
        report[holds] and f"--n {report['n']} --k {report['k']} --delta {report['delta']}" in flags
    )


@pytest.mark.parametrize("style", ["text", "json", "latex", "sage", "magma"])
def test_lookup_prints_every_format(cli, tables, style):
    words = f"lookup --n 3 --k 1 --delta 1 --column 1 --format {style}"
    assert check(read_code(cli(words, "--atlas", tables).out)).mds
    with_h = cli(words, "--parity-check", "--atlas", tables).out
    assert any(sign in with_h for sign in ("H(z) =", "H =", "H :=", '"parity_check"'))


def test_lookup_beyond_the_table_gives_a_lower_bound(cli, tables):
    run = cli("lookup --n 40 --k 1 --delta 9 --property mdp --atlas", tables)
    assert run.status == 3 and "not settled: q ≥ 7" in run.out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("lookup --n 2 --k 1 --delta 1 --atlas", "holds no atlas"),
        ("atlas --out", "holds no atlas"),
        ("atlas --n 2 --out", "all of --n"),
        ("atlas --pack no/such/folder --out", "cannot write"),
        ("atlas --n 2 --k 1 --delta 1 --column 1 --out", "--table"),
        ("atlas --table complete --n 3 --k 1 --delta 1 --out", "no cell"),
        ("atlas --table tradeoff --n 2-9 --k 1 --delta 1-200 --out", "10,000 cells"),
    ],
)
def test_bad_requests_are_refused(cli, tmp_path, words, cause):
    run = cli(words, tmp_path)
    assert run.status == 2 and cause in run.err


def test_lookup_refuses_what_no_table_holds(cli, tables):
    run = cli("lookup --n 2 --k 1 --delta 1 --property reverse-mdp --atlas", tables)
    assert run.status == 2 and "no table" in run.err
