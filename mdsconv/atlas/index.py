"""Checking a table's index, and all that was generated with it, against the certificates."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from math import inf
from pathlib import Path

from mdsconv.atlas import proofreading, rate_table
from mdsconv.atlas.cells import Cell, Line, Shelf
from mdsconv.atlas.entries import FILE_NAME, Entry, read_index
from mdsconv.atlas.kinds import BEST, MDS, Scope, Table
from mdsconv.atlas.proofreading import require, same_figures
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.base.text import decode
from mdsconv.certificates.reading import LARGEST_FILE, Claim, malformed_as_failure

_RANGE_KEYS = ("lower_bound", "upper_bound", "code")
_LINE_KEYS = {*Line._fields, "certificate"}


def _root(path: Path, table: Table) -> Path:
    folder = path.parent.resolve()
    return folder if table is MDS else folder.parent


def cited(path: Path, found: Iterable[Path]) -> list[Path]:
    """The files not yet found that an index names in the folders of the atlas's other tables."""
    with suppress(CheckError, OSError), malformed_as_failure():
        table, entries = read_index(path)
        names = {line["certificate"] for entry in entries.values() for line in entry["fields"]}
        files, root = {(path.parent / name).resolve() for name in names}, _root(path, table)
        files -= {file.resolve() for file in found}
        return sorted(file for file in files if file.is_relative_to(root) and file.is_file())
    return []


def _check_range(entry: Entry, cell: Cell, scope: Scope) -> None:
    known, codes = cell.scopes[scope].range, cell.scopes[scope].codes()
    least, lower, upper, code = (key + scope.suffix for key in ("least_q", *_RANGE_KEYS))
    for key, holds in (
        (least, entry[least] in (None, known.least)),
        (lower, type(entry[lower]) is int and entry[lower] <= known.lower),
        (upper, entry[upper] in (None, *(each.q for each in codes))),
    ):
        shown = f"its verified certificates show {known}"
        require(holds, f"the index has {key} = {entry[key]!r:.20}, but {shown}")
    stated = None if entry[code] is None else Code.from_json(entry[code])
    require(stated in (None, *codes), f"no verified certificate holds the {code} of the index")
    require(entry[upper] == (stated and stated.q), f"{upper} is not the field of {code}")


def _check_distances(entry: Entry, cell: Cell) -> None:
    known = cell.range
    best, lower, upper = (entry[key] for key in ("best_distance", "lower_bound", "upper_bound"))
    for key, holds in (
        ("best_distance", best in (None, known.least)),
        ("lower_bound", type(lower) is int and lower <= known.lower),
        ("upper_bound", type(upper) is int and upper >= (known.upper or inf)),
    ):
        shown = f"its verified certificates show {known}"
        require(holds, f"the index has {key} = {entry[key]!r:.20}, but {shown}")
    reach = best or lower
    codes = [r.claim.code for r in cell.records().values() if r.claim.code and r.value >= reach]
    require(
        reach <= 1 if entry["code"] is None else Code.from_json(entry["code"]) in codes,
        f"no verified certificate shows that the code of the index has distance {reach}",
    )
    # Version 1 has neither key.
    proved, stated = cell.distances.best_profile, entry.get("best_profile")
    require(stated in (None, proved and list(proved)), f"the best_profile is {proved or 'open'}")
    for profile in filter(None, (stated, entry.get("profile"))):
        having = [r.claim.code for r in cell.records().values() if list(r.profile) == profile]
        shown = f"no verified certificate shows that its code has the profile {profile!r:.80}"
        require(Code.from_json(entry["code"]) in having, shown)


def _check_lines(entry: Entry, cell: Cell, folder: Path) -> None:
    records = cell.records()
    for line in entry["fields"]:
        require(set(line) == _LINE_KEYS, f"a field must have the keys {sorted(_LINE_KEYS)}")
        name, stated = line["certificate"], (line["q"], line["scope"], line["verdict"])
        record = records.get((folder / name).resolve())
        if record is None or stated != cell.line(record)[:3]:
            raise CheckError(f"{name} is missing, fails, or does not show {stated}")
        reason = cell.line(record).evidence
        require(
            same_figures(line["evidence"], reason),
            f"the index says of {name} {line['evidence']!r:.80}, but its evidence is: {reason}",
        )


def _check_entry(entry: Entry, cell: Cell, folder: Path) -> None:
    keys = {*cell.table.keys(cell.goal), "fields", "proofs_too_large"}
    keys |= {key + s.suffix for s in cell.scopes for key in (cell.table.answer, *_RANGE_KEYS)}
    if cell.table in (MDS, BEST) and cell.goal.parameters:
        keys.add("singleton_bound")
        bound = cell.goal.parameters.singleton_bound
        require(entry["singleton_bound"] == bound, f"the singleton_bound is not S = {bound}")
    keys |= {"best_profile", "profile"} if cell.table is BEST else set()
    for key in entry:
        require(key in keys, f"the index has the unknown key {key!r:.40}")
    for scope in cell.scopes:
        if cell.table is BEST:
            _check_distances(entry, cell)
        else:
            _check_range(entry, cell, scope)
    _check_lines(entry, cell, folder)
    for command in entry["proofs_too_large"]:
        require(
            any(
                command == known.goal.command(value, "proofs")
                for known in cell.scopes.values()
                for value in known.unmet()
            ),
            f"{command!r:.80} is no command for a refutation in this cell",
        )


def _check_views(cells: Sequence[Cell], folder: Path, root: Path) -> None:
    # The page prints matrices, so its check alone loads the formats.
    def page(text: str, cells: Sequence[Cell]) -> None:
        from mdsconv.atlas.page_check import check_page

        check_page(text, cells, root)

    def plot(text: str, cells: Sequence[Cell]) -> None:
        from mdsconv.atlas.page_check import check_plot

        check_plot(text, cells)

    views: dict[Path, Callable[[str, Sequence[Cell]], None]] = {
        folder / "atlas.csv": proofreading.check_comma_separated,
        folder / "atlas.md": proofreading.check_markdown,
        folder / "atlas.tex": proofreading.check_latex,
        folder / "atlas.svg": plot,
        root / "atlas.html": page,
    }
    for path, check in views.items():
        if path.is_file():
            try:
                with malformed_as_failure():
                    require(path.stat().st_size <= LARGEST_FILE, "the file is too large")
                    check(decode(path.read_bytes()), cells)
            except CheckError as error:
                raise CheckError(f"{path.name}: {error}. `mdsconv atlas` writes it anew") from None


def check_index(path: Path, claims: Mapping[Path, Claim]) -> str:
    """Raise CheckError if the index, or a table made with it, says more than the claims show."""
    if rate_table.is_index(path):
        return rate_table.check_index(path, claims)
    table, entries = read_index(path)
    require(entries, "the index has no cells")
    folder, root = path.parent.resolve(), _root(path, table)
    files = {file.resolve(): claim for file, claim in claims.items()}
    shelf = Shelf({file: claim for file, claim in files.items() if file.is_relative_to(root)})
    cells = shelf.cells(table, entries)
    for cell in cells:
        try:
            with malformed_as_failure():
                _check_entry(entries[cell.goal], cell, folder)
        except CheckError as error:
            raise CheckError(f"{cell.goal}: {error}") from None
    if path.name == FILE_NAME:
        _check_views(cells, folder, root)
    settled = sum(entry[table.answer] is not None for entry in entries.values())
    kind = "An atlas" if table is MDS else f"The atlas's table {table.name},"
    return f"{kind} of {len(entries)} cells, {settled} of them settled."
