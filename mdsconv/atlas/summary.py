"""A table's cells as rows of short texts, which every output format then sets in its own way."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from mdsconv.atlas import citations
from mdsconv.atlas.cells import Cell
from mdsconv.atlas.goals import paper_covers
from mdsconv.atlas.kinds import (
    ALL,
    BEST,
    BINARY,
    COLUMNS,
    CRITERIA,
    MDS,
    NONCATASTROPHIC,
    Scope,
    order,
)
from mdsconv.base.fields import prime_powers
from mdsconv.base.parameters import Parameters
from mdsconv.model.constraints.profile import profile_text

_DEGREES_ACROSS = 8


class Sheet(NamedTuple):
    headings: list[str]
    rows: list[list[str]]
    labels: int
    """How many leading columns name the row."""
    links: dict[tuple[int, int], Cell] | None = None
    """In a grid, the cell at each (row, column)."""


def applies(cell: Cell, scope: Scope) -> bool:
    return scope is not CRITERIA or paper_covers(cell.goal.parameters)


def reed_solomon_field(code: Parameters) -> int:
    """Worked out here, as `verify` must not load the constructions."""
    floor = code.n * (code.first_singleton_column + 1) + 1
    return next(q for q in prime_powers(floor) if q % code.n == 1)


def range_text(cell: Cell, scope: Scope) -> str:
    if not applies(cell, scope):
        return "n/a"
    lower, upper = cell.scopes[scope].range.lower, cell.scopes[scope].range.upper
    return str(lower) if lower == upper else f"≥{lower}" if upper is None else f"{lower}–{upper}"


def ball_notes(cell: Cell) -> list[str]:
    """For an open cell, at the fields that no counting bound excludes."""
    counted = {r.q for r in cell.scopes[ALL].records if r.claim.evidence() == ["bound"]}
    fields = [] if cell.range.least else [q for q in cell.goal.values() if q not in counted]
    return [note for q in fields if (note := citations.ball_note(cell.goal, q))]


def _marks(cell: Cell) -> str:
    starred = cell.table is MDS and cell.scopes[NONCATASTROPHIC].range.upper != cell.range.upper
    return "*" * starred + "†" * bool(ball_notes(cell))


def grid(cells: Sequence[Cell]) -> Sheet:
    """The cells' values. Where characteristic 2 is asked for too, its rows follow the others."""
    table = cells[0].table
    both = BINARY in table.scopes
    rows: dict[tuple[str, ...], dict[str, tuple[Cell, str]]] = {}
    for scope, fields in ((ALL, "any"), (BINARY, "2^m")) if both else ((ALL, ""),):
        for cell in cells:
            labels, heading = table.place(cell.goal)
            labels = {"q": fields} | labels if both else labels
            text = range_text(cell, scope) + _marks(cell)
            rows.setdefault(tuple(labels.values()), {})[heading] = (cell, text)
    tail = slice(-4, None) if table in (MDS, BEST) else slice(-3, None)
    across = sorted((cell.goal for cell in cells), key=lambda goal: order(goal)[tail])
    headings = list(dict.fromkeys(table.place(goal)[1] for goal in across))
    texts = [
        [*key, *(row[h][1] if h in row else "" for h in headings)] for key, row in rows.items()
    ]
    links = {
        (number, len(labels) + headings.index(heading)): cell
        for number, row in enumerate(rows.values())
        for heading, (cell, _) in row.items()
    }
    return Sheet([*labels, *headings], texts, len(labels), links)


def grids(cells: Sequence[Cell]) -> list[Sheet]:
    """The grid in pieces that fit a page: a few rows of `best` run far past the others."""

    def band(cell: Cell) -> int:
        last = cell.table.keys(cell.goal)["delta"] if cell.table is BEST else 0
        return max(last - 1, 0) // _DEGREES_ACROSS

    return [grid(list(group)) for _, group in groupby(sorted(cells, key=band), key=band)]


