"""Noncatastrophic: the k × k minors have no common factor but a power of z."""

from mdsconv.model.constraint import Constraint, Words
from mdsconv.model.spaces import Space
from mdsconv.model.symmetry import Symmetry


class Noncatastrophic(Constraint):
    key, forbids_factors = "noncatastrophic", True

    def words(self) -> Words:
        return Words(before="noncatastrophic")

    def symmetries(self, space: Space) -> Symmetry:
        return Symmetry.CODE | Symmetry.REVERSAL | Symmetry.COLUMN_DELAY
