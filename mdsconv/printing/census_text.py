"""A census as text, and its classes as a table in LaTeX."""

from collections.abc import Sequence

from mdsconv.api.census_result import Census
from mdsconv.base.typesetting import field_line, matrix_rows
from mdsconv.printing.equivalence_text import inline_matrix
from mdsconv.search.census.parts import CodeClass
from mdsconv.writing.scripts import format_comments

LONGEST_TABLE = 100


def _heading(census: Census) -> list[str]:
    lines = [census.statement, f"Evidence: {census.evidence}."]
    if census.lower_bounds:
        lines.append("All figures are lower bounds.")
    if census.listed is not None:
        cut = " It is not whole, and a new run starts it anew." * census.lower_bounds
        lines.append(f"Classes listed: {census.listed:,}.{cut}")
    return lines + [f"Certificate: {census.certificate}"] * bool(census.certificate)


def _table(census: Census) -> list[str]:
    def shown(value: list[int] | int) -> str:
        return ", ".join(map(str, value)) if isinstance(value, list) else f"{value:,}"

    rows = [[name.replace("_", " ").capitalize() for name in census.counts[0]]]
    rows += [list(map(shown, row.values())) for row in census.counts]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.rjust, row, widths)) for row in rows]


def format_census(census: Census, elements: str) -> str:
    lines = _heading(census) + (["", *_table(census)] if census.counts else [])
    if census.examples:
        field = field_line(next(iter(census.examples.values())))
        checks = "the distance code" + " and the plain checker" * bool(census.examples_cross_check)
        lines += ["", f"A code of each free distance, over {field}, confirmed by {checks}:"]
        lines += [f"  {d}: {inline_matrix(code, elements)}" for d, code in census.examples.items()]
    return "\n".join(lines)


def latex_table(census: Census, classes: Sequence[CodeClass], up_to: str, elements: str) -> str:
    comments = [*_heading(census), f"One code of each {up_to} class."]
    lines = [format_comments(comments, "latex"), r"\begin{tabular}{lrrl}", r"\hline"]
    field = f" over ${field_line(classes[0].code, latex=True)}$" if classes else ""
    lines += [rf"$G(z)${field} & Codes & $d_{{\mathrm{{free}}}}$ & Column distances \\", r"\hline"]
    for each in sorted(classes, key=lambda each: (-each.free_distance, each.code.generator)):
        rows = r" \\ ".join(matrix_rows(each.code, elements, latex=True))
        matrix = rf"\left(\begin{{array}}{{{'c' * each.code.n}}} {rows} \end{{array}}\right)"
        profile = ", ".join(map(str, each.column_distances))
        lines.append(rf"${matrix}$ & {each.size} & {each.free_distance} & {profile} \\")
    return "\n".join([*lines, r"\hline", r"\end{tabular}"])
