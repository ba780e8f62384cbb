"""Reading a code in any of the forms that docs/proofs/reader.md lists."""

import warnings
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError
from mdsconv.base.notation import Modulus
from mdsconv.base.text import decode, unify_lines
from mdsconv.distance.budget import Budget
from mdsconv.formats import doubts, limits, lookalikes
from mdsconv.formats.coefficients.field_choice import heeded_modulus
from mdsconv.formats.coefficients.matrix_entries import Entries
from mdsconv.formats.conversions import convert
from mdsconv.formats.input_flags import ConstraintLength, Flags, Pattern
from mdsconv.formats.json_input import as_json, read_json
from mdsconv.formats.meaning import selection, structures, values
from mdsconv.formats.meaning.scope import Binding
from mdsconv.formats.meaning.script import Script
from mdsconv.formats.meaning.values import Encoder, Structure, Term, Unknown
from mdsconv.formats.syntax.comments import without_comments
from mdsconv.formats.syntax.lexer import tokenize
from mdsconv.formats.syntax.markup import prepare
from mdsconv.formats.syntax.spellings import defined_names, respelled
from mdsconv.formats.syntax.statements import read_statements
from mdsconv.formats.syntax.tokens import Language, Remarks

Matrices = tuple[Script, list[Binding]]


@dataclass(frozen=True)
class Reading:
    """A code, the conventions that were applied to read it, and where it might mean another."""

    code: Code
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def _take_loose_ends(script: Script, chosen: Binding) -> None:
    """An unused q = 7 states the field, and an unused polynomial may be its modulus."""
    q = None if "q" in script.arguments else script.bindings.get("q")
    used = set().union(*(binding.uses for binding in (*script.bindings.values(), *script.unnamed)))
    script.unread += [
        binding.statement.text
        for name, binding in script.bindings.items()
        if name not in used and name[0] not in "GgHh" and isinstance(binding.value, Term)
    ]
    built = [field for field in script.fields if isinstance(field, Structure) and field.q]
    variable = isinstance(chosen.value, Encoder) or any(f.exact or "q" in used for f in built)
    if q and not variable and (isinstance(q.value, Term) or not script.language):
        script.place = q.value.place
        stated = partial(structures.new_field, script, values.integer(q.value))
        values.need(values.attempt(script.place, stated), Structure)


def _agreed(script: Script, chosen: Binding, rivals: list[Binding], flags: Flags) -> Entries:
    """The chosen matrix, if its rivals and its echo are the same."""
    work = Budget(None, limits.ARITHMETIC_STEPS, "multiplying out")
    read = partial(Entries, script, flags=flags, work=work)
    entries, meaning = read(chosen), attrgetter("code", "kind", "recursive")
    for rival in rivals:
        if isinstance(rival.value, Unknown) and not rival.name:
            raise rival.value.error
        with suppress(InputError):
            if meaning(read(rival)) == meaning(entries):
                continue
        names = [b.name if b.name and not b.inside else "" for b in (chosen, rival)]
        first, second = (name or "a matrix with no name" for name in names)
        advice = "keep one" + ", or choose one with --name" * all(names)
        raise rival.statement.tokens[0].error(f"both {first} and {second} are defined: {advice}")
    if chosen.echo is not None:
        printed = entries.code
        with suppress(InputError):
            printed = read(replace(chosen, value=chosen.echo)).code
        if printed != entries.code:
            raise chosen.echo.place.error(f"this is not the {chosen.name} that the statements give")
    return entries


