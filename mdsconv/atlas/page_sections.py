"""The details that a square of the page opens. Every text in them is escaped."""

from collections.abc import Collection, Iterable, Iterator
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from mdsconv.atlas import legends, page_texts, summary
from mdsconv.atlas.cells import Cell
from mdsconv.atlas.entries import too_large
from mdsconv.atlas.kinds import ALL, BEST, BINARY, CRITERIA, NONCATASTROPHIC
from mdsconv.atlas.known import Record, catastrophic
from mdsconv.atlas.page_texts import View
from mdsconv.base.code import Code
from mdsconv.writing.scripts import format_code

_CODES = {
    ALL: "Code",
    NONCATASTROPHIC: "Noncatastrophic code",
    CRITERIA: "Code that meets the criteria",
}


class Site(NamedTuple):
    """What a page can link to."""

    root: Path
    anchors: Collection[str]
    release: str | None
    """The release whose source has the certificates, if they are not beside the page."""

    @property
    def has_certificates(self) -> bool:
        return self.release is None

    def ball_notes(self, cell: Cell) -> list[str]:
        """Only a certificate tells whether a counting bound makes the citation needless."""
        return summary.ball_notes(cell) if self.has_certificates else []


def tagged(tag: str, texts: Iterable[str], attributes: str = "") -> str:
    return "".join(f"<{tag}{attributes}>{escape(text)}</{tag}>" for text in texts)


def summary_table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    body = "".join(f"<tr>{tagged('td', row)}</tr>\n" for row in rows)
    return f'<table class="summary"><tr>{tagged("th", headings)}</tr>\n{body}</table>'


def copyable(label: str, text: str, *, shown: bool = True) -> str:
    return (
        f"<details{' open' * shown}><summary>{escape(label)}</summary>"
        f'<button type="button">Copy</button><pre>{escape(text)}</pre></details>'
    )


def matrices(code: Code) -> Iterator[str]:
    for style, label in page_texts.styles(code).items():
        yield copyable(label, format_code(code, style), shown=style == "text")


def _codes(cell: Cell) -> Iterator[str]:
    best = {scope: codes[0] for scope, known in cell.scopes.items() if (codes := known.codes())}
    sentence, command = page_texts.how_to_check(cell)
    for code in dict.fromkeys(best.values()):
        scope = next(scope for scope in best if best[scope] == code)
        name = f"Code of distance {cell.range.lower}" if cell.table is BEST else _CODES[scope]
        yield f"<h3>{name} over GF({code.q}){', catastrophic' * catastrophic(code)}</h3>"
        yield tagged("p", page_texts.caption(cell, scope, code))
        yield from matrices(code)
        yield f"<p>{escape(sentence)}<code>{escape(command)}</code></p>"


def _certificate(cell: Cell, record: Record, site: Site) -> str:
    if not site.has_certificates:
        return escape(record.path.as_posix())
    address = quote(record.path.relative_to(site.root).as_posix())
    return f'{escape(cell.line(record).evidence)} (<a href="./{address}">certificate</a>)'


def _evidence(cell: Cell, site: Site) -> Iterator[str]:
    last = "Evidence" if site.has_certificates else "Certificate, in the source"
    headings = tagged("th", ["Field", "Question", "Verdict", last])
    yield f'<h3>Evidence</h3><table class="evidence"><tr>{headings}</tr>'
    rank = {name: place for place, name in enumerate(page_texts.SOURCES)}
    for record in sorted(cell.evidence(), key=lambda each: rank.get(cell.line(each).scope, 0)):
        texts = [f"GF({record.q})", page_texts.source_text(cell, record), cell.line(record).verdict]
        yield f"<tr>{tagged('td', texts)}<td>{_certificate(cell, record, site)}</td></tr>"
    yield "</table>"


def _commands(view: View, site: Site) -> list[str]:
    goal, cell = view.cell.goal, view.own
    commands = [goal.command(None, goal.name)]
    commands[0] += " --maximize distance,profile" * bool(summary.profile_fact(cell))
    if view.binary:
        last = cell.range.upper or cell.range.lower
        fields = (q for q in cell.scopes[ALL].goal.values() if q <= last)
        commands = [goal.command(q, goal.name) for q in fields]
    commands.append(f"mdsconv verify {goal.name}")
    unstored = too_large(cell, site.root) if site.has_certificates else []
    return commands + [f"# {legends.TOO_LARGE}\n{command}" for command in unstored]


def section(view: View, site: Site) -> Iterator[str]:
    cell, facts = view.own, summary.facts(view.cell) | summary.profile_fact(view.cell)
    facts = {BINARY.heading: facts[BINARY.heading]} if view.binary else facts
    value = "best free distance {}" if cell.table is BEST else "least field GF({})"
    verdict = value.format(cell.range.least) if cell.range.least else "open"
    yield f'<section id="{view.anchor}"><h2>{escape(view.name)}: {verdict}</h2>'
    yield summary_table(facts, [facts.values()]) + tagged("p", site.ball_notes(cell))
    yield tagged("p", page_texts.mdp_notes(view))
    if commands := page_texts.mdp_commands(view):
        yield copyable("To get such an MDP code", "\n".join(commands))
    related = page_texts.related(view).items()
    if links := [f'<a href="#{a}">{escape(text)}</a>' for a, text in related if a in site.anchors]:
        yield f'<div class="related">See also: {" ".join(links)}</div>'
    yield from _codes(cell)
    yield from _evidence(cell, site)
    yield "<h3>Reproduce</h3>" + copyable("Commands", "\n".join(_commands(view, site)))
    yield "</section>"
