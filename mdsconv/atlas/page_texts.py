"""What the page says of a cell beside its tables. `verify` derives each text again."""

from dataclasses import replace
from typing import NamedTuple

from mdsconv.atlas import summary
from mdsconv.atlas.cells import Cell
from mdsconv.atlas.kinds import ALL, BEST, BINARY, COLUMNS, CRITERIA, MDS, TRADE_OFF, Scope
from mdsconv.atlas.known import Record, catastrophic
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.strings import basis, flat_field, string
from mdsconv.writing.octal import octal_line, poly2trellis

SOURCES = {"all": "any MDS code", "noncatastrophic": "noncatastrophic", "criteria": "the criteria"}
CHECK_IT = "To check it, copy any of these into a file code.txt, and run "
_STYLES = {"text": "Text", "sage": "Sage", "magma": "Magma", "latex": "LaTeX"}


class View(NamedTuple):
    """What one square opens: a cell over any field, or over those of characteristic 2."""

    cell: Cell
    binary: bool = False

    @property
    def anchor(self) -> str:
        return self.cell.anchor + "-characteristic-2" * self.binary

    @property
    def name(self) -> str:
        return f"{self.cell.goal}{f', {BINARY.name}' * self.binary}"

    @property
    def own(self) -> Cell:
        """The cell with only this view's ranges, codes and evidence."""
        scopes = self.cell.scopes
        others = {scope: known for scope, known in scopes.items() if scope is not BINARY}
        return replace(self.cell, scopes={ALL: scopes[BINARY]} if self.binary else others)


def views(cell: Cell) -> list[View]:
    return [View(cell), View(cell, True)] if BINARY in cell.scopes else [View(cell)]


def styles(code: Code) -> dict[str, str]:
    """The formats in which the page offers the code, with their labels."""
    try:
        poly2trellis(code)
    except InputError:
        return _STYLES
    return _STYLES | {"matlab": "MATLAB"}


def source_text(cell: Cell, record: Record) -> str:
    if cell.table is BEST:
        return cell.line(record).scope
    return SOURCES[cell.line(record).scope] if cell.table is MDS else str(record.goal)


def length_first(sheet: summary.Sheet) -> summary.Sheet:
    """The same sheet with n before k, in its labels and in the order of its rows."""
    if "n" not in sheet.headings:
        return sheet
    at = sheet.headings.index("k")
    headings, *rows = (
        [*row[:at], row[at + 1], row[at], *row[at + 2 :]] for row in [sheet.headings, *sheet.rows]
    )
    fields = list(dict.fromkeys(tuple(row[:at]) for row in rows))
    order = sorted(
        range(len(rows)), key=lambda old: (fields.index(tuple(rows[old][:at])), int(rows[old][at]))
    )
    links = {(order.index(old), place): cell for (old, place), cell in (sheet.links or {}).items()}
    return summary.Sheet(headings, [rows[old] for old in order], sheet.labels, links)


def _mdp_codes(cell: Cell) -> list[Parameters]:
    """The parameters whose L is the J of this column cell. L is at least ⌊δ/k⌋, which bounds δ."""
    if cell.table is not COLUMNS:
        return []
    shape, last = cell.goal.shape, cell.goal.column
    degrees = range(1, shape[0] * (last + 1))
    codes = (Parameters(sum(shape), k, delta) for k in sorted({*shape}) for delta in degrees)
    return [code for code in codes if code.last_optimal_column == last]


def mdp_notes(view: View) -> list[str]:
    if not (codes := _mdp_codes(view.cell)):
        return []
    listed = " or ".join(map(str, codes))
    return [f"This is also the answer for a delay-free MDP code with (n, k, δ) = {listed}."]


def mdp_commands(view: View) -> list[str]:
    """`lookup` turns the cell's matrix into a code of each of these degrees."""
    goal = "--property mdp" + " --characteristic-2" * view.binary
    codes = _mdp_codes(view.cell) if view.own.range.upper else []
    return [f"mdsconv lookup --n {c.n} --k {c.k} --delta {c.delta} {goal}" for c in codes]


def related(view: View) -> dict[str, str]:
    """The labels of the links to other cells, by address."""
    links = {
        other.anchor: BINARY.name if other.binary else "any field"
        for other in views(view.cell)
        if other.binary != view.binary
    }
    for code in [] if view.binary else _mdp_codes(view.cell):
        links[Cell(TRADE_OFF, TRADE_OFF.goals(code)[-2], {}).anchor] = f"{code} MDS and MDP"
    return links


def _demands(cell: Cell, scope: Scope) -> str:
    goal = cell.goal
    if cell.table is BEST:
        return "code"
    if goal.complete >= 0:
        return f"complete {goal.complete}-MDP code"
    optimal = f" with optimal column distances up to J = {goal.column}" * (goal.column >= 0)
    if cell.table is COLUMNS:
        return f"code{optimal}"
    mdp = goal.parameters is not None and goal.column == goal.parameters.last_optimal_column
    kind = f"{'strongly ' * goal.strongly}MDS{' and MDP' * mdp} code{optimal}"
    return kind + " that meets the criteria" * (scope is CRITERIA)


def caption(cell: Cell, scope: Scope, code: Code) -> list[str]:
    """What a matrix is, with the degree that it has, and in octal if it is binary."""
    rows = basis(flat_field(code.q, code.modulus), code.n, map(string, code.generator))
    parameters = Parameters(code.n, code.k, sum(rows.degrees))
    kind = "catastrophic" if catastrophic(code) else "noncatastrophic"
    text = f"The matrix generates a {kind} {parameters} {_demands(cell, scope)}."
    if cell.table is COLUMNS:
        text += (
            " It is [I | P(z)], where the block Toeplitz matrix of P is superregular."
            " For its own degree, it need not be MDP or MDS."
        )
    return [text, octal_line(code)] if code.q == 2 else [text]


def how_to_check(cell: Cell) -> tuple[str, str]:
    """A sentence, and the command that ends it."""
    goal = cell.goal
    flags = f" --columns {goal.column}" * (cell.table is COLUMNS)
    flags += f" --complete {goal.complete}" * (goal.complete >= 0)
    return CHECK_IT, f"mdsconv check code.txt{flags}"
