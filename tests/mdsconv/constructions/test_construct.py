import json
from itertools import takewhile

import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError
from mdsconv.base.fields import prime_powers
from mdsconv.base.parameters import Parameters
from mdsconv.constructions import (
    CONSTRUCTIONS,
    checks,
    concatenate,
    construct,
    construction_fields,
)
from mdsconv.constructions.catalogue import RECIPES
from mdsconv.distance import free_distance, structure

GRID = [(n, k, delta) for n in range(2, 7) for k in range(1, min(n, 4)) for delta in range(4)]


@pytest.mark.parametrize("sizes", GRID, ids=str)
def test_each_construction_is_mds_over_its_least_field(sizes):
    parameters = Parameters(*sizes)
    fields, checked = construction_fields(parameters), 0
    for name, q in fields.items():
        if q < 1000:
            code = construct(*sizes, construction=name).code
            assert (code.q, code.n, code.k, structure(code).delta) == (q, *sizes)
            assert free_distance(code).weight == parameters.singleton_bound
            smaller = takewhile(q.__gt__, prime_powers())
            assert all(RECIPES[name].refusal(parameters, other) for other in smaller)
            checked += 1
    assert checked
    assert construct(*sizes).code.q == min(fields.values())


@pytest.mark.parametrize("q", [2, 4, 8, 9])
def test_example_2(q):
    found = construct(5, 1, 1, q=q)
    assert (found.construction, found.free_distance, found.catastrophic) == ("degree-one", 10, True)


@pytest.mark.parametrize("q", [3, 4, 5, 8, 9])
def test_example_3(q):
    found = construct(q - 1, 1, 2, construction="degree-two")
    assert (found.code.q, found.free_distance, found.catastrophic) == (q, 3 * (q - 1), False)


@pytest.mark.parametrize(("sizes", "q"), [((7, 1, 2), 4), ((8, 1, 2), 3), ((9, 2, 1), 7)])
def test_concatenation_beats_the_other_fields(sizes, q):
    found = construct(*sizes)
    assert (found.construction, found.code.q) == ("concatenation", q)


def test_concatenate_aligns_rows_by_degree():
    code = construct(3, 2, 3).code
    joined = concatenate(code, Code(code.q, code.generator[::-1], code.modulus))
    assert joined.row_degrees == (2, 1)
    assert free_distance(joined).weight == Parameters(6, 2, 3).singleton_bound


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        (Code(3, [[[1], [1]]]), Code(5, [[[1], [1]]]), "same field"),
        (Code(8, [[[1], [1]]]), Code(8, [[[1], [1]]], [1, 0, 1, 1]), "same modulus"),
        (Code(3, [[[1], [1]]]), Code(3, [[[1, 1], [1]]]), "equal row degrees"),
        (*[Code(3, [[[1], [0], [1]], [[0], [1], [1]]])] * 2, "to divide δ"),
        (*[Code(3, [[[1, 0, 0, 1], [0], [1]], [[0], [1], [1]]])] * 2, "generic"),
    ],
)
def test_concatenate_refuses_what_would_not_be_mds(first, second, cause):
    with pytest.raises(InputError, match=cause):
        concatenate(first, second)


@pytest.mark.parametrize(
    ("sizes", "method"),
    [((4, 1, 1), "minors"), ((3, 1, 2), "minors"), ((5, 2, 4), "roots"), ((9, 2, 1), "parts")],
)
def test_without_the_trellis_the_result_says_what_was_checked(sizes, method, monkeypatch):
    monkeypatch.setattr(checks, "trellis_refusal", lambda *_: "it is too large")
    found = construct(*sizes)
    assert (found.verification.method, found.free_distance) == (method, None)
    assert "not computed: it is too large" in found.verification.detail


@pytest.mark.parametrize("refusal", [None, "it is too large"])
@pytest.mark.parametrize("name", CONSTRUCTIONS)
def test_a_wrong_code_is_never_shown(name, refusal, monkeypatch, cli):
    build = RECIPES[name].build

    def spoiled(parameters, q):
        (row,) = build(parameters, q).generator
        return Code(q, [[(0, *row[0][1:]), *row[1:]]])

    monkeypatch.setattr(RECIPES[name], "build", spoiled)
    monkeypatch.setattr(checks, "trellis_refusal", lambda *_: refusal)
    n, delta = 4 if name == "concatenation" else 2, 2 if name == "degree-two" else 1
    with pytest.raises(CheckError):
        construct(n, 1, delta, construction=name)
    run = cli(f"construct --n {n} --k 1 --delta {delta} --construction {name}")
    assert (run.status, run.out) == (1, "")


@pytest.mark.parametrize("style", ["text", "json", "latex", "sage", "magma"])
@pytest.mark.parametrize(
    "words",
    [
        "5 --k 1 --delta 2",
        "3 --k 2 --delta 3",
        "4 --k 1 --delta 1 --q 25 --construction reed-solomon",
        "2 --k 1 --delta 1 --construction powers",
    ],
)
def test_check_reads_the_whole_output_back(words, style, cli, tmp_path):
    path = tmp_path / "code"
    path.write_text(cli(f"construct --n {words} --format {style}").out, encoding="utf-8")
    report = json.loads(cli("check --json", path).out)
    assert report["mds"]
    assert report["code"] == json.loads(cli(f"construct --n {words} --json").out)["code"]


def test_time_running_out_gives_no_code(cli):
    run = cli("construct --n 4 --k 1 --delta 2 --construction degree-two --timeout 1e-9 --json")
    data = json.loads(run.out)
    assert (run.status, data["verdict"], data["code"]) == (3, "unknown", None)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("3 --k 1 --delta 2 --construction degree-one", "k = 1 and δ = 1"),
        ("5 --k 1 --delta 2 --construction degree-two --q 5", "q ≥ n + 1 = 6"),
        ("5 --k 2 --delta 4 --construction reed-solomon --q 32", "to divide q − 1"),
        ("5 --k 2 --delta 4 --construction reed-solomon --q 16", "at least 5, not 3"),
        ("6 --k 2 --delta 4 --construction concatenation", "to divide δ + 1"),
        ("5 --k 2 --delta 3 --construction concatenation", "n ≥ 2(k + 1)"),
        ("5 --k 1 --delta 2 --construction concatenation --q 3", "sum of lengths"),
        ("3 --k 2 --delta 3 --construction powers", "n ≥ B₂ = 4"),
        ("3 --k 1 --delta 2 --construction powers --q 16", "N ≥ 441"),
        ("3 --k 1 --delta 3 --q 7", "one may exist"),
        ("3 --k 1 --delta 3 --q 6", "not a prime power"),
        ("3 --k 1 --delta 3 --construction other", "unknown construction"),
        ("1000000000 --k 1 --delta 3", "limited to"),
    ],
)
def test_refusals_name_the_condition(words, cause, cli):
    run = cli(f"construct --n {words}")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err


@pytest.mark.parametrize("timeout", [0, -1, float("nan"), "1", True])
def test_a_bad_timeout_is_refused(timeout):
    with pytest.raises(InputError, match="timeout"):
        construct(3, 1, 1, timeout=timeout)
