"""Column goals through the systematic form, and complete MDP through the parity-check matrix."""

import json
from itertools import product

import pytest

from mdsconv import Code, InputError, LimitError, check, distance, minfield, solve, verify
from mdsconv.base.parameters import Parameters
from mdsconv.criteria import evaluate_family
from mdsconv.distance.complete import is_complete
from mdsconv.model.asking import code_question
from mdsconv.model.relaxations import arc_shapes, column_shape

pytestmark = pytest.mark.usefixtures("loaded_engines")
ENGINES = ("sat", "z3", "enumerate")


@pytest.mark.parametrize(
    ("k", "n", "column", "least"),
    [(1, 2, 6, 17), (1, 3, 3, 11), (2, 3, 3, 11), (1, 4, 2, 8), (2, 4, 1, 7), (3, 5, 1, 9)],
)
@pytest.mark.slow_after(2)
def test_the_least_field_of_a_column_goal_does_not_depend_on_the_degree(
    k, n, column, least, tmp_path
):
    first = next(d for d in range(99) if Parameters(n, k, d).last_optimal_column >= column)
    for delta, goal in ((first, "column"), (first + 1, "reverse_column")):
        found = minfield(n, k, delta, properties=[], **{goal: column}, certificate=tmp_path)
        assert found.least_q == least
        assert distance.structure(found.code).delta == delta
    assert verify(tmp_path).status == "verified"


@pytest.mark.parametrize(
    "cell",
    [(4, 2, 1, 2), (7, 2, 1, 2), (4, 3, 2, 2), (8, 3, 2, 1), (9, 4, 2, 1), (3, 4, 2, 1)],
    ids=str,
)
@pytest.mark.parametrize("noncatastrophic", [False, True])
@pytest.mark.slow_after(3)
def test_the_systematic_form_changes_no_verdict(cell, noncatastrophic):
    verdicts = {
        solve(
            *cell,
            properties="mdp",
            noncatastrophic=noncatastrophic,
            backend=backend,
            systematic=on,
            bounds=False,
        ).verdict
        for backend, on in product(ENGINES, (True, False))
    }
    assert len(verdicts) == 1 and "unknown" not in verdicts


def test_a_code_of_the_criteria_has_the_matrices_that_are_said_to_be_needed():
    for cell, family in product(
        [(16, 3, 1, 3), (16, 5, 2, 3), (13, 3, 2, 2)], ("relaxed", "theorem")
    ):
        question = code_question(cell[0], Parameters(*cell[1:]), criteria=family)
        code = solve(251, *cell[1:], method="criteria", criteria=family, systematic=False).code
        last = column_shape(question).size - 1
        assert last >= 0
        assert any(distance.optimal_column(each, last) for each in (code, distance.reverse(code)))
    assert column_shape(code_question(7, Parameters(3, 1, 6), criteria="relaxed")) == (5, 1, 2)
    assert list(arc_shapes(code_question(8, Parameters(5, 4, 4)))) == [(1, 4, 6)]


def test_a_missing_arc_refutes_an_mds_code(tmp_path):
    result = solve(8, 5, 4, 4, certificate=tmp_path)
    assert result.verdict == "none" and "4 × 6" in result.evidence
    assert verify(tmp_path).status == "verified"


def test_a_question_past_the_limits_is_refuted_only_if_that_is_cheap():
    assert solve(13, 2, 1, 9, properties="reverse-mdp", bounds=False).verdict == "none"
    with pytest.raises(LimitError):
        solve(251, 2, 1, 9, properties="reverse-mdp")


def complete_exists(q, n, k, delta, index):
    """Over every generator with one row, or every one whose dual has one."""
    for entries in product(product(range(q), repeat=delta + 1), repeat=n):
        if entries[0][0] == 1 and any(entry[-1] for entry in entries):
            code = Code(q, [entries])
            if k > 1:
                code = distance.duality.parity_check(code)
            if distance.structure(code).delta == delta and is_complete(code, index):
                return True
    return False


