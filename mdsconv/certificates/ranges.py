"""A range of field sizes or of distances, and what it is about in words."""

from collections.abc import Iterable
from dataclasses import dataclass

from mdsconv.base.fields import prime_powers
from mdsconv.model.constraints.free_distance import FreeDistance
from mdsconv.model.constraints.noncatastrophic import Noncatastrophic
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.verdicts import Verdict


@dataclass(frozen=True)
class FieldRange:
    """Every field below `lower` is refuted, and `upper` has a code."""

    lower: int
    upper: int | None

    @property
    def least(self) -> int | None:
        return self.lower if self.lower == self.upper else None

    def __str__(self) -> str:
        if self.least:
            return f"q = {self.least}"
        return f"q ≥ {self.lower}" if self.upper is None else f"{self.lower} ≤ q ≤ {self.upper}"

    def sentence(self, subject: str) -> str:
        answer = f"GF({self.least})" if self.least else f"not settled: {self}"
        return f"The least field for a {subject} is {answer}."

    @classmethod
    def of(
        cls, verdicts: Iterable[tuple[int, Verdict]], characteristic_2: bool = False
    ) -> "FieldRange":
        verdicts = list(verdicts)
        refuted = {q for q, verdict in verdicts if verdict not in (Verdict.EXISTS, Verdict.UNKNOWN)}
        return cls(
            next(
                q for q in prime_powers() if q not in refuted and not (characteristic_2 and q % 2)
            ),
            min((q for q, verdict in verdicts if verdict is Verdict.EXISTS), default=None),
        )


@dataclass(frozen=True)
class DistanceRange:
    """Some code has the free distance `lower`, and none has more than `upper`."""

    lower: int
    upper: int

    @property
    def best(self) -> int | None:
        return self.lower if self.lower == self.upper else None

    def __str__(self) -> str:
        return f"d = {self.best}" if self.best else f"{self.lower} ≤ d ≤ {self.upper}"

    def sentence(self, subject: str) -> str:
        return f"The best free distance of a {subject} is {self.best or f'not settled: {self}'}."

    @classmethod
    def of(cls, verdicts: Iterable[tuple[int, Verdict]], singleton_bound: int) -> "DistanceRange":
        """From verdicts on whether the free distance can be at least so much."""
        verdicts = list(verdicts)
        reached = [distance for distance, verdict in verdicts if verdict is Verdict.EXISTS]
        allowed = [distance - 1 for distance, verdict in verdicts if verdict is Verdict.NONE]
        return cls(max(reached, default=0), min([singleton_bound, *allowed]))


def best_subject(question: Question) -> str:
    """The codes that are compared. A distance of 1 asks nothing."""
    rest = question.without(FreeDistance) if question.weights.free <= 1 else question
    if rest.constraints not in ((), (Noncatastrophic(),)):
        return f"{rest.subject()} over GF({question.q})"
    kind = "noncatastrophic" if question.forbids_factors else "possibly catastrophic"
    return f"{kind} {question.space.parameters} code over GF({question.q})"


def rate_subject(q: int, space: SystematicPrefixes) -> str:
    return f"The best profile of rate {space.k}/{space.n} over GF({q}) up to j = {space.depth}"
