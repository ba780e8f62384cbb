"""An atlas on disk. The certificates are its only state, so a run can only add to what is known."""

from collections.abc import Iterable
from math import inf
from pathlib import Path

from mdsconv.atlas import chart, entries, page, rate_table, tables
from mdsconv.atlas.cells import Cell, Shelf
from mdsconv.atlas.goals import Goal
from mdsconv.atlas.kinds import COLUMNS, TABLES, Table
from mdsconv.atlas.rates import RateCell, rate_cells
from mdsconv.base.errors import CheckError, InputError
from mdsconv.base.files import write_atomically
from mdsconv.certificates.evidence import Evidence, SolverRefutation
from mdsconv.certificates.parts import proof_bytes
from mdsconv.certificates.reading import Claim, malformed_as_failure, read_claim
from mdsconv.certificates.writing import write_certificate
from mdsconv.model.constraints.profile import LeastProfile


def holds_atlas(root: Path, among: Iterable[Table] = TABLES.values()) -> bool:
    return any((root / table.folder / entries.FILE_NAME).is_file() for table in among)


def read_claims(folder: Path, pattern: str) -> dict[Path, Claim]:
    """Those in the subfolders that match."""
    claims = {}
    for path in sorted(folder.glob(f"{pattern}/[!.]*.json")):
        # A census has a format of its own, and no table is about one.
        if path.name.startswith("census-"):
            continue
        try:
            with malformed_as_failure():
                claims[path] = read_claim(path)
                claims[path].reason()
        except CheckError as error:
            raise CheckError(f"{path}: {error}; mend or remove it, and run again") from None
    return claims


def read_shelf(root: Path, pattern: str = "n*-k*-delta*") -> Shelf:
    """The column table's certificates, and those of the cells whose folders match the pattern."""
    claims: dict[Path, Claim] = {}
    for table in TABLES.values():
        claims |= read_claims(root / table.folder, "*x*" if table is COLUMNS else pattern)
    return Shelf(claims)


def read_rates(root: Path, pattern: str = "n*-k*-q*") -> list[RateCell]:
    return rate_cells(read_claims(root / rate_table.NAME, pattern))


def _listed(path: Path) -> set[Goal]:
    try:
        return set(entries.read_index(path)[1]) if path.exists() else set()
    except CheckError as error:
        raise CheckError(f"{path}: {error}; mend or remove it, and run again") from None


class Atlas:
    def __init__(self, root: Path, largest_proof: float = inf) -> None:
        self.root, self._largest_proof = root, largest_proof
        root.mkdir(parents=True, exist_ok=True)
        self._listed = {t: _listed(root / t.folder / entries.FILE_NAME) for t in TABLES.values()}
        self.shelf = read_shelf(root)

    def list_cells(self, table: Table, goals: Iterable[Goal]) -> None:
        """Show these cells in the table, even if they have no certificate of their own."""
        self._listed[table].update(goals)

    def cells(self, table: Table) -> list[Cell]:
        return self.shelf.cells(table, self._listed[table] | self.shelf.goals(table))

    def store(self, evidence: Evidence) -> None:
        goal = Goal.of(evidence.question)
        if goal is None:
            raise InputError(f"no table of an atlas is about a {evidence.question.subject()}")
        value = goal.value_of(evidence.question)
        marker = entries.marker_of(self.root, goal, value)
        size = sum(
            len(proof_bytes(part.proof or b""))
            for refutation in evidence.refutations.values()
            if isinstance(refutation, SolverRefutation)
            for part in refutation.parts
        )
        # A marker stands for the cell's own question, with no profile.
        has_profile = evidence.question.get(LeastProfile) is not None
        if size > self._largest_proof and not has_profile:
            marker.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(marker, goal.command(value, "proofs") + "\n")
        elif size <= self._largest_proof:
            path = write_certificate(evidence, marker.parent)
            if not has_profile:
                marker.unlink(missing_ok=True)
            self.shelf.add(path, read_claim(path))

    def publish(self) -> list[list[Cell]]:
        """Write each table that has a cell, and return those of goals."""
        root = self.root
        filled = [cells for table in TABLES.values() if (cells := self.cells(table))]
        # The indexes go first: what is older than its index says less, and still holds.
        for cells in filled:
            (root / cells[0].table.folder).mkdir(exist_ok=True)
            entries.write_index(root, cells)
        for cells in filled:
            folder = root / cells[0].table.folder
            write_atomically(folder / "atlas.md", tables.markdown(cells, root))
            write_atomically(folder / "atlas.tex", tables.latex(cells))
            write_atomically(folder / "atlas.csv", tables.comma_separated(cells))
            if cells[0].table is COLUMNS:
                write_atomically(folder / "atlas.svg", chart.svg(cells))
        rate_table.write(root / rate_table.NAME, rates := read_rates(root))
        if filled or rates:
            write_atomically(root / "atlas.html", page.html(filled, root, rates=rates))
        return filled
