"""The page of an atlas that has only its claims: no indexes, and no certificates."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from pathlib import Path

from mdsconv.atlas import page
from mdsconv.atlas.cells import Cell, Shelf
from mdsconv.atlas.goals import Goal
from mdsconv.atlas.kinds import BEST, COLUMNS, TABLES, Table
from mdsconv.atlas.rates import RateCell
from mdsconv.base.errors import CheckError
from mdsconv.certificates.confirmation import confirm


def _row(shelf: Shelf, table: Table, goal: Goal) -> Iterator[Goal]:
    """Many cells have no claim of their own. A row of `columns` ends where its codes do."""
    if goal.parameters is not None:
        yield from [goal] if table is BEST else table.goals(goal.parameters)
        return
    for column in count():
        yield (cell := Goal(goal.shape, column=column))
        if not shelf.known(COLUMNS, cell).range.upper:
            return


def tables(shelf: Shelf) -> list[list[Cell]]:
    """Each row that has a claim, whole."""
    filled = []
    for table in TABLES.values():
        if goals := {cell for goal in shelf.goals(table) for cell in _row(shelf, table, goal)}:
            filled.append(shelf.cells(table, goals))
    return filled


def _confirm(
    cells: Sequence[Cell], rates: Sequence[RateCell], progress: Callable[[str], None] | None
) -> None:
    claims = {path: record.claim for cell in cells for path, record in cell.records().items()}
    codes = [(path, claim.question, claim.code) for path, claim in claims.items() if claim.code]
    codes += [(cell.certificates[0], cell.question, cell.code) for cell in rates]
    for number, (path, question, code) in enumerate(codes, 1):
        if progress:
            progress(f"checking code {number} of {len(codes)}")
        try:
            confirm(question, code, describe=False)
        except CheckError as error:
            raise CheckError(f"{path}: {error}; install mdsconv again") from None


def checked_html(
    shelf: Shelf,
    rates: Sequence[RateCell],
    root: Path,
    release: str,
    progress: Callable[[str], None] | None,
) -> str:
    """No `verify` can follow, so each code passes the distance code first."""
    filled = tables(shelf)
    _confirm([cell for cells in filled for cell in cells], rates, progress)
    return page.html(filled, root, release, rates)
