"""The census against a plain C++ brute force, and how it grows. It needs g++.

With --table: the classes of MDS codes over the least field, for the settled cells of the atlas.
"""

import argparse
import csv
import os
import subprocess
import tempfile
from pathlib import Path

from measuring import heading, label, mdsconv, row

from mdsconv import LimitError, classify
from mdsconv.base.parameters import Parameters
from mdsconv.model.asking import code_question
from mdsconv.search.census.parts import count, parts_of, plan

HERE = Path(__file__).parent
CELL, LARGER = (3, 1, 3, 7), [(3, 1, 3, 9), (7, 1, 2, 7)]
FIGURES = ("codes", "monomial_classes", "extended_classes")
SECONDS_FOR_A_CELL = 60


def cpu_seconds() -> float:
    return sum(os.times()[:4])


def brute_force() -> tuple[list[int], float]:
    n, _, delta, q = CELL
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "census")
        subprocess.run(["g++", "-O2", "-o", program, HERE / "census_brute_force.cpp"], check=True)
        start = cpu_seconds()
        output = subprocess.check_output([program, *map(str, (q, n, delta))])
        return list(map(int, output.split())), cpu_seconds() - start


def speed(with_peer: bool) -> None:
    mdsconv("classify --q 3 --n 2 --k 1 --delta 2 --list", os.devnull)  # This compiles the kernels.
    heading("MDS codes", "Run", "Extended classes", "CPU s", "MB", "Brute force / this")
    figures, peer = brute_force() if with_peer else ([], 0.0)
    if with_peer:
        row(label(CELL), "C++ brute force", f"{figures[2]:,}", f"{peer:.1f}", "", "1")
    listing = ("--up-to", "extended", "--list", os.devnull)
    for cell, *more in [(CELL,), *zip(LARGER), (CELL, *listing)]:
        run = mdsconv("classify --n {} --k {} --delta {} --q {}".format(*cell), *more)
        is_compared = with_peer and cell == CELL
        if is_compared and [run.output[name] for name in FIGURES] != figures:
            raise RuntimeError(f"the brute force finds {figures}")
        ratio = f"{peer / run.cpu:.1f}" if is_compared and not more else ""
        kind, found = "list" if more else "count", f"{run.output['extended_classes']:,}"
        row(label(cell), kind, found, f"{run.cpu:.1f}", f"{run.megabytes:.0f}", ratio)


def estimates() -> list[tuple[float, tuple[int, ...]]]:
    """Of the cells that a tree can hold, over the least field that has a noncatastrophic code."""
    found = []
    with (HERE.parent / "instances/atlas/atlas.csv").open() as lines:
        for line in (each for each in csv.DictReader(lines) if each["least_q_noncatastrophic"]):
            *cell, q = (int(line[key]) for key in ("n", "k", "delta", "least_q_noncatastrophic"))
            try:
                (part, *_) = parts_of(
                    code_question(q, Parameters(*cell), noncatastrophic=True), True
                )
            except LimitError:
                continue
            found.append((plan(part, None, False)[0] / 1000, (*cell, q)))
    count(part, (), None, 1, None)  # Forked workers inherit the kernels.
    return sorted(found)


def table(seconds: float) -> None:
    """The cheapest cells first, until so many seconds are spent."""
    cells = estimates()
    heading("Cell", "Codes", "Monomial", "Extended", "Double counted", "Estimate", "CPU s")
    for estimate, (*cell, q) in cells:
        start, shown = cpu_seconds(), label((*cell, q))
        if estimate > min(2 * SECONDS_FOR_A_CELL, seconds - start):
            row(shown, *[""] * 4, f"{estimate:.3g}", "")
            continue
        check, wall = "auto" if estimate < 1 else "off", min(20 + 6 * estimate, 150)
        census = classify(q, *cell, resume=False, cross_check=check, timeout=wall)
        figures = (f"{'≥ ' * census.lower_bounds}{getattr(census, name):,}" for name in FIGURES)
        spent = f"{cpu_seconds() - start:.1f}"
        row(shown, *figures, "yes" * census.double_counted, f"{estimate:.3g}", spent)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--table", type=float, metavar="SECONDS", help="CPU time for all of it")
    parser.add_argument("--no-peer", action="store_true", help="leave out the brute force")
    options = parser.parse_args()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    table(options.table) if options.table else speed(not options.no_peer)
