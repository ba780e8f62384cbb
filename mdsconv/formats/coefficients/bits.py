"""Polynomials that list their coefficients: as the bits of a number, as taps, or as blocks."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mdsconv.base import sizes
from mdsconv.base.code import Polynomial, trimmed
from mdsconv.base.errors import InputError
from mdsconv.formats.input_flags import BASES, Flags
from mdsconv.formats.meaning import values
from mdsconv.formats.meaning.matrix_algebra import require_one_shape
from mdsconv.formats.meaning.values import Encoder, Items, Term, Text, Value, leaves, need, rows_of
from mdsconv.formats.syntax.tokens import Remarks

Rows = Sequence[Sequence[Value]]
Lists = list[list[Sequence[Value]]]
"""For each row and column, the entry's coefficients, lowest power first."""


def digits_of(value: Value) -> str:
    """A number as it was written, in a string or not; or else nothing."""
    while isinstance(value, Term) and value.operation == "label":
        value = value.parts[0]
    if isinstance(value, Text):
        return value.text * bool(re.fullmatch("[0-9]+|0[xob][0-9a-fA-F]+", value.text))
    return need(value, Term).text * (need(value, Term).operation == "number")


def _bits(value: Value, base: int) -> str:
    if not (digits := digits_of(value)):
        cause = f"--octal needs {BASES[base].lower()} numbers, and no formula"
        if getattr(value, "operation", "") == "-":
            cause = "a minus sign marks an inverted output, which changes no distance: leave it out"
        raise value.place.error(cause)
    prefix = {"0x": 16, "0o": 8, "0b": 2 * (base != 16)}.get(digits[:2].lower())
    base, start = (prefix, 2) if prefix else (base, 0)
    for index, digit in enumerate(digits[start:], start):
        if int(digit, 16) >= base:
            place = replace(value.place, column=value.place.column + index)
            advice = "" if prefix else "; --base sets another base"
            raise place.error(f"{digit} is no {BASES[base].lower()} digit{advice}")
    return f"{int(digits[start:], base):b}"


def flags_of(encoder: Encoder, flags: Flags) -> Flags:
    """A library fixes the bit order and the base, and may fix the lengths."""
    fixed: dict[str, Any] = {"octal": encoder.order, "base": 8 if encoder.order == "matlab" else 10}
    if encoder.lengths:
        fixed["constraint_length"] = list(map(values.integer, leaves(encoder.lengths)))
    for key, value in fixed.items():
        if getattr(flags, key) not in (None, value):
            cause = f"--{key.replace('_', '-')} differs from {encoder.place.text}'s: leave it out"
            raise encoder.place.error(cause)
    return replace(flags, as_=None, **fixed)


def quotients(row: Sequence[Value], feedback: list[Value]) -> list[Sequence[Value]]:
    """Each entry as a number and any denominator. In (1, 35/23), the 1 is 23/23."""
    parts = [e.parts if isinstance(e, Term) and e.operation == "/" else [e, *feedback] for e in row]
    below = [part[1] for part in parts if part[1:]][:1]
    alone = [None if part[1:] else getattr(part[0], "integer", None) for part in parts]
    if below and set(alone) - {None, 0, 1}:
        raise below[0].place.error("is this a rate? Beside a quotient, only 0 and 1 stand alone")
    return [below * 2 if below and n == 1 else part for part, n in zip(parts, alone, strict=True)]


def _doubt_justification(row: list[str], remarks: Remarks) -> None:
    """Left-justified tables start each number with z^0, so 4 is 1 beside any other number."""
    numbers = [digits.removeprefix("0o") for digits in row if re.fullmatch("(0o)?[1-7].*", digits)]
    short, long = min(numbers, key=len, default=""), max(numbers, key=len, default="")
    if len(short) < len(long) and (long[0] >= "4" or "4" in numbers):
        remarks.warnings.append(
            f"{short} is padded with zeros on the left. If the numbers are left-justified, write "
            f"{short.ljust(len(long), '0')}; --constraint-length confirms this reading."
        )


