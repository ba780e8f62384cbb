"""A table's index.json, written from its cells and read back."""

import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from mdsconv.atlas.cells import Cell
from mdsconv.atlas.goals import FAMILY, Goal
from mdsconv.atlas.kinds import BEST, MDS, TABLES, Table, home
from mdsconv.atlas.summary import bounds
from mdsconv.base.errors import CheckError
from mdsconv.base.files import write_atomically
from mdsconv.certificates.naming import name_of
from mdsconv.certificates.reading import malformed_as_failure, read_json, require_format

FILE_NAME = "index.json"
TOO_LARGE = ".too-large.txt"
"""The suffix of a file that stands in for a proof, and holds the command that makes it again."""

Entry = dict[str, Any]


def folder_of(root: Path, goal: Goal) -> Path:
    """Where the certificates of a goal are stored."""
    return root / (home(goal) or MDS).folder / goal.folder


def marker_of(root: Path, goal: Goal, value: int) -> Path:
    return folder_of(root, goal) / (name_of(goal.question(value)) + TOO_LARGE)


def too_large(cell: Cell, root: Path) -> list[str]:
    """The commands for the refutations that were not stored. No text is taken from a marker."""
    names = {path.name for path in folder_of(root, cell.goal).glob(f"*{TOO_LARGE}")}
    commands = (
        known.goal.command(value, "proofs")
        for known in cell.scopes.values()
        if any(("criteria" in name) == known.goal.criteria for name in names)
        for value in known.undecided()
        if marker_of(root, known.goal, value).name in names
    )
    return list(dict.fromkeys(commands))


def entry_of(cell: Cell, root: Path) -> Entry:
    entry = cell.table.keys(cell.goal)
    if cell.table in (MDS, BEST) and cell.goal.parameters:
        entry["singleton_bound"] = cell.goal.parameters.singleton_bound
    for scope, known in cell.scopes.items():
        codes = known.codes()
        entry |= bounds(cell, scope) | {
            f"code{scope.suffix}": codes[0].to_json() if codes else None
        }
    if cell.table is BEST:
        profiles = {"best_profile": cell.distances.best_profile, "profile": cell.distances.profile}
        entry |= {key: list(value) if value else None for key, value in profiles.items()}
    entry["fields"] = [
        {
            **cell.line(record)._asdict(),
            "certificate": Path(os.path.relpath(record.path, root / cell.table.folder)).as_posix(),
        }
        for record in cell.evidence()
    ]
    return entry | {"proofs_too_large": too_large(cell, root)}


def _header(table: Table) -> dict[str, Any]:
    criteria = {"criteria": FAMILY} if table is MDS else {}
    return {"format": table.format, "format_version": table.format_version, **criteria}


def index_text(header: Entry, entries: Iterable[Entry]) -> str:
    """One cell to a line, so that a tighter run changes few lines."""
    lines = ",\n".join(json.dumps(entry, ensure_ascii=False) for entry in entries)
    return f'{json.dumps(header)[:-1]}, "cells": [\n{lines}\n]}}\n'


def write_index(root: Path, cells: Sequence[Cell]) -> None:
    text = index_text(_header(cells[0].table), (entry_of(cell, root) for cell in cells))
    write_atomically(root / cells[0].table.folder / FILE_NAME, text)


def read_index(path: Path) -> tuple[Table, dict[Goal, Entry]]:
    with malformed_as_failure():
        data = read_json(path)
        table = next((t for t in TABLES.values() if t.format == data.get("format")), MDS)
        require_format(data, table.format, table.format_version)
        header = _header(table)
        for key in sorted(data.keys() - {"cells", "format_version"}):
            if key not in header:
                raise CheckError(f"the index has the unknown key {key!r:.40}")
            if data[key] != header[key]:
                raise CheckError(f'the index must say "{key}": "{header[key]}"')
        entries = {table.goal(entry): entry for entry in data["cells"]}
        if len(entries) < len(data["cells"]):
            raise CheckError("the index lists a cell twice")
        return table, entries
