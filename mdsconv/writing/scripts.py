"""Printing a code. Every style states its field, and all but C read back with no flags."""

import json
import re
from collections.abc import Sequence

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.fields import prime_power
from mdsconv.base.notation import format_modulus, terms
from mdsconv.base.typesetting import ELEMENTS, field_line, format_element, latex_matrix, matrix_rows
from mdsconv.distance import duality, structure
from mdsconv.writing.octal import poly2trellis, require_binary

HEADING = "Generator matrix over "
"""Starts the text block; the reader finds the block among other prose by it."""
LARGER_KERNEL = "G is not left prime, so the kernel of H is a larger code than G generates."

_COMMENT_MARKS = {"text": "#", "latex": "%", "sage": "#", "magma": "//", "matlab": "%", "c": "//"}

# Each of these gets a name: G for a generator, H for a parity-check matrix, M for a constant one.


def _text(code: Code, name: str, elements: str) -> list[str]:
    left = "M" if name == "M" else f"{name}(z)"
    rows = f"],\n{' ' * (len(left) + 4)}[".join(matrix_rows(code, elements))
    headings = {"G": f"{HEADING}{field_line(code)}:", "M": f"Matrix over {field_line(code)}:"}
    matrix = f"[{rows}]" if code.k == 1 else f"[[{rows}]]"
    return [headings.get(name, "Parity-check matrix:"), f"{left} = {matrix}"]


def _latex(code: Code, name: str, elements: str) -> list[str]:
    return [r"\[", *latex_matrix(code, name, elements), r"\]"]


def _sage_rows(code: Code, elements: str) -> list[str]:
    """Sage would take a bare integer for a residue."""
    if code.modulus is None or elements in ("polynomial", "power"):
        return matrix_rows(code, elements)

    def element(value: int) -> str:
        return (
            f"F.from_integer({format_element(code, value, elements)})" if value > 1 else str(value)
        )

    return [
        ", ".join(" + ".join(terms([*map(element, e)], "z")) for e in row) for row in code.generator
    ]


def _sage(code: Code, name: str, elements: str) -> list[str]:
    field = [f"F = GF({code.q})"]
    if code.modulus is not None:
        field = [
            f"P.<x> = PolynomialRing(GF({prime_power(code.q)[0]}))",
            f"F.<a> = GF({code.q}, modulus={format_modulus(code.modulus, 'x')})",
        ]
    ring = {"G": [*field, "R.<z> = PolynomialRing(F)"], "H": [], "M": field}[name]
    rows = (f"    [{row}]," for row in _sage_rows(code, elements))
    return [*ring, f"{name} = matrix({'F' if name == 'M' else 'R'}, [", *rows, "])"]


def _magma(code: Code, name: str, elements: str) -> list[str]:
    field = [f"F := GF({code.q});"]
    if code.modulus is not None:
        if elements not in ("polynomial", "power"):
            raise InputError("Magma would take integers for residues: use --elements power")
        prime_field = f"GF({prime_power(code.q)[0]})"
        field = [
            f"P<x> := PolynomialRing({prime_field});",
            f"F<a> := ext<{prime_field} | {format_modulus(code.modulus, 'x')}>;",
        ]
    ring = {"G": [*field, "R<z> := PolynomialRing(F);"], "H": [], "M": field}[name]
    rows, over = ",\n".join(f"    {row}" for row in matrix_rows(code, elements)), "RF"[name == "M"]
    return [*ring, f"{name} := Matrix({over}, {code.k}, {code.n}, [{over} |", rows, "]);"]


def _matlab(code: Code, name: str, elements: str) -> list[str]:
    """MATLAB has no use for a parity-check matrix, so that is a comment."""
    if name == "G":
        return [poly2trellis(code)]
    if name == "M":
        require_binary(code.q)
        return [f"M = [{'; '.join(matrix_rows(code))}];"]
    return [format_comments("\n".join(_text(code, name, elements)).splitlines(), "matlab")]


