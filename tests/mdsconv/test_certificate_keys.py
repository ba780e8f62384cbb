"""`verify` skips no key of a certificate, and says what it did not do."""

import json
import shutil
from pathlib import Path

import pytest

from mdsconv import lookup, minfield, solve, verify

INSTANCES = Path(__file__).parents[2] / "instances"
PINNED = sorted(INSTANCES.glob("format-*/**/*.json"))


def objects(data, place=()):
    """The place of each JSON object. The keys under "constraints" are kinds, checked as such."""
    if isinstance(data, dict) and "constraints" not in place:
        yield place
        for key, value in data.items():
            yield from objects(value, (*place, key))
    elif isinstance(data, list) and data:
        yield from objects(data[-1], (*place, -1))


def one_of_each_kind():
    kinds = {}
    for path in PINNED:
        data = json.loads(path.read_text())
        for place in objects(data) if "claim" in data else ():
            inner = data
            for key in place:
                inner = inner[key]
            kinds.setdefault((place, tuple(inner)), (path, place))
    return list(kinds.values())


def changed(path, folder, place, key, value):
    inner = data = json.loads(path.read_text())
    for step in place:
        inner = inner[step]
    inner[key] = value
    for proof in path.parent.glob(f"{path.stem}.*.xz"):
        shutil.copy(proof, folder)
    (folder / path.name).write_text(json.dumps(data))
    return verify(folder / path.name).findings[0]


def test_an_unknown_key_is_named_at_every_level(tmp_path):
    kinds = one_of_each_kind()
    for path, place in kinds:
        finding = changed(path, tmp_path, place, "only_if", "systematic")
        assert finding.status == "failed" and "'only_if'" in finding.detail, (path, place)
    last_keys = {next((k for k in reversed(place) if k != -1), "") for _, place in kinds}
    assert last_keys >= {"", "code", "necessary", "cases", "bound", "then", "cubes", "parts"}


def test_a_key_of_another_kind_of_claim_is_unknown_too(tmp_path):
    path = solve(2, 3, 2, 3, certificate=tmp_path / "made").certificate
    for key in ("size", "code"):
        assert f"'{key}'" in changed(path, tmp_path, (), key, 3).detail


@pytest.mark.parametrize(
    "goals", [{}, {"distance": 6}, {"properties": "mdp", "relaxations": False}], ids=str
)
def test_an_enumeration_with_no_counts_or_no_formula(goals, tmp_path):
    how = {"backend": "enumerate", "bounds": False, "guesses": False}
    path = solve(3, 3, 2, 3, **goals, **how, certificate=tmp_path / "made").certificate
    (finding,) = verify(path, export=tmp_path / "out").findings
    assert "nothing was exported" in finding.detail and not list((tmp_path / "out").iterdir())
    assert "the pruning conditions of the tree" in finding.trusted
    finding = changed(path, tmp_path, ("cases", -1, "cubes", -1), "counts", [])
    assert finding.status == "failed" and "has 0 counts" in finding.detail


def test_the_library_takes_the_property_none():
    assert solve(3, 3, 1, 1, properties="none", column=1).question["properties"] == ()
    assert minfield(3, 1, 1, properties=["none"], column=1).least_q == 3
    assert lookup(3, 1, 1, properties="none", column=1).least_q == 3


@pytest.mark.parametrize("name", ["relaxations", "systematic"])
def test_the_relaxations_have_a_switch_under_both_names(cli, name):
    def uses_one(evidence):
        return "it needs a superregular" in evidence

    assert uses_one(solve(5, 2, 1, 2, properties="mdp", **{name: True}).evidence)
    assert not uses_one(solve(5, 2, 1, 2, properties="mdp", **{name: False}).evidence)
    assert not uses_one(cli(f"solve --q 5 --n 2 --k 1 --delta 2 --property mdp --no-{name}").out)
