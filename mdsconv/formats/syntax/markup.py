"""A file's language, and what else shows only in its lines. Places are kept."""

import re
from itertools import pairwise

from mdsconv.base.notation import SUPERSCRIPTS, plain_character
from mdsconv.formats import limits
from mdsconv.formats.syntax.comments import blanked, variables, without_comments
from mdsconv.formats.syntax.tables import plain_table
from mdsconv.formats.syntax.tokens import Language, Remarks, error_at
from mdsconv.writing.scripts import HEADING

_LANGUAGES: dict[Language, str] = {
    "Magma": r":= *(?:[A-Z]\w+\(|ext *<)|\w<\w+> *:=",
    "MATLAB": r"poly2trellis|convenc|vitdec|^ *+(?:>> |octave:|clc\b|clear\b|syms |disp \(|pkg )",
    "Python": r"\.<|\+=|\.append\(|^ *+(?:import |from \S+ import|def |sage:|>>>|In \[)"
    r"|\b(?:[Mm]atrix|array|vector|PolynomialRing|polygen|Poly|\w*Code|symbols|var|print|range)\(",
}
_OTHER_SYSTEMS = {
    "Macaulay2": r"\bZZ */ *[0-9]|(?<![\w\\{])matrix *\{|^ *+[io][0-9]+ [:=] +[|Mm]",
    "A matrix between bars, as Macaulay2 prints it,": r"^ *+\| .*\| *$",
    "GAP": r"\bZ\([0-9]+(?:\^[0-9]+)?\)|\bIndeterminate\(|^gap>",
    "Julia": r"(?<![.\w])(?:polynomial_ring|finite_field)\(|^ *+(?:julia>|using [A-Z]\w*+\b)",
}
_SUM = (
    r"\\sum(?:\\limits)?_\{ *(?P<index>[ij]) *= *0 *\}\^\{?(?:(?P<memory>[0-9]{1,2})|\\[mn]u|m)\}?"
    r" *G_\{?(?P=index)\}? *(?P<variable>[zDx])\^(?:(?P=index)|\{(?P=index)\})"
)
_ROWS = r"(?:\s*+(?:[-0-9][-0-9. \t]*+|Columns? .*)$)*"
_PAGE = r"\b(\w++)\(:, ?:, ?([0-9, ]+)\) =(?=[-0-9 ]*$)"
_PAGES = rf"(?m)^ *+([\w.]++ =\s++)?({_PAGE}{_ROWS}(?:\s++{_PAGE}{_ROWS})*)"
_GF_ARRAY = (
    r"(?m)GF\(2(?:\^([0-9]+))?\) array\.(?:.{0,120}\((?:decimal )?([0-9]+).{0,12})?"
    rf"(\s++Array elements =)({_ROWS})"
)
_PARAMETER = r"(?i)\b(rate(?=.[0-9]+/)|constraint[- ]length|memory(?= ))(?:[- ]| ?[=:] ?)(?=[0-9])"
_TALL_BRACKETS = str.maketrans("⎛⎜⎝⎡⎢⎣⎞⎟⎠⎤⎥⎦", "[[[[[[]]]]]]")


def _own_block(text: str) -> str:
    """The block that `format_code` printed among other prose; or else the whole input."""
    headings = list(re.finditer(rf"^ *+{HEADING}GF\(.*", text, re.MULTILINE))
    matrices = list(re.finditer(r"^ *+G\(z\) *= *(?=\[)", text, re.MULTILINE))
    for matches in (headings, matrices):
        if headings and len(matches) > 1:
            raise error_at(text, matches[1].start(), "a second generator matrix: keep only one")
    if not headings or not matrices or matrices[0].start() < headings[0].end():
        return text
    matrix = re.compile(r"\[(?:[^][]|\[[^][]*+\])*+\]").match(text, matrices[0].end())
    # Text that continues or changes the matrix must not be dropped as prose.
    goes_on = re.compile(r" *+\S|\s*+[\[+*,;]|(?s:.*?)\n *+G(?:[\[.(]| *:?=)")
    end = matrix.end() if matrix and not goes_on.match(text, matrix.end()) else len(text)
    start = headings[0].start()
    return blanked(text[:start]) + text[start:end]