def _c(code: Code, name: str, elements: str) -> list[str]:
    from mdsconv.writing.c_source import c_source  # It loads importlib.resources.

    comment = ["/*", *_text(code, name, elements), "*/"]
    return (
        comment
        if name == "H"
        else [*comment, c_source(code, elements == "hex", is_code=name == "G")]
    )


_PRINTERS = {
    "text": _text,
    "latex": _latex,
    "sage": _sage,
    "magma": _magma,
    "matlab": _matlab,
    "c": _c,
}


def _comment(mark: str, line: str) -> str:
    line = "".join(character if character.isprintable() else " " for character in line)
    # A final backslash joins the next line, and C reads ??/ as one. TeX reads ^^M as a line end,
    # and Python takes "coding:" for the name of the file's encoding.
    line = re.sub(r"\^(?=\^)|\?(?=\?)|coding(?=[:=])", r"\g<0> ", line).rstrip("\\ ")
    return f"{mark} {line}".rstrip()


def format_comments(comments: Sequence[str], style: str) -> str:
    """The lines as comments of the style's language."""
    return "\n".join(_comment(_COMMENT_MARKS[style], line) for line in comments)


def require_style(style: str, elements: str, over: Code) -> None:
    """Refuse what cannot be written over the field of this matrix."""
    if style != "json" and style not in _COMMENT_MARKS:
        raise InputError(f"unknown format {style!r:.40}: use json, {', '.join(_COMMENT_MARKS)}")
    if elements not in ELEMENTS:
        raise InputError(f"unknown elements {elements!r:.40}: use {', '.join(ELEMENTS)}")
    if style != "json":
        _PRINTERS[style](Code(over.q, [[[over.q - 1]]], over.modulus), "M", elements)


def format_code(
    code: Code,
    style: str,
    *,
    comments: Sequence[str] = (),
    parity_check: bool = False,
    elements: str = "polynomial",
) -> str:
    """The code as text for people or for another program, with no final newline.

    Args:
        code: Its generator is written as it stands.
        style: "text", "latex", "sage", "magma", "json", "c" or, if it is binary, "matlab".
        comments: They come first, as that language's comments. JSON has them under "comments".
        parity_check: Add a minimal basic H with G·Hᵀ = 0. JSON lists it like the generator.
        elements: How those of GF(p^m) are written: "polynomial", "power", "integer" or "hex".

    >>> print(format_code(Code(3, [[[1, 1], [1, 2]]]), "text", parity_check=True))
    Generator matrix over GF(3):
    G(z) = [1 + z, 1 + 2*z]
    Parity-check matrix:
    H(z) = [1 + 2*z, 2 + 2*z]
    """
    require_style(style, elements, code)
    lines = [line for comment in comments for line in comment.splitlines() or [""]]
    matrices = {"G": code}
    if parity_check:
        matrices["H"] = duality.parity_check(code)
        if sum(matrices["H"].row_degrees) != structure(code).delta:
            lines.append(LARGER_KERNEL)
    if style == "json":
        data = ({"comments": lines} if lines else {}) | code.to_json()
        return json.dumps(
            data | {"parity_check": matrices["H"].generator} if parity_check else data
        )
    body = [
        line for name, each in matrices.items() for line in _PRINTERS[style](each, name, elements)
    ]
    return "\n".join([format_comments(lines, style), *body] if lines else body)


def format_matrix(
    over: Code, rows: list[list[int]], style: str, comments: Sequence[str], elements: str
) -> str:
    """A constant matrix over the field of a code. As text, the comments are plain lines."""
    matrix = Code(over.q, [[[value] for value in row] for row in rows], over.modulus)
    first = [*comments, ""] if style == "text" else [format_comments(comments, style)]
    return "\n".join([*first, *_PRINTERS[style](matrix, "M", elements)])
