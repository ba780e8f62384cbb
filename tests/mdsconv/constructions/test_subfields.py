"""Over a field too large for `solve`, `construct` lifts a code from a subfield."""

import json
from itertools import product
from types import SimpleNamespace

import pytest

from mdsconv import CheckError, Code, check, construct
from mdsconv.api import constructing
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.constructions.arithmetic import Arithmetic
from mdsconv.constructions.catalogue import RECIPES
from mdsconv.constructions.lifting import lift, subfields


def test_the_command_gives_a_code_that_check_finds_mds(cli, tmp_path):
    run = cli("construct --n 2 --k 1 --delta 3 --q 65536")
    assert run.status == 0 and "confirmed that it is MDS; the embedding in GF(65536)" in run.out
    (tmp_path / "code").write_text(run.out, encoding="utf-8")
    report = json.loads(cli("check --json", tmp_path / "code").out)
    assert (report["code"]["q"], report["free_distance"], report["delta"]) == (65536, 8, 3)


@pytest.mark.parametrize(
    ("sizes", "q", "subfield"),
    [((3, 2, 2), 729, 27), ((4, 2, 1), 1024, 32), ((5, 2, 2), 289, 17), ((3, 1, 3), 257, 257)],
)
def test_the_code_says_what_checked_it(sizes, q, subfield):
    found = construct(*sizes, q=q)
    report = check(found.code)
    assert (report.code.q, report.parameters, report.mds) == (q, Parameters(*sizes), True)
    assert found.catastrophic is report.catastrophic is False
    assert found.source.endswith(f"GF({subfield})")
    assert ("no second program" in found.verification.detail) == (subfield > 256)


@pytest.mark.parametrize(("small", "large"), [(4, 16), (4, 64), (8, 64), (9, 81), (5, 25)])
def test_the_embedding_keeps_sums_and_products(small, large):
    image = lift(Code(small, [[list(range(small))]]), large).generator[0][0]
    below, above = field_tables(small), field_tables(large)
    assert len(set(image)) == small
    for a, b in product(range(small), repeat=2):
        assert above.add[image[a]][image[b]] == image[below.add[a][b]]
        assert above.multiply[image[a]][image[b]] == image[below.multiply[a][b]]


@pytest.mark.parametrize(
    "fault",
    [lambda exponent: exponent + (exponent == 17), lambda exponent: exponent + (exponent == 5)],
    ids=["the root", "one element"],
)
def test_a_false_embedding_is_refused(fault, monkeypatch):
    power = Arithmetic.power
    monkeypatch.setattr(Arithmetic, "power", lambda self, x, e: power(self, x, fault(e)))
    with pytest.raises(CheckError, match="not the image"):
        lift(Code(16, [[list(range(16))]]), 256)


def test_the_plain_checker_refuses_what_a_faulty_search_accepts(monkeypatch):
    credulous = SimpleNamespace(run=lambda budget: SimpleNamespace(weight=16))
    monkeypatch.setattr(constructing, "DistanceSearch", lambda code: credulous)
    with pytest.raises(CheckError, match="plain checker"):
        construct(2, 1, 7, q=512)


def test_a_construction_over_a_subfield_works_over_the_field():
    seen = set()
    for n, k, delta, q in product(range(2, 9), (1, 2), range(5), (2**12, 2**18, 3**6, 5**4)):
        for recipe in RECIPES.values() if k < n else ():
            parameters = Parameters(n, k, delta)
            if any(not recipe.refusal(parameters, size) for size in subfields(q)[:-1]):
                assert not recipe.refusal(parameters, q)
                seen.add(recipe.name)
    assert seen == set(RECIPES)


def test_no_refusal_leads_in_a_circle(cli):
    sizes = "--n 2 --k 1 --delta 3"
    assert "construct" in cli(f"solve {sizes} --q 2^19").err
    refusal = cli(f"construct {sizes} --q 2^19")
    assert refusal.status == 2 and "try solve" not in refusal.err
    assert "`solve --q 2`" in refusal.err and cli(f"solve {sizes} --q 2").status == 0
    assert "try solve" in cli(f"construct {sizes} --q 256").err
    assert cli(f"solve {sizes} --q 256").status == 0


def test_time_running_out_gives_no_code():
    found = construct(2, 1, 3, q=1024, timeout=1e-9)
    assert (found.verdict, found.code) == ("unknown", None)
