"""Complete j-MDP: in j + 1 block rows of the sliding parity-check matrix, no minor is zero.

That is, no full-size minor but the trivial ones. It is searched for among parity-check matrices.
"""

from dataclasses import dataclass

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, keep_integer
from mdsconv.base.parameters import Parameters
from mdsconv.criteria import Matrix
from mdsconv.model.constraint import Constraint, Words
from mdsconv.model.constraints.column_distances import optimal_up_to
from mdsconv.model.constraints.noncatastrophic import Noncatastrophic
from mdsconv.model.minor_families import MinorFamily, SlidingMinors
from mdsconv.model.question import Question
from mdsconv.model.spaces import Degrees, ParityChecks, Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Weights


class Complete(Constraint):
    version, is_basic = 2, True

    def index(self, space: Space) -> int:
        return space.parameters.last_optimal_column

    def validate(self, space: Space) -> None:
        optimal_up_to(space, self.index(space))
        if (code := space.parameters).delta % (code.n - code.k):
            raise InputError(f"complete MDP needs n − k to divide δ, unlike {code}")

    def symmetries(self, space: Space) -> Symmetry:
        return Symmetry.CODE | Symmetry.REVERSAL

    def is_stated(self, space: Space) -> bool:
        return False

    def holds(self, space: Space, matrix: Code) -> bool:
        from mdsconv.distance.complete import is_complete  # `verify` does not load it.

        return is_complete(matrix, self.index(space))

    def implied_weights(self, space: Space) -> Weights:
        profile = optimal_up_to(space, self.index(space))
        return Weights(0, profile, profile)

    def implies(self, other: Constraint, space: Space) -> bool:
        is_weaker = isinstance(other, Complete) and other.index(space) <= self.index(space)
        return is_weaker or other == Noncatastrophic()


class CompleteMdp(Complete):
    key, is_property = "complete-mdp", True

    def words(self) -> Words:
        return Words(kind="complete MDP")


@dataclass(frozen=True)
class CompleteUpTo(Complete):
    complete: int
    key = "complete"

    def __post_init__(self) -> None:
        keep_integer(self, "complete", 0)

    def words(self) -> Words:
        return Words(kind=f"complete {self.complete}-MDP")

    def index(self, space: Space) -> int:
        return self.complete


@dataclass(frozen=True)
class Kernel(Constraint):
    """H is left prime and has the minors of a complete code, and its kernel answers `asked`."""

    asked: Question
    """Its own field does not count."""
    key, space, forbids_factors = "kernel", ParityChecks, True

    @property
    def _strongest(self) -> Complete:
        complete = (each for each in self.asked.constraints if isinstance(each, Complete))
        return max(complete, key=lambda each: each.index(self.asked.space))

    def validate(self, space: Space) -> None:
        if Symmetry.CODE not in self.asked.symmetries:
            raise InputError(
                "complete MDP is decided on a parity-check matrix, which singles out no "
                "generator: it cannot be asked together with a constraint on one"
            )

    def words(self) -> Words:
        return Words(after=f"of a {self.asked.subject()}")

    def symmetries(self, space: Space) -> Symmetry:
        return self.asked.symmetries

    def minors(self, space: Space, degrees: Degrees) -> list[MinorFamily]:
        """Read from its last block, the partial parity-check matrix is a sliding matrix of H."""
        dual = Parameters(space.columns, space.rows, space.degree)
        families: list[MinorFamily] = []
        for blocks in range(1, self._strongest.index(space) + 2):
            rows = tuple((row, shift) for shift in range(blocks) for row in range(space.rows))
            matrix = Matrix(f"{blocks} block rows of H", rows, tuple(range(degrees[0] + blocks)))
            families.append(SlidingMinors(matrix, dual))
        return families

    def is_stated(self, space: Space) -> bool:
        return Question(self.asked.q, self.asked.space, (self._strongest,)).implies(self.asked)

    def holds(self, space: Space, matrix: Code) -> bool:
        # `verify` loads neither.
        from mdsconv.distance.duality import parity_check
        from mdsconv.model.answers import answers

        return answers(self.asked.over(matrix.q), parity_check(matrix))
