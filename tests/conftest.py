import os
import signal
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module

import psutil
import pytest
from hypothesis import settings

from mdsconv.base.parameters import Parameters
from mdsconv.certificates.recounting import recount
from mdsconv.certificates.replay.cubes import SubtreeRange
from mdsconv.cli.main import main
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine
from mdsconv.search.enumeration.rows.row_engine import RowEngine

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


def pytest_configure():
    """A shell starts background jobs deaf to Ctrl-C, which the commands under test inherit."""
    if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    seen = Counter()
    for item in items:
        marker = item.get_closest_marker("slow_after")
        if marker and not item.get_closest_marker("slow"):
            seen[item.function] += 1
            if seen[item.function] > marker.args[0]:
                item.add_marker(pytest.mark.slow)


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: cli("solve --q 7 ...", path, ...)."""

    def run(words, *more):
        status = main([*words.split(), *map(str, more)])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture
def start():
    """Start `python -m ...` in a session of its own, which is killed when the test ends."""
    processes = []

    def run(module, *arguments, **keywords):
        keywords = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | keywords
        words = [sys.executable, "-m", *module.split(), *map(str, arguments)]
        processes.append(psutil.Popen(words, text=True, start_new_session=True, **keywords))
        return processes[-1]

    yield run
    for process in processes:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.__exit__(None, None, None)


@pytest.fixture(autouse=True)
def forked_workers(monkeypatch):
    """The test runner's idle thread would rule out forks: they are quick, and inherit patches."""
    monkeypatch.setattr("threading.active_count", lambda: 1)


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    """No test may resume from the user's finished cubes, or from another test's."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))


@pytest.fixture(scope="session")
def loaded_engines():
    """Forked workers inherit what this loads, and need not each load it again."""
    import_module("mdsconv_solvers.proving")
    for question, tree, kind in (
        (toeplitz_question(9, 6), "minors", MinorEngine),
        (code_question(3, Parameters(3, 2, 3)), "rows", RowEngine),
        (code_question(3, Parameters(2, 1, 3)), "rows", RowEngine),
    ):
        case = Case(question, question.cases()[0], True)
        walk = kind(case).walk((), None, 100, lambda leaf: False)
        recount(case, tree, SubtreeRange((), walk.reached, walk.counts))
        kind(case).descend(0, 5, lambda leaf: False)
