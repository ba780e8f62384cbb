import errno
import json
import lzma
import os
import shutil
from pathlib import Path

import pytest

from mdsconv import solve, verify
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.parts import digest
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.problem import stated_formula
from mdsconv_encoder.dimacs import dimacs
from mdsconv_solvers.proofs import check_proof

STORED = Path(__file__).parents[2] / "instances" / "format-1"
PROOF, CUBES = "n3-k2-delta3-q3", "n4-k2-delta3-q3"
CRITERIA, MDP = "n3-k1-delta3-q5-criteria-relaxed", "n3-k2-delta2-q4-mdp"


@pytest.fixture
def altered(tmp_path, cli):
    """Copy a stored certificate, change its JSON, and return why it fails."""

    def alter(name, change):
        for path in STORED.glob(f"{name}.*"):
            shutil.copy(path, tmp_path)
        path = tmp_path / f"{name}.json"
        data = json.loads(path.read_text())
        change(data)
        path.write_text(json.dumps(data))
        run = cli("verify", tmp_path)
        assert (run.status, run.out[:6], run.err) == (1, "FAILED", "")
        return run.out

    return alter


def part(data, index=0):
    return data["cases"][0]["parts"][index]


def add(kind, constraint):
    return lambda data: part(data)["constraints"].setdefault(kind, []).append(constraint)


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        (PROOF, lambda d: d.update(q=4), "another formula"),
        (PROOF, lambda d: d.update(n=4), "another formula"),
        (PROOF, lambda d: d.update(delta=4), "nothing refutes the row degrees"),
        (PROOF, lambda d: d.update(q=6), "not a prime power"),
        (PROOF, lambda d: d.update(format_version=9), "unknown format version 9"),
        (PROOF, lambda d: d.update(claim="NONE"), "unknown claim"),
        (PROOF, lambda d: d.pop("format"), "does not say"),
        (PROOF, lambda d: d.pop("k"), "'k' is missing"),
        (PROOF, lambda d: d.update(cases=[]), "nothing refutes"),
        (PROOF, lambda d: d.update(cases=7), "malformed"),
        (PROOF, lambda d: d["cases"][0].update(encoding=2), "unknown encoding"),
        (PROOF, lambda d: d["cases"][0].update(normal_form=False), "another formula"),
        (PROOF, lambda d: d["cases"][0].update(parts=[]), "do not cover"),
        (PROOF, lambda d: part(d)["constraints"]["messages"].pop(), "another formula"),
        (PROOF, lambda d: part(d).update(proof="../proof"), "not a file beside"),
        (PROOF, lambda d: part(d).update(proof="absent"), "cannot be read"),
        (PROOF, lambda d: part(d).update(children=[[]]), "does not extend"),
        (PROOF, add("messages", [[0], [0]]), "not a nonzero message"),
        (PROOF, add("messages", [[1], [-1]]), "not a nonzero message"),
        (PROOF, add("messages", [[1], [3]]), "not a nonzero message"),
        (PROOF, add("factors", [[1, 1], [[1], [0]]]), "do not follow from the claim"),
        (CUBES, lambda d: d["cases"][0]["parts"].pop(), "do not cover"),
        (CUBES, lambda d: part(d)["children"].pop(0), "another formula"),
        (CRITERIA, lambda d: d.update(claim="none"), "shows 'criteria-unsatisfiable'"),
        (CRITERIA, lambda d: d.update(claim="none", criteria=None), "do not follow"),
        (CRITERIA, add("minors", [0, [0, 1, 2], [0, 1, 2]]), "that the question requires"),
        (MDP, add("minors", [1, [0, 1, 2, 3], [0, 1, 2, 3]]), "that the question requires"),
        (MDP, add("minors", [0, [0, 1], [1, 1]]), "that the question requires"),
        (MDP, add("minors", [0, [0], [0]]), "that the question requires"),
        (MDP, add("ranks", [0, [0, 0]]), "a nonzero vector"),
        (MDP, lambda d: d["cases"].pop(), "nothing refutes the row degrees (2, 0)"),
        ("n3-k2-delta3-q2", lambda d: d.update(q=4), "arithmetic does not follow"),
        ("n3-k2-delta3-q2", lambda d: d["cases"][0]["bound"].update(length=8), "arithmetic"),
        (
            "n3-k2-delta3-q4",
            lambda d: d["code"]["generator"][1][0].__setitem__(0, 0),
            "distance is",
        ),
        ("n3-k2-delta3-q4", lambda d: d.update(q=3), "over GF(4), not GF(3)"),
        ("n3-k2-delta3-q4", lambda d: d.update(delta=2), "its parameters are (3,2,3)"),
        ("n3-k2-delta3-q4", lambda d: d.update(properties=["mdp"]), "is not optimal"),
        ("n2-k1-delta1-q2", lambda d: d.update(noncatastrophic=True), "is catastrophic"),
        (
            "n2-k1-delta1-q2-noncatastrophic",
            lambda d: d.update(noncatastrophic=False),
            "not follow",
        ),
    ],
)
def test_an_altered_certificate_fails_with_its_cause(altered, name, change, cause):
    assert cause in altered(name, change)


