"""The best free distance: refutations against plain C++, then whole runs of `mdsconv best`.

Run it as `python benchmarks/best.py [refutations] [cells] [spectra] [rate_half]`. It needs g++.
All four take about a quarter of an hour on one core. Times are CPU seconds with compiled kernels.
"""

import resource
import subprocess
import sys
import tempfile
from math import inf
from pathlib import Path
from statistics import median

from best_cells import PUBLISHED, SEARCHED, SPECTRA
from enumeration import timed
from measuring import Measured, duration, heading, label, mdsconv, row

from mdsconv.base.parameters import Parameters
from mdsconv.certificates.replay.column_replay import replay
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.trees import column_symmetry
from mdsconv.search.enumeration.columns.column_engine import ColumnEngine

# q, n, the row degrees, and the distance that is refuted.
REFUTATIONS = [
    (2, 2, (16,), 21),
    (2, 2, (17,), 21),
    (3, 2, (10,), 18),
    (2, 3, (5, 4), 10),
    (2, 4, (3, 2, 2), 7),
]


def compare(program: Path, q: int, n: int, degrees: tuple[int, ...], distance: int) -> list[str]:
    """Each time includes all that the program tabulates."""
    parameters = Parameters(n, len(degrees), sum(degrees))
    question = code_question(q, parameters, (), noncatastrophic=True, distance=distance)
    case, words = Case(question, degrees, True), map(str, (program, q, n, distance, *degrees))
    output, peer = timed(lambda: subprocess.check_output(list(words), text=True))
    walk, engine = timed(lambda: ColumnEngine(case).walk((), None, inf, lambda code: True))
    column_symmetry._order_of.cache_clear()
    counts, plain = timed(lambda: replay(case, (), None, lambda code: None))
    if output.split()[0] != "none" or walk.code or counts != walk.counts:
        raise RuntimeError(f"the three programs disagree on {question}")
    times = duration(peer), duration(engine), f"{peer / engine:.0f}", duration(plain)
    return [f"{parameters} GF({q})", ", ".join(map(str, degrees)), str(distance), *times]


def refutations() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_name("best_columns.cpp"), Path(folder, "peer")
        options = ["-std=c++17", "-O3", "-march=native"]
        subprocess.run(["g++", *options, source, "-o", program], check=True)
        # Loads the kernels, or compiles them.
        compare(program, 2, 2, (9,), 13)
        heading("Code", "Row degrees", "Distance", "Plain C++", "Engine", "Ratio", "Replay")
        for each in REFUTATIONS:
            row(*compare(program, *each))
    print(f"\nPeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def best(q: int, n: int, k: int, delta: int, *more: object) -> tuple[Measured, float]:
    return timed(lambda: mdsconv(f"best --q {q} --n {n} --k {k} --delta {delta}", *more))


def summary(name: str, runs: dict[str, tuple[Measured, float]]) -> None:
    seconds = {cell: each for cell, (_, each) in runs.items()}
    slowest = max(seconds, key=seconds.__getitem__)
    row(
        name,
        len(runs),
        duration(median(seconds.values())),
        sum(each <= 2 for each in seconds.values()),
        f"{duration(seconds[slowest])}, {slowest}",
        f"{max(measured.megabytes for measured, _ in runs.values()):.0f}",
    )


def cells() -> None:
    best(2, 2, 1, 13)
    heading("Cells", "Settled", "Median", "Within 2 s", "Slowest", "MB")
    for name, known in (("Published", PUBLISHED), ("Others", SEARCHED)):
        runs = {}
        for (q, n, k), distances in known.items():
            for delta, distance in distances.items():
                runs[cell := label((n, k, delta, q))] = run = best(q, n, k, delta)
                if run[0].output["best_distance"] != distance:
                    raise RuntimeError(f"{cell} should have {distance}: {run[0].output}")
        summary(name, runs)


def spectra() -> None:
    best(2, 2, 1, 10, "--spectrum", 4)
    heading("Cells", "Matched", "Median", "Within 2 s", "Slowest", "MB")
    runs = {}
    for (n, delta), weights in SPECTRA.items():
        runs[cell := label((n, 1, delta, 2))] = run = best(2, n, 1, delta, "--spectrum", 4)
        output = run[0].output
        if output["spectrum_info_weight"] > weights or not output["spectrum_is_least"]:
            raise RuntimeError(f"{cell} should have {weights}: {output}")
    summary("Spectra", runs)


def rate_half() -> None:
    """Binary rate 1/2, at the largest memories that the table allows."""
    heading("δ", "Best distance", "Time", "MB")
    for delta in range(14, 21):
        measured, seconds = best(2, 2, 1, delta, "--timeout", 600)
        bounds = dict.fromkeys(str(measured.output[key]) for key in ("lower_bound", "upper_bound"))
        row(delta, " to ".join(bounds), duration(seconds), f"{measured.megabytes:.0f}")


if __name__ == "__main__":
    suites = {each.__name__: each for each in (refutations, cells, spectra, rate_half)}
    for name in sys.argv[1:] or suites:
        suites[name]()
