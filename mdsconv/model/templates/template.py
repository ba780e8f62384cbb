"""A template as plain data. It is read from text elsewhere, so that `verify` needs no parser."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import comb

from mdsconv.base.errors import InputError, LimitError

MOST_UNKNOWNS = 200
MOST_DEGREE = 256
"""Of an entry in z, and of a condition in the unknowns."""
MOST_MINORS = 200_000
MOST_TERMS = 20_000
NAME = "[A-Za-z][A-Za-z0-9_]{0,31}"

Term = tuple[int, tuple[int, ...]]
"""A constant, times the unknowns with these numbers. The constant is an element, or −1."""
Value = tuple[Term, ...]
"""A polynomial in the unknowns, as a sum of terms. The empty sum is a written zero."""
Matrix = tuple[tuple[Value, ...], ...]


def unknowns_in(value: Value) -> set[int]:
    return {number for _, numbers in value for number in numbers}


@dataclass(frozen=True)
class Template:
    """A *filling* gives each unknown a value that meets the entries, conditions and minors."""

    field: int | None
    """The q that its constants need, with Conway's modulus. None if they are all 0, 1 or −1."""
    names: tuple[str, ...]
    """Of the unknowns. Any number of them may have the empty name."""
    rows: tuple[tuple[tuple[Value, ...], ...], ...]
    """By row, column and power. Each coefficient is affine. A row's entries are equally long."""
    entries: tuple[int, ...] | None = None
    """The constants that each unknown may be, if not all."""
    zeros: tuple[Value, ...] = ()
    nonzeros: tuple[Value, ...] = ()
    nonzero_minors: tuple[Matrix, ...] = ()
    """In each, the full-size minors that are not trivially zero are nonzero."""
    minors: str | None = None
    """For a constant matrix: the same for its own "full" minors, or for "all" of them."""

    def __post_init__(self) -> None:
        if len(self.names) > MOST_UNKNOWNS:
            raise LimitError(f"{len(self.names)} unknowns are past the limit of {MOST_UNKNOWNS}")
        named = [name for name in self.names if name != ""]
        if len(set(named)) < len(named) or not all(re.fullmatch(NAME, name) for name in named):
            raise InputError("the names of a template's unknowns must be different short words")
        self._require_shapes()
        self._require_terms()
        for matrix, all_sizes in self.minor_matrices:
            height, width = sorted((len(matrix), len(matrix[0])))
            if (count := comb(width + height * all_sizes, height)) > MOST_MINORS:
                raise LimitError(
                    f"a {len(matrix)} × {len(matrix[0])} matrix has about {count:,} such minors, "
                    f"past the limit of {MOST_MINORS:,}"
                )
        if hidden := set(range(len(self.names))) - {number for number, _ in self.pivots}:
            raise InputError(
                f"no coefficient tells the value of ?{self.spelled_names[min(hidden)]}, which "
                "occurs only in sums with other unknowns: give each sum a name of its own"
            )

    def _require_shapes(self) -> None:
        for matrix in (self.rows, *self.nonzero_minors):
            if not matrix or not matrix[0] or len(set(map(len, matrix))) > 1:
                raise InputError("the rows of a template's matrix must be equally long")
        if any(not row[0] or len(set(map(len, row))) > 1 for row in self.rows):
            raise InputError("the entries of a template's row must list the same powers")
        if max(self.degrees) > MOST_DEGREE:
            raise LimitError(f"the degree {max(self.degrees)} is past the limit of {MOST_DEGREE}")
        if self.minors not in (None, "all", "full") or (self.minors and any(self.degrees)):
            raise InputError('the minors of a constant matrix are "all" or "full"')

    def _require_terms(self) -> None:
        linear = [value for _, value in self.coefficients()]
        minors = (value for matrix in self.nonzero_minors for row in matrix for value in row)
        values = [*linear, *minors, *self.zeros, *self.nonzeros]
        if sum(map(len, values)) > MOST_TERMS:
            raise LimitError(f"the template is past the limit of {MOST_TERMS:,} terms")
        # In a field of characteristic 2, a repeated term would cancel.
        if any(len({numbers for _, numbers in value}) < len(value) for value in linear):
            raise InputError("a coefficient of the template repeats a term")
        terms = [term for value in values for term in value]
        constants = {factor for factor, _ in terms} | set(self.entries or ())
        if (
            not constants <= set(range(-1, self.field or 2))
            or not all(factor for factor, _ in terms)
            or not all(
                0 <= each < len(self.names) for value in values for each in unknowns_in(value)
            )
            or any(len(numbers) > 1 for value in linear for _, numbers in value)
            or any(len(numbers) > MOST_DEGREE for _, numbers in terms)
        ):
            raise InputError("a term of the template has a wrong constant, unknown or degree")

    @property
    def degrees(self) -> tuple[int, ...]:
        """The row degrees that it shows, in its own order."""
        return tuple(len(row[0]) - 1 for row in self.rows)

    def coefficients(self) -> Iterator[tuple[tuple[int, int, int], Value]]:
        """Each with its row, column and power."""
        for row, entries in enumerate(self.rows):
            for column, entry in enumerate(entries):
                yield from (((row, column, power), value) for power, value in enumerate(entry))

    @property
    def minor_matrices(self) -> list[tuple[Matrix, bool]]:
        """Each with whether its minors of all sizes count."""
        own = tuple(tuple(entry[0] for entry in row) for row in self.rows)
        given = [(matrix, False) for matrix in self.nonzero_minors]
        return [(own, self.minors == "all"), *given] if self.minors else given

    @cached_property
    def spelled_names(self) -> list[str]:
        """One with no name gets its number if it stands in several places, as in (1 + z)*?."""
        uses = Counter(each for _, value in self.coefficients() for each in unknowns_in(value))
        return [name or f"_{i + 1}" * (uses[i] > 1) for i, name in enumerate(self.names)]

    @cached_property
    def pivots(self) -> list[tuple[int, tuple[int, int, int]]]:
        """Each unknown with a coefficient in which all other unknowns are earlier ones."""
        found: dict[int, tuple[int, int, int]] = {}
        places = [(place, unknowns_in(value)) for place, value in self.coefficients()]
        for _ in self.names:
            known = len(found)
            for place, numbers in places:
                if len(new := numbers - found.keys()) == 1:
                    found[new.pop()] = place
            if len(found) == known:
                break
        return list(found.items())