def read_numbers(rows: Rows, flags: Flags, remarks: Remarks) -> list[list[Polynomial]]:
    base, lengths, top_first = flags.base or 8, flags.constraint_length, flags.octal == "matlab"
    if lengths is not None and len(lengths) != len(rows):
        raise InputError(f"give a constraint length for each row: {len(rows)}, not {len(lengths)}")
    result, used = [], []
    for index, row in enumerate(rows):
        strings = [_bits(entry, base) for entry in row]
        used.append(length := lengths[index] if lengths else max(map(len, strings)))
        sizes.require_matrix_size(len(rows), len(row), length - 1)
        for entry, bits in zip(row, strings, strict=True):
            if len(bits) > length:
                cause = f"has {len(bits)} bits; the constraint length is {length}"
                raise entry.place.error(f"{entry.place.text} {cause}")
        if top_first and base == 8 and not lengths:
            _doubt_justification([digits_of(entry) for entry in row], remarks)
        ordered = (bits.zfill(length) if top_first else bits[::-1] for bits in strings)
        result.append([trimmed(list(map(int, bits))) for bits in ordered])
    numbers = [digits_of(entry) for row in rows for entry in row]
    if not flags.base and max(map(len, numbers)) > 1 and re.fullmatch("[01]+", "".join(numbers)):
        remarks.warnings.append(
            "The numbers are read as octal. If they are strings of bits, lowest power first, give "
            "--as taps in place of --octal; for binary numbers, add --base 2."
        )
    bare = any(re.match("(?!0[xob]).", digits) for digits in numbers)
    origin = "" if lengths else ", from the longest number in each row"
    order = f"top bit as z^0 and constraint length {', '.join(map(str, used))}{origin}"
    subject = BASES[base] if bare else "Numbers"
    remarks.notes.append(f"{subject}, with the {order if top_first else 'bottom bit as z^0'}.")
    return result


def _string(entry: Value) -> list[Value]:
    if not (digits := digits_of(entry).removeprefix("0b")).isdigit():
        raise entry.place.error("--as taps needs rows of coefficients, or strings of digits")
    return [values.number(entry.place, int(digit)) for digit in digits]


def from_taps(value: Value, q: int) -> Lists:
    items = value if isinstance(value, Items) else Items(value.place, (value,))
    lines = [need(row, Items).items for row in items.items] if items.depth > 1 else [items.items]
    if items.depth > 2:
        return [[getattr(e, "items", None) or _string(e) for e in row] for row in rows_of(value)]
    if len(lines) == 1 or all(len(line) == 1 for line in lines):
        return [list(map(_string, leaves(value)))]
    # In a larger field, a number of two digits is one element.
    if q > 10 or all(len(digits_of(leaf)) <= 1 for leaf in leaves(value)):
        return [list(lines)]
    return [list(map(_string, row)) for row in rows_of(value)]


def possible_taps(value: Value, flags: Flags) -> set[str]:
    """What a number may stand for: in any base and either bit order, unless a flag says more."""
    found, order = set(), "matlab" if flags.as_ == "taps" else flags.octal or ""
    for base in (flags.base or 8, 2) if order else BASES:
        with suppress(InputError):
            bits = _bits(value, base).strip("0")
            found |= {"matlab": {bits}, "lsb": {bits[::-1]}}.get(order, {bits, bits[::-1]})
    return found


def from_blocks(array: Items) -> Lists:
    if array.kind != "blocks":
        raise array.place.error(
            'lists of coefficients are read only as JSON, {"q": ..., "generator": ...}, or with '
            "--as taps; for blocks G0, G1, ..., put array(...) round them"
        )
    blocks = [rows_of(block) for block in array.items]
    require_one_shape([f"G{power}" for power in range(len(blocks))], blocks)
    return [list(zip(*rows, strict=True)) for rows in zip(*blocks, strict=True)]
