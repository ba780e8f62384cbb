"""Multiplying out a term that has unknowns."""

import re
from collections.abc import Callable

from mdsconv.base.errors import InputError, LimitError
from mdsconv.distance.budget import Budget
from mdsconv.distance.field import Field
from mdsconv.formats.meaning.multiplying import Quotient
from mdsconv.formats.meaning.values import Term, integer
from mdsconv.formats.syntax.spellings import ROOTS
from mdsconv.formats.syntax.tokens import quoted
from mdsconv.model.templates.template import MOST_DEGREE, MOST_UNKNOWNS, NAME

Expanded = dict[tuple[int, tuple[int, ...]], int]
"""By the power of z and the numbers of the unknowns, a constant. Zeros show what was written."""
_ONE: Expanded = {(0, ()): 1}
_STEPS = 2_000_000


class NeedsField(InputError):
    """A constant that is not 0, 1 or −1."""


def needs_field(constant: object) -> NeedsField:
    return NeedsField(
        f"the constant {constant} has no meaning when the field varies: use 0, 1 and -1, or fix q"
    )


class Unknowns:
    """Numbers the unknowns in the order of their first use. Once it is closed, none may be new."""

    def __init__(self) -> None:
        self.names: list[str] = []
        self.is_closed = False

    def number(self, written: str) -> int:
        name = written[1:]
        if name and name in self.names:
            return self.names.index(name)
        if self.is_closed:
            known = ", ".join(f"?{each}" for each in self.names if each) or "none with a name"
            raise InputError(f"{quoted(written)} is no unknown of the template, which has {known}")
        if name in ("z", "D"):
            raise InputError(f"write ?*{name} for an unknown times {name}, or choose another name")
        if name and not re.fullmatch(NAME, name):
            raise InputError(f"{quoted(written)} is no name: use a letter, then letters and digits")
        if len(self.names) == MOST_UNKNOWNS:
            raise LimitError(f"this is past the limit of {MOST_UNKNOWNS} unknowns")
        self.names.append(name)
        return len(self.names) - 1


class Expander:
    """Over a field, or with None over the integers, where only 0 and 1 may be written."""

    def __init__(
        self, field: Field | None, meaning: Callable[[Term, bool], Quotient], unknowns: Unknowns
    ) -> None:
        self._field, self._meaning, self._unknowns = field, meaning, unknowns
        self._work = Budget(None, _STEPS, "multiplying out")
        self._known: dict[Term, Expanded] = {}

    def _add_to(self, total: Expanded, key: tuple[int, tuple[int, ...]], value: int) -> None:
        self._work.spend(1 + len(key[1]))
        if max(abs(key[0]), len(key[1])) > MOST_DEGREE:
            raise LimitError(f"the degree is past the limit of {MOST_DEGREE}")
        before = total.get(key, 0)
        total[key] = self._field.add(before, value) if self._field else before + value
        if total[key].bit_length() > 64:
            raise needs_field("that this gives")

    def product(self, left: Expanded, right: Expanded) -> Expanded:
        total: Expanded = {}
        for (power, numbers), value in left.items():
            for (other_power, others), other in right.items():
                factor = self._field.multiply(value, other) if self._field else value * other
                self._add_to(total, (power + other_power, (*sorted(numbers + others),)), factor)
        return total

    def sum(self, parts: list[Expanded]) -> Expanded:
        total: Expanded = {}
        for part in parts:
            for key, value in part.items():
                self._add_to(total, key, value)
        return total

    def negated(self, part: Expanded) -> Expanded:
        return self.product({(0, ()): self._field.negate(1) if self._field else -1}, part)

    def _inverse(self, part: Expanded) -> Expanded:
        ((power, numbers), value), *rest = part.items()
        if rest or numbers or not value:
            raise InputError("a template may divide only by a nonzero constant")
        if not self._field and abs(value) > 1:
            raise needs_field(value)
        return {(-power, ()): self._field.invert(value) if self._field else value}

    def _power(self, base: Expanded, exponent: int) -> Expanded:
        result, base = _ONE, self._inverse(base) if exponent < 0 else base
        for bit in f"{abs(exponent):b}":
            result = self.product(self.product(result, result), base if bit == "1" else _ONE)
        return result

    def _leaf(self, term: Term) -> Expanded:
        if term.text.startswith("?"):
            return {(0, (self._unknowns.number(term.text),)): 1}
        if not self._field and (term.text in ROOTS or (term.integer or 0) > 1):
            raise needs_field(term.text)
        top, bottom = self._meaning(term, False)
        return {(max(top, default=0) - max(bottom), ()): max(top.values(), default=0)}

    def _combined(self, term: Term) -> Expanded:
        if not term.parts:
            return self._leaf(term)
        if term.operation == "^":
            return self._power(self(term.parts[0]), integer(term.parts[1]))
        parts = list(map(self, term.parts))
        match term.operation:
            case "+" | "label":
                return self.sum(parts)
            case "-":
                return self.negated(parts[0])
            case "*":
                return self.product(*parts)
            case "/":
                return self.product(parts[0], self._inverse(parts[1]))
        raise InputError(f"a template has no {term.operation}")

    def __call__(self, term: Term) -> Expanded:
        if term not in self._known:
            try:
                self._known[term] = self._combined(term)
            except InputError as error:
                raise term.place.placed(error) from None
        return self._known[term]
