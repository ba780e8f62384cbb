"""First uses of the kernels, in separate processes that share one cache."""

import json
import time
from math import inf

import pytest

from mdsconv import solve
from mdsconv.base import compiling
from mdsconv.base.compiling import kernel
from mdsconv.certificates.replay.minor_replay import replay
from mdsconv.distance.engine import ENGINE
from mdsconv.model.asking import toeplitz_question
from mdsconv.model.cases import Case
from mdsconv_solvers.local_pool import LocalPool

pytestmark = pytest.mark.slow

# The sieve is compiled apart for fields up to 64, 128 and 256.
SMALL, MIDDLE, LARGE = 9, 67, 131
SCRIPT = """
import json, sys
from math import inf
from mdsconv.model.cases import Case
from mdsconv.model.asking import toeplitz_question
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine

print("ready", flush=True)
for q in map(int, sys.argv[1:]):
    case = Case(toeplitz_question(q, 4), (3,), True)
    print(json.dumps([q, MinorEngine(case).walk((), None, inf, lambda leaf: False).counts]))
"""


@pytest.fixture(scope="module")
def right_counts():
    cases = {q: Case(toeplitz_question(q, 4), (3,), True) for q in (SMALL, MIDDLE, LARGE)}
    return {q: list(replay(case, (), None, lambda leaf: None)) for q, case in cases.items()}


@pytest.fixture
def walk(start, tmp_path, monkeypatch):
    (tmp_path / "walk.py").write_text(SCRIPT)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return lambda *fields: start("walk", *fields, cwd=tmp_path)


def counts(process):
    out, err = process.communicate()
    assert (process.returncode, err) == (0, "")
    return dict(map(json.loads, out.splitlines()[1:]))


@pytest.mark.parametrize("order", [(MIDDLE, SMALL, LARGE), (SMALL, LARGE, MIDDLE)])
def test_each_field_range_in_a_process_of_its_own(walk, right_counts, order):
    for q in order:
        assert counts(walk(q)) == {q: right_counts[q]}
    assert counts(walk(*reversed(order))) == right_counts
    assert all(each[-1] for each in right_counts.values())


def test_a_killed_compile_and_then_two_runs_at_once(walk, right_counts, tmp_path):
    victim, deadline = walk(LARGE), time.monotonic() + 120
    while not list(tmp_path.glob("cache/*/sieve-*/numba")) and time.monotonic() < deadline:
        time.sleep(0.01)
    victim.kill()
    victim.wait()
    (folder,) = tmp_path.glob("cache/*/sieve-*")
    assert not (folder / "checksum").exists()
    both = walk(LARGE, MIDDLE, SMALL), walk(LARGE, SMALL, MIDDLE)
    assert [*map(counts, both), counts(walk(SMALL, MIDDLE, LARGE))] == [right_counts] * 3


@pytest.fixture
def slow_compiler(monkeypatch, tmp_path):
    """Forked workers inherit an empty cache, and a compiler that outlasts any timeout."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr("numba.njit", lambda *_, **__: time.sleep(20))
    monkeypatch.setattr(compiling, "_whole", compiling._whole.__wrapped__)
    for name, value in vars(type(ENGINE)(ENGINE.interpreted_steps)).items():
        monkeypatch.setattr(ENGINE, name, value)
    # Earlier tests may have used up what the plain checker interprets.
    monkeypatch.setattr("mdsconv.certificates.plain.effort._steps_to_interpret", 3_000_000)
    # No kernel that this process has loaded is recognised.
    monkeypatch.setattr(compiling, "_kind", lambda arguments: object())


@pytest.mark.parametrize(
    "words",
    [
        "solve --n 2 --k 1 --delta 7 --q 8 --backend enumerate --json",
        "best --q 2 --n 2 --k 1 --delta 16",
        "superregular --size 8 --q 29 --backend enumerate",
    ],
    ids=lambda words: words.split()[0],
)
def test_a_timeout_while_compiling_says_so_when_piped(slow_compiler, cli, words):
    run = cli(f"{words} --timeout 3")
    assert run.status == 3 and "compiling kernels, and an unfinished one" in run.out + run.err
    assert "allow more time" not in run.out and "goes on from there" not in run.out


def test_a_command_that_is_killed_while_compiling_says_so(slow_compiler, cli, monkeypatch):
    monkeypatch.setattr(ENGINE, "interpreted_steps", 0)
    run = cli("construct --n 3 --k 2 --delta 3 --timeout 1")
    assert run.status == 3 and "the time ran out; " in run.err and "compiling kernels" in run.err


def test_the_evidence_of_the_library_says_so_too(slow_compiler):
    result = solve(8, 2, 1, 7, timeout=3, jobs=2)
    assert result.verdict == "unknown" and "s went to compiling kernels" in result.evidence


@kernel
def successor(number):
    return number + 1


def _compile():
    return successor(1)


def test_a_kernel_that_was_finished_or_only_loaded_is_not_called_unfinished(monkeypatch, tmp_path):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    remarks = []
    for _ in range(2):
        with LocalPool() as pool:
            assert pool.call(inf, _compile) == 2
            remarks.append(pool.compiling_remark(time.monotonic()))
            assert not pool.compiling_remark(time.monotonic() + 3600)
    assert remarks[0].endswith("done once, so run it again") and not remarks[1]
