"""When memory, the disk or a stream fails, the cause is named and nothing is decided."""

import errno
import os
import re
import resource
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from running import PROOF

from mdsconv import solve, verify
from mdsconv.base.files import write_atomically

pytestmark = pytest.mark.slow

QUICK = "solve --q 7 --n 3 --k 1 --delta 3"


@pytest.fixture
def limited(start):
    """Run a command under a `ulimit`. Return its exit code, and all that it printed."""

    def run(kind, limit, words, *more):
        def restrict():
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(kind, (limit, limit))

        command = start(f"mdsconv {words}", *more, preexec_fn=restrict)
        printed = "".join(command.communicate(timeout=120))
        assert "Traceback" not in printed and "FAILED" not in printed
        return command.returncode, printed

    return run


@pytest.mark.parametrize(
    ("megabytes", "words"),
    [
        (50, "solve --q 13 --n 3 --k 1 --delta 4 --no-guesses --backend z3 --method criteria"),
        (90, "solve --q 13 --n 3 --k 1 --delta 4 --no-guesses --backend z3 --method criteria"),
        (127, "solve --q 13 --n 3 --k 1 --delta 4 --no-guesses --backend z3 --method criteria"),
        (80, "solve --q 31 --n 3 --k 1 --delta 4 --no-guesses --backend sat"),
        (90, "solve --q 8 --n 2 --k 1 --delta 7"),
        (200, "solve --q 8 --n 2 --k 1 --delta 7"),
        (200, "solve --q 5 --n 3 --k 1 --delta 4 --backend enumerate --no-bounds"),
    ],
)
def test_too_little_memory_is_named(limited, megabytes, words):
    status, printed = limited(resource.RLIMIT_AS, megabytes << 20, words)
    assert status in (2, 3) and "memory" in printed


@pytest.mark.parametrize(
    "words", ["superregular --size 8 --q 29", "solve --q 8 --n 2 --k 1 --delta 7"]
)
def test_the_memory_that_the_manual_asks_for_is_enough(limited, words):
    page = (Path(__file__).parents[2] / "docs" / "long-runs.md").read_text()
    megabytes = int(re.search(r"allow each process (\d+) MB", page)[1])
    assert limited(resource.RLIMIT_AS, megabytes << 20, words)[0] == 0


@pytest.mark.parametrize("megabytes", [90, 200])
def test_numpy_and_numba_do_not_end_the_command_as_they_load(limited, tmp_path, megabytes):
    (tmp_path / "code").write_text(
        "[1 + 2z + 5z^3 + z^6 + 3z^7 + z^9, 1 + z + 3z^2 + 4z^5 + z^8 + 2z^9]"
    )
    outcome = limited(resource.RLIMIT_AS, megabytes << 20, "check --q 13", tmp_path / "code")
    assert outcome == (2, "mdsconv: error: out of memory; nothing was decided\n")


@pytest.mark.parametrize("size", [1, 1024])
def test_a_proof_that_was_cut_short_is_no_false_refutation(limited, tmp_path, size):
    status, printed = limited(resource.RLIMIT_FSIZE, size, f"{PROOF} --certificate", tmp_path)
    assert (status, list(tmp_path.iterdir())) == (3, [])
    assert "File too large" in printed or "No usable temporary directory" in printed


def test_a_search_that_cannot_keep_its_cubes_warns_once_and_goes_on(cli, monkeypatch):
    def full(path, _):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(path))

    monkeypatch.setattr("mdsconv.search.store.write_atomically", full)
    monkeypatch.setattr("mdsconv.search.cube_and_conquer._FIRST_TRY", 1)
    monkeypatch.setattr("mdsconv.search.cube_and_conquer._WHOLE", 1)
    with pytest.warns(UserWarning, match="cannot keep finished .* .No space left") as caught:
        run = cli(PROOF)
    assert (run.status, len(caught)) == (0, 1) and run.out.startswith("No (3,1,4)")


@pytest.mark.parametrize("descriptors", [12, 13, 14])
def test_a_worker_that_cannot_be_started_is_named(limited, descriptors):
    words = "solve --q 11 --n 4 --k 3 --delta 7 --backend sat --jobs 16"
    status, printed = limited(resource.RLIMIT_NOFILE, descriptors, words)
    assert status in (2, 3) and "Too many open files" in printed


def closing(*descriptors):
    return {"preexec_fn": lambda: [os.close(each) for each in descriptors]}


def test_closed_streams(start):
    command = start(f"mdsconv {QUICK}", **closing(1))
    assert (command.communicate()[1], command.wait()) == ("mdsconv: error: stdout is closed\n", 2)
    command = start(f"mdsconv {QUICK}", **closing(0, 2))
    assert "MDS code exists" in command.communicate()[0] and command.wait() == 0
    command = start(f"mdsconv {QUICK} --q 6", **closing(2))
    assert (command.communicate()[0], command.wait()) == ("", 2)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_full_streams_and_a_reader_that_has_left(start, monkeypatch, unbuffered):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    with open("/dev/full", "w") as full:
        command = start(f"mdsconv {QUICK}", stdout=full)
        (line,) = command.communicate()[1].splitlines()
        assert line.endswith("No space left on device") and command.wait() == 2
        assert start(f"mdsconv {QUICK} --q 6", stderr=full).wait() == 2
    reader, writer = os.pipe()
    os.close(reader)
    command = start(f"mdsconv {QUICK}", stdout=writer)
    os.close(writer)
    assert (command.communicate()[1], command.wait()) == ("", 141)


def test_threads_write_one_file(tmp_path):
    contents = [bytes([number]) * 100_000 for number in range(8)] * 5
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(lambda content: write_atomically(tmp_path / "file", content), contents))
    (path,) = tmp_path.iterdir()
    assert path.read_bytes() in contents


def test_threads_write_one_certificate(tmp_path, monkeypatch):
    monkeypatch.setattr("threading.active_count", lambda: 2)
    options = {"bounds": False, "guesses": False, "backend": "sat", "certificate": tmp_path}
    with ThreadPoolExecutor(3) as threads:
        results = list(threads.map(lambda seed: solve(4, 3, 1, 4, seed=seed, **options), range(3)))
    assert {result.verdict for result in results} == {"none"}
    assert verify(tmp_path).status == "verified"


def test_a_file_that_a_reader_holds_is_replaced_once_it_lets_go(tmp_path, monkeypatch):
    replace, refusals = os.replace, [PermissionError(errno.EACCES, "in use")] * 2

    def as_on_windows(source, target):
        if refusals:
            raise refusals.pop()
        replace(source, target)

    monkeypatch.setattr(os, "replace", as_on_windows)
    write_atomically(tmp_path / "file", "δ")
    assert (tmp_path / "file").read_bytes() == "δ".encode()
