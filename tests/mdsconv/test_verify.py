"""What `verify` loads, and what it checks beyond a single proof."""

import json
import re
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from mdsconv import Code, InputError, solve, superregular, verify
from mdsconv.base.errors import CheckError
from mdsconv.certificates import recounting
from mdsconv.certificates.allotting import allot
from mdsconv.certificates.checking import check_certificate
from mdsconv.certificates.plain import effort
from mdsconv.certificates.plain.answers import kernel_of
from mdsconv.certificates.replay.cubes import ENUMERATORS, Enumeration
from mdsconv.distance.duality import parity_check
from mdsconv.model.asking import toeplitz_question
from mdsconv.model.cases import Case

ROOT = Path(__file__).parents[2]
STORED = ROOT / "instances" / "format-1"
LOADED = """
import json, sys
from mdsconv.cli.main import main
status = main(["verify", *sys.argv[1:]])
files = {name: getattr(module, "__file__", None) for name, module in sys.modules.items()}
print(json.dumps([status, files]))
"""


def loaded_by_verify(*paths):
    run = subprocess.run([sys.executable, "-c", LOADED, *paths], capture_output=True, check=True)
    status, files = json.loads(run.stdout.splitlines()[-1])
    assert status == 0
    return files


def test_small_certificates_load_no_heavy_library():
    """A bound, a refutation in cubes and a small code."""
    names = ("n3-k2-delta3-q2", "n4-k2-delta3-q3", "n3-k2-delta3-q4")
    files = loaded_by_verify(*(STORED / f"{name}.json" for name in names))
    assert not {"numba", "numpy", "lark", "z3"} & set(files)


def trusted_subpackages():
    """Each subpackage that the docs name, with its stated lines."""
    section = (ROOT / "docs/proofs/soundness.md").read_text().split("## 9. The trusted base")[1]
    rows = re.findall(r"^\| `(\S+)` \| ([\d,]+) \|", section, re.MULTILINE)
    return {subpackage: int(lines.replace(",", "")) for subpackage, lines in rows}


@pytest.mark.slow
def test_verify_loads_just_the_subpackages_that_the_docs_name():
    stored = [p for p in ROOT.glob("instances/format-*/*.json") if "z3" not in p.name]
    files = [file for name, file in loaded_by_verify(*stored).items() if "mdsconv" in name]
    subpackages = {
        Path(file).resolve().parent.relative_to(ROOT.resolve()).as_posix() for file in files
    }
    assert subpackages - {"mdsconv"} == set(trusted_subpackages())
    words = {word for subpackage in subpackages for word in subpackage.split("/")}
    assert not words & {"search", "formats", "distance", "kernels"}


def test_the_docs_give_the_true_size_of_each_trusted_subpackage():
    lines = {
        subpackage: sum(
            len(file.read_text().splitlines()) for file in (ROOT / subpackage).glob("*.py")
        )
        for subpackage in trusted_subpackages()
    }
    assert lines and trusted_subpackages() == pytest.approx(lines, rel=0.15)


def rewritten(path, change, folder=None):
    data = json.loads(path.read_text())
    change(data)
    target = (folder or path.parent) / path.name
    target.write_text(json.dumps(data))
    return target


def failure(path):
    (finding,) = verify(path).findings
    assert finding.status == "failed"
    return finding.detail


@pytest.mark.parametrize("stricter", [{}, {"noncatastrophic": True}, {"column": 0}])
def test_a_code_contradicts_a_refutation_in_the_same_run(tmp_path, stricter):
    rewritten(STORED / "n3-k2-delta3-q3-z3.json", lambda data: data.update(q=5), tmp_path)
    assert verify(tmp_path).status == "unchecked"
    solve(5, 3, 2, 3, **stricter, certificate=tmp_path)
    failed = [each for each in verify(tmp_path).findings if each.status == "failed"]
    assert [(each.path.name, "contradicts" in each.detail) for each in failed] == [
        ("n3-k2-delta3-q3-z3.json", True)
    ]


def test_a_code_does_not_contradict_the_refutation_of_a_stricter_question(tmp_path):
    for noncatastrophic in (False, True):
        solve(2, 2, 1, 1, noncatastrophic=noncatastrophic, certificate=tmp_path)
    for reverse in (False, True):
        superregular(6, q=11, reverse=reverse, certificate=tmp_path)
    assert verify(tmp_path).status == "verified"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda cases: cases[0].update(reason="the moon is full"), "stated reason"),
        (lambda cases: cases[0].update(reason=cases[0]["reason"] + " and 77"), "stated reason"),
        (lambda cases: cases.append(cases[0] | {"row_degrees": [3, 0]}), "a case is repeated, or"),
        (lambda cases: cases.append(cases[0]), "a case is repeated, or"),
    ],
)
def test_all_that_a_certificate_says_is_checked(tmp_path, change, cause):
    path = rewritten(STORED / "n3-k2-delta3-q2.json", lambda data: change(data["cases"]), tmp_path)
    assert cause in failure(path)