def _lower_exponents(text: str, remarks: Remarks) -> str:
    """Pretty-printers put exponents on a line of their own, over the blanks after their bases."""
    lines = ["" if re.fullmatch(r" *\[ {2,}\] *", line) else line for line in text.split("\n")]
    raised = str.maketrans("0123456789", SUPERSCRIPTS[:10])
    for index, (upper, lower) in enumerate(pairwise(lines.copy())):
        runs = list(re.finditer("[0-9]+", upper)) if re.fullmatch(r"[][ 0-9]*", upper) else []
        cells = list(lower.ljust(len(upper)))
        below = ("".join(cells[max(run.start() - 1, 0) : run.end()]) for run in runs)
        free = all(re.fullmatch(r"(?:[^\W\d]|\)) +", place) for place in below)
        if runs and free and all(run[0] not in "01" for run in runs):
            for run in runs:
                cells[run.start() : run.end()] = run[0].translate(raised)
            lines[index : index + 2] = "", "".join(cells)
            remarks.notes.append("Numbers on the line above an entry are read as its exponents.")
    return "\n".join(lines)


def _write_out_prints(text: str) -> str:
    """MATLAB's and Octave's prints of a gf array, or of three dimensions, as source."""

    def pages(match: re.Match[str]) -> str:
        numbers = [number for _, number in re.findall(_PAGE, match[2], re.MULTILINE)]
        if numbers != [str(index + 1) for index in range(len(numbers))]:
            raise error_at(text, match.start(), "the pages must run from (:,:,1) with none missing")
        listed = re.sub(_PAGE, "],[", match[2], flags=re.MULTILINE).removeprefix("],")
        return f"{match[1] or match[3] + ' ='} cat(3, {listed}])"

    def elements(match: re.Match[str]) -> str:
        degree, modulus, heading, rows = match.groups("1")
        return f"gf([{blanked(heading)}{rows}], {degree}, {modulus if match[1] else 3})"

    return re.sub(_GF_ARRAY, elements, re.sub(_PAGES, pages, text))


def _write_out_sum(text: str) -> str:
    """The sum of G_i z^i, up to the last block if its limit is a letter."""
    last = max(map(int, re.findall(r"G\}?_\{?([0-9]{1,2})\b", text)), default=0)

    def written(match: re.Match[str]) -> str:
        powers = range(int(match["memory"] or last) + 1)
        return " + ".join(f"G_{i} {match['variable']}^{i}" for i in powers)

    # In a sum that was pasted from a PDF, G2 z2 has lost only its ^.
    text = re.sub(r"(?<=G([2-9])) ?([zDx])\1\b", r" \2^\1", text)
    return re.sub(_SUM, written, text, count=limits.NESTING)


def prepare(text: str, remarks: Remarks) -> tuple[str, Language, list[str]]:
    """Plain text, its language, and its comments."""
    text = original = re.sub(r"[^\x00-\x7f]", lambda match: plain_character(match[0]), text)
    bare = _own_block(without_comments(text)[0])
    for system, pattern in _OTHER_SYSTEMS.items():
        if match := re.search(pattern, bare, re.MULTILINE):
            cause = f"{system} is not read: write the matrix as [[1 + z, a*z], ...] and give --q"
            raise error_at(text, match.start(), cause)
    if "poly2trellis" not in bare and (match := re.search("numInputSymbols'? *[:=,]", bare)):
        cause = "a printed trellis is not read: paste the call of poly2trellis that made it"
        raise error_at(text, match.start(), cause)
    found = [name for name, marks in _LANGUAGES.items() if re.search(marks, bare, re.MULTILINE)]
    language: Language = found[0] if found else ""
    # := and LaTeX's commands show that the text is not Python.
    unsure = not language and not re.search(r":=|\\[A-Za-z]", bare)
    doubts = remarks if unsure else None
    text, comments = without_comments(text, language, variables(text, bare), doubts)
    text = _lower_exponents(_own_block(text).translate(_TALL_BRACKETS), remarks)
    if language == "MATLAB":
        # Octave's style has a blank before the arguments.
        text = re.sub(r"(?<=\w{2}[a-z]) \(", "( ", text)
    elif not language:
        text = re.sub(_PARAMETER, lambda match: re.sub("[- ]", "_", match[1]) + "=", text)
        text = plain_table(text, original, remarks)
    return _write_out_sum(_write_out_prints(text)), language, comments
