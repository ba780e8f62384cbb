"""What the scheduler costs: against each strategy alone, or against another release.

Usage: python benchmarks/scheduler.py [CHECKOUT]
"""

import json
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import geometric_mean, median
from unittest.mock import patch

from measuring import SEEDS, Measured, duration, heading, label, mdsconv, measure, row, solve
from run import CRITERIA, EXACT, GROWTH, HARD, HERE, REFUTATIONS, TOEPLITZ, column_goals

STRATEGIES = ("local search", "descent of rows", "enumeration of rows", "sat")


def against_single_strategies() -> None:
    heading("Cell", "Verdict", "`auto`", "Best single strategy", "Its time", "Ratio")
    ratios = []
    for cell in [*EXACT, *HARD]:
        runs = [solve(cell, "--seed", seed) for seed in SEEDS]
        ours, times = median(run.cpu for run in runs), {}
        # A strategy that needs much longer than `auto` is not the best.
        limit = 1.5 * max(run.wall for run in runs)
        words = "solve --n {} --k {} --delta {} --q {} --json --timeout".format(*cell).split()
        for name in STRATEGIES if runs[0].verdict == "exists" else STRATEGIES[2:]:
            script = HERE / "restricted.py"
            alone = [measure([script, name, *words, limit, "--seed", seed]) for seed in SEEDS]
            times[name] = median(run.cpu if run.verdict != "unknown" else 1e9 for run in alone)
        best = min(times, key=times.__getitem__)
        ratios.append(ours / times[best])
        shown = duration(ours), best, duration(times[best]), f"{ratios[-1]:.2f}"
        row(label(cell), runs[0].verdict, *shown)
    print(f"\nGeometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}.")


def commands() -> Iterator[str]:
    """The questions of the other suites."""
    ask = "solve --n {} --k {} --delta {} --q {}".format
    grown = [cell for series in GROWTH.values() for cell in series.values()]
    yield from (ask(*cell) for cell in dict.fromkeys([(3, 1, 3, 7), *EXACT, *HARD, *grown]))
    yield from (f"{ask(*cell)} {flags}" for cell, flags in REFUTATIONS)
    flags = "--method criteria --no-bounds --no-systematic --backend sat"
    yield from (f"{ask(*cell)} {flags}" for cell in CRITERIA)
    for entry in json.loads((HERE.parent / "instances/verdicts.json").read_text())["least_fields"]:
        least = "minfield --n {} --k {} --delta {}".format(*entry["parameters"])
        yield from (least, f"{least} --noncatastrophic")
    yield from (f"minfield {flags}" for flags in column_goals().values())
    yield from (f"superregular --size {size}" for size in (6, 7, 8, "9 --q 53"))
    yield from TOEPLITZ.values()


def against_release(checkout: Path) -> None:
    paths = os.pathsep.join(str(checkout / name) for name in (".", "encoder", "solvers"))

    def both(command: str, seed: int) -> tuple[Measured, Measured]:
        with patch.dict(os.environ, PYTHONPATH=paths, PYTHONSAFEPATH="1"):
            before = mdsconv(command, "--seed", seed)
        after = mdsconv(command, "--seed", seed)
        if len({(run.verdict, run.output.get("least_q")) for run in (before, after)}) > 1:
            raise RuntimeError(f"the answers to {command} differ")
        return before, after

    def is_slower(before: float, after: float) -> bool:
        return after > before + max(before / 2, 1)

    heading("Command", "Before", "After", "")
    ratios = []
    for command in commands():
        pairs = [both(command, SEEDS[0])]
        # A great difference may be a guess's luck, or a kernel that had to be compiled.
        if is_slower(*sorted(run.cpu for run in pairs[0])):
            pairs = [both(command, seed) for seed in SEEDS]
        before, after = (median(run.cpu for run in runs) for runs in zip(*pairs, strict=True))
        ratios.append(after / before)
        row(f"`{command}`", duration(before), duration(after), "slower" * is_slower(before, after))
    print(f"\nGeometric mean of {len(ratios)} ratios: {geometric_mean(ratios):.2f}.")


if __name__ == "__main__":
    against_release(Path(sys.argv[1]).resolve()) if sys.argv[1:] else against_single_strategies()
