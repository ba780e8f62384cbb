"""Checking generated text against the cells. Figures are compared, and wording is not."""

import csv
import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from math import inf

from mdsconv.atlas import citations, legends, summary
from mdsconv.atlas.cells import Cell
from mdsconv.base.errors import CheckError

Rows = Sequence[Sequence[str]]

# The words that say what kind of evidence is meant count as figures too.
_FIGURE = re.compile(r"\d+|\b(?:code|proof|DRAT|enumeration|Griesmer|dual)\b")
_RANGE = re.compile(r"(?:≥(\d+)|(\d+)(?:–(\d+))?)(\*?)†?")
_PLAIN = {r"\ge": "≥", "--": "–", r"\dagger": "†", r"\delta": "δ", "$": "", "^": "", "\\": ""}


def require(holds: object, failure: str) -> None:
    if not holds:
        raise CheckError(failure)


def numbers(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", text))


def same_figures(text: str, derived: str) -> bool:
    return _FIGURE.findall(text) == _FIGURE.findall(derived)


def _key(heading: str) -> str:
    return re.sub(r"\W", "", heading)


def follows(shown: str, known: str, heading: str = "") -> bool:
    """Whether a text says no more than the certificates' own text does."""
    if shown in ("", known):
        return True
    stated, proved = _RANGE.fullmatch(shown), _RANGE.fullmatch(known)
    if not (stated and proved):
        return False
    (low, high), (lower, upper) = (
        (int(each[1]), inf) if each[1] else (int(each[2]), int(each[3] or each[2]))
        for each in (stated, proved)
    )
    if heading.startswith(("lower_bound", "upper_bound")):
        return low <= lower if heading.startswith("lower") else high >= upper
    lost_star = high == upper and proved[4] and not stated[4]
    return low <= lower and high >= upper and not lost_star


def check_rows(table: Rows, sheets: Iterable[summary.Sheet | None]) -> None:
    require(table, "it has an empty table")
    headings = list(map(_key, table[0]))
    for sheet in filter(None, sheets):
        expected = list(map(_key, sheet.headings))
        if headings[: sheet.labels] == expected[: sheet.labels] and {*headings} <= {*expected}:
            break
    else:
        raise CheckError(f"an atlas has no table with the headings {', '.join(table[0])!r:.80}")
    known = {tuple(map(numbers, row[: sheet.labels])): row for row in sheet.rows}
    for row in table[1:]:
        labels = row[: sheet.labels]
        name = ", ".join(f"{h} = {text:.20}" for h, text in zip(table[0], labels, strict=False))
        own = known.get(tuple(map(numbers, labels)))
        if own is None or len(row) != len(headings):
            raise CheckError(f"the row {name} is no row of the index")
        for heading, shown in list(zip(table[0], row, strict=True))[sheet.labels :]:
            proved = own[expected.index(_key(heading))]
            require(
                follows(shown, proved, heading),
                f"the row {name} has {shown!r:.20} under {heading!r:.40}, "
                f"but the certificates show {proved or 'nothing'}",
            )


def check_prose(paragraphs: Iterable[str], cells: Sequence[Cell]) -> None:
    """Outside the tables, figures may stand only in the legends and the citations."""
    sources = [citations.BALL_SOURCE, citations.MDP_SOURCE, citations.COMPLETE_SOURCE]
    sources += [citations.BEST_SOURCE, *legends.CREDITS.values()]
    notes = (citations.ball_note(cell.goal, q) for cell in cells for q in cell.goal.values())
    known = {numbers(text or "") for text in ("", *legends.LEGENDS.values(), *sources, *notes)}
    for text in paragraphs:
        require(numbers(text) in known, f"no certificate backs the figures in {text!r:.80}")


def is_command(line: str, cell: Cell) -> bool:
    """Whether this is a command about the cell, such as one that makes a proof again."""
    line = line.strip() + " "
    about = f" {cell.goal.flags} " in line or f" {cell.goal.name} " in line
    return line.startswith("mdsconv ") and about


def check_markdown(text: str, cells: Sequence[Cell]) -> None:
    sheets = [summary.grid(cells), summary.comparison(cells), summary.profiles(cells)]
    for in_table, lines in groupby(text.splitlines(), key=lambda line: line.startswith("|")):
        if in_table:
            ruled = (line.strip() for line in lines if line.strip("|-: "))
            check_rows([[c.strip() for c in line[1:-1].split("|")] for line in ruled], sheets)
        else:
            prose = (line for line in lines if not any(is_command(line, c) for c in cells))
            check_prose(prose, cells)


def check_latex(text: str, cells: Sequence[Cell]) -> None:
    check_prose((line for line in text.splitlines() if "&" not in line), cells)
    for sign, plain in _PLAIN.items():
        text = text.replace(sign, plain)
    pieces = [piece for piece in text.split("begin{tabular}") if "&" in piece]
    for piece in pieces or [""]:
        rows = [[c.strip() for c in line.split("&")] for line in piece.splitlines() if "&" in line]
        check_rows(rows, [summary.grid(cells)])


def check_comma_separated(text: str, cells: Sequence[Cell]) -> None:
    try:
        # A spreadsheet may have saved it with another separator.
        lines = csv.reader(text.splitlines(), delimiter=max(",;\t", key=text.count))
        rows = [row for line in lines if any(row := [cell.strip() for cell in line])]
    except csv.Error as error:
        raise CheckError(str(error)) from None
    check_rows(rows, [summary.numbers(cells)])
