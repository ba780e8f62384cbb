"""`suite`: graded formulas of known status, for tests and for the authors of solvers."""

import json
from collections.abc import Callable, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

from mdsconv.api.parameters import explained
from mdsconv.api.run import FilePath
from mdsconv.base.errors import InputError
from mdsconv.base.files import write_atomically
from mdsconv.certificates.parts import digest
from mdsconv.certificates.reading import question_from_json
from mdsconv.model.cases import Case
from mdsconv.model.relaxations import parity_relaxation
from mdsconv.search.emission import formula_text

SUFFIXES = {"sat": ".cnf", "z3": ".smt2"}
GRADES = ("easy", "medium", "hard")


def instance_text(question: Mapping[str, Any], backend: str) -> str:
    """Each question of the suite has a single choice of row degrees."""
    asked = question_from_json(question)
    own = parity_relaxation(asked) or asked
    (degrees,) = own.cases()
    return formula_text(asked, Case(own, degrees, True), backend)


@explained(
    out="The folder for the formulas and for manifest.json.",
    backend='"sat" for DIMACS, or "z3" for SMT-LIB.',
    up_to='The hardest grade to write: "easy", "medium" or "hard".',
)
def suite(
    out: FilePath,
    *,
    backend: str = "sat",
    up_to: str = "hard",
    progress: Callable[[str], None] | None = None,
) -> dict[str, Any]:
    """Write exact formulas whose status is known, and return their manifest. Nothing is solved."""
    if backend not in SUFFIXES:
        raise InputError(f"formulas are written for sat or z3, not {backend!r:.40}")
    if up_to not in GRADES:
        raise InputError(f"unknown grade {up_to!r:.40}: use {', '.join(GRADES)}")
    if Path(out).exists() and not Path(out).is_dir():
        raise InputError(f"{out} is a file, but the suite needs a folder")
    Path(out).mkdir(parents=True, exist_ok=True)
    manifest = json.loads(files(__package__).joinpath("suite.json").read_text(encoding="utf-8"))
    grades = GRADES[: GRADES.index(up_to) + 1]
    manifest["instances"] = [each for each in manifest["instances"] if each["grade"] in grades]
    for number, instance in enumerate(manifest["instances"], 1):
        if progress:
            progress(f"formula {number} of {len(manifest['instances'])}: {instance['name']}")
        text = instance_text(instance["question"], backend)
        instance |= {"file": instance["name"] + SUFFIXES[backend], "sha256": digest(text)}
        write_atomically(Path(out, instance["file"]), text)
    # It goes last, so that it never names a file that is not there.
    write_atomically(Path(out, "manifest.json"), json.dumps(manifest, indent=1) + "\n")
    return dict(manifest)
