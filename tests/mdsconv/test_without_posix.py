"""The side of the seam that Windows takes: no fork, no fcntl, no signals, no UTF-8 by default."""

import os
import re
import signal
from pathlib import Path

import pytest
from running import HARD, gone, until

pytestmark = pytest.mark.slow

# Every interpreter that is started reads this first. Only `subprocess` keeps what it needs here.
SITE = """
import os, signal, socket, subprocess, sys, types
subprocess.signal = types.SimpleNamespace(**vars(signal))
sys.modules.update(fcntl=None, resource=None, termios=None, pty=None)
del os.fork, os.posix_spawn, os.killpg, os.setsid, socket.socketpair
del signal.SIGKILL, signal.pthread_sigmask, signal.SIGALRM
print("a site that talks", flush=True)
"""
UNGUARDED = """
import mdsconv

print("top of the script")
options = {"jobs": 2, "certificate": "proofs", "work_folder": "cubes", "backend": "sat"}
print(mdsconv.minfield(3, 1, 2, bounds=False, guesses=False, **options).least_q)
print(mdsconv.verify("proofs", jobs=2).status)

from mdsconv.search.settings import Settings
from mdsconv.search.store import Store

for _ in range(2):
    store = Store("key", Settings(work_folder="cubes"))
    print(len(store.records))
    store.put("name", {"text": "\\u03b4"})
    store.close()
"""


@pytest.fixture(autouse=True)
def no_posix(tmp_path, monkeypatch):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "sitecustomize.py").write_text(SITE)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)
    for name in ("PYTHONUTF8", "PYTHONCOERCECLOCALE"):
        monkeypatch.setenv(name, "0")
    monkeypatch.setenv("LC_ALL", "C")
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.chdir(tmp_path)


def test_a_script_needs_no_main_guard(start, tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    out, err = start("script").communicate()
    assert out.splitlines()[1:] == ["top of the script", "3", "verified", "0", "1"], err


def test_files_and_pipes_are_in_utf8(start, tmp_path):
    for words in ("atlas --n 2 --k 1 --delta 1 --out atlas", "verify atlas"):
        assert start(f"mdsconv {words}").wait() == 0
    assert "δ" in (tmp_path / "atlas" / "atlas.md").read_text(encoding="utf-8")
    assert "ℓ" in start("mdsconv criteria --n 3 --k 1 --delta 2", encoding="utf-8").stdout.read()


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_worker_ends_with_its_parent_even_while_it_holds_pythons_lock(start, tmp_path, ending):
    (tmp_path / "script.py").write_text(
        "from mdsconv_solvers.local_pool import LocalPool\n"
        "with LocalPool() as pool:\n"
        "    pool.call(1e99, sum, range(10**15))\n"
    )
    command = start("script")
    until(lambda: any(each.cpu_times().user > 0.5 for each in command.children()))
    family = command.children()
    assert len(family) == 2
    command.send_signal(ending)
    assert gone(family)


def test_a_timeout_stops_the_solver(start):
    command = start(f"mdsconv {HARD} --timeout 1")
    family = until(command.children)
    assert command.wait() == 3 and gone(family)


def test_only_the_seam_names_what_windows_lacks_and_no_text_is_in_the_locales_encoding():
    lacking = r"import (fcntl|resource|pwd)|os\.(fork|posix_spawn|wait)|signal\.\w|preexec_fn"
    unencoded = r"\.read_text\(\)|\.write_text\((?!.*encoding)|\bopen\((?!.*(b\"|encoding|O_))"
    root, found = Path(__file__).parents[2], set()
    for package in ("mdsconv", "encoder", "solvers"):
        for path in (root / package).rglob("*.py"):
            if re.search(f"{lacking}|{unencoded}", path.read_text(encoding="utf-8")):
                found.add(path.name)
    assert found == {"systems.py"}
