"""A table as Markdown, LaTeX and CSV."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from mdsconv.atlas import citations, legends, summary
from mdsconv.atlas.cells import Cell
from mdsconv.atlas.entries import too_large
from mdsconv.atlas.kinds import BEST

_LATEX = {
    "δ": r"$\delta$",
    "≥": r"$\ge$",
    "–": "--",
    "−": "$-$",
    "*": "$^*$",
    "†": r"$^\dagger$",
    "{": r"\{",
    "}": r"\}",
}


def markdown_table(sheet: summary.Sheet) -> str:
    widths = [max(3, *map(len, column)) for column in zip(sheet.headings, *sheet.rows, strict=True)]
    rule = ["-" * (width - 1) + ":" for width in widths]
    lines = (map(str.rjust, row, widths) for row in [sheet.headings, rule, *sheet.rows])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def markdown(cells: Sequence[Cell], root: Path) -> str:
    name = cells[0].table.name
    title = f"# {legends.TITLES[name]}" + ": least fields" * (cells[0].table is not BEST)
    sections = [title, *legends.paragraphs(name), *map(markdown_table, summary.grids(cells))]
    if notes := [note for cell in cells for note in summary.ball_notes(cell)]:
        sections += [citations.BALL_SOURCE, *dict.fromkeys(notes)]
    if commands := [f"    {command}" for cell in cells for command in too_large(cell, root)]:
        sections += [legends.TOO_LARGE, "\n".join(commands)]
    if profiles := summary.profiles(cells):
        sections += ["## Best profiles", legends.PROFILES, markdown_table(profiles)]
    if others := summary.comparison(cells):
        sections += ["## Beside other methods", *summary.comparison_source(cells)]
        sections.append(markdown_table(others))
    return "\n\n".join(sections) + "\n"


def _tabular(sheet: summary.Sheet) -> str:
    signs = str.maketrans(_LATEX)
    heading, *rows = (
        [text.translate(signs).replace("2^m", "$2^m$") for text in row]
        for row in [sheet.headings, *sheet.rows]
    )
    lines = [
        rf"\begin{{tabular}}{{{'r' * sheet.labels}|{'c' * (len(heading) - sheet.labels)}}}",
        " & ".join(heading) + r" \\",
    ]
    for _, group in groupby(rows, key=lambda row: row[0]):
        lines += [r"\hline", *(" & ".join(row) + r" \\" for row in group)]
    return "\n".join([*lines, r"\end{tabular}", ""])


def latex(cells: Sequence[Cell]) -> str:
    what = "Free distances" if cells[0].table is BEST else "Least field sizes"
    comment = f"% {what}. A range is not settled. atlas.md explains the table and its marks.\n"
    return comment + "\n".join(map(_tabular, summary.grids(cells)))


def comma_separated(cells: Sequence[Cell]) -> str:
    sheet = summary.numbers(cells)
    return "".join(",".join(row) + "\n" for row in [sheet.headings, *sheet.rows])
