"""Smaller questions that have an answer whenever a given one has. See docs/proofs/soundness.md."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from mdsconv.base.errors import LimitError
from mdsconv.model.asking import rate_question, toeplitz_question
from mdsconv.model.constraints.column_distances import StronglyMds
from mdsconv.model.constraints.complete import Complete, Kernel
from mdsconv.model.constraints.profile import LeastProfile, LeastRateProfile
from mdsconv.model.constraints.superregular import Superregular, size_of
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.spaces import Generators, ParityChecks, Space
from mdsconv.model.weights import Weights, suboptimal_bounds


class Shape(NamedTuple):
    """Of a superregular Toeplitz matrix. Transposing makes the blocks no higher than wide."""

    size: int
    block_rows: int
    block_columns: int

    @classmethod
    def of(cls, space: Space) -> "Shape":
        return cls(size_of(space), *sorted((space.rows, space.columns)))

    def question(self, q: int) -> Question:
        return toeplitz_question(q, *self)


def column_shape(question: Question) -> Shape:
    """The systematic part of G_J^c, for the last J at which either end is optimal.

    Its size is 0 if there is no such J.
    """
    ends = (question.weights | question.implied_weights).last_optimal(question.redundancy)
    return Shape(max(ends) + 1, *sorted((question.space.rows, question.redundancy)))


def arc_shapes(question: Question) -> Iterator[Shape]:
    """The systematic part of each MDS block code that an MDS code would contain."""
    if question.is_mds:
        for length, dimension, distance in question.block_codes(question.cases()[0]):
            if distance == length - dimension + 1 and dimension < length:
                yield Shape(1, *sorted((dimension, length - dimension)))


def parity_relaxation(question: Question) -> Question | None:
    """For a complete code: the same question, asked of its parity-check matrix."""
    if question.template or not any(isinstance(each, Complete) for each in question.constraints):
        return None
    space = ParityChecks(question.space.parameters)
    return Question(question.q, space, (Kernel(question.over(2)),))


def rate_relaxations(question: Question) -> Iterator[Question]:
    """For each end with a profile that is not optimal: the same profile, with the degree free."""
    space, weights = question.space, question.weights
    if isinstance(space, Generators) and (question.get(LeastProfile) or question.get(StronglyMds)):
        for end in dict.fromkeys((weights.columns, weights.reverse_columns)):
            if suboptimal_bounds(end, question.redundancy):
                with suppress(LimitError):
                    yield rate_question(
                        question.q, space.columns, space.rows, LeastRateProfile(end)
                    )


@lru_cache(maxsize=4096)
def _largest_shapes(question: Question) -> list[Shape]:
    if question.get(Superregular):
        return [Shape.of(question.space)]
    return [column_shape(question), *arc_shapes(question)]


def _implies_rate(question: Question, other: Question) -> bool:
    """A delay-free code has the column distances of a systematic one, and so has its reverse."""
    space, rate = question.space, other.space
    if not isinstance(space, Generators | SystematicPrefixes) or (space.rows, space.columns) != (
        rate.rows,
        rate.columns,
    ):
        return False
    ends = question.weights.columns, question.weights.reverse_columns
    return any(
        all(each.follows(rate, (), Weights(columns=end)) for each in other.constraints)
        for end in ends
    )


def implies(question: Question, other: Question) -> bool:
    """Whether an answer to `question` gives one to `other`, so that refuting that refutes it."""
    if question.q != other.q:
        return False
    if question.space == other.space:
        return question.implies(other)
    if isinstance(other.space, SystematicPrefixes):
        return _implies_rate(question, other)
    if other.get(Kernel):
        return other == parity_relaxation(question)
    if other.constraints not in ((Superregular(),), (Superregular(reverse=True),)):
        return False
    # Dropping the last blocks, or the same lines of each block, keeps superregularity.
    shape = Shape.of(other.space)
    if other.constraints == (Superregular(reverse=True),) and not (
        other.constraints[0] in question.constraints and size_of(question.space) == shape.size
    ):
        return False
    return any(all(map(int.__le__, shape, each)) for each in _largest_shapes(question))
