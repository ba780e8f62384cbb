"""`verify` recounts a census, and refuses a false one."""

import json
import shutil

import pytest
from census_cases import INSTANCES

from mdsconv import classify, solve, verify

STORED = INSTANCES / "census-1"


def test_the_stored_certificates_verify():
    findings = verify(STORED).findings
    assert [each.status for each in findings] == ["verified"] * 3
    assert all("recounted" in each.detail for each in findings)


def test_a_folder_may_hold_both_kinds_and_an_atlas(tmp_path, cli):
    assert cli("atlas --n 2 --k 1 --delta 2 --out", tmp_path).status == 0
    census = classify(4, 2, 1, 2, certificate=tmp_path)
    solve(4, 2, 1, 2, certificate=tmp_path)
    findings = {each.path: each for each in verify(tmp_path, jobs=2).findings}
    assert {each.status for each in findings.values()} == {"verified"}
    assert findings[census.certificate].statement == census.statement
    assert tmp_path / "index.json" in findings
    assert cli("atlas --n 2 --k 1 --delta 2 --out", tmp_path).status == 0


def test_a_recount_that_is_put_off_is_unchecked():
    assert {each.status for each in verify(STORED, replay=0).findings} == {"unchecked"}


def raised(name):
    def change(data):
        data[name] += 1
        data["counts"][0][name] += 1

    return change


def dropped(data):
    for name, number in list(data["counts"].pop().items())[2:]:
        data[name] -= number


FORGERIES = {
    "a code more": raised("codes"),
    "a monomial class more": raised("monomial_classes"),
    "an extended class more": raised("extended_classes"),
    "a distance left out": dropped,
    "a wrong total": lambda data: data.update(codes=data["codes"] + 1),
    "another distance": lambda data: data["counts"][-1].update(free_distance=20),
    "other row degrees": lambda data: data["counts"][-1].update(row_degrees=[9]),
    "a repeated count": lambda data: data["counts"].append(data["counts"][0]),
    "another goal": lambda data: data["question"].update(distance=99),
    "catastrophic codes": lambda data: data["question"].update(noncatastrophic=False),
    "an unknown key": lambda data: data.update(systematic=True),
    "an unknown goal": lambda data: data["question"].update(systematic=True),
    "an unknown figure": lambda data: data["counts"][0].update(cyclic_classes=1),
    "a later version": lambda data: data.update(format_version=2),
    "a number as text": lambda data: data["counts"][0].update(codes="1"),
    "no counts": lambda data: data.pop("counts"),
}


@pytest.mark.parametrize("forgery", FORGERIES)
def test_a_forged_census_fails(forgery, tmp_path):
    for path in shutil.copytree(STORED, tmp_path / "forged").iterdir():
        FORGERIES[forgery](data := json.loads(path.read_text()))
        path.write_text(json.dumps(data))
    assert [each.status for each in verify(tmp_path).findings] == ["failed"] * 3
