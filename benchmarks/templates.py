"""Templates: the known cases, a template of only `?`, and a long search beside plain C++.

Run it as `python benchmarks/templates.py [known] [free] [systematic]`. The last needs g++. All
three take about a minute on one core. Times are CPU seconds with compiled kernels.
"""

import json
import subprocess
import sys
import tempfile
from math import inf
from pathlib import Path

from enumeration import timed
from measuring import Measured, duration, heading, mdsconv, row, spread

from mdsconv.api.asking import asked_question
from mdsconv.base.parameters import Parameters
from mdsconv.model.cases import Case
from mdsconv.search.enumeration.fillings.filling_engine import FillingEngine

INSTANCES = Path(__file__).parents[1] / "instances"
# n, k, δ and q.
CELLS = [(3, 1, 3, 7), (3, 2, 3, 4), (2, 1, 4, 7), (2, 1, 3, 3), (3, 1, 3, 3), (3, 2, 2, 3)]
# q, and the least d_j of a systematic code of rate 1/2 and memory j.
SYSTEMATIC = [(2, 20, 11), (3, 12, 10)]


def _required(run: Measured, key: str, expected: object) -> float:
    if run.output.get(key) != expected:
        raise RuntimeError(f"{key} should be {expected}: {run.output}")
    return run.cpu


def known() -> None:
    codes, matrices = (
        json.loads((INSTANCES / f"{kind}_templates.json").read_text())
        for kind in ("code", "matrix")
    )
    solved, least = [], []
    for case in codes:
        run = mdsconv(f"solve --q {case['q']} --template", case["template"], *case["flags"])
        verdict = "exists" if case["fillings"] else "none"
        solved.append((_required(run, "verdict", verdict), case["name"]))
    for case in matrices:
        run = mdsconv("superregular --template", case["template"], *case["flags"])
        least.append((_required(run, "least_q", case["fields"][0]), case["name"]))
    heading("Command", "Cases", "Median (worst)", "The worst")
    for name, runs in (("`solve`", solved), ("`superregular`, least field", least)):
        row(name, len(runs), spread(seconds for seconds, _ in runs), max(runs)[1])


def _unknowns(first: int, last: int) -> str:
    return " + ".join(f"?*z^{power}" for power in range(first, last + 1))


def free() -> None:
    heading("Code, field", "Verdict", "No template", "Only `?`", "Ratio", "Default back end")
    for n, k, delta, q in CELLS:
        rows = (", ".join([_unknowns(0, top)] * n) for top in Parameters(n, k, delta).row_degrees)
        template = f"[{'; '.join(rows)}]"
        command = f"solve --q {q} --backend sat --method exact"
        plain = mdsconv(f"{command} --n {n} --k {k} --delta {delta} --no-normal-form")
        seconds, default = (
            _required(mdsconv(each, "--template", template), "verdict", plain.verdict)
            for each in (command, f"solve --q {q}")
        )
        times = duration(plain.cpu), duration(seconds), f"{seconds / plain.cpu:.1f}"
        row(f"({n},{k},{delta}) GF({q})", plain.verdict, *times, duration(default))


def _compare(folder: str, q: int, memory: int, least: int) -> list[str]:
    source, program = Path(__file__).with_name("systematic.cpp"), Path(folder, f"peer{q}")
    subprocess.run(["g++", "-O3", "-march=native", f"-DP={q}", source, "-o", program], check=True)
    template = f"[1, 1 + {_unknowns(1, memory)}]"
    profile = [max(2, least - memory + index) for index in range(memory + 1)]
    printed, peer = timed(lambda: subprocess.check_output([program, *map(str, profile)], text=True))
    verdict = printed.split()[0]
    keywords = {"q": q, "template": template, "profile": profile, "properties": "none"}
    question = asked_question(dict.fromkeys(("n", "k", "delta")) | keywords)
    engine = FillingEngine(Case(question, (memory,), True))
    # Loads the kernel, or compiles it.
    engine.walk((), None, 20, lambda code: True)
    walk, seconds = timed(lambda: engine.walk((), None, inf, lambda code: True))
    if bool(walk.code) != (verdict == "exists"):
        raise RuntimeError(f"the peer says {verdict} for a {question.subject()}")
    flags = f"--q {q} --property none --profile {','.join(map(str, profile))}"
    whole = _required(mdsconv(f"solve {flags} --template", template), "verdict", verdict)
    times = duration(peer), duration(seconds), f"{peer / seconds:.1f}", duration(whole)
    return [f"GF({q}), d_{memory} ≥ {least}", str(memory), verdict, *times]


def systematic() -> None:
    heading("[1, g]", "Unknowns", "Verdict", "Plain C++", "Engine", "Ratio", "Whole command")
    with tempfile.TemporaryDirectory() as folder:
        for job in SYSTEMATIC:
            row(*_compare(folder, *job))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (known, free, systematic)}
    for name in sys.argv[1:] or parts:
        parts[name]()
