"""Notation that is not read, or that papers also use for something else."""

import re
from collections.abc import Iterator

from mdsconv.base.errors import InputError
from mdsconv.formats.coefficients.matrix_entries import Entries
from mdsconv.formats.meaning.script import Script
from mdsconv.formats.meaning.values import leaves, size
from mdsconv.formats.syntax.spellings import PARAMETERS
from mdsconv.formats.syntax.tokens import flattened, joints

# From a PDF, 1 + z⁻¹ comes as 1 + z-1, a sum with two constants.
_LOST_CARET = r"(?<![\w^])\d{1,9} ?\+ ?\w{0,9}[zD] ?[-−]\d|[zD] ?[-−]\d\d? ?\+ ?\d++(?! ?[*\w(])"
_SHIFT = r"\b[a-z]_?[0-9]?(?:\^\S{1,5})?_?[\[({] ?[ijklnt] ?[-−] ?[0-9]+ ?[\])}]"
_ADVICE = {
    r"\\sum|[∑Σ]": "Only the sum of G_i z^i is read: write out any other, as in 1 + z + z^2",
    r"\\prod|[∏Π]": "A product sign is not read: write out the factors, as in (z - 1)(z - 2)",
    r"(?i)(?:\b|\\)diag": "A diagonal matrix is not built: write [1, 0; 0, z] for diag(1, z)",
    _SHIFT: "An encoder's equations are not read: write g1 = 1 + D^2 for v1[t] = u[t] + u[t-2]",
    _LOST_CARET: "If z-1 is a power that lost its ^, write z^-1",
}


def with_advice(refusal: InputError, text: str) -> InputError:
    """The refusal with a spelling that works, if its line has notation that is not read."""
    if place := re.match(r"line ([0-9]+)", str(refusal)):
        text = "".join(text.split("\n")[int(place[1]) - 1 : int(place[1])])
    advice = [advice for notation, advice in _ADVICE.items() if re.search(notation, text)]
    return type(refusal)(f"{refusal}. {advice[0]}") if advice else refusal


def other_meanings(script: Script, entries: Entries, text: str) -> Iterator[str]:
    chosen, code, flags = entries.binding, entries.code, entries.flags
    tokens = flattened(chosen.statement.tokens)
    typed = "" if script.language else ",".join(statement.text for statement in script.statements)
    minus = code.q % 2 == 0 and re.search("[zD]-[1-9]", typed)
    if (minus or re.search(_LOST_CARET, typed)) and not re.search(r"[zD]\^", typed):
        yield "z-1 is read as z minus 1. If it is a power that lost its ^, write z^-1."
    first = re.fullmatch("H_?0|[Hh]_?1", chosen.name) and chosen.name in chosen.uses
    numbered = first and size(chosen.value) == code.n + 1  # One row, and no blocks.
    filters = numbered or re.search(r"z\^[({]?-", chosen.statement.text)
    if filters and entries.kind == "parity-check" and not (flags.as_ or "parity" in text.lower()):
        yield (
            f"{chosen.name} is read as a parity check. For the outputs' transfer functions, give "
            "--as generator; --as parity-check confirms this reading."
        )
    bar = next(((t.line, t.column) for t in tokens if t.kind == "|"), (0, 0))
    left = sum((leaf.place.line, leaf.place.column) < bar for leaf in leaves(chosen.value))
    halved = 2 * left == code.n or re.search(r"\{ *([lcr]++) *\| *\1 *\}|(?i:stabili[sz]er)", text)
    if (halved or chosen.name == "S") and code.n % 2 == 0 and code.n > 2 * code.k and not flags.as_:
        yield (
            "The matrix is read as a classical code, whose distances are not those of a stabilizer "
            "matrix (X|Z); --as generator confirms this reading."
        )
    if flags.as_ == "taps" and not any(code.row_degrees):
        yield "Each tap is read as a polynomial of its own. Write the taps of one as 1101."
    groups = (token.text for pair in joints(tokens) for token in pair)
    if flags.as_ == "taps" and code.k > 1 and any(re.fullmatch("[01]{3,}", g) for g in groups):
        yield (
            "Each group of bits is read as a polynomial. If a row is one polynomial, leave out its "
            "blanks; commas between the groups confirm this reading."
        )
    if flags.octal and re.fullmatch(PARAMETERS, chosen.name) and chosen.name != "M":
        yield f"Every number after {chosen.name} = is read as a generator; put those in brackets."