@pytest.mark.parametrize(
    "cell",
    [
        (2, 2, 1, 1),
        (3, 2, 1, 1),
        (4, 2, 1, 1),
        (3, 2, 1, 2),
        (4, 2, 1, 2),
        (4, 3, 2, 1),
        (2, 3, 1, 2),
    ],
    ids=str,
)
@pytest.mark.slow_after(2)
def test_complete_verdicts_equal_brute_force(cell, tmp_path):
    for index in range(min(Parameters(*cell[1:]).last_optimal_column, 2) + 1):
        expected = "exists" if complete_exists(*cell, index) else "none"
        for backend, shortcuts in product(ENGINES, (True, False)):
            switches = dict.fromkeys(("normal_form", "bounds", "systematic"), shortcuts)
            folder = None if backend == "z3" else tmp_path / f"{backend}{shortcuts}"
            result = solve(*cell, complete=index, backend=backend, certificate=folder, **switches)
            assert result.verdict == expected, (index, backend, shortcuts)
    assert verify(tmp_path).status == "verified"


def test_complete_mdp_fields_of_almeida_and_lieb(tmp_path):
    least = minfield(2, 1, 2, properties="complete-mdp", certificate=tmp_path)
    assert least.least_q == 13 and "complete-mdp" in least.fields[-1].conditions_met
    assert verify(tmp_path).conclusions == (least.statement,)
    verdicts = [solve(q, 2, 1, 2, properties="complete-mdp").verdict for q in (8, 16)]
    assert verdicts == ["none", "exists"]


def test_complete_mdp_beside_other_goals(tmp_path):
    goals = {"complete": 0, "properties": "mdp", "systematic": False, "bounds": False}
    least = minfield(2, 1, 2, **goals, certificate=tmp_path)
    assert least.least_q == 7 and check(least.code).mdp and is_complete(least.code, 0)
    assert verify(tmp_path).status == "verified"
    with pytest.raises(InputError, match="needs the back end enumerate"):
        solve(7, 2, 1, 2, **goals, backend="sat")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--n 3 --k 1 --delta 3 --complete 1", "divide δ"),
        ("--n 2 --k 1 --delta 1 --complete 3", "past L"),
    ],
)
def test_an_undefined_complete_goal_is_refused(cli, flags, cause):
    run = cli(f"solve --q 7 {flags}")
    assert run.status == 2 and cause in run.err


def test_results_print_a_parity_check_matrix(cli):
    first = "solve --q 2^3 --n 3 --k 1 --delta 2 --parity-check"
    assert "H(z)" in cli(first).out and '"parity_check": [[[' in cli(f"{first} --json").out


def test_the_criteria_are_never_decided_on_a_parity_check_matrix(tmp_path):
    """One generator of this complete code meets them, and the one computed from H does not."""
    code = Code(5, [[[4, 4], [1, 2], [2, 4]], [[1], [2], [2]]])
    assert is_complete(code, 1) and evaluate_family(code, "relaxed").holds
    with pytest.raises(InputError, match="cannot be asked together"):
        solve(5, 3, 2, 1, method="criteria", complete=1)
    path = solve(2, 3, 2, 1, complete=1, backend="enumerate", certificate=tmp_path).certificate
    changes = {"claim": "criteria-unsatisfiable", "criteria": "relaxed"}
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))
    assert "cannot be asked together" in verify(path).findings[0].detail


def test_an_emitted_formula_is_the_code_s_own(cli, tmp_path):
    path = tmp_path / "formula"
    for q in (5, 7):
        assert cli(f"solve --q {q} --n 2 --k 1 --delta 2 --property mdp --emit", path).status == 0
        assert path.read_text().startswith("c mdsconv: a delay-free (2,1,2) MDP code")
    for flags in ("--backend enumerate", "--property mds --complete 0"):
        run = cli(f"solve --q 5 --n 2 --k 1 --delta 1 {flags} --emit", path)
        assert run.status == 2 and "emit needs a solver" in run.err
