"""Templates: known cases, random ones against brute force, and their certificates."""

import json
from itertools import combinations, permutations, product
from pathlib import Path
from random import Random

import numpy as np
import pytest
import support

from mdsconv import CheckError, Code, best, check, lookup, minfield, solve, superregular, verify
from mdsconv.base.fields import prime_powers
from mdsconv.certificates.plain.templates import check_filling
from mdsconv.model.constraints.complete import Complete
from mdsconv.model.templates.form import TemplateForm
from mdsconv.templates.reading import read_template

pytestmark = pytest.mark.usefixtures("loaded_engines")
INSTANCES = Path(__file__).parents[3] / "instances"
CODES = json.loads((INSTANCES / "code_templates.json").read_text())
MATRICES = json.loads((INSTANCES / "matrix_templates.json").read_text())
BACKENDS = pytest.mark.parametrize(
    "backend", ["sat", pytest.param("z3", marks=pytest.mark.slow), "enumerate"]
)
PALINDROMIC = "[1 + ?b*z + z^2, ?c + ?d*z + ?c*z^2]"


def verdict(count):
    return "exists" if count else "none"


def known(cases, every):
    """Each case on each back end. The quick tests have a part of them, and none on Z3."""
    return pytest.mark.parametrize(
        ("case", "backend"),
        [
            pytest.param(
                case,
                backend,
                id=f"{case['name']}-{backend}",
                marks=[pytest.mark.slow] * bool(backend == "z3" or (place + shift) % every),
            )
            for place, case in enumerate(cases)
            for shift, backend in enumerate(("sat", "enumerate", "z3"))
        ],
    )


@known(CODES, every=3)
def test_known_code_templates(cli, case, backend):
    for basic in (False, True):
        flags = f"--q {case['q']} --backend {backend} --json {'--noncatastrophic' * basic}"
        run = cli(f"solve {flags} --template", case["template"], *case["flags"])
        expected = verdict(case["noncatastrophic_fillings" if basic else "fillings"])
        assert json.loads(run.out)["verdict"] == expected, (case, basic)


@known(MATRICES, every=5)
def test_known_matrix_templates(case, backend):
    asked = {"template": case["template"], "minors": case["flags"][-1] if case["flags"] else "all"}
    sizes = [q for q, _ in zip(prime_powers(), range(10), strict=False) if q <= case["last_q"]]
    found = [q for q in sizes if superregular(q=q, **asked, backend=backend).verdict == "exists"]
    assert found == case["fields"]


def drawn_template(q, degrees, n, random):
    """Each coefficient is a constant, or a multiple of one of three unknowns."""
    while True:
        rows = [
            [
                [(random.randrange(q), random.choice("bcd  ")) for _ in range(top + 1)]
                for _ in range(n)
            ]
            for top in degrees
        ]
        used = {name for row in rows for entry in row for factor, name in entry if factor}
        if used >= set("bcd") and all(any(entry[-1][0] for entry in row) for row in rows):
            return rows


def as_lists(rows):
    return [
        [[c if name == " " or not c else f"{c}*?{name}" for c, name in e] for e in r] for r in rows
    ]


def filled(q, rows, values):
    """As an array [row, power, column]."""
    multiply, top = support.tables(q)[1], max(len(row[0]) for row in rows)
    matrix = np.zeros((len(rows), top, len(rows[0])), np.uint8)
    for r, c in product(range(len(rows)), range(len(rows[0]))):
        for power, (factor, name) in enumerate(rows[r][c]):
            matrix[r, power, c] = multiply[factor, values.get(name, 1)]
    return matrix


def fillings(q):
    return [dict(zip("bcd", each, strict=True)) for each in product(range(q), repeat=3)]


