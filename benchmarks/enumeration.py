"""Refutations by the forbidden-values engine, against a plain C++ backtracker and the replay.

Run it as `python benchmarks/enumeration.py`. It needs g++, and takes about two minutes on one core.
Times are CPU seconds with compiled kernels. Against C++ they include the listing of the minors.
Against the replay neither side lists them, as that would flatter the ratio.
"""

import resource
import subprocess
import tempfile
import time
from collections.abc import Callable
from math import inf
from pathlib import Path
from typing import TypeVar

from measuring import duration, heading, row

from mdsconv.certificates.replay.minor_replay import replay
from mdsconv.model.asking import toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.model.searched_fields import search_field
from mdsconv.model.trees.nodes import Counts
from mdsconv.search.enumeration.base_engine import Walk
from mdsconv.search.enumeration.minors.lanes import SHUFFLE
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine

QUESTIONS = [
    toeplitz_question(43, 9),
    toeplitz_question(17, 3, 2, 3),
    toeplitz_question(25, 5, 1, 3),
    toeplitz_question(32, 6, 1, 2),
]
# Its symmetries are many, and the peer, which has none of them, would take too long.
SYMMETRIC = toeplitz_question(27, 4, 2, 2)
Result = TypeVar("Result")


def timed(action: Callable[[], Result]) -> tuple[Result, float]:
    def now() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    start = now()
    return action(), now() - start


def peer_nodes(program: Path, question: toeplitz_question) -> int:
    field = search_field(question.q)
    tables = " ".join(str(entry) for line in field.sum + field.product for entry in line)
    shape = question.q, question.size, question.block_rows, question.block_columns
    output = subprocess.check_output([program, *map(str, shape)], input=tables, text=True)
    verdict, nodes = output.split()
    if verdict != "none":
        raise RuntimeError(f"the peer found a {question.subject()} over GF({question.q})")
    return int(nodes)


def compare(program: Path | None, question: toeplitz_question) -> list[str]:
    case = Case(question, question.cases()[0], True)

    def search() -> Walk:
        return MinorEngine(case).walk((), None, inf, lambda code: True)

    def recount() -> Counts:
        return replay(case, (), None, lambda code: None)

    walk, engine = timed(search)
    (counts, plain), again = timed(recount), timed(search)[1]
    if walk.code or counts != walk.counts:
        raise RuntimeError(f"the three programs disagree on {question}")
    peer_cell = ratio = ratio_per_node = ""
    if program:
        nodes, peer = timed(lambda: peer_nodes(program, question))
        peer_cell, ratio = f"{duration(peer)}, {nodes:,} nodes", f"{peer / engine:.0f}"
        ratio_per_node = f"{peer / nodes / (engine / sum(counts)):.0f}"
        # The short rows are noisy, so the least of several runs counts, on both sides.
        for _ in range(3):
            again, plain = min(again, timed(search)[1]), min(plain, timed(recount)[1])
    return [
        f"{question.size} of {question.block_rows} × {question.block_columns}, GF({question.q})",
        peer_cell,
        f"{duration(engine)}, {sum(counts):,} nodes",
        ratio,
        ratio_per_node,
        f"{duration(plain)} / {duration(again)} = {plain / again:.1f}",
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(__file__).with_name("backtracker.cpp"), Path(folder, "backtracker")
        options = ["-std=c++17", "-O3", "-march=native"]
        subprocess.run(["g++", *options, source, "-o", program], check=True)
        # Loads the kernels, or compiles them.
        compare(program, toeplitz_question(13, 7))
        titles = "Plain C++", "Engine", "Ratio", "Ratio per node", "Replay / engine"
        heading("Blocks, field", *titles)
        for question in QUESTIONS:
            row(*compare(program, question))
        row(*compare(None, SYMMETRIC))
    print(f"\nTable look-up: {SHUFFLE.name or 'no shuffle'}")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main()
