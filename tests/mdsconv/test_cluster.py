"""A Dask cluster on this machine, started by the manual's own commands."""

import json
import os
import re
import signal
import socket
from pathlib import Path
from subprocess import DEVNULL

import pytest
from running import CUBES, HARD, PROOF, WALK, gone, records, until

from mdsconv import verify
from mdsconv_solvers.identity import identity

pytestmark = pytest.mark.slow

MANUAL = (Path(__file__).parents[2] / "docs" / "long-runs.md").read_text(encoding="utf-8")


def listening(process):
    family = [process, *process.children(recursive=True)]
    return {c.laddr for each in family for c in each.net_connections() if c.status == "LISTEN"}


class Cluster:
    def __init__(self, start, folder):
        self._start, self._folder = start, folder
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self._port = free.getsockname()[1]
        self.address = f"tcp://127.0.0.1:{self._port}"
        self.scheduler = self._command("scheduler")
        until(lambda: ("127.0.0.1", self._port) in listening(self.scheduler))

    def _command(self, name, *more, **options):
        words = re.search(f"^dask {name} .*", MANUAL, re.MULTILINE)[0]
        assert "--host 127.0.0.1" in words and "--dashboard-address 127.0.0.1:0" in words
        words = words.replace("8786", str(self._port)).replace("--nworkers 4", "--nworkers 1")
        return self._start(words, *more, stdout=DEVNULL, stderr=DEVNULL, **options)

    def worker(self, *more, **options):
        return self._command("worker", "--local-directory", self._folder, *more, **options)


@pytest.fixture
def cluster(start, tmp_path):
    return Cluster(start, tmp_path)


def test_the_manuals_cluster_is_private_and_cannot_outlast_a_timeout(cluster, start, cli):
    worker = cluster.worker()
    command = start(f"mdsconv {PROOF} --json --scheduler {cluster.address}")
    assert json.loads(command.communicate()[0])["verdict"] == "none"
    assert cli(f"{WALK} --scheduler {cluster.address}") == cli(WALK)
    assert {each.ip for each in listening(worker) | listening(cluster.scheduler)} == {"127.0.0.1"}

    def solvers():
        family = worker.children(recursive=True)
        return [each for each in family if "mdsconv_solvers.worker" in each.cmdline()]

    gone(solvers())
    command = start(f"mdsconv {HARD} --timeout 10 --scheduler {cluster.address}")
    until(solvers)
    cluster.scheduler.send_signal(signal.SIGSTOP)
    late = start(f"mdsconv {HARD} --timeout 1 --scheduler {cluster.address}")
    assert "cannot reach a Dask scheduler" in late.communicate(timeout=30)[1]
    out, err = command.communicate(timeout=30)
    assert (late.returncode, command.returncode, err) == (2, 3, "")
    assert "the time ran out" in out


def test_a_cluster_survives_a_killed_worker_and_keeps_no_solver(cluster, start, tmp_path):
    work, proofs = tmp_path / "work", tmp_path / "proofs"
    victim, survivor = (cluster.worker("--no-nanny") for _ in range(2))
    words = f"mdsconv {CUBES} --scheduler {cluster.address} --work-folder"
    command = start(words, work, "--certificate", proofs)
    solvers = until(lambda: len(records(work)) > 5 and victim.children())
    victim.kill()
    out, err = command.communicate()
    assert (json.loads(out)["verdict"], err) == ("none", "")
    assert verify(proofs).status == "verified"
    assert gone(solvers + survivor.children())

    command = start(f"mdsconv {HARD} --no-cubes --scheduler {cluster.address}")
    solvers = until(survivor.children)
    command.kill()
    assert gone(solvers) and until(lambda: not survivor.children())

    command = start(f"mdsconv {HARD} --scheduler {cluster.address}")
    until(survivor.children)
    cluster.scheduler.kill()
    out, err = command.communicate()
    assert command.returncode in (2, 3) and "Traceback" not in err
    assert "connection to the Dask scheduler was lost" in err or "cluster could not run" in out


def test_a_worker_with_other_code_is_refused_by_name(cluster, cli, tmp_path, monkeypatch):
    (tmp_path / "old" / "mdsconv_solvers").mkdir(parents=True)
    (tmp_path / "old" / "mdsconv_solvers" / "__init__.py").touch()
    old = cluster.worker("--no-nanny", cwd=tmp_path / "old")
    run = cli(f"{PROOF} --scheduler {cluster.address}")
    assert (run.status, run.out) == (2, "")
    assert re.search(r"worker at tcp://127.0.0.1:\d+ has no mdsconv, or one older", run.err)
    os.killpg(old.pid, signal.SIGKILL)

    cluster.worker("--no-nanny")
    monkeypatch.setattr("mdsconv_solvers.dask_pool.identity", lambda: "mdsconv 9")
    run = cli(f"{PROOF} --scheduler {cluster.address}")
    assert (run.status, run.out) == (2, "")
    assert f"has {identity()}, but this command is mdsconv 9" in run.err


def test_a_scheduler_that_does_not_answer_is_named(cli):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        run = cli(f"{HARD} --timeout 0.5 --scheduler tcp://127.0.0.1:{closed.getsockname()[1]}")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert "cannot reach a Dask scheduler" in run.err
