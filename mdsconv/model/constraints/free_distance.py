"""A least free distance: every nonzero message has a codeword of at least that weight."""

from dataclasses import dataclass

from mdsconv.base.errors import keep_integer
from mdsconv.model.constraint import WeightConstraint, Words
from mdsconv.model.spaces import Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Weights


class _Distance(WeightConstraint):
    def symmetries(self, space: Space) -> Symmetry:
        return Symmetry.CODE | Symmetry.REVERSAL | Symmetry.COLUMN_DELAY


class Mds(_Distance):
    """The free distance is the Singleton bound S."""

    key, is_property = "mds", True

    def words(self) -> Words:
        return Words(kind="MDS")

    def weights(self, space: Space) -> Weights:
        return Weights(space.parameters.singleton_bound)


@dataclass(frozen=True)
class FreeDistance(_Distance):
    distance: int
    key, version = "distance", 3

    def __post_init__(self) -> None:
        keep_integer(self, "distance", 1)

    def words(self) -> Words:
        return Words(having=f"free distance at least {self.distance}")

    def weights(self, space: Space) -> Weights:
        return Weights(self.distance)
