"""Finding the rows and entries inside one pair of brackets, or in bare lines."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from mdsconv.formats.syntax.latex import space
from mdsconv.formats.syntax.spacing import entries_by_spacing
from mdsconv.formats.syntax.tokens import (
    ENVIRONMENT,
    OPERANDS,
    OPERATORS,
    SIGNS,
    Token,
    Tokens,
    joints,
    kinds_of,
    split,
    stripped,
    without_line_ends,
)

Grid = list[list[list[Token]]]
"""The tokens of each entry, row by row."""

_BETWEEN_ENTRIES = (",", "&")
# Magma breaks lines before column 80 and indents the rest by four blanks.
_MAGMA_INDENT, _LONG_LINE = 4, 56


def is_matrix(token: Token) -> bool:
    """Whether a token is a matrix or a row, and not just a polynomial in brackets."""
    if token.kind in ("[", ENVIRONMENT) or not token.content:
        return token.kind in ("[", ENVIRONMENT)
    content = without_line_ends(token.content)
    return (
        any(inner.kind in (",", "&", ";", "|") for inner in content)
        or any(right.kind == "NUMBER" for _, right in joints(content))
        or (bool(content) and all(map(is_matrix, content)))
    )


def without_bars(tokens: Tokens) -> Tokens:
    """A bar between two entries parts them, like the matrix's other separators."""
    kinds = kinds_of(tokens)
    # Between hexadecimal or binary numbers, it is more likely a bitwise or.
    if "|" not in kinds[1:-1] or any(token.text[:2] in ("0x", "0b", "0o") for token in tokens):
        return tokens
    separator = next(([tokens[0].part(kind)] for kind in "&," if kind in kinds), [])
    kept, *parts = split(tokens, ("|",))
    for first, *rest in filter(None, parts):
        kept += [*separator, replace(first, gap=2, space=space("\\qquad")[1]), *rest]
    return kept


def _bracketed_rows(tokens: Tokens) -> list[Token]:
    """The rows, if each has brackets of its own."""
    parts = [part for part in split(tokens, (",", ";", "\n")) if part]
    if len(parts) < 2 or any(len(part) > 1 or part[0].kind not in "([{" for part in parts):
        return []
    rows = [row for (row,) in parts]
    inner = {token.kind for row in rows for token in row.content}
    scalars = "," in kinds_of(tokens) and not any(map(is_matrix, rows))
    return [] if scalars or inner & {";", "[", "|", ENVIRONMENT} else rows


def _lines(tokens: Tokens, script: bool) -> list[Tokens]:
    """Each line is a row, unless it visibly goes on."""
    lines = [line for line in split(tokens, ("\n",)) if line]
    counts = {sum(map(bool, split(line, (",",)))) for line in lines}
    rows = [list(line) for line in lines[:1]]
    for before, line in pairwise(lines):
        last, first = before[-1], line[0]
        if last.kind == "," and not script and len(counts) == 1 and counts != {1}:
            raise last.error(
                "does the row go on after this comma? Put each row in its own brackets"
            )
        signed = first.kind == "+" or (first.kind == "-" and any(t.gap for t in line[1:2]))
        listed = script and first.kind in SIGNS and (signed or counts != {1})
        goes_on = listed or first.kind in (*_BETWEEN_ENTRIES, "*", "/")
        if goes_on or last.kind in (*OPERATORS, *_BETWEEN_ENTRIES):
            rows[-1] += line
            continue
        wrapped = first.gap == _MAGMA_INDENT and last.end - before[0].start >= _LONG_LINE
        if signed or (wrapped and counts == {1} and first.kind != "["):
            raise first.error("is this a new row? Put each row on one line, or in its own brackets")
        rows.append(list(line))
    return list(rows)


def _entries(row: Tokens, step: int) -> list[list[Token]]:
    # With &, a comma at the end of an entry is punctuation.
    entries = (
        [list(stripped(entry, (",",))) for entry in split(row, ("&",))[::step]]
        if any(token.kind == "&" for token in row)
        else split(row[:-1] if row[-1].kind == "," else row, (",",))
    )
    for number, entry in enumerate(entries, 1):
        if not entry:
            raise row[0].error(f"entry {number} of this row is empty: write 0")
    return entries


def _require_row_ends(tokens: Tokens) -> None:
    r"""Web pages and chats turn \\ into \, which would join the rows into one."""
    kinds = {token.kind for token in tokens}
    for left, right in pairwise(without_line_ends(tokens)):
        apart = right.space == space("\\ ")[1] or (right.line > left.line and not right.space)
        operands = left.kind in OPERANDS and right.kind in (*OPERANDS, "-")
        if apart and operands and "&" in kinds and ";" not in kinds:
            raise right.error(r"a separator is missing here: rows end with \\, and entries with &")


def read_grid(tokens: Tokens, bracket: str, *, script: bool, products: bool = False) -> Grid:
    """Cut what `bracket` holds into entries. In a `script`, a comma never ends a row."""
    own = _bracketed_rows(tokens) if bracket != ENVIRONMENT else []
    for row in own:
        row.content = without_line_ends(row.content)
    inner = {token.text for row in own for token in row.content}
    spaced = any(joints(row.content) or "," not in kinds_of(tokens) for row in own)
    if spaced and all(row.content for row in own) and not inner & {*_BETWEEN_ENTRIES, "for"}:
        # Rows that have only blanks between their entries are cut together.
        return entries_by_spacing([row.content for row in own])
    parts = [part for part in split(tokens, (";",)) if without_line_ends(part)]
    rows: Sequence[Tokens]
    if bracket == ENVIRONMENT:
        _require_row_ends(tokens)
        rows = [without_line_ends(part) for part in parts]
    else:
        rows = [row for part in parts for row in _lines(part, script)]
    if not rows or any(token.kind in _BETWEEN_ENTRIES for row in rows for token in row):
        # LaTeX's && only widens the gap, if no entry has a single & beside it.
        wide = all(not any(split(row, ("&",))[1::2]) for row in rows)
        return [_entries(row, 1 + wide) for row in rows]
    # In LaTeX a single blank parts nothing, except two numbers.
    spaced = all(t.kind == "NUMBER" for t in rows[0]) or any(b.gap > 1 for _, b in joints(rows[0]))
    if bracket == ENVIRONMENT and not spaced:
        return [[list(row)] for row in rows]
    grid = entries_by_spacing(rows, products and len(rows) == 1)
    # A spreadsheet's semicolons part entries, not rows.
    if not bracket and len(grid[0]) == 1 and 1 < len(parts) < len(rows):
        raise tokens[0].error("this is a single column: put commas between a row's entries")
    return grid
