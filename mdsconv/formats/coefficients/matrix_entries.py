"""One value of a file as a matrix of polynomials, with what was assumed on the way."""

import re
from collections.abc import Sequence
from contextlib import suppress

from mdsconv.base import sizes
from mdsconv.base.code import trimmed
from mdsconv.base.errors import InputError
from mdsconv.distance.budget import Budget
from mdsconv.distance.field import field_of
from mdsconv.formats import conversions
from mdsconv.formats.coefficients import bits
from mdsconv.formats.coefficients.field_choice import choose_field
from mdsconv.formats.coefficients.symbols import Symbols
from mdsconv.formats.conversions import Fraction
from mdsconv.formats.input_flags import Flags
from mdsconv.formats.meaning import values
from mdsconv.formats.meaning.multiplying import ONE, Ring, dense
from mdsconv.formats.meaning.scope import Binding
from mdsconv.formats.meaning.script import Script
from mdsconv.formats.meaning.selection import is_parity_check
from mdsconv.formats.meaning.structures import new_field
from mdsconv.formats.meaning.values import Encoder, Items, Text, Value
from mdsconv.formats.syntax.tokens import Remarks

Fractions = Sequence[Sequence[Fraction]]


class Entries:
    """`code` has no denominators. If it is `recursive` or has a `kind`, it needs converting."""

    def __init__(self, script: Script, binding: Binding, flags: Flags, work: Budget) -> None:
        self.remarks, self.flags, self.binding = Remarks(), flags, binding
        self.kind = flags.as_ or ("parity-check" if is_parity_check(binding, script) else None)
        value, feedback, own = binding.value, [], set()
        if isinstance(value, Encoder):
            feedback = values.leaves(value.feedback) if value.feedback else []
            self.flags, value = bits.flags_of(value, flags), value.rows
            own = {new_field(script, 2)}
        self._terms = {id(v): script.entry(v) for v in (*values.leaves(value), *feedback)}
        terms = self._terms.values()
        binary = self.kind == "taps" and all(re.fullmatch("(0b)?[01]+", t.text) for t in terms)
        q = flags.q or (2 if self.flags.octal or (binary and not script.fields) else None)
        own |= {field for term in terms for field in term.fields}
        q, modulus, exact = choose_field(script, own, q, flags.modulus, self.remarks)
        if self.flags.octal and q != 2:
            raise InputError(f"octal generators are binary, but the field is GF({q})")
        field, names = field_of(q, modulus), {symbol for term in terms for symbol in term.symbols}
        constant = self.kind == "taps" or getattr(value, "kind", "") == "blocks"
        self._symbols = Symbols(script, binding, field, names, str(flags.modulus), constant, exact)
        self._ring = Ring(field, self._symbols, work)
        rows = self._numbers(value, feedback) if self.flags.octal else self._polynomials(value, q)
        self.code, self.recursive = conversions.without_denominators(q, modulus, rows)
        sizes.require_matrix_size(self.code.k, self.code.n, max(self.code.row_degrees))
        if not self.flags.octal:
            self._describe(value)

    def differ(self, *sides: Value) -> bool:
        """Whether two spellings clash. One with names that have no value only explains."""
        self._symbols.constant = False  # Taps may be spelled out as a polynomial.
        with suppress(InputError):
            first, second = map(self._meanings, sides)
            return len(first) != len(second) or any(map(set.isdisjoint, first, second))
        return False

    def _meanings(self, side: Value) -> list[set[str]]:
        """For each entry, the taps that it may have, without zeros at either end."""
        entries = values.leaves(side)
        if re.fullmatch("[01](?:,[01])+", taps := ",".join(map(bits.digits_of, entries))):
            return [{taps.replace(",", "").strip("0")}]
        return [
            bits.possible_taps(entry, self.flags)
            if bits.digits_of(entry)
            else {"".join(map(str, self._fraction(entry)[0])).strip("0")}
            for entry in entries
        ]

    def _fraction(self, entry: Value) -> Fraction:
        term = self._terms.get(id(entry)) or values.need(entry, values.Term)
        top, bottom = self._ring.value(term)
        self._ring.work.spend(max(top, default=0) + max(bottom))
        return dense(top), dense(bottom)

    def _rows(self, value: Value, by_input: bool) -> list[Sequence[Value]]:
        """Bit lengths and denominators belong to an input, so they need its row at once."""
        rows = values.rows_of(value)
        tall = by_input and len(rows) > len(rows[0]) and self.kind != "generator"
        if tall or self.kind == "columns":
            self.remarks.notes.append(conversions.TRANSPOSED.format(len(rows), len(rows[0])))
            rows = list(zip(*rows, strict=True))
            self.kind = None if self.kind == "columns" else self.kind
        sizes.require_matrix_size(len(rows), len(rows[0]))
        return rows

    def _number(self, entry: Value) -> Value:
        """A library takes a polynomial in a string for the number that it gives at x = 2."""
        if not isinstance(entry, Text) or not isinstance(self.binding.value, Encoder):
            return entry
        number = sum(bit << power for power, bit in enumerate(self._fraction(entry)[0]))
        self.remarks.notes.append(f"{entry.place.text} stands for the octal number {number:o}.")
        return Text(entry.place, oct(number))

    def _numbers(self, value: Value, feedback: list[Value]) -> Fractions:
        if isinstance(value, Items) and value.depth > 2:
            raise InputError("--octal needs one matrix of numbers, not coefficient blocks")
        rows = self._rows(value, by_input=not isinstance(self.binding.value, Encoder))
        if feedback and len(feedback) != len(rows):
            raise feedback[0].place.error("give one feedback polynomial for each row")
        quotients = [bits.quotients(row, feedback[i : i + 1]) for i, row in enumerate(rows)]
        flat = [[self._number(part) for parts in row for part in parts] for row in quotients]
        matrix = bits.read_numbers(flat, self.flags, self.remarks)
        return [
            [(next(read), next(read) if parts[1:] else (1,)) for parts in row]
            for row, read in zip(quotients, map(iter, matrix), strict=True)
        ]

    def _polynomials(self, value: Value, q: int) -> Fractions:
        notes, warnings = self.remarks.notes, self.remarks.warnings
        if self.kind == "taps":
            self.kind, lists = None, bits.from_taps(value, q)
            notes.append("Taps: each row or string is one polynomial, lowest power first.")
        elif isinstance(value, Items) and value.depth > 2:
            lists = bits.from_blocks(value)
            if not re.fullmatch("[GH]_?0", self.binding.name):
                doubtful = len(value.items) < max(len(lists), 2)
                (warnings if doubtful else notes).append(
                    "The array is read as the blocks G0, G1, ...; "
                    "--as taps reads its innermost lists as polynomials."
                )
            elif q == 2 and len(lists) == 1 and not (self.kind or self.flags.as_):
                warnings += [
                    "G0, G1, ... are read as the coefficients of z^0, z^1, ... If each holds the "
                    "taps of one polynomial, give --as taps; --as generator confirms this reading."
                ] * (len(lists[0]) >= min(len(value.items), 3))
        else:
            quotients = any(self._ring.value(term)[1] != ONE for term in self._terms.values())
            return [list(map(self._fraction, row)) for row in self._rows(value, quotients)]
        degree = max(len(entry) for row in lists for entry in row) - 1
        sizes.require_matrix_size(len(lists), len(lists[0]), degree)
        return [
            [(trimmed([self._fraction(c)[0][0] for c in e]), (1,)) for e in row] for row in lists
        ]

    def _describe(self, value: Value) -> None:
        symbols, warnings = self._symbols, self.remarks.warnings
        self.remarks.notes += symbols.notes(self.code)
        padded = any(re.match("0[0-9]", digits) for digits in symbols.numbers)
        if padded and self.code.modulus and any(len(n.lstrip("0")) > 1 for n in symbols.numbers):
            warnings.append("The numbers are read as decimal; write 0x1b or 0b11 for other bases.")
        if values.INDETERMINATE not in symbols.used:
            if self.code.k > 1 and not (symbols.constant or self.flags.as_ or self.kind):
                warnings.append(
                    "The matrix is read as a block code, of degree 0. If each row holds the taps "
                    "of one polynomial, give --as taps; --as generator confirms this reading."
                )
        elif not re.search(r"[\^,&;]", symbols.text):
            warnings += [
                f"Line {row[0].place.line} is read as a row. If it holds the exponents of the "
                "line below, write them with ^."
                for row in values.rows_of(value)[:-1]
                if all(bits.digits_of(entry) not in ("", "0", "1") for entry in row)
            ]
