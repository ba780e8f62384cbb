"""Real commands that are timed out, interrupted, killed and resumed."""

import json
import os
import pty
import signal
import time
from itertools import count

import pytest
from running import CUBES, HARD, PROOF, WALK, gone, records, until

from mdsconv import minfield, verify
from mdsconv.queries import decision
from mdsconv.search.store import Store

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("backend", ["sat", "z3"])
def test_a_timeout_is_unknown_and_writes_nothing(cli, tmp_path, backend):
    run = cli(f"{HARD} --timeout 0.5 --backend {backend} --json --certificate", tmp_path)
    assert (run.status, json.loads(run.out)["verdict"]) == (3, "unknown")
    assert not list(tmp_path.iterdir())


def test_check_is_stopped_even_inside_its_algebra(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("mdsconv.api.report.analyse", lambda *_, **__: time.sleep(600))
    (tmp_path / "code").write_text("[1 + z, 1]")
    run = cli("check --q 2 --timeout 0.1 --json", tmp_path / "code")
    assert (run.status, json.loads(run.out)["timed_out"]) == (3, True)


@pytest.mark.parametrize("backend", ["sat", "z3"])
def test_ctrl_c_stops_cleanly(start, backend):
    command = start(f"mdsconv {HARD} --backend {backend}")
    workers = until(command.children)
    until(lambda: workers[0].cpu_times().user > 0.2)
    os.killpg(command.pid, signal.SIGINT)
    out, err = command.communicate(timeout=30)
    assert (command.returncode, out) == (130, "")
    assert err.startswith("mdsconv: interrupted. GF(11): unknown, with under 1% of a refutation")
    assert gone(workers)


def test_a_killed_solver_decides_nothing(start, tmp_path):
    command = start(f"mdsconv {HARD} --json --certificate", tmp_path)
    until(command.children)[0].kill()
    data = json.loads(command.communicate()[0])
    assert (command.returncode, data["verdict"]) == (3, "unknown")
    assert "signal 9" in data["evidence"]
    assert not list(tmp_path.iterdir())


def test_progress_shows_on_a_terminal(start):
    reader, terminal = pty.openpty()
    start(f"mdsconv {HARD}", stderr=terminal)
    os.close(terminal)
    assert "GF(11)" in os.read(reader, 1000).decode()
    os.close(reader)


def test_an_undecided_field_does_not_stop_the_search_for_an_upper_bound(monkeypatch):
    accept = decision.Decision.accept

    def never_decide_gf3(self, *outcome):
        if self.evidence.question.q == 3:
            self.give_up("stalled")
        else:
            accept(self, *outcome)

    monkeypatch.setattr(decision.Decision, "accept", never_decide_gf3)
    least = minfield(3, 2, 3)
    assert (least.least_q, least.lower_bound, least.upper_bound) == (None, 3, 4)
    assert "not settled: 3 ≤ q ≤ 4" in least.statement


def test_a_killed_command_resumes(start, tmp_path):
    work, proofs = tmp_path / "work", tmp_path / "proofs"
    words = (f"mdsconv {CUBES} --jobs 2 --work-folder", work, "--certificate", proofs)
    command = start(*words)
    until(lambda: len(records(work)) > 30)
    workers = command.children()
    command.kill()
    assert workers and gone(workers)
    assert not list(proofs.iterdir())
    damaged, *kept = sorted(records(work), key=lambda path: -path.stat().st_mtime_ns)
    damaged.with_suffix(".xz").write_bytes(b"lost")
    stamps = {path: path.stat().st_mtime_ns for path in kept}
    command = start(*words)
    until(lambda: len(records(work)) > len(kept) + 5)
    assert stamps == {path: path.stat().st_mtime_ns for path in kept}
    assert json.loads(command.communicate()[0])["verdict"] == "none"
    assert verify(proofs).status == "verified"
    assert not records(work)


def test_an_enumeration_that_is_stopped_again_and_again_counts_the_same(cli, monkeypatch):
    whole, put, stops = cli(WALK), Store.put, 0

    def put_and_stop(*arguments):
        put(*arguments)
        if next(steps) % 4 == 0:
            raise KeyboardInterrupt

    steps = count(1)
    monkeypatch.setattr("mdsconv.search.enumeration.walking._WALK", 20)
    monkeypatch.setattr(Store, "put", put_and_stop)
    while (run := cli(WALK)).status == 130 and stops < 30:
        stops += 1
    assert stops and run == whole


def test_compiling_is_announced_once_whichever_workers_do_it(start, tmp_path):
    (tmp_path / "twice.py").write_text(
        """
import sys
from mdsconv.cli.terminal import show_notices
from mdsconv.base.compiling import kernel
from mdsconv_solvers.local_pool import LocalPool

@kernel
def length(values):
    return len(values)

def compiled(constant):
    return length((0,) * constant)

show_notices()
for constant in map(int, sys.argv[1:]):
    with LocalPool() as pool:
        print(pool.call(1e99, compiled, constant))
"""
    )

    def run(*constants):
        reader, terminal = pty.openpty()
        environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
        command = start("twice", *constants, stderr=terminal, cwd=tmp_path, env=environment)
        assert command.communicate()[0].split() == list(map(str, constants))
        os.write(terminal, b"end")
        shown = b""
        while not shown.endswith(b"end"):
            shown += os.read(reader, 1000)
        os.close(terminal)
        os.close(reader)
        return shown.count(b"mdsconv: compiling kernels")

    # The workers were killed, and what they compiled is still there.
    assert (run(1, 2), run(2)) == (1, 0)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("words", [f"{PROOF} --certificate", "verify"], ids=["solve", "verify"])
def test_drat_trim_and_its_files_end_with_the_command(start, cli, tmp_path, words, ending):
    scratch, stand_in = tmp_path / "scratch", tmp_path / "drat-trim"
    assert cli(f"{PROOF} --certificate", tmp_path / "proof").status == 0
    scratch.mkdir()
    stand_in.write_text("#!/bin/sh\nexec sleep 600\n")
    stand_in.chmod(0o755)
    changes = {"TMPDIR": str(scratch), "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    command = start(f"mdsconv {words}", tmp_path / "proof", env=os.environ | changes)
    until(lambda: "sleep" in [each.name() for each in command.children(recursive=True)])
    family = command.children(recursive=True)
    assert list(scratch.glob("*/proof.drat"))
    command.send_signal(ending)
    if ending == signal.SIGINT:
        assert (command.wait(), list(scratch.iterdir())) == (130, [])
    assert gone(family) and not list(scratch.iterdir())
