"""The best profile of a rate against plain C++, and binary codes with an optimum distance profile.

Run it as `python benchmarks/rates.py [checked] [memories] [levels]`. It needs g++. Times are
CPU seconds, with compiled kernels.
"""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Hashable
from functools import partial
from math import inf
from pathlib import Path
from typing import Any

from enumeration import timed
from measuring import Measured, duration, heading, mdsconv, row

from mdsconv.model.trees.series_tree import Blocks
from mdsconv.queries.rate_levels import RateLevels
from mdsconv.search.settings import Settings
from mdsconv_solvers.pool import Finished, Pool

# q, n, k and the depth.
COMPARED = [(2, 2, 1, 63), (3, 2, 1, 28), (2, 3, 2, 25)]
CHECKED = [(2, 2, 1, 72), (3, 2, 1, 28), (2, 3, 2, 25), (4, 3, 1, 13), (9, 4, 2, 2)]
MEMORIES = range(1, 23)


def best_of_rate(q: int, n: int, k: int, depth: int, *more: object) -> Measured:
    return mdsconv(f"best --q {q} --n {n} --k {k} --maximize profile --depth {depth}", *more)


def peer(q: int, n: int, k: int, depth: int) -> tuple[list[int], float]:
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_name("rate_levels.cpp"), Path(folder, "peer")
        options = ["-std=c++17", "-O3", "-march=native", f"-DQ={q}", f"-DN={n}", f"-DK={k}"]
        subprocess.run(["g++", *options, source, "-o", program], check=True)
        output, seconds = timed(lambda: subprocess.check_output([program, str(depth)], text=True))
    return list(map(int, output.split())), seconds


class ThisProcess(Pool):
    """It runs a task at once, so that the walk is timed without the loading of its kernel."""

    slots = 1

    def submit(self, function: Callable[..., Any], *arguments: Any) -> int:
        self._finished = Finished(0, function(*arguments))
        return 0

    def wait(self, seconds: float) -> list[Finished]:
        return [self._finished]

    def cancel(self, ticket: Hashable) -> None:
        """No task is ever under way."""

    def close(self) -> None:
        """There is no worker."""


def walk(q: int, n: int, k: int, depth: int) -> list[int]:
    found = RateLevels(Blocks(q, n, k), depth, Settings(resume=False), None)
    found.run(ThisProcess(), inf)
    return list(found.profile)


def levels() -> None:
    """With the cross-check off. The command also starts Python, and measures its code."""
    best_of_rate(2, 2, 1, 50)
    # The commands go first: a child's peak memory starts at that of this process.
    runs = [best_of_rate(*each, "--cross-check", "off") for each in COMPARED]
    walk(2, 2, 1, 5)
    heading("Field, rate", "Depth j", "d_j", "Plain C++", "Walk", "Ratio", "Command", "MB")
    for (q, n, k, depth), run in zip(COMPARED, runs, strict=True):
        profile, seconds = peer(q, n, k, depth)
        found, walked = timed(partial(walk, q, n, k, depth))
        if not run.output["best_profile"] == found == profile:
            raise RuntimeError(f"plain C++ gives {profile}: {run.output}")
        figures = duration(seconds), duration(walked), f"{seconds / walked:.1f}", duration(run.cpu)
        row(f"GF({q}), {k}/{n}", depth, profile[-1], *figures, f"{run.megabytes:.0f}")


def checked() -> None:
    """With the default cross-check."""
    best_of_rate(2, 2, 1, 50)
    heading("Field, rate", "Depth j", "d_j", "Time", "Replayed", "MB")
    for q, n, k, depth in CHECKED:
        run = best_of_rate(q, n, k, depth)
        figures = duration(run.cpu), run.output["cross_check"], f"{run.megabytes:.0f}"
        row(f"GF({q}), {k}/{n}", depth, run.output["best_profile"][-1], *figures)


def memories() -> None:
    """Binary rate 1/2: the best profile up to j = δ, and then the best free distance."""
    command = "best --q 2 --n 2 --k 1 --delta {0} --maximize profile,distance --depth {0}"
    mdsconv(command.format(14))
    heading("δ", "d_δ", "Free distance", "Time", "MB")
    for delta in MEMORIES:
        run = mdsconv(command.format(delta))
        found = run.output["best_profile"][-1], run.output["best_distance"]
        row(delta, *found, duration(run.cpu), f"{run.megabytes:.0f}")


if __name__ == "__main__":
    suites = {each.__name__: each for each in (checked, memories, levels)}
    for name in sys.argv[1:] or suites:
        suites[name]()
