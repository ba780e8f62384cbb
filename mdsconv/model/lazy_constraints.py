"""The unknown matrix, and the constraints on its weights.

Each `require` encodes one lazy constraint. It may come from a certificate, so any that does not
follow from the claim is refused.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

from mdsconv.base.code import Message
from mdsconv.base.errors import CheckError
from mdsconv.model.normal_form import UNKNOWN_ROW, Entries
from mdsconv_encoder.expressions import Expression
from mdsconv_encoder.formula import Formula

LazyConstraint = tuple[str, Any]
"""A kind, and nested tuples of integers that name one constraint of that kind."""

LONGEST_MESSAGE = 1024


@dataclass
class Generator:
    """The unknown k × n matrix."""

    formula: Formula
    entries: Entries
    n: int
    degrees: tuple[int, ...]
    kept: dict[object, Any] = field(default_factory=dict)
    """What constraints have built from the entries, for use again."""

    @property
    def unknowns(self) -> list[Expression]:
        """Those of a template."""
        return [each for (row, _, _), each in self.entries.items() if row == UNKNOWN_ROW]

    def entry(self, row: int, column: int, power: int, reverse: bool) -> Expression:
        return self.entries[row, column, self.degrees[row] - power if reverse else power]

    def codeword(self, message: Message, *, reverse: bool = False) -> list[list[Expression]]:
        """The blocks v_0, v_1, … of u(z)G(z). Each symbol is a linear form in G's entries."""
        terms = [
            (factor, row, shift)
            for row, polynomial in enumerate(message)
            for shift, factor in enumerate(polynomial)
            if factor
        ]
        last = max(shift + self.degrees[row] for _, row, shift in terms)
        return [
            [
                self.formula.combination(
                    (factor, self.entry(row, column, time - shift, reverse))
                    for factor, row, shift in terms
                    if 0 <= time - shift <= self.degrees[row]
                )
                for column in range(self.n)
            ]
            for time in range(last + 1)
        ]


def is_integers(value: object, bound: int, length: int | None = None) -> bool:
    """Whether `value` is a tuple of integers below `bound`."""
    return (
        isinstance(value, tuple)
        and length in (None, len(value))
        and all(type(item) is int and 0 <= item < bound for item in value)
    )


def require_valid(valid: bool, what: str, constraint: object) -> None:
    if not valid:
        raise CheckError(f"{constraint!r:.80} is not {what}")


def require_message(generator: Generator, message: Any) -> None:
    k, q = len(generator.degrees), generator.formula.field.q
    require_valid(
        isinstance(message, tuple)
        and len(message) == k
        and all(is_integers(entry, q) and len(entry) <= LONGEST_MESSAGE for entry in message)
        and any(map(any, message)),
        f"a nonzero message of {k} polynomials over GF({q})",
        message,
    )


def require_heavy_word(bound: int, generator: Generator, constraint: Any) -> None:
    """`messages`: the message's codeword has weight at least `bound`."""
    require_message(generator, constraint)
    symbols = list(chain.from_iterable(generator.codeword(constraint)))
    generator.formula.require_weight(symbols, bound)


def require_heavy_prefix(
    bounds: Mapping[int, int], generator: Generator, constraint: Any, *, reverse: bool = False
) -> None:
    """`prefixes`: a message with u_0 ≠ 0 gains the weight bounds[j] within blocks 0 to j."""
    require_message(generator, constraint)
    require_valid(any(any(entry[:1]) for entry in constraint), "a message with u_0 ≠ 0", constraint)
    blocks = generator.codeword(constraint, reverse=reverse)
    for index, least in bounds.items():
        generator.formula.require_weight(list(chain.from_iterable(blocks[: index + 1])), least)


def require_other_filling(generator: Generator, constraint: Any) -> None:
    """`exclusions`: the unknowns do not have these values. The plain checker must say why."""
    formula, unknowns = generator.formula, generator.unknowns
    require_valid(is_integers(constraint, formula.field.q, len(unknowns)), "a filling", constraint)
    formula.require_any(map(formula.differs, unknowns, constraint))
