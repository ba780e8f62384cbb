"""The page's part for the table `rates`, and the check of its figures."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from urllib.parse import quote

from mdsconv.atlas import rate_chart
from mdsconv.atlas.markup_tree import Element, parse
from mdsconv.atlas.page_sections import Site, copyable, matrices, summary_table, tagged
from mdsconv.atlas.page_texts import CHECK_IT
from mdsconv.atlas.proofreading import numbers, require
from mdsconv.atlas.rates import LEGEND, NAME, TITLE, Rate, RateCell
from mdsconv.model.constraints.profile import profile_text

_LABEL = ' class="label"'


def _anchor(rate: Rate) -> str:
    return f"{NAME}-{rate.folder}"


def _grid(cells: Sequence[RateCell]) -> Iterator[str]:
    fields = sorted({cell.rate.q for cell in cells})
    lasts = {cell.rate: len(cell.profile) - 1 for cell in cells}
    top = tagged("th", "nk", _LABEL) + tagged("th", (f"q={q}" for q in fields))
    yield f'<table class="grid"><thead><tr>{top}</tr></thead><tbody>'
    for n, k in sorted({rate[1:] for rate in lasts}):
        yield f"<tr>{tagged('th', (str(n), str(k)), _LABEL)}"
        for rate in (Rate(q, n, k) for q in fields):
            link = f'<a href="#{_anchor(rate)}" title="{rate}">{lasts.get(rate)}</a>'
            yield f'<td class="settled">{link}</td>' if rate in lasts else "<td></td>"
        yield "</tr>"
    yield "</tbody></table>"


def _section(cell: RateCell, site: Site) -> Iterator[str]:
    (q, n, k), last = cell.rate, len(cell.profile) - 1
    yield f'<section id="{_anchor(cell.rate)}"><h2>The best profile of {cell.rate}</h2>'
    yield summary_table(["Last j", "Its distance"], [[str(last), str(cell.profile[-1])]])
    yield tagged("p", [profile_text(cell.profile)])
    yield "<h3>A systematic code that has it</h3>"
    yield from matrices(cell.code)
    yield f"<p>{CHECK_IT}<code>mdsconv check code.txt --columns {last}</code></p><h3>Evidence</h3>"
    for words, path in zip(("The code", "No greater profile"), cell.certificates, strict=True):
        if site.has_certificates:
            address = quote(path.relative_to(site.root).as_posix())
            yield f'<p>{words}: <a href="./{address}">certificate</a></p>'
        else:
            yield f"<p>{words}, in the source: <code>{escape(path.as_posix())}</code></p>"
    command = f"mdsconv best --q {q} --n {n} --k {k} --maximize profile --depth {last}"
    commands = f"{command} --certificate {cell.rate.folder}\nmdsconv verify {cell.rate.folder}"
    yield f"<h3>Reproduce</h3>{copyable('Commands', commands)}</section>"


def part(cells: Sequence[RateCell], site: Site, note: str) -> Iterator[str]:
    yield f'<div class="part" id="{NAME}"><nav class="cells" aria-label="Cells">'
    yield from _grid(cells)
    yield "</nav><article>"
    for cell in cells:
        yield from _section(cell, site)
    yield f'<h2 class="title">{TITLE}</h2><p>{escape(LEGEND)}'
    yield "A square shows the last j that is proved. Choose one for its profile and its code.</p>"
    yield f"<p>{note}</p>{rate_chart.svg(cells)}</article></div>"


def _statements(section: Element) -> set[str | tuple[str, ...]]:
    """A matrix counts as it is written, since z has no figure."""
    blocks = section.find("", "h2", "h3", "p", "table", "pre")
    figures = {block.text if block.tag == "pre" else numbers(block.text) for block in blocks}
    return {*figures, *(link.get("href") for link in section.find("a"))} - {()}


def check_part(shown: Element, known: Mapping[Rate, Sequence[RateCell]], site: Site) -> None:
    """`known` has each proof of each rate, the longest first. The plot is left to the caller."""
    by_anchor = {_anchor(rate): cells for rate, cells in known.items()}
    for block in shown.find("", "section", "table", "svg"):
        if block.tag == "section":
            derived = (
                parse("".join(_section(c, site))) for c in by_anchor.get(block.get("id"), ())
            )
            is_backed = any(_statements(block) <= _statements(each) for each in derived)
            require(is_backed, f"no certificates back the section {block.get('id')!r:.40}")
        elif block.tag == "table":
            headings, *rows = block.rows()
            for n, k, *lasts in rows:
                for heading, last in zip(headings[2:], lasts, strict=True):
                    rate = Rate(*map(int, (*numbers(heading), n, k)))
                    proved = len(known[rate][0].profile) if rate in known else 0
                    require(not last or int(last) < proved, f"{rate} is not proved up to that j")
        elif block.tag != "svg":
            require(not numbers(block.text), f"no certificate backs {block.text!r:.80}")
