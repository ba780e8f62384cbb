"""The criteria: minors of the generator whose being nonzero is sufficient for MDS."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations

from mdsconv.base.code import Code
from mdsconv.criteria import Matrix, conditions, evaluate_family
from mdsconv.model.bounds import BlockCode
from mdsconv.model.constraint import Constraint, Words
from mdsconv.model.minor_families import SlidingMinors
from mdsconv.model.question import Question
from mdsconv.model.spaces import Degrees, Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Weights, optimal_profile

MOST_ENTRIES = 500_000_000
"""For their evaluation: enough for every question within the limits of a search."""

# Every field asks again, and the audit is slow.
_audited = lru_cache(maxsize=256)(conditions)


def _absorbs(matrix: Matrix, degrees: Degrees, target: int, source: int, power: int) -> bool:
    """Whether adding z^power times one row of G to another keeps the matrix's minors."""
    return not matrix.all_sizes and all(
        (source, shift + power) in matrix.rows
        or not any(0 <= time - shift - power <= degrees[source] for time in matrix.times)
        for row, shift in matrix.rows
        if row == target
    )


@dataclass(frozen=True)
class Criteria(Constraint):
    family: str
    key = "criteria"

    def validate(self, space: Space) -> None:
        _audited(space.parameters, self.family)

    def words(self) -> Words:
        return Words(after=f"that meets the {self.family} criteria")

    def source(self, space: Space) -> str:
        return f"{self.family}, from {_audited(space.parameters, self.family).source}"

    def symmetries(self, space: Space) -> Symmetry:
        """Each kind of row operation is tested on the matrices at hand."""
        degrees, found = space.parameters.row_degrees, Symmetry.SCALINGS
        for kind, gap, power in (
            (Symmetry.ROW_EXCHANGES | Symmetry.ROW_MIXING, 0, 0),
            (Symmetry.SHORTER_ROWS, 1, 0),
            (Symmetry.SHIFTED_ROWS, 1, 1),
        ):
            if all(
                _absorbs(matrix, degrees, target, source, power)
                for matrix in _audited(space.parameters, self.family).matrices
                for target, source in permutations(range(space.rows), 2)
                if degrees[target] - degrees[source] == gap
            ):
                found |= kind
        return found

    def minors(self, space: Space, degrees: Degrees = ()) -> list[SlidingMinors]:
        code = space.parameters
        return [SlidingMinors(each, code) for each in _audited(code, self.family).matrices]

    def holds(self, space: Space, matrix: Code) -> bool:
        return bool(evaluate_family(matrix, self.family, most_entries=MOST_ENTRIES).holds)

    def implied_weights(self, space: Space) -> Weights:
        """MDS, and the optimal column distances that the ledger uses."""
        code = space.parameters
        pieces = [each for entry in _audited(code, self.family).ledger for each in entry.pieces]
        forward, backward = (
            max((len(each.matrix.times) for each in pieces if each.lemma == lemma), default=0)
            for lemma in ("column", "reverse")
        )
        ends = (optimal_profile(code.n - code.k, blocks - 1) for blocks in (forward, backward))
        return Weights(code.singleton_bound, *ends)

    def block_codes(self, space: Space) -> list[BlockCode]:
        blocks = [each.cells for each in self.minors(space) if each.is_block]
        shapes = [(len(block), len(block[0])) for block in blocks]
        # If a block stays MDS without one row, that row's unit column can join it.
        shapes += [
            (len(block), len(block[0]) + 1)
            for block in blocks
            if any(block[:row] + block[row + 1 :] in blocks for row in range(len(block)))
        ]
        return [BlockCode(length, rows, length - rows + 1) for rows, length in shapes]


def family_of(question: Question) -> str | None:
    """The criteria that the question is about. Refuting it then says nothing of other codes."""
    criteria = question.get(Criteria)
    return None if criteria is None else criteria.family
