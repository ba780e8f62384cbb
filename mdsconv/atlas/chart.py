"""The least field for an optimal column distance against J, as an SVG picture."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from math import log2

from mdsconv.atlas.cells import Cell
from mdsconv.atlas.kinds import ALL
from mdsconv.atlas.summary import range_text

_WIDTH, _HEIGHT, _LEFT, _RIGHT, _TOP, _BOTTOM = 640, 440, 60, 610, 48, 390
# Okabe and Ito's colours, which the colour-blind can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#000000")
GREY = "#57606a"


def _y(q: int) -> float:
    return round(_BOTTOM - (log2(q) - 1) / 7 * (_BOTTOM - _TOP), 1)


def label(x: float, y: float, text: object, anchor: str = "middle", colour: str = GREY) -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{text}</text>'


def _axes(places: Sequence[float]) -> Iterator[str]:
    for q in (2**power for power in range(1, 9)):
        yield f'<path d="M{_LEFT} {_y(q)}H{_WIDTH - 12}" stroke="#e1e5ea"/>'
        yield label(_LEFT - 8, _y(q) + 5, q, "end")
    yield from (label(x, _BOTTOM + 22, index) for index, x in enumerate(places))
    yield label(_WIDTH / 2, _HEIGHT - 8, "J, the last optimal column distance")
    yield label(12, 24, "Least field size q", "start", "#1c2128")
    yield label(_WIDTH - 12, 24, "Hollow: best known, with a bar down to the lower bound", "end")


def _curve(points: Sequence[tuple[Cell, float, float]], colour: str) -> Iterator[str]:
    for (_, x0, y0), (cell, x, y) in pairwise(points):
        dashes = "" if cell.range.least else ' stroke-dasharray="4 4"'
        yield f'<path d="M{x0} {y0}L{x} {y}" stroke="{colour}" stroke-width="1.6"{dashes}/>'
    for cell, x, y in points:
        if not cell.range.least:
            bar = f"M{x} {y}V{_y(cell.range.lower)}"
            yield f'<path d="{bar}" stroke="{colour}" stroke-width="6" opacity=".3"/>'
        fill = colour if cell.range.least else "#fff"
        yield (
            f'<circle cx="{x}" cy="{y}" r="4" fill="{fill}" stroke="{colour}" stroke-width="1.6">'
            f"<title>{cell.goal}: {range_text(cell, ALL)}</title></circle>"
        )


def svg(cells: Sequence[Cell]) -> str:
    """The rows with the smallest blocks: more curves than these could not be told apart."""
    found = [cell for cell in cells if cell.range.upper]
    rows = [list(row) for _, row in groupby(found, key=lambda cell: cell.goal.shape)]
    rows = sorted(rows, key=lambda row: row[0].goal.shape[::-1])[: len(COLOURS)]
    last = max((cell.goal.column for cell in found), default=0)
    step = (_RIGHT - _LEFT - 30) / max(last, 1)
    places = [round(_LEFT + 30 + index * step, 1) for index in range(last + 1)]
    body = list(_axes(places))
    for number, (row, colour) in enumerate(zip(rows, COLOURS, strict=False)):
        body += _curve([(c, places[c.goal.column], _y(c.range.upper or 2)) for c in row], colour)
        x, y = _RIGHT - 190 + number // 3 * 100, _BOTTOM - 72 + number % 3 * 20
        body.append(label(x, y, "● {{{}, {}}}".format(*row[0].goal.shape), "start", colour))
    body.append(label(_RIGHT - 190, _BOTTOM - 104, "{k, n − k}", "start"))
    return picture(_WIDTH, _HEIGHT, "Least field size against J", body)


def picture(width: int, height: int, name: str, body: Sequence[str]) -> str:
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img" '
        f'aria-label="{name}" font-family="system-ui, sans-serif" '
        'font-size="14"><rect width="100%" height="100%" fill="#fff"/>'
    )
    return "\n".join([opening, *body, "</svg>", ""])