def facts(cell: Cell) -> dict[str, str]:
    """All the figures of one cell, by heading."""
    ranges = {scope.heading: range_text(cell, scope) for scope in cell.scopes}
    if cell.table is BEST:
        figures = {"S": str(cell.goal.values()[-1]), "best distance": range_text(cell, ALL)}
        published = citations.BEST_DISTANCES.get(cell.goal)
        return figures | ({"published": str(published)} if published else {})
    if cell.table is not MDS or (code := cell.goal.parameters) is None:
        return ranges
    return {"S": str(code.singleton_bound), **ranges, "Reed–Solomon": str(reed_solomon_field(code))}


def _sheet(rows: Sequence[dict[str, str]], labels: int) -> Sheet | None:
    return Sheet(list(rows[0]), [list(row.values()) for row in rows], labels) if rows else None


def comparison(cells: Sequence[Cell]) -> Sheet | None:
    """Our values beside those of other methods."""
    table, by_goal = cells[0].table, {cell.goal: cell for cell in cells}
    if table is MDS:
        degrees = ((cell, {"δ": str(table.keys(cell.goal)["delta"])}) for cell in cells)
        return _sheet([table.place(c.goal)[0] | delta | facts(c) for c, delta in degrees], 3)
    if table is BEST:
        listed = (cell for cell in cells if cell.goal in citations.BEST_DISTANCES)
        return _sheet([{"code": str(cell.goal), **facts(cell)} for cell in listed], 1)
    rows = []
    for code, fields in citations.MDP_FIELDS.items():
        if cell := by_goal.get(COLUMNS.goals(code)[-1]):
            theirs = zip(citations.MDP_METHODS, (str(q or "") for q in fields), strict=True)
            rows.append({"MDP": str(code), **facts(cell), **dict(theirs)})
    for goal, (any_field, binary) in citations.COMPLETE_FIELDS.items():
        if cell := by_goal.get(goal):
            published = {"published": str(any_field), "published, characteristic 2": str(binary)}
            rows.append({"code": str(goal), **facts(cell), **published})
    return _sheet(rows, 1)


def profiles(cells: Sequence[Cell]) -> Sheet | None:
    """Those of the table `best` that are proved."""
    proved = (cell for cell in cells if cell.table is BEST and cell.distances.best_profile)
    return _sheet([{"code": str(cell.goal), **profile_fact(cell)} for cell in proved], 1)


def profile_fact(cell: Cell) -> dict[str, str]:
    best = cell.distances.best_profile if cell.table is BEST else None
    return {"best profile": profile_text(best)} if best else {}


def comparison_source(cells: Sequence[Cell]) -> list[str]:
    sources = {"columns": [citations.MDP_SOURCE], "complete": [citations.COMPLETE_SOURCE]}
    sources["best"] = [citations.BEST_SOURCE]
    return sources.get(cells[0].table.name, [])


def bounds(cell: Cell, scope: Scope) -> dict[str, int | None]:
    known = cell.scopes[scope].range
    values = {
        cell.table.answer: known.least,
        "lower_bound": known.lower,
        "upper_bound": known.upper,
    }
    return {key + scope.suffix: value for key, value in values.items()}


def numbers(cells: Sequence[Cell]) -> Sheet:
    """Numbers only: a spreadsheet would take a range such as 7-9 for a date."""
    rows = []
    for cell in cells:
        row, figures = cell.table.keys(cell.goal), facts(cell)
        row |= {"singleton_bound": figures["S"]} if "S" in figures else {}
        for scope in cell.scopes:
            row |= bounds(cell, scope)
        row |= {"reed_solomon_q": figures["Reed–Solomon"]} if cell.table is MDS else {}
        row |= {"published": figures.get("published")} if cell.table is BEST else {}
        # A flag becomes 0 or 1.
        rows.append(["" if value is None else str(int(value)) for value in row.values()])
    return Sheet(list(row), rows, len(cell.table.keys(cell.goal)))
