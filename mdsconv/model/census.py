"""What a census counts, and its figures. docs/proofs/classes.md has the arguments."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from math import prod
from typing import Any

from mdsconv.base.errors import InputError
from mdsconv.model.constraint import Constraint, Words
from mdsconv.model.constraints.free_distance import FreeDistance
from mdsconv.model.question import Question
from mdsconv.model.spaces import Degrees, Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Weights

GROUPS = ("monomial", "extended")
FIGURES = ("codes", "monomial_classes", "extended_classes")

Tally = Counter[tuple[Degrees, int, str]]
"""By row degrees, free distance, and the name of what is counted."""


@dataclass(frozen=True)
class Counted(Constraint):
    """A noncatastrophic code with these weights, which is not to be reversed or delayed."""

    least: Weights
    key, forbids_factors = "counted", True

    def words(self) -> Words:
        return Words(before="noncatastrophic")

    def symmetries(self, space: Space) -> Symmetry:
        return Symmetry.CODE

    def weights(self, space: Space) -> Weights:
        return self.least


def require_group(up_to: str) -> None:
    if up_to not in GROUPS:
        raise InputError(f"unknown group {up_to!r:.40}: use {' or '.join(GROUPS)}")


def demands(question: Question) -> Weights:
    """All the weights that its codes have. The free distance is at least 1."""
    weights = question.weights | question.implied_weights
    return weights | Weights(weights.least_distance)


def generators_per_code(q: int, degrees: Degrees) -> int:
    """The number of row-reduced generators of one code, with the rows' degrees in this order.

    >>> generators_per_code(2, (1, 1)), generators_per_code(3, (2, 1))
    (6, 36)
    """
    return prod(
        (q ** degrees.count(degree) - q ** degrees[:row].count(degree))
        * q ** sum(degree - lower + 1 for lower in degrees if lower < degree)
        for row, degree in enumerate(degrees)
    )


def figures_of(question: Question) -> tuple[str, ...]:
    return ("fillings", *FIGURES) if question.template else FIGURES


def tally_rows(tally: Tally, names: Iterable[str]) -> list[dict[str, Any]]:
    """As JSON: an object for each choice of row degrees and each free distance that has a code."""
    return [
        {"row_degrees": list(degrees), "free_distance": distance}
        | {name: tally[degrees, distance, name] for name in names}
        for degrees, distance, figure in sorted(+tally)
        if figure == "codes"
    ]


def totals(tally: Tally, names: Iterable[str]) -> dict[str, int]:
    return {name: sum(count for key, count in tally.items() if key[2] == name) for name in names}


def census_statement(question: Question, tally: Tally, *, is_whole: bool = True) -> str:
    figures, bound = totals(tally, ("fillings", *FIGURES)), "" if is_whole else "at least "

    def counted(figure: str, one: str, many: str) -> str:
        return f"{bound}{figures[figure]:,} {one if figures[figure] == 1 else many}"

    shown = question.without(FreeDistance) if question.weights.free == 1 else question
    one = shown.subject().removeprefix("delay-free ")
    many = one.replace(" code", " codes", 1).replace(" that fills ", " that fill ", 1)
    fillings = f", from {counted('fillings', 'filling', 'fillings')}" * bool(question.template)
    return (
        f"There {'is' if figures['codes'] == 1 else 'are'} {counted('codes', one, many)} "
        f"over GF({question.q}){fillings}, "
        f"in {counted('monomial_classes', 'monomial class', 'monomial classes')} "
        f"and {counted('extended_classes', 'extended class', 'extended classes')}."
    )
