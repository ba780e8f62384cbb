"""An atlas without its evidence, small enough to be installed with the package.

It holds the claim of each certificate that an index cites, so `lookup` derives from it what it
would from the whole atlas. Nothing that searches may import this module.
"""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import as_file, files
from pathlib import Path
from typing import Any

from mdsconv.atlas import rate_table
from mdsconv.atlas.cells import Shelf
from mdsconv.atlas.entries import FILE_NAME
from mdsconv.atlas.folder import read_rates
from mdsconv.atlas.goals import Goal
from mdsconv.atlas.index import cited
from mdsconv.atlas.kinds import TABLES
from mdsconv.atlas.rates import RateCell
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.reading import (
    Claim,
    malformed_as_failure,
    read_claim,
    read_json,
    require_format,
)
from mdsconv.model.asking import changed
from mdsconv.model.constraints.profile import LeastProfile
from mdsconv.model.verdicts import Verdict, negative_verdict

FORMAT = "mdsconv-atlas-packed"
FORMAT_VERSION = 2
SOURCE = Path("instances/atlas")
"""Where the project's source has the atlas that the package carries."""


def _line(name: str, claim: Claim) -> str:
    goal = Goal.of(claim.question)
    if goal is None:
        raise CheckError(f"no table of an atlas is about {name}")
    line: dict[str, Any] = {"certificate": name, "goal": goal.to_json()}
    line[goal.variable] = goal.value_of(claim.question)
    line |= {"profile": least.profile} if (least := claim.question.get(LeastProfile)) else {}
    line |= {"code": claim.code.to_json()} if claim.code else {}
    return json.dumps(line, separators=(",", ":"))


def pack(root: Path) -> str:
    """One claim to a line, so that a tighter run changes few lines."""
    root = root.resolve()
    indexes = (root / table.folder / FILE_NAME for table in TABLES.values())
    names = {path.relative_to(root).as_posix() for index in indexes for path in cited(index, ())}
    lines = ",\n".join(_line(name, read_claim(root / name)) for name in sorted(names))
    header = json.dumps({"format": FORMAT, "format_version": FORMAT_VERSION})
    entries = (rate_table.entry_of(cell, root) for cell in read_rates(root))
    rates = ",\n".join(json.dumps(each, separators=(",", ":")) for each in entries)
    return f'{header[:-1]}, "claims": [\n{lines}\n], "rates": [\n{rates}\n]}}\n'


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        with malformed_as_failure():
            require_format(data := read_json(path), FORMAT, FORMAT_VERSION)
            yield data
    except CheckError as error:
        raise CheckError(f"{path}: {error}; install mdsconv again") from None


def unpack(path: Path, root: Path, only: Parameters | None = None) -> Shelf:
    """The claims, as if their certificates lay in `root`. `only` leaves out other codes."""
    claims = {}
    with _opened(path) as data:
        for line in data["claims"]:
            goal = Goal.from_json(line["goal"])
            if only is None or goal.parameters in (None, only):
                question = goal.question(line[goal.variable])
                if "profile" in line:
                    question = changed(question, profile=line["profile"])
                code = Code.from_json(line["code"]) if "code" in line else None
                verdict = Verdict.EXISTS if code else negative_verdict(question)
                claims[root / line["certificate"]] = Claim(question, verdict, code, [], question)
    return Shelf(claims)


def installed(only: Parameters | None = None) -> Shelf:
    with as_file(files("mdsconv.atlas") / "packed.json") as path:
        return unpack(path, SOURCE, only)


def installed_rates() -> list[RateCell]:
    with as_file(files("mdsconv.atlas") / "packed.json") as path, _opened(path) as data:
        return [rate_table.cell_of(entry, SOURCE) for entry in data["rates"]]
