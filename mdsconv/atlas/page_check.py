"""Checking the figures of the page and the plot against the cells. Their layout is not checked."""

import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote

from mdsconv.atlas import page_texts, rates, summary
from mdsconv.atlas.cells import Cell
from mdsconv.atlas.entries import FILE_NAME
from mdsconv.atlas.kinds import ALL, BEST, BINARY, MDS, TABLES
from mdsconv.atlas.known import catastrophic
from mdsconv.atlas.markup_tree import Element, parse
from mdsconv.atlas.page_texts import View, length_first, source_text, styles, views
from mdsconv.atlas.proofreading import (
    check_prose,
    check_rows,
    follows,
    is_command,
    numbers,
    require,
    same_figures,
)
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.writing.scripts import format_code

_FOLDERS = {name: table.folder for name, table in TABLES.items()} | {rates.NAME: rates.NAME}
_BLOCKS = ("", "p", "h2", "h3", "table", "pre", "svg", "section", "style", "script")
# Where a sentence says what a code is, the names of the properties count as figures too.
_CLAIM = re.compile(
    r"\d+|\b(?:MD[SP]|strongly|complete|reverse|optimal|(?:non)?catastrophic|criteria|top|not?)\b",
    re.IGNORECASE,
)


def _among(text: str, derived: Iterable[str]) -> bool:
    return _CLAIM.findall(text) in map(_CLAIM.findall, derived)


def _check_points(picture: Element, cells: Sequence[Cell]) -> None:
    known = {str(cell.goal): summary.range_text(cell, ALL) for cell in cells}
    for point in picture.find("title"):
        name, _, shown = point.text.rpartition(": ")
        require(follows(shown, known.get(name, "")), f"the plot has the point {point.text!r:.60}")


def check_plot(text: str, cells: Sequence[Cell]) -> None:
    _check_points(parse(text), cells)


def _printed(text: str, codes: Sequence[Code]) -> Code | None:
    """Which of the codes a text shows. It is read only if it is not printed as it is today."""
    for code in codes:
        if any(text == format_code(code, style) for style in styles(code)):
            return code
    from mdsconv.formats.read import read_code

    return code if (code := read_code(text)) in codes else None


def _check_code(text: str, heading: str, sentences: Iterable[str], cell: Cell) -> None:
    scope = next((scope for scope in cell.scopes if scope.name in heading.lower()), ALL)
    code = _printed(text, cell.scopes[scope].codes())
    if code is None or numbers(heading)[-1:] != (str(code.q),):
        raise CheckError(f"no verified certificate holds the matrix under {heading!r:.60}")
    if cell.table is BEST:
        reached = max(r.value for r in cell.records().values() if r.claim.code == code)
        stated = numbers(heading)[:-1]
        require(
            all(int(d) <= reached for d in stated), f"its code is shown to reach only {reached}"
        )
    require(", catastrophic" not in heading or catastrophic(code), "its code is not catastrophic")
    derived = [*page_texts.caption(cell, scope, code), "".join(page_texts.how_to_check(cell))]
    for sentence in sentences:
        require(_among(sentence, derived), f"its matrix does not bear out {sentence!r:.80}")


def _check_evidence(table: Element, cell: Cell, root: Path) -> None:
    records = cell.records()
    for row, texts in list(zip(table.find("tr"), table.rows(), strict=True))[1:]:
        (link,) = row.find("a")
        record = records.get((root / unquote(link.get("href"))).resolve())
        field, source, verdict, evidence = texts
        require(
            record
            and (numbers(field), verdict) == ((str(record.q),), cell.line(record).verdict)
            and source == source_text(cell, record)
            and same_figures(evidence, cell.line(record).evidence),
            f"no verified certificate shows {' '.join(texts)!r:.80}",
        )


def _check_title(title: str, view: View) -> None:
    name = numbers(view.name)
    require(
        numbers(title) in (name, (*name, str(view.own.range.least)))
        and (BINARY.name in title) == view.binary,
        f"its title is {title!r:.60}",
    )


def _passages(section: Element) -> Iterator[tuple[str, list[Element]]]:
    """Each subheading, with the blocks under it."""
    heading, blocks = "", list[Element]()
    for block in section.find(*_BLOCKS):
        if block.tag == "h3":
            yield heading, blocks
            heading, blocks = block.text, []
        else:
            blocks.append(block)
    yield heading, blocks


def _check_section(section: Element, view: View, root: Path) -> None:
    # Earlier releases show the codes and the evidence of both views in the first.
    cell, facts = view.own if view.binary else view.cell, summary.facts(view.cell)
    facts |= summary.profile_fact(view.cell)
    derived = [*page_texts.mdp_notes(view), *page_texts.mdp_commands(view)]
    derived += page_texts.related(view).values()
    for heading, blocks in _passages(section):
        matrices = [block for block in blocks if block.tag == "pre" and "GF(" in heading]
        sentences = [block.text for block in blocks if block.tag == "p"]
        for block in blocks:
            if block.tag == "h2":
                _check_title(block.text, view)
            elif block.tag == "table" and block.get("class") == "evidence":
                _check_evidence(block, cell, root)
            elif block.tag == "table":
                check_rows(block.rows(), [summary.Sheet([*facts], [[*facts.values()]], 0)])
            elif block.tag == "pre" and matrices:
                _check_code(block.text, heading, sentences, cell)
            elif not (block.tag == "p" and matrices):
                lines = (line for line in block.text.splitlines() if not is_command(line, cell))
                check_prose((line for line in lines if not _among(line, derived)), [cell])


def _check_part(part: Element, cells: Sequence[Cell], root: Path) -> None:
    by_anchor = {view.anchor: view for cell in cells for view in views(cell)}
    squares = [square for square in part.find("td") if square.get("class") in ("settled", "open")]
    settled = [square for square in squares if square.get("class") == "settled"]
    for square in settled:
        shown = square.text.rstrip("*")
        require(shown.isdigit(), f"the range {shown!r:.20} is marked as settled")
    # Only a cell's first square counts. In earlier releases the second has the same address.
    states = {link.get("href"): s.get("class") for s in squares[::-1] for link in s.find("a")}
    counted = [state for cell in cells if (state := states.get(f"#{cell.anchor}"))]
    tally, grid = (str(counted.count("settled")), str(len(counted))), summary.grid(cells)
    for block in part.find(*_BLOCKS):
        if block.tag == "section":
            require(block.get("id") in by_anchor, f"the index has no cell {block.get('id')!r:.40}")
            view = by_anchor[block.get("id")]
            try:
                _check_section(block, view, root)
            except CheckError as error:
                raise CheckError(f"{view.name}: {error}") from None
        elif block.tag == "table":
            check_rows(block.rows(), [grid, length_first(grid), summary.comparison(cells)])
        elif block.tag == "svg":
            _check_points(block, cells)
        elif block.tag not in ("style", "script") and numbers(block.text) not in ((), tally):
            check_prose([block.text], cells)


def check_page(text: str, cells: Sequence[Cell], root: Path) -> None:
    """Each index answers for its own table's part. A page of one table is all one part."""
    page, table = parse(text), cells[0].table
    parts = [part for part in page.find("div") if part.get("id") in _FOLDERS]
    if not parts and table is MDS:
        _check_part(page, cells, root)
    for part in parts:
        name = part.get("id")
        require((root / _FOLDERS[name] / FILE_NAME).exists(), f"the table {name} has no index")
        if name == table.name:
            _check_part(part, cells, root)
        part.children.clear()
    if parts:
        check_prose((b.text for b in page.find(*_BLOCKS) if b.tag not in ("style", "script")), [])