def test_a_reason_may_be_worded_otherwise_and_is_never_repeated(tmp_path):
    def reword(data):
        data["cases"][0]["reason"] = "By magic, [9,3,6] needs 6 + 3 + 2 = 11 > 9"

    (finding,) = verify(rewritten(STORED / "n3-k2-delta3-q2.json", reword, tmp_path)).findings
    assert finding.status == "verified" and "magic" not in finding.detail


def test_a_surplus_part_fails(tmp_path):
    for path in STORED.glob("n3-k2-delta3-q3.*"):
        shutil.copy(path, tmp_path)

    def add_part(data):
        parts = data["cases"][0]["parts"]
        parts.append(parts[0] | {"cube": [1]})

    assert "no part of the tree" in failure(rewritten(tmp_path / "n3-k2-delta3-q3.json", add_part))


def test_past_the_plain_checker_the_tuned_code_is_named(monkeypatch):
    def give_up(self, *_):
        raise effort.PastReach("it is too large")

    monkeypatch.setattr(effort.Effort, "spend", give_up)
    (finding,) = verify(STORED / "n3-k2-delta3-q4.json").findings
    assert (finding.status, finding.trusted) == ("verified", ("the tuned distance code",))


def test_a_checker_that_cannot_finish_is_no_failure(tmp_path, monkeypatch):
    stand_in = tmp_path / "drat-trim"
    stand_in.write_text("#!/bin/sh\necho c MEMOUT\n")
    stand_in.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    (finding,) = verify(STORED / "n3-k2-delta3-q3.json").findings
    assert finding.status == "unchecked"
    assert "could not be checked" in finding.detail and "MEMOUT" in finding.detail


@pytest.fixture(params=["minors", "rows"])
def enumeration(request, tmp_path, monkeypatch):
    """A refutation in several cubes, and a field over which the same question has an answer."""
    # As if a first walk had been too short.
    monkeypatch.setattr("mdsconv.search.enumeration.walking.Walking.work", 0.001)
    monkeypatch.setattr("mdsconv.search.enumeration.steps._WORK_PER_CUBE", 0.001)
    options = {"backend": "enumerate", "guesses": False, "certificate": tmp_path}
    if request.param == "minors":
        path, larger = superregular(8, q=29, **options).fields[0].certificate, 31
    else:
        path, larger = solve(3, 3, 2, 3, **options).certificate, 4
    assert len(cubes(json.loads(path.read_text()))) > 1
    return path, larger


def cubes(data):
    return data["cases"][0]["cubes"]


def test_an_enumeration_is_replayed(enumeration):
    for jobs in (1, 2):
        (finding,) = verify(enumeration[0], jobs=jobs).findings
        assert finding.status == "verified"
        assert "enumeration" in finding.detail and "DRAT" not in finding.detail


def test_a_changed_enumeration_fails(enumeration, tmp_path_factory):
    def raise_count(data):
        cubes(data)[-1]["counts"][-2] += 1

    def join_over_a_gap(data):
        dropped = max(cubes(data)[1:], key=lambda cube: sum(cube["counts"]))
        cubes(data)[cubes(data).index(dropped) - 1]["stop"] = dropped["stop"]
        cubes(data).remove(dropped)

    changes = [
        (raise_count, "survivors, not"),
        (join_over_a_gap, "survivors, not"),
        (lambda data: cubes(data).pop(), "do not cover"),
        (lambda data: cubes(data).pop(0), "do not cover"),
        (lambda data: cubes(data).clear(), "do not cover"),
        (lambda data: cubes(data)[0].update(counts=[-1]), "natural numbers"),
        (lambda data: data["cases"][0].update(tree="oak"), "has no tree"),
        (lambda data: data["cases"][0].update(encoding=3), "unknown encoding"),
    ]
    for change, cause in changes:
        assert cause in failure(rewritten(enumeration[0], change, tmp_path_factory.mktemp("copy")))


