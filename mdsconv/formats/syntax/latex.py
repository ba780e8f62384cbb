"""What LaTeX's commands print, as far as a matrix needs them."""

import re
import unicodedata

_MATRIX = r"[pbB]?(?:small)?matrix"
_DISPLAY = r"(?:equation|align|aligned|gather|gathered|displaymath|eqnarray|split|multline|center)"
_LENGTH = r" *-?[0-9.]+ *(?:pt|mm|cm|em|ex|in) *"

BLANK = (
    rf"\\(?:begin|end) *\{{{_DISPLAY}\*?\}}|\\(?:label|tag|[hv]?phantom)\{{[^{{}}]*\}}"
    r"|\$(?!\.1)|\\[ ,:;!()\[\]\n]|\\(?:q?quad|enspace)(?![A-Za-z])"
    r"|& *(?:\||\\vline|\\vert|\\mid) *(?=&)"  # A column of bars.
)
TERMINALS = {
    "ROW": rf"\\\\(?:\[{_LENGTH}\])?",
    "OPEN": rf"\\begin *\{{(?:{_MATRIX}(?:\}}|\*\}}(?:\[[lcr]\])?)"
    r"|array\}\s*(?:\[[tcb]\])?\{(?:[^{}]|\{[^{}]*\})*\})",
    "CLOSE": rf"\\end *\{{(?:{_MATRIX}\*?|array)\}}",
    "COMMAND": rf"\\[hv]space\*?\{{{_LENGTH}\}}|\\(?:left|right)\.|\\[A-Za-z]+|\\[{{}}]",
}
THIN = 3
_WIDTHS = {"\\,": THIN, "\\!": THIN, "\\:": 4, "\\;": 5, "\\ ": 6, "\\\n": 6, "~": 7}
_WIDE = {"\\enspace": 9, "\\quad": 18, "\\qquad": 36, "\t": 0, "\f": 0, "\v": 0}
_UNITS = {"pt": 1.8, "mm": 5.1, "cm": 51, "em": 18, "ex": 8, "in": 130}
GREEK = {
    unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda"): letter
    for letter in "αβγδεζηθλμνξρστω"
}
_ACCENTS = {"bar": "\u0304", "overline": "\u0304", "tilde": "\u0303", "hat": "\u0302"}
_COMMANDS = {
    r"math(bb|bf|rm|it|sf|tt|ds|cal|scr)|text(rm|bf|it)?|boldsymbol|bm|pmb|Bold|Bbb|operatorname"
    r"|mbox|underline|vec": "FONT",
    r"left\.?|right\.?|middle|[bB]igg?[lrm]?|bf|rm|it|sf|tt|cal|boldmath": "NOTHING",
    r"nonumber|notag|displaystyle|textstyle|hline|small|eqno": "BLANK",
    r"[dtc]?frac": "FRACTION",
    r"[pb]?matrix": "PLAIN_MATRIX",
    r"cdot|times|ast": "*",
    r"coloneqq|triangleq": "=",
    r"oplus": "+",
    r"lbrack": "[",
    r"rbrack": "]",
    r"\{": "{",
    r"\}": "}",
    r"langle": "(",
    r"rangle": ")",
    r"mid|vert|vline": "|",
    r"cr": ";",
    r"in": "∈",
    r"prime": "'",
    r"over": "OVER",
}
_NAMES = {"top": "T", "intercal": "T", "GF": "GF", "Fq": "F_q", "pmod": "mod", "bmod": "mod"}
_NAMES |= dict.fromkeys(("F", "FF", "bF", "bbF"), "F") | dict.fromkeys(("Z", "ZZ"), "Z") | GREEK


def meaning(kind: str, text: str) -> tuple[str, str]:
    """The kind and the text of a lexeme's token."""
    if kind != "COMMAND":
        return ({"ROW": ";", "OPEN": "\\begin", "CLOSE": "\\end"}[kind],) * 2
    name = text[1:].removeprefix("var").removeprefix("wide")
    if name in _ACCENTS:
        return "FONT", _ACCENTS[name]
    if name in _NAMES:
        return "NAME", _NAMES[name]
    if name[1:].startswith("space"):
        return "BLANK", text
    found = next((k for pattern, k in _COMMANDS.items() if re.fullmatch(pattern, name)), "UNKNOWN")
    # Braces that are printed must not vanish as those of a group do.
    return found, found if len(found) == 1 and found != "{" else text


def space(text: str) -> tuple[int, int]:
    """How many blanks this counts for, and its width in eighteenths of a quad."""
    if length := re.search(r"space\*?\{ *(-?)([0-9]{0,6}\.?[0-9]{0,6}) *(..)", text):
        return 2, 0 if length[1] else round(float(f"0{length[2]}") * _UNITS.get(length[3], 0))
    if text in _WIDE:
        return 2, _WIDE[text]
    return len(text) if text.strip(" ") == "" else 1, _WIDTHS.get(text, 0)
