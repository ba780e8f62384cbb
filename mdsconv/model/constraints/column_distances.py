"""Least column distances. d_j is the least weight of the blocks v_0 … v_j of a word with v_0 ≠ 0.

It is optimal at (n − k)(j + 1) + 1, and then so are the earlier ones.
"""

from dataclasses import dataclass

from mdsconv.base.errors import InputError, keep_integer
from mdsconv.model.constraint import WeightConstraint, Words
from mdsconv.model.spaces import Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Profile, Weights, optimal_profile


def optimal_up_to(space: Space, last: int | None = None) -> Profile:
    """By default up to L. Raises InputError past it."""
    code = space.parameters
    if last is not None and last > code.last_optimal_column:
        raise InputError(
            f"an optimal column distance at J = {last} is impossible over any field: past L = "
            f"{code.last_optimal_column}, its bound {code.column_bound(last)} exceeds "
            f"S = {code.singleton_bound}"
        )
    return optimal_profile(code.n - code.k, code.last_optimal_column if last is None else last)


@dataclass(frozen=True)
class OptimalColumns(WeightConstraint):
    column: int
    key = "column"

    def __post_init__(self) -> None:
        keep_integer(self, "column", 0)

    def validate(self, space: Space) -> None:
        self.weights(space)

    def words(self) -> Words:
        return Words(having=f"optimal column distances up to j = {self.column}")

    def weights(self, space: Space) -> Weights:
        return Weights(columns=optimal_up_to(space, self.column))


@dataclass(frozen=True)
class OptimalReverseColumns(WeightConstraint):
    reverse_column: int
    key = "reverse_column"

    def __post_init__(self) -> None:
        keep_integer(self, "reverse_column", 0)

    def validate(self, space: Space) -> None:
        self.weights(space)

    def words(self) -> Words:
        return Words(having=f"optimal reverse column distances up to j = {self.reverse_column}")

    def weights(self, space: Space) -> Weights:
        return Weights(reverse_columns=optimal_up_to(space, self.reverse_column))


class Mdp(WeightConstraint):
    """d_L is optimal."""

    key, is_property = "mdp", True

    def words(self) -> Words:
        return Words(kind="MDP")

    def weights(self, space: Space) -> Weights:
        return Weights(columns=optimal_up_to(space))


class ReverseMdp(WeightConstraint):
    """The code and its reverse are both MDP."""

    key, is_property = "reverse-mdp", True

    def words(self) -> Words:
        return Words(kind="reverse MDP")

    def weights(self, space: Space) -> Weights:
        return Weights(0, optimal_up_to(space), optimal_up_to(space))


class StronglyMds(WeightConstraint):
    """d_M = S. Each earlier column distance is then at most n − k below the next."""

    key, is_property = "strongly-mds", True

    def words(self) -> Words:
        return Words(kind="strongly MDS")

    def symmetries(self, space: Space) -> Symmetry:
        return Symmetry.CODE

    def weights(self, space: Space) -> Weights:
        code = space.parameters
        steps = range(code.first_singleton_column, -1, -1)
        bound = code.singleton_bound
        return Weights(bound, tuple(bound - step * (code.n - code.k) for step in steps))
