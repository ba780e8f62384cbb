"""The verdicts in instances/verdicts.json, decided afresh, with their certificates."""

import json
from pathlib import Path

import pytest

from mdsconv import Code, check, minfield, solve, superregular, verify
from mdsconv.base.fields import prime_powers

INSTANCES = Path(__file__).parents[2] / "instances"
pytestmark = pytest.mark.usefixtures("loaded_engines")
KNOWN = json.loads((INSTANCES / "verdicts.json").read_text())


def rows(key):
    return pytest.mark.parametrize("row", KNOWN[key], ids=lambda row: str(list(row.values())))


@rows("relaxed_criteria")
@pytest.mark.parametrize("bounds", [True, False])
@pytest.mark.slow_after(4)
def test_relaxed_criteria(row, bounds):
    for backend in row["backends"]:
        result = solve(
            row["q"], *row["parameters"], method="criteria", backend=backend, bounds=bounds
        )
        assert result.verdict == row["verdict"]
        if row["verdict"] == "exists":
            assert result.free_distance == result.singleton_bound
            assert "criteria:relaxed" in result.conditions_met


@rows("least_fields")
@pytest.mark.parametrize("kind", ["any", "noncatastrophic"])
@pytest.mark.slow_after(20)
def test_least_fields(row, kind, tmp_path):
    least = minfield(*row["parameters"], noncatastrophic=kind != "any", certificate=tmp_path)
    assert least.least_q == least.lower_bound == least.upper_bound == least.code.q == row[kind]
    assert [each.q for each in least.fields] == [
        q for q, _ in zip(prime_powers(), least.fields, strict=False)
    ]
    assert [each.verdict for each in least.fields] == ["none"] * (len(least.fields) - 1) + [
        "exists"
    ]
    assert kind == "any" or least.fields[-1].catastrophic is False
    assert verify(tmp_path).conclusions == (least.statement,)


@rows("toeplitz")
@pytest.mark.slow_after(4)
def test_least_fields_of_superregular_matrices(row, tmp_path):
    found = superregular(row["size"], reverse=row["reverse"], certificate=tmp_path)
    assert (found.verdict, found.q) == ("exists", row["least_q"])
    assert len(found.first_column) == row["size"]
    assert verify(tmp_path).conclusions == (found.statement,)


@rows("mdp")
def test_least_fields_of_mdp_codes(row, tmp_path):
    least = minfield(*row["parameters"], properties="mdp", certificate=tmp_path)
    assert least.least_q == row["least_q"]
    assert check(least.code).mdp
    assert verify(tmp_path).conclusions == (least.statement,)


def test_mdp_alone_may_have_a_zero_coefficient():
    report = check(Code(3, [[[1], [1, 1], [1, 2]]]))
    assert (report.delta, report.mdp, report.mds, report.catastrophic) == (1, True, False, False)
    assert minfield(3, 1, 1, properties=["mdp", "mds"]).least_q == 4


def test_an_mdp_code_of_rank_three():
    report = check(solve(9, 5, 3, 2, properties="mdp").code)
    assert (report.mdp, report.delta) == (True, 2)


def test_example_4_in_full():
    result = solve(7, 3, 1, 3, column=2, reverse_column=1)
    assert result.free_distance == 12
    assert result.column_distances[:3] == (3, 5, 7)
    assert result.reverse_column_distances[:2] == (3, 5)


def test_example_5_in_full():
    result = solve(16, 5, 2, 4, column=1, reverse_column=1)
    assert result.free_distance == 14
    assert result.column_distances[:2] == result.reverse_column_distances[:2] == (4, 7)


def test_the_criteria_need_a_larger_field_than_mds_does():
    least = minfield(3, 1, 3, method="criteria")
    assert (least.least_q, least.criteria) == (7, "relaxed")
    assert "a smaller field may have an MDS code" in least.statement


@pytest.mark.parametrize(
    ("size", "code", "q"),
    [(None, (3, 1, 2), 9), (None, (3, 2, 2), 16), (6, (2, 1, 2), 13), (4, (2, 1, 1), 8)],
)
def test_a_reverse_superregular_matrix_gives_an_mds_code(size, code, q):
    report = check(superregular(size, q=q, code=code).code)
    assert (report.n, report.k, report.delta, report.mds) == (*code, True)


def test_a_scalar_matrix_is_cut_into_blocks_of_several_rows():
    assert check(superregular(4, q=5, code=(3, 2, 0)).code).mds


def test_certificates_of_format_1_still_verify():
    """These pin the encoding: a change to any clause or to its numbering fails here."""
    report = verify(INSTANCES / "format-1")
    statuses = {finding.path.stem: finding.status for finding in report.findings}
    assert statuses.pop("n3-k2-delta3-q3-z3") == "unchecked"
    assert set(statuses.values()) == {"verified"}
    text = "".join(path.read_text() for path in (INSTANCES / "format-1").glob("*.json"))
    for kind in (
        "messages",
        "minors",
        "factors",
        "ranks",
        "prefixes",
        "plane-arc",
        "dual-griesmer",
    ):
        assert f'"{kind}"' in text


def test_certificates_of_format_2_still_verify():
    """These pin encoding 2: a change to a tree, or to what a question needs, fails here."""
    assert verify(INSTANCES / "format-2").status == "verified"
    text = "".join(path.read_text() for path in (INSTANCES / "format-2").glob("*.json"))
    for kind in ("minors", "rows", "toeplitz", "parity-check", "residual", "linear", "complete"):
        assert f'"{kind}"' in text


def test_certificates_of_format_4_still_verify():
    """These pin encoding 4: profiles, rates and templates, with their formulas and trees."""
    assert verify(INSTANCES / "format-4").status == "verified"
    text = "".join(path.read_text() for path in (INSTANCES / "format-4").glob("*.json"))
    for kind in (
        "columns",
        "series",
        "fillings",
        "rate",
        "matrix",
        "reverse prefixes",
        "exclusions",
    ):
        assert f'"{kind}"' in text


def test_auto_returns_to_the_solver_where_the_tree_is_vast():
    result = solve(8, 8, 2, 5, method="criteria", timeout=120)
    assert result.verdict == "criteria-unsatisfiable" and "CaDiCaL" in result.evidence