def test_a_forged_enumeration_fails_even_with_the_true_counts(enumeration):
    path, larger = enumeration
    rewritten(path, lambda data: data.update(q=larger))
    (stated,) = check_certificate(path).replays
    replay = import_module(ENUMERATORS[stated.tree]).replay
    *inner, leaves = replay(stated.case, (), None, lambda leaf: None)

    def forged(last):
        cube = {"start": [], "stop": None, "counts": [*inner, last]}
        return rewritten(path, lambda data: data["cases"][0].update(cubes=[cube]))

    toeplitz = stated.tree == "minors"
    assert ("states a leaf" if toeplitz else "the replay found a") in failure(forged(leaves))
    assert re.search("the replay found a|has at least", failure(forged(0)))


@pytest.mark.parametrize("counts", [[5, 116, 2036, 15634, 5871, 1], [5, 116, 2036, 15634, 1, 1, 0]])
def test_a_stated_toeplitz_leaf_fails_with_no_replay(tmp_path, counts):
    path = superregular(8, q=27, backend="enumerate", certificate=tmp_path).fields[0].certificate
    rewritten(path, lambda data: cubes(data)[0].update(counts=counts))
    assert verify(path, replay=0).status == "failed"


def test_a_toeplitz_leaf_fails_even_if_the_plain_checker_rejects_it():
    case = Case(toeplitz_question(7, 3), (2,), True)
    with pytest.raises(CheckError, match="a leaf passed all tests in the replay, but"):
        recounting._reject_leaf(case, "minors", Code(7, [[[1, 1, 1]]]))


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("toeplitz9-1x1-q37", {"q": 127, "size": 12}),
        ("n3-k2-delta4-q7", {"q": 13}),
    ],
)
def test_false_counts_fail_before_a_vast_tree_is_walked(tmp_path, name, change):
    """The true walks would take days."""

    def forge(data):
        counts = [0] * 10 if "size" in change else [5] + [0] * 8
        data["cases"][0]["cubes"] = [{"start": [], "stop": None, "counts": counts}]
        data["cases"][0]["row_degrees"] = [11] if "size" in change else [2, 2]
        data.update(change)

    path = rewritten(ROOT / "instances" / "format-2" / f"{name}.json", forge, tmp_path)
    assert "survivors" in failure(path)


def test_a_format_version_too_low_for_the_content_fails(tmp_path):
    stored = [json.loads(path.read_text()) for path in ROOT.glob("instances/format-2/*.json")]
    newer = [data for data in stored if data["format_version"] == 2 and "drat" not in str(data)]
    for place, data in enumerate(newer):
        (tmp_path / f"{place}.json").write_text(json.dumps(data | {"format_version": 1}))
    details = {finding.detail for finding in verify(tmp_path).findings}
    assert details == {"the content needs format version 2, and the file says 1"}


@pytest.mark.slow
def test_the_samples_of_many_dear_certificates_overrun_the_time_by_little(enumeration, monkeypatch):
    monkeypatch.setattr(Enumeration, "seconds", lambda self, cube: 30)
    checks = {Path(str(place)): check_certificate(enumeration[0]) for place in range(100)}
    works = allot(checks, 600, seed=0).values()
    assert 500 <= sum(work.whole for work in works) <= 720


def test_a_replay_that_is_put_off_or_sampled_is_unchecked(enumeration, cli, monkeypatch):
    path, _ = enumeration
    run = cli("verify --replay 0", path)
    assert run.status == 3 and "  0 of the " in run.out and "takes about" in run.out
    monkeypatch.setattr(Enumeration, "seconds", lambda self, cube: 500)
    (finding,) = verify(path).findings
    assert finding.status == "unchecked" and finding.detail.startswith("1 of the ")
    assert cli("verify --replay all", path).status == 0
    with pytest.raises(InputError, match="replay must be"):
        verify(path, replay=float("nan"))


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data.update(properties=[], column=2),
        lambda data: data.update(properties=["mds"]),
        lambda data: data["necessary"].update(block_columns=2),
        lambda data: data.update(necessary={"question": "parity-check"}),
    ],
)
def test_a_refuted_matrix_must_be_needed(tmp_path, change):
    path = solve(5, 2, 1, 2, properties="mdp", certificate=tmp_path).certificate
    assert verify(path).status == "verified"
    assert "does not need" in failure(rewritten(path, change))


@pytest.mark.parametrize("q", [3, 4, 9])
def test_the_replay_finds_the_kernel_of_a_parity_check_matrix(q):
    for rows in ([[[1, 1], [1, 2], [2, 0]]], [[[1, 1], [0, 1], [1]], [[2], [1, 1], [1, 2]]]):
        checks = Code(q, rows)
        code = kernel_of(checks)
        assert code.k == 3 - checks.k
        assert parity_check(code) == parity_check(parity_check(checks))