@pytest.mark.parametrize("q", [3, *(pytest.param(q, marks=pytest.mark.slow) for q in (4, 8, 9))])
def test_random_code_templates_equal_brute_force(q, tmp_path):
    random, verdicts, (add, multiply) = Random(q), [], support.tables(q)
    for trial, (degrees, n, least) in enumerate(2 * [((1,), 3, 6), ((0, 1), 3, 3), ((1,), 2, 4)]):
        rows, entries = drawn_template(q, degrees, n, random), random.sample(range(q), q * 2 // 3)
        least -= trial // 3
        allowed = [
            v
            for v in fillings(q)
            if set(v.values()) <= set(entries) and multiply[v["b"], v["c"]] != add[v["d"], 1]
        ]
        matrices = np.stack([filled(q, rows, each) for each in allowed])
        for _ in range(2):
            matrices = support.reversed_rows(support.with_weight(q, matrices, 1, 1, 1), degrees)
        good = [each for each in matrices if support.free_distance(q, each) >= least]
        verdicts.append(verdict(len(good)))
        asked = {"template": as_lists(rows), "entries": entries, "where": "?b*?c != ?d + 1"}
        for backend in ("sat", "z3", "enumerate"):
            folder = None if backend == "z3" else tmp_path / backend
            found = solve(q, **asked, distance=least, backend=backend, certificate=folder)
            assert found.verdict == verdicts[-1], (asked, backend)
            if found.code:
                assert found.values in allowed
                assert (found.code.to_numpy().swapaxes(0, 1) == filled(q, rows, found.values)).all()
    assert set(verdicts) == {"exists", "none"} and verify(tmp_path).status == "verified"


def has_zero_minor(q, matrix, pattern, full):
    add, multiply = support.tables(q)
    negative, (height, width) = add.argmin(axis=1), matrix.shape
    for size in range(min(height, width) if full else 1, min(height, width) + 1):
        for rows, columns in product(*(combinations(range(x), size) for x in (height, width))):
            total, has_term = 0, False
            for order in permutations(columns):
                term = 1
                for cell in zip(rows, order, strict=True):
                    term = multiply[term, matrix[cell]]
                is_odd = sum(a > b for a, b in combinations(order, 2)) % 2
                total = add[total, negative[term] if is_odd else term]
                has_term |= bool(pattern[rows, order].all())
            if has_term and not total:
                return True
    return False


@pytest.mark.parametrize("q", [4, *(pytest.param(q, marks=pytest.mark.slow) for q in (8, 9))])
def test_random_matrix_templates_equal_brute_force(q, tmp_path):
    random, verdicts = Random(q), []
    for (height, width), full in product([(3, 3), (4, 3), (3, 5), (2, 5)], (False, True)):
        rows, entries = drawn_template(q, (0,) * height, width, random), range(0, q, q // 4)
        pattern = filled(q, rows, {})[:, 0]
        allowed = [each for each in fillings(q) if set(each.values()) <= set(entries)]
        matrices = (filled(q, rows, each)[:, 0] for each in allowed)
        verdicts.append(verdict(any(not has_zero_minor(q, m, pattern, full) for m in matrices)))
        asked = {
            "template": as_lists(rows),
            "entries": entries,
            "minors": "full" if full else "all",
        }
        for backend in ("sat", "z3", "enumerate"):
            folder = None if backend == "z3" else tmp_path / backend
            found = superregular(q=q, **asked, backend=backend, certificate=folder)
            assert found.verdict == verdicts[-1], (asked, backend)
            assert not found.matrix or not has_zero_minor(q, np.array(found.matrix), pattern, full)
    assert set(verdicts) == {"exists", "none"} and verify(tmp_path).status == "verified"


@BACKENDS
@pytest.mark.parametrize(
    "goals",
    [
        {"properties": "mdp"},
        {"properties": "strongly-mds"},
        {"properties": "reverse-mdp"},
        {"properties": "complete-mdp"},
        {"complete": 1},
        {"method": "criteria"},
        {"column": 1, "reverse_profile": "2,3"},
    ],
    ids=str,
)
@pytest.mark.slow_after(4)
def test_a_free_template_has_the_verdicts_of_its_parameters(goals, backend, tmp_path):
    for q in (2, 3):
        folder = None if backend == "z3" else tmp_path
        found = solve(
            q, template="[1 + ?*z, ? + ?*z]", **goals, backend=backend, certificate=folder
        )
        assert found.verdict == solve(q, 2, 1, 1, **goals).verdict
    assert backend == "z3" or verify(tmp_path).status == "verified"


def test_a_filling_is_excluded_only_if_the_plain_checker_agrees(monkeypatch):
    monkeypatch.setattr(Complete, "holds", lambda *_: False)
    with pytest.raises(CheckError, match="is excluded, but it is a"):
        solve(3, template="[1 + z, 1 + ?*z]", complete=1, backend="sat")


def test_a_none_is_about_the_template_and_refutes_no_cell(cli, tmp_path):
    cli("atlas --n 2 --k 1 --delta 2 --out", tmp_path)
    folder = tmp_path / "n2-k1-delta2"
    refuted = [solve(q, template="[1 + z^2, 1 + ?*z + ?*z^2]", certificate=folder) for q in (3, 4)]
    for result in refuted:
        assert result.verdict == "none" and result.statement.startswith(
            "No filling of the template"
        )
        assert "No (2,1,2)" not in result.statement
    assert verify(tmp_path).status == "verified"
    assert cli("atlas --out", tmp_path).status == 0 and lookup(2, 1, 2, atlas=tmp_path).least_q == 3


def narrowed(data):
    """A wider template, whose text agrees, but which the proof is not about."""
    data["template"].update(entries=None, text=data["template"]["text"].partition(" (")[0])


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data.pop("template"),
        narrowed,
        lambda data: data["template"].update(text="[1 + ?*z + ?*z^2, 1 + ?*z + ?*z^2]"),
        lambda data: data["template"].update(only_on_tuesdays=True),
        lambda data: data["template"].update(names=["<b>", "c", "d"]),
        lambda data: data["template"].update(rows=[[[[[1, [7]]]]]]),
        lambda data: data["template"].update(field=5),
        lambda data: data.update(format_version=3),
    ],
)
@pytest.mark.parametrize("backend", ["sat", "enumerate"])
def test_an_altered_refutation_fails(change, backend, tmp_path):
    asked = {"template": PALINDROMIC, "entries": "0, 1", "backend": backend}
    path = solve(4, **asked, certificate=tmp_path).certificate
    assert verify(path).status == "verified"
    change(data := json.loads(path.read_text()))
    path.write_text(json.dumps(data))
    assert verify(path).status == "failed"


