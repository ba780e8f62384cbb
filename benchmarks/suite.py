"""Decide and time the graded suite, and write its manifest into the package.

Usage: python benchmarks/suite.py
"""

import json
import re
import resource
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from measuring import heading, measure, row

from mdsconv.certificates.naming import name_of
from mdsconv.certificates.reading import question_from_json

MANIFEST = Path(__file__).parents[1] / "mdsconv" / "api" / "suite.json"
LIMIT = 20
"""CPU seconds for CaDiCaL on one file."""
SOLVER = """
import sys, time
from pysat.formula import CNF
from pysat.solvers import Cadical195
solver, start = Cadical195(CNF(from_file=sys.argv[1])), time.process_time()
print(int(solver.solve()), time.process_time() - start)
"""
CIRCULANT = "'[1, ?b, ?c, ?d; ?d, 1, ?b, ?c; ?c, ?d, 1, ?b; ?b, ?c, ?d, 1]'"
HADAMARD = "'[1, ?b, ?c, ?d; ?b, 1, ?d, ?c; ?c, ?d, 1, ?b; ?d, ?c, ?b, 1]'"
# Each with two neighbouring fields: the first has no answer, and the second has one.
NEIGHBOURS = {
    "superregular --size 5": (5, 7),
    "superregular --size 6": (9, 11),
    "superregular --size 7": (16, 17),
    "superregular --size 8": (29, 31),
    "superregular --size 3 --block 1x2": (5, 7),
    "superregular --size 4 --block 1x2": (9, 11),
    "superregular --size 5 --block 1x2": (19, 23),
    "superregular --size 3 --block 1x3": (7, 8),
    "superregular --size 4 --block 1x3": (16, 17),
    "superregular --size 3 --block 1x4": (9, 11),
    "superregular --size 2 --block 2x2": (5, 7),
    "superregular --size 3 --block 2x2": (9, 11),
    "superregular --size 2 --block 2x3": (8, 9),
    "superregular --size 2 --block 3x3": (13, 16),
    "superregular --size 1 --block 4x4": (5, 7),
    f"superregular --template {CIRCULANT}": (8, 9),
    f"superregular --template {HADAMARD}": (7, 8),
    "solve --n 2 --k 1 --delta 2 --property mdp": (5, 7),
    "solve --n 3 --k 1 --delta 2 --property mdp": (9, 11),
    "solve --n 3 --k 1 --delta 3 --property mdp": (19, 23),
    "solve --n 3 --k 1 --delta 3 --method criteria": (5, 7),
    "solve --n 2 --k 1 --delta 2 --property complete-mdp": (11, 13),
}


def solver_seconds(path: Path, is_satisfiable: bool) -> float | None:
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (LIMIT + 5, LIMIT + 5))

    words = [sys.executable, "-c", SOLVER, str(path)]
    printed = subprocess.run(words, capture_output=True, preexec_fn=limit, check=False).stdout
    if printed and int(printed.split()[0]) != is_satisfiable:
        raise RuntimeError(f"CaDiCaL contradicts the status of {path}")
    seconds = float(printed.split()[1]) if printed else LIMIT
    return round(seconds, 3) if seconds < LIMIT else None


def instance(command: str, is_satisfiable: bool, folder: Path) -> dict[str, object]:
    words = ["-m", "mdsconv", *shlex.split(command), "--json"]
    measure([*words, "--emit", path := folder / "formula.cnf", "--no-solve"])
    text, run = path.read_text(), measure([*words, "--cross-check", "full"])
    header, result = json.loads(re.findall(r"(?m)^c (\{.*)", text)[0]), run.output
    result = result["fields"][0] if "fields" in result else result
    if not header.pop("is_exact") or (result["verdict"] == "exists") != is_satisfiable:
        raise RuntimeError(f"{command} is not what the list says")
    for key in ("format", "format_version", "row_degrees", "normal_form"):
        del header[key]
    question, seconds = question_from_json(header), solver_seconds(path, is_satisfiable)
    variables, clauses = map(int, re.findall(r"(?m)^p cnf (\d+) (\d+)", text)[0])
    return {
        "name": name_of(question),
        "subject": f"{question.subject()} over GF({question.q})",
        "command": f"mdsconv {command}",
        "status": "satisfiable" if is_satisfiable else "unsatisfiable",
        "source": f"the command, with --cross-check full: {result['evidence']}",
        "variables": variables,
        "clauses": clauses,
        "grade": "hard" if seconds is None else "easy" if seconds < 0.5 else "medium",
        "sat_seconds": seconds,
        "mdsconv_seconds": round(run.cpu, 1),
        "question": header,
    }


def main() -> None:
    instances = []
    heading("Instance", "Status", "Clauses", "CaDiCaL", "mdsconv")
    with tempfile.TemporaryDirectory() as folder:
        for command, fields in NEIGHBOURS.items():
            pair = [instance(f"{command} --q {q}", q == fields[1], Path(folder)) for q in fields]
            for own, other in (pair, pair[::-1]):
                instances.append(own | {"neighbour": other["name"]})
                row(*map(own.get, ("name", "status", "clauses", "sat_seconds", "mdsconv_seconds")))
    method = (
        "Variables and clauses are those of the DIMACS file. sat_seconds is the CPU time of "
        f"CaDiCaL 1.9.5, our SAT solver, on that file, and null if it passed {LIMIT} s. "
        "mdsconv_seconds is the CPU time of the whole command that gave the status."
    )
    start = json.dumps({"format": "mdsconv-suite", "format_version": 1, "method": method})[:-1]
    lines = ",\n".join(map(json.dumps, instances))
    MANIFEST.write_text(f'{start}, "instances": [\n{lines}\n]}}\n')


if __name__ == "__main__":
    main()
