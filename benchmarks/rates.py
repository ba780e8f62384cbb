"""The best profile of a rate against plain C++, and binary codes with an optimum distance profile.

Run it as `python benchmarks/rates.py [levels] [checked] [memories]`. It needs g++. Times are the
CPU seconds of whole commands, with compiled kernels.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from enumeration import timed
from measuring import Measured, duration, heading, mdsconv, row

# q, n, k and the depth.
COMPARED = [(2, 2, 1, 63), (3, 2, 1, 28), (2, 3, 2, 25)]
CHECKED = [(2, 2, 1, 72), (3, 2, 1, 28), (2, 3, 2, 25)]
MEMORIES = [18, 20, 22]


def best_of_rate(q: int, n: int, k: int, depth: int, *more: object) -> Measured:
    return mdsconv(f"best --q {q} --n {n} --k {k} --maximize profile --depth {depth}", *more)


def peer(q: int, n: int, k: int, depth: int) -> tuple[list[int], float]:
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_name("rate_levels.cpp"), Path(folder, "peer")
        options = ["-std=c++17", "-O3", "-march=native", f"-DQ={q}", f"-DN={n}", f"-DK={k}"]
        subprocess.run(["g++", *options, source, "-o", program], check=True)
        output, seconds = timed(lambda: subprocess.check_output([program, str(depth)], text=True))
    return list(map(int, output.split())), seconds


def levels() -> None:
    """With the cross-check off."""
    best_of_rate(2, 2, 1, 50)
    heading("Field, rate", "Depth j", "d_j", "Plain C++", "mdsconv", "Ratio", "MB")
    for q, n, k, depth in COMPARED:
        profile, seconds = peer(q, n, k, depth)
        run = best_of_rate(q, n, k, depth, "--cross-check", "off")
        if run.output["best_profile"] != profile:
            raise RuntimeError(f"plain C++ gives {profile}: {run.output}")
        figures = duration(seconds), duration(run.cpu), f"{seconds / run.cpu:.1f}"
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
    suites = {each.__name__: each for each in (levels, checked, memories)}
    for name in sys.argv[1:] or suites:
        suites[name]()