@pytest.mark.parametrize(
    ("conditions", "matrix", "cause"),
    [
        ({}, [[[1, 2, 1], [1, 1, 2]]], "no filling"),
        ({}, [[[1, 2, 1, 1], [1, 1, 1]]], "no filling"),
        ({}, [[[1, 2, 1], [1, 1, 1], [1]]], "shape"),
        ({"entries": "1, -1"}, [[[1, 2, 1], [1, 4, 1]]], "not among the entries"),
        ({"where": "?b == ?d^2"}, [[[1, 2, 1], [1, 4, 1]]], "break a condition"),
        ({"where": "?d != ?b^2"}, [[[1, 2, 1], [1, 4, 1]]], "break a condition"),
        ({"nonzero_minors": "[?c, ?b, 0; ?b, ?d, 1]"}, [[[1, 2, 1], [1, 4, 1]]], "minor"),
    ],
)
def test_the_plain_checker_refuses_what_is_no_filling(conditions, matrix, cause):
    template = read_template(PALINDROMIC, 5, **conditions)
    with pytest.raises(CheckError, match=cause):
        check_filling(template, Code(5, matrix))


def test_a_formula_that_leaves_the_template_ends_in_an_error(monkeypatch):
    monkeypatch.setattr(TemplateForm, "values", lambda self, position, q: range(2, q))
    with pytest.raises(CheckError):
        solve(5, template=PALINDROMIC, entries=[0, 1], backend="sat")


def test_rows_stay_in_the_order_of_the_template():
    found = solve(5, template="[1, 1, 1; ?*z, 1 + ?*z, ? + ?*z]")
    assert found.code.row_degrees == (0, 1) and found.free_distance == 3


def systematic_codes(memory):
    """The profile and the free distance of each binary [1, g] with g_0 = 1, by brute force."""
    for middle in product((0, 1), repeat=memory - 1):
        row = np.array([[[1, 1], *([0, each] for each in (*middle, 1))]], np.uint8)
        messages = np.array([(1, *rest) for rest in product((0, 1), repeat=memory)])
        checks = np.array([np.convolve(each, row[0, :, 1])[: memory + 1] % 2 for each in messages])
        yield tuple((messages + checks).cumsum(axis=1).min(axis=0)), support.free_distance(2, row)


def test_least_field_and_best_code_of_a_template():
    least = minfield(template="[1 + ?b*z + ?c*z^2 + ?d*z^3, 1 - ?b*z + ?c*z^2 - ?d*z^3]")
    assert least.least_q == 5 and set(least.values) == set("bcd")
    systematic = "[1, 1 + ?*z + ?*z^2 + ?*z^3 + ?*z^4 + ?*z^5]"
    found = best(2, template=systematic, maximize="profile,distance", depth=5)
    assert (found.best_profile, found.best_distance) == max(systematic_codes(5))
    assert found.best_profile == (2, 3, 3, 4, 4, 5)
    assert found.code.generator[0][0] == (1,) and "fills the template" in found.statement


@pytest.mark.parametrize("maximize", ["distance", "profile"])
def test_best_says_if_no_filling_is_noncatastrophic(cli, maximize):
    run = cli(f"best --q 3 --maximize {maximize} --template", "[1 + z, ?b + ?b*z]")
    assert run.status == 0 and run.out.startswith("No filling of the template")


def test_a_matrix_with_no_unknowns_is_tested(cli):
    mix_columns = "[2, 3, 1, 1; 1, 2, 3, 1; 1, 1, 2, 3; 3, 1, 1, 2]"
    found = superregular(template=mix_columns, q=256, modulus="0x11b")
    assert found.verdict == "exists" and found.matrix[0] == [2, 3, 1, 1]
    run = cli("superregular --q 5 --json --template", "[1, 1, 1; 1, 2, 3; 0, 4, 1]")
    result = json.loads(run.out)
    assert (result["verdict"], result["zero_minor"]) == (
        "none",
        {"rows": [2, 3], "columns": [2, 3]},
    )
    assert "on rows 2, 3 and columns 2, 3" in result["statement"]


def test_constants_and_values_are_over_the_chosen_modulus():
    found = solve(
        8, template="[1 + a*z + z^2, 1 + ?b*z + z^2]", where="?b == a^3", modulus="x^3+x^2+1"
    )
    assert (found.code.modulus, found.values) == ((1, 0, 1, 1), {"b": 5})
    assert found.code.generator == (((1, 2, 1), (1, 5, 1)),) and check(found.code).mds