def test_the_proof_is_checked_even_if_the_digest_is_forged(altered, monkeypatch):
    monkeypatch.setattr("mdsconv.certificates.formulas.digest", lambda formula: "forged")

    def drop_messages(data):
        del part(data)["constraints"]["messages"][10:]
        part(data)["formula_sha256"] = "forged"

    assert " of the proof" in altered(PROOF, drop_messages)


def test_a_proof_that_abuses_a_deleted_reason_fails(tmp_path):
    """It keeps a literal true after its reason is gone, and offers the opposite as RAT."""
    data = json.loads((STORED / f"{PROOF}.json").read_text())
    data["q"], data["cases"][0]["normal_form"] = 4, False
    case = Case(code_question(4, Parameters(3, 2, 3)), (2, 1), normal_form=False)
    formula = dimacs(stated_formula(case.problem(), (), ()), names=False)
    fresh = int(formula.split()[2]) + 1
    part(data).update(constraints={}, formula_sha256=digest(formula), proof="forged.drat.xz")
    (tmp_path / "forged.json").write_text(json.dumps(data))
    for a, b in ((fresh, fresh + 1), (1, 5)):
        proof = f"{a} 0\n{b} -{a} 0\nd {b} -{a} 0\n-{b} 0\n0\n"
        (tmp_path / "forged.drat.xz").write_bytes(lzma.compress(proof.encode()))
        (finding,) = verify(tmp_path).findings
        assert finding.status == "failed" and "line 1 of the proof" in finding.detail


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data[: len(data) // 2], "truncated"),
        (lambda data: b"", "truncated"),
        (lambda data: data[:99] + bytes(20) + data[119:], "damaged"),
        (lambda data: lzma.compress(lzma.decompress(data)[:-2]), "truncated"),
        (lambda data: lzma.compress(b"0\n"), "rejects"),
    ],
)
def test_a_damaged_proof_fails(altered, tmp_path, damage, cause):
    def change(data):
        path = tmp_path / part(data)["proof"]
        path.write_bytes(damage(path.read_bytes()))

    assert cause in altered(PROOF, change)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_certificate_saved_by_an_editor_still_verifies(tmp_path, encoding):
    text = json.dumps(json.loads((STORED / "n3-k2-delta3-q4.json").read_text()), indent=2)
    (tmp_path / "saved.json").write_text(text, encoding=encoding, newline="\r\n")
    assert verify(tmp_path).status == "verified"


def test_nothing_to_check_is_no_pass(cli, tmp_path):
    (tmp_path / "notes.json").write_text("{}")
    for path in (tmp_path, tmp_path / "absent"):
        assert cli("verify", path).status == 2
    assert cli("verify", tmp_path / "notes.json").status == 1
    for text in ('{"claim": "none"', '{"claim": "none", "claim": "exists"}'):
        (tmp_path / "broken.json").write_text(text)
        assert "not valid JSON" in verify(tmp_path).findings[0].detail


def test_z3_is_only_its_word(cli, tmp_path):
    run = cli("solve --q 3 --n 3 --k 2 --delta 3 --backend z3 --certificate", tmp_path)
    assert run.status == 0 and "uncertified UNSAT" in run.out
    run = cli("verify", tmp_path)
    assert run.status == 3 and "UNCHECKED" in run.out and "uncertified UNSAT" in run.out


def test_export_writes_files_that_a_checker_reads(cli, tmp_path):
    run = cli("verify --json", STORED / f"{PROOF}.json", "--export", tmp_path)
    assert "the CNF encoding" in json.loads(run.out)["certificates"][0]["trusted"]
    assert check_proof(*((tmp_path / f"{PROOF}.{end}").read_text() for end in ("cnf", "drat")))


@pytest.mark.parametrize("writes_that_succeed", [0, 1])
def test_a_full_disk_leaves_no_verdict_and_no_file(cli, tmp_path, monkeypatch, writes_that_succeed):
    calls = iter(range(99))

    def sync(descriptor):
        if next(calls) >= writes_that_succeed:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", sync)
    run = cli("solve --q 3 --n 3 --k 2 --delta 3 --certificate", tmp_path)
    assert (run.status, run.out) == (2, "")
    assert "No space left" in run.err
    assert not list(tmp_path.iterdir())


def test_a_refutation_whose_proof_fails_is_no_verdict(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("mdsconv_solvers.proving.prove", lambda formula: "0\n")
    run = cli("solve --q 3 --n 3 --k 2 --delta 3 --certificate", tmp_path)
    assert (run.status, run.out) == (1, "")
    assert not list(tmp_path.iterdir())


def test_a_rewrite_leaves_no_stale_proof(tmp_path):
    for normal_form in (True, False):
        solve(2, 3, 2, 1, certificate=tmp_path, normal_form=normal_form)
        assert len(list(tmp_path.iterdir())) == 2
        assert verify(tmp_path).status == "verified"
