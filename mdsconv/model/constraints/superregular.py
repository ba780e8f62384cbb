"""Superregular: no minor of the Toeplitz matrix, of any order, is zero unless trivially so."""

from collections.abc import Iterator
from dataclasses import dataclass

from mdsconv.model.bounds import BlockCode
from mdsconv.model.constraint import Constraint, Words
from mdsconv.model.minor_families import MinorFamily, ToeplitzMinors
from mdsconv.model.spaces import Degrees, Space, ToeplitzMatrices
from mdsconv.model.symmetry import Symmetry


def size_of(space: Space) -> int:
    """In blocks."""
    return space.degree // space.rows + 1


@dataclass(frozen=True)
class Superregular(Constraint):
    reverse: bool = False
    """Whether the matrix with its blocks in reverse order must be superregular too."""
    key, space = "reverse", ToeplitzMatrices

    def words(self) -> Words:
        return Words(kind="reverse superregular" if self.reverse else "superregular")

    def symmetries(self, space: Space) -> Symmetry:
        always = Symmetry.SCALINGS | Symmetry.ROW_EXCHANGES
        return always if self.reverse and space.degree else always | Symmetry.PIVOTING

    def minors(self, space: Space, degrees: Degrees) -> list[MinorFamily]:
        return [
            ToeplitzMinors(space.columns, degrees, last, reverse=reverse, all_sizes=True)
            for last in range(size_of(space))
            for reverse in ((False, True) if self.reverse else (False,))
        ]

    def block_codes(self, space: Space) -> Iterator[BlockCode]:
        """[I | B] is an MDS block code for each corner B that is free of structural zeros."""
        for blocks in range(1, size_of(space) + 1):
            rows, columns = blocks * space.rows, (size_of(space) + 1 - blocks) * space.columns
            yield BlockCode(rows + columns, rows, columns + 1)

    def implies(self, other: Constraint, space: Space) -> bool:
        return other in (self, Superregular())
