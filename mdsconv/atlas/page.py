"""All tables as one HTML page that needs no network. Every text in it is escaped."""

from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from itertools import groupby
from pathlib import Path
from string import Template

from mdsconv.atlas import chart, citations, legends, page_rates, summary
from mdsconv.atlas.cells import Cell
from mdsconv.atlas.kinds import COLUMNS, MDS
from mdsconv.atlas.page_sections import Site, section, summary_table, tagged
from mdsconv.atlas.page_texts import View, length_first, views
from mdsconv.atlas.rates import RateCell

_TABS = {
    "mds": "MDS",
    "columns": "Columns",
    "tradeoff": "Trade-off",
    "complete": "Complete",
    "best": "Best codes",
    "rates": "Rates",
}
_STORED = (
    "Every bound but Singleton's has a certificate. "
    "<code>mdsconv verify</code> on this page's folder checks them all again."
)
_INSTALLED = (
    "Each code passed the distance check as this page was written. The refutations are taken "
    "as stored: their certificates are in the source of mdsconv {}, where "
    "<code>mdsconv verify</code> checks them."
)
_LABEL = ' class="label"'


def _note(site: Site) -> str:
    return _STORED if site.has_certificates else _INSTALLED.format(site.release)


def _square(text: str, cell: Cell | None, binary: bool, site: Site) -> str:
    if cell is None:
        return "<td></td>"
    view, text = View(cell, binary), text if site.ball_notes(cell) else text.rstrip("†")
    state = "settled" if text.rstrip("*").isdigit() else "open"
    link = f'href="#{view.anchor}" title="{escape(view.name)}"'
    return f'<td class="{state}"><a {link}>{escape(text)}</a></td>'


def _grid(sheet: summary.Sheet, site: Site) -> Iterator[str]:
    headings, links = [heading.replace(" = ", "=") for heading in sheet.headings], sheet.links or {}
    top = tagged("th", headings[: sheet.labels], _LABEL) + tagged("th", headings[sheet.labels :])
    yield f'<table class="grid"><thead><tr>{top}</tr></thead>'
    for first, group in groupby(enumerate(sheet.rows), key=lambda row: row[1][0]):
        yield "<tbody>"
        for number, row in group:
            squares = (
                _square(row[at], links.get((number, at)), first == "2^m", site)
                for at in range(sheet.labels, len(row))
            )
            labels = tagged("th", row[: sheet.labels], _LABEL).replace("2^m", "2<sup>m</sup>")
            yield f"<tr>{labels}{''.join(squares)}</tr>"
        yield "</tbody>"
    yield "</table>"


def _part(cells: Sequence[Cell], site: Site) -> Iterator[str]:
    table, settled = cells[0].table, sum(bool(cell.range.least) for cell in cells)
    notes = legends.paragraphs(table.name)
    notes += [citations.BALL_SOURCE] * any(map(site.ball_notes, cells))
    yield f'<div class="part" id="{table.name}"><nav class="cells" aria-label="Cells">'
    for sheet in summary.grids(cells):
        yield from _grid(length_first(sheet), site)
    yield "</nav><article>"
    for view in (view for cell in cells for view in views(cell)):
        yield from section(view, site)
    yield f'<h2 class="title">{escape(legends.TITLES[table.name])}</h2>'
    yield f'<p>{settled} of {len(cells)} cells are <span class="key settled">settled</span>.'
    yield "Choose one for its code, its evidence and the command that reproduces it."
    yield f"In the grid, the arrow keys move and Enter chooses.</p>{tagged('p', notes)}"
    yield f"<p>{_note(site)}</p>"
    yield chart.svg(cells) if table is COLUMNS else ""
    if table is not MDS and (others := summary.comparison(cells)):
        yield "<h3>Beside other methods</h3>" + tagged("p", summary.comparison_source(cells))
        yield summary_table(others.headings, others.rows)
    yield "</article></div>"


def html(
    tables: Sequence[Sequence[Cell]],
    root: Path,
    release: str | None = None,
    rates: Sequence[RateCell] = (),
) -> str:
    """With `release`, the certificates are only in its source: the page names them, unlinked."""
    template, style, script = (
        files("mdsconv.atlas").joinpath(f"page.{suffix}").read_text(encoding="utf-8")
        for suffix in ("html", "css", "js")
    )
    anchors = {view.anchor for cells in tables for cell in cells for view in views(cell)}
    site = Site(root, anchors, release)
    parts = {cells[0].table.name: _part(cells, site) for cells in tables}
    parts |= {"rates": page_rates.part(rates, site, _note(site))} if rates else {}
    return Template(template).substitute(
        style=style,
        script=script,
        tabs="\n".join(f'<a href="#{name}">{_TABS[name]}</a>' for name in parts),
        parts="\n".join(line for part in parts.values() for line in part if line),
    )