def find_matrices(text: str, language: Language, flags: Flags, remarks: Remarks) -> Matrices:
    """The script that a prepared text is, and the matrix that it means, before any others."""
    tokens = tokenize(text, script=bool(language), hexadecimal=flags.base == 16)
    defined = defined_names(tokens, bool(language))
    statements = read_statements(respelled(tokens, defined), language, defined, remarks)
    script = Script(language, statements, numbers=bool(flags.octal) or flags.as_ == "taps")
    if flags.name is None:
        chosen, *rivals = selection.candidates(script, flags.as_ == "parity-check", remarks)
    elif flags.name in script.bindings:
        chosen, rivals = script.bindings[flags.name], []
    else:
        raise InputError(f"the input gives {flags.name!r:.40} no value")
    if isinstance(chosen.value, Unknown):
        raise chosen.value.error
    return script, [chosen, *rivals]


def _read_text(text: str, flags: Flags, remarks: Remarks) -> Code:
    text, language, comments = prepare(text, remarks)
    script, (chosen, *rivals) = find_matrices(text, language, flags, remarks)
    script.unread += [*(statement.text for statement in script.skipped), *comments]
    _take_loose_ends(script, chosen)
    entries, puncture = _agreed(script, chosen, rivals, flags), flags.puncture
    remarks.notes += entries.remarks.notes
    remarks.warnings += [*script.warnings, *entries.remarks.warnings]
    remarks.warnings += doubts.other_readings(script, entries, text, " ".join(comments))
    remarks.warnings += lookalikes.other_meanings(script, entries, " ".join([text, *comments]))
    if puncture is None:
        puncture = doubts.puncturing(script, chosen, text, remarks.warnings)
    code = convert(entries.code, entries.kind, puncture, remarks.notes, recursive=entries.recursive)
    remarks.warnings += doubts.unused_numbers(script, entries, code)
    return code


def read_input(data: str | bytes, **keywords: Any) -> Reading:
    """Like `read_code`, but return the conventions that were applied, and the warnings."""
    if not isinstance(data, str | bytes):
        raise InputError(f"give the matrix as text or bytes, not as {type(data).__name__}")
    if len(data) > limits.FILE_BYTES:
        raise LimitError(f"the input is past the limit of {limits.FILE_BYTES:,} bytes")
    flags, remarks = Flags(**keywords), Remarks()
    # A comment in another encoding is harmless; anywhere else the replacement mark is refused.
    text = decode(data, errors="replace") if isinstance(data, bytes) else unify_lines(data)
    if not (json_text := as_json(text)):
        try:
            code = _read_text(text, flags, remarks)
        except InputError as refusal:
            raise lookalikes.with_advice(refusal, text) from None
    elif flags.octal or flags.name:
        raise InputError("--octal and --name do not apply to JSON, which lists coefficients")
    else:
        code = read_json(json_text, flags.q, flags.modulus)
        code = convert(code, flags.as_, flags.puncture, remarks.notes)
        if code.modulus:
            heeded_modulus(without_comments(text)[1], code.q, code.modulus, remarks)
    notes, warned = dict.fromkeys(remarks.notes), dict.fromkeys(remarks.warnings)
    return Reading(code, tuple(notes), tuple(warned))


def read_code(
    data: str | bytes,
    *,
    q: int | str | None = None,
    modulus: Modulus | None = None,
    octal: str | None = None,
    constraint_length: ConstraintLength | None = None,
    base: int | None = None,
    as_: str | None = None,
    puncture: Pattern | None = None,
    name: str | None = None,
) -> Code:
    """Read a code, or raise InputError with the line, the column and the cause.

    Where another reading is plausible, a UserWarning names it.

    Args:
        data: The text, in any of the notations of docs/proofs/reader.md.
        q, modulus: Needed where the text does not state them; they must agree where it does.
        octal: The bit order of binary generators given as numbers: "matlab" or "lsb".
        constraint_length, base: The bits in each row's numbers, and their base if it is not 8.
        as_: What the matrix is: "generator", "columns", "parity-check" or "taps".
        puncture: A pattern, with a row of 0 and 1 for each output.
        name: That of the matrix to read, if the text defines several.

    >>> read_code("[1 + z, 1 - z²]", q=3).generator
    (((1, 1), (1, 0, 2)),)
    """
    reading = read_input(**locals())
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return reading.code
