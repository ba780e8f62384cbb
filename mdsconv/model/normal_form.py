"""Constraints that keep at least one generator matrix of every orbit of a question's symmetries.

Each is true of the lexicographically first matrix of an orbit, among those that have the fixed
entries, so they may be imposed together. docs/proofs/soundness.md gives the argument.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, islice

from mdsconv_encoder.expressions import Expression
from mdsconv_encoder.formula import Formula

Position = tuple[int, int, int]
"""(row, column, power): one coefficient of the generator matrix."""
UNKNOWN_ROW = -1
"""The unknowns of a template stand as the columns of this row."""
Entries = dict[Position, Expression]
Cube = tuple[int, ...]
"""Values for the first few free positions."""

# A prefix of an ordering constraint is implied by it, and later places hardly ever decide.
_PLACES_COMPARED = 10


def name_of(position: Position) -> str:
    row, column, power = position
    return f"u{column + 1}" if row == UNKNOWN_ROW else f"g{power}_{row + 1}_{column + 1}"


@dataclass
class NormalForm:
    order: list[Position]
    fixed: dict[Position, int] = field(default_factory=dict)
    nonzero: set[Position] = field(default_factory=set)
    monic: list[list[Position]] = field(default_factory=list)
    """In each list, the first nonzero entry is 1."""
    echelon: list[list[Position]] = field(default_factory=list)
    """Nonzero monic rows; each is zero under the leading entries of those before it."""
    swaps: list[Mapping[Position, Position]] = field(default_factory=list)
    """Exchanges of positions, none of which may make the matrix earlier."""
    frobenius: bool = False
    short_rows: tuple[int, ...] = ()
    """The rows whose block code is MDS and comes first in `order`, if there are such."""
    reversible: bool = False

    @property
    def free(self) -> list[Position]:
        return [position for position in self.order if position not in self.fixed]

    def fixed_text(self) -> str:
        return " ".join(f"{name_of(position)}={value}" for position, value in self.fixed.items())

    def values(self, position: Position, q: int) -> Sequence[int]:
        return range(1 if position in self.nonzero else 0, q)

    def coefficients(self, values: Mapping[Position, int]) -> Mapping[Position, int]:
        """Those of the matrix that has these values at the positions of `order`."""
        return values

    def add_swap(self, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> None:
        """Order against the exchange of two rows, two columns, or both at once."""
        new_row = dict(zip(rows, reversed(rows), strict=True))
        new_column = dict(zip(columns, reversed(columns), strict=True))
        moved: dict[Position, Position] = {}
        for row, column, power in self.free:
            image = (new_row.get(row, row), new_column.get(column, column), power)
            if image != (row, column, power) and image not in moved:
                moved[row, column, power] = image
        self.swaps.append(moved)

    def declare(self, formula: Formula, cube: Cube = ()) -> Entries:
        """Make the matrix's entries, constrained to this form and to the cube."""
        q, known = formula.field.q, self.fixed | dict(zip(self.free, cube, strict=False))
        entries = {
            position: formula.unknown(
                name_of(position),
                [known[position]] if position in known else self.values(position, q),
            )
            for position in self.order
        }
        for line in self.monic + self.echelon:
            for index, position in enumerate(line):
                earlier = [formula.differs(entries[p], 0) for p in line[:index]]
                formula.require_any(
                    earlier + [formula.equals(entries[position], v) for v in (0, 1)]
                )
        for line in self.echelon:
            formula.require_weight([entries[position] for position in line], 1)
        for upper, lower in combinations(self.echelon, 2):
            for index, column in enumerate(zip(upper, lower, strict=True)):
                earlier = [formula.differs(entries[p], 0) for p in upper[:index]]
                formula.require_any(earlier + [formula.equals(entries[p], 0) for p in column])
        identity, *automorphisms = formula.field.automorphisms()
        for index, swap in enumerate(self.swaps):
            pairs = [(entries[a], entries[b]) for a, b in islice(swap.items(), _PLACES_COMPARED)]
            formula.require_not_after(f"swap{index}", pairs, identity)
        for index, automorphism in enumerate(automorphisms if self.frobenius else ()):
            pairs = [(entries[p], entries[p]) for p in self.free[:_PLACES_COMPARED]]
            formula.require_not_after(f"frobenius{index}", pairs, automorphism)
        return entries
