"""Cutting text into tokens. LaTeX and Unicode become the marks that they print."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from mdsconv.base.errors import LimitError
from mdsconv.base.notation import SUPERSCRIPTS
from mdsconv.formats import limits
from mdsconv.formats.syntax import latex, tokens
from mdsconv.formats.syntax.comments import STRING
from mdsconv.formats.syntax.tokens import BRACKETS, ENVIRONMENT, Token, flattened, quoted, split

_POINT = r"(?:\.0+(?:[eE]\+00)?|[eE]\+00)(?![\w.])|\.(?=[ ,\]])"
_DIGITS = rf"0[xX][0-9a-fA-F]+(?:[uU]\b)?|0[oO][0-7]+|0[bB][01]+|[0-9]+(?:{_POINT})?"
_BARE_HEXADECIMAL = r"\b[0-9a-fA-F]+\b(?! *[=(])"
DECLARATION = (
    r"\b(?:(?:static|const(?:expr)?|unsigned|u?int(?:[0-9]+_t)?|size_t|char|short|long) +){1,5}"
    r"\w++(?: *\[\w*\](?:\[\w*\](?= *=\s*\{\s*\{))?)?(?= *=)"
)
"""In C. A flat list for two dimensions is left out, as its shape would be lost."""
# The first that matches is taken.
_TERMINALS = {
    "PROMPT": r"(?<![^\n]) *(?:sage:|>{1,3}|In \[[0-9 ]*\]:|octave:[0-9]+>|Magma>) ?",
    "NOTHING": r"(?<![^\n]) *(?:\.{3,4}:|\.\.\.(?= )|Out\[[0-9]+\]:) ?",
    "OCTAL": r"(?<=[0-9)\]]) *(?i:\(oct(?:al)?\)|oct(?:al)?\b)",
    "BLANK": rf"(?<![^\n]) *(?:Example|Table) [0-9.]+:?| +|[\t\f\v]|\.\.\. *\n|{latex.BLANK}",
    **latex.TERMINALS,
    "TEXT": STRING,
    "DECLARATION": DECLARATION,
    "GENERATORS": r"\.?< *[\w, ]+>(?= *:?=)",
    "ANGLE": r"\b(?:ext|quo) *<|(?<=/) *<",
    "NUMBER": _DIGITS,
    "NAME": r"\$\.1|\?\w*|(?i:parity[- ]check)\b"
    r"|(?<![\w})\]])_\w+|[A-Za-z][A-Za-z0-9]*(?:_+[A-Za-z0-9]+)*"
    r"[\u0300-\u036f]*(?:\.[01](?![0-9]))?|[α-ωÀ-ÖØ-öø-žḀ-ỹ][\u0300-\u036f]*",
    "RAISED": f"⁽?[{SUPERSCRIPTS}ᵀ]+⁾?|[₀-₉]+",
    "MARK": r"&? *:=|& *=(?: *&)?|= *&|\*\*|//|<<|>>|[<>=!~]=|\.[.']|.|\n",
}
_SYNONYMS = {"**": "^", ":=": "=", ".'": "'", "div": "//", "∣": "|", "│": "|"}
_BASES = {"2": "0b", "8": "0o", "o": "0o", "oct": "0o", "16": "0x"}


def _lexemes(text: str, hexadecimal: bool) -> Iterator[tuple[str, str, int, int]]:
    """The kind and the text of each token or blank, with its line and column."""
    terminals = _TERMINALS | ({"NUMBER": f"{_BARE_HEXADECIMAL}|{_DIGITS}"} if hexadecimal else {})
    line, line_start = 1, 0
    for match in re.finditer("|".join(f"(?P<{n}>{p})" for n, p in terminals.items()), text):
        for kind, spelling in _meanings(match.lastgroup or "", match[0]):
            yield kind, spelling, line, match.start() - line_start + 1
        if "\n" in match[0]:
            line += match[0].count("\n")
            line_start = match.start() + match[0].rindex("\n") + 1


def _meanings(kind: str, text: str) -> Iterator[tuple[str, str]]:
    """The tokens that a lexeme stands for, as kinds and texts."""
    if kind in latex.TERMINALS:
        yield latex.meaning(kind, text)
    elif kind == "RAISED":
        yield ("_", "_") if "₀" <= text <= "₉₉" else ("^", "^")
        for part in re.findall("[0-9]+|.", unicodedata.normalize("NFKC", text).replace("−", "-")):
            yield "NUMBER" if part.isdigit() else "NAME" if part == "T" else part, part
    elif kind == "OCTAL":
        yield from (("_", "_"), ("NAME", "oct"))
    elif kind == "DECLARATION":
        yield "NAME", re.findall(r"\w+", text.partition("[")[0])[-1]
    elif kind == "ANGLE":
        yield from (("NAME", name) for name in re.findall("[a-z]+", text))
        yield "(", "<"
    elif kind == "MARK" or text in _SYNONYMS:
        mark = text.strip("& ") or text
        yield _SYNONYMS.get(mark, mark), mark
    elif kind == "NAME":
        yield kind, latex.GREEK.get(text) or unicodedata.normalize("NFD", text)
    else:
        yield kind, re.split(r"[.uU]|[eE]\+", text)[0] if kind == "NUMBER" else text


def _apply_font(row: list[Token], token: Token) -> None:
    """A font changes nothing, and an accent is part of the name under it."""
    font = row.pop()
    parts = token.content if token.text == "{" else [token]
    if len(font.text) == 1 and tokens.kinds_of(parts) != ["NAME"]:
        parts = [replace(font, kind="ACCENT")]
    elif len(font.text) == 1:
        parts[0].text += font.text
    for index, part in enumerate(parts):
        if index == 0:
            part.gap, part.space = font.gap + part.gap * (part is not token), font.space
        _append(row, part)


def _subscript(row: list[Token], token: Token, index: str) -> None:
    """A subscript is part of a name, or the base of a number or of a list of them."""
    base = row[-2] if row[-1].kind == "_" else row[-1]
    radix = base.kind in ("NUMBER", *BRACKETS) and index.lower() in _BASES
    if base.kind != "NAME" and not radix:
        return row.append(token)
    base.text, base.end = base.text + f"_{index}" * (base.kind == "NAME"), token.end
    for number in flattened([base]):
        if number.kind == "NUMBER" and number.text[1:2] not in ("x", "o"):
            number.text = _BASES[index.lower()] + number.text
    if row[-1].kind == "_":
        row.pop()


def _append(row: list[Token], token: Token) -> None:
    """Add a finished token, and join it to the command or the subscript mark before it."""
    before, last = row[-2].kind if len(row) > 1 else "", row[-1].kind if row else ""
    braces = token.text == "{"
    if braces and len(sides := split(token.content, ("OVER",))) == 2:
        token.content = [token.part("(", *sides[0]), token.part("/"), token.part("(", *sides[1])]
    if last == "FONT":
        _apply_font(row, token)
    elif braces and tokens.kinds_of(token.content) == ["NAME"]:
        _append(row, replace(token, kind="NAME", text=token.content[0].text, content=[]))
    elif last == "PLAIN_MATRIX" and braces:
        row[-1] = replace(token, kind=ENVIRONMENT, text=ENVIRONMENT, gap=row[-1].gap)
    elif before == "FRACTION":
        top, fraction = row.pop(), row.pop()
        if all(len(part.text) == 1 for part in (top, token)):
            parts = [replace(top, gap=0), top.part("/"), replace(token, gap=0)]
            fraction = replace(fraction, kind="(", text="(", content=parts)
        row.append(replace(fraction, end=token.end, kind="(" if fraction.content else "ACCENT"))
    elif last == "_" and before and token.kind in ("NAME", "NUMBER", "{"):
        _subscript(row, token, "".join(part.text for part in flattened(token.content or [token])))
    elif last == "NUMBER" and token.text[:1] == "_":
        _subscript(row, token, token.text[1:])
    else:
        row.append(token)


def tokenize(text: str, *, script: bool = False, hexadecimal: bool = False) -> list[Token]:
    """Each line starts with a token "\\n", whose text is the line's prompt if it has one."""
    stack = [Token("", "", content=[Token("\n", "")])]
    position = gap = space = count = 0
    tilde = "\\" in text and not script
    for kind, spelling, line, column in _lexemes(text, hexadecimal):
        row = stack[-1].content
        if kind == "PROMPT" and len(stack) == 1 and row[-1].kind == "\n":
            row[-1].text = spelling
        if kind in ("PROMPT", "NOTHING"):
            continue
        if kind == "BLANK" or (kind == "~" and tilde):
            blanks, width = latex.space(spelling)
            gap, space = gap + blanks, space + width
            continue
        # A thin space may stand in a product, so it must not look like the gap between entries.
        gap = 1 if 0 < space <= latex.THIN else gap
        start, spelling = position + gap, "" if kind == "\n" else spelling
        position = start + (0 if kind == "FONT" else len(spelling))
        token = Token(kind, spelling, line, column, start, position, gap, space)
        gap, space, count = 0, 0, count + 1
        for value, limit, unit in (
            (count, limits.TOKENS, "tokens"),
            (len(stack) - 1 + (kind in BRACKETS), limits.NESTING, "nested brackets"),
            (len(spelling) * (kind != "TEXT"), limits.DIGITS, "characters in one word"),
        ):
            if value > limit:
                raise token.error(f"past the limit of {limit:,} {unit}", LimitError)
        if stack[-1].text == "<" and kind in ("|", ">"):
            token.kind = kind = "," if kind == "|" else ")"
        if kind in BRACKETS:
            stack.append(token)
        elif kind not in BRACKETS.values():
            _append(row, token)
        elif BRACKETS.get(stack[-1].kind) == kind:
            stack[-1].end = position
            closed = stack.pop()
            _append(stack[-1].content, closed)
        else:
            opened = quoted(stack[-1].kind) if len(stack) > 1 else "any bracket"
            raise token.error(f"{quoted(kind)} does not close {opened}")
    if len(stack) > 1:
        raise stack[-1].error(f"{quoted(stack[-1].kind)} is never closed")
    return [*stack[0].content, Token("\n", "")]
