"""The units of work. Each runs in a worker, and its outcome depends on its arguments alone."""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.certificates.confirmation import Confirmed, confirm
from mdsconv.model.cases import Case
from mdsconv.model.question import Question
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.realising import lift
from mdsconv_solvers.backend import Timings


@dataclass(frozen=True)
class Outcome:
    work: float
    timings: Timings = field(default_factory=Timings)
    matrix: Code | None = None
    """An answer to the task's case, not yet checked."""
    progress: Any = None
    """What was refuted, in the terms of whoever set the task."""
    confirmed: Confirmed | None = None
    limit: str | None = None
    """The limit that the step met. It rules out this strategy, and no other."""


@dataclass(frozen=True)
class Step(ABC):
    """Some work on one case."""

    case: Case
    seed: int
    budget: float
    method: ClassVar[str] = "exact"
    """What a code that it finds is credited to."""
    activity: ClassVar[str]

    @abstractmethod
    def run(self) -> Outcome: ...

    def accepts(self, matrix: Code, tested: Collection[str] = ()) -> bool:
        return conditions_of(self.case).accepts(matrix, tested)


@dataclass(frozen=True)
class Task:
    """A step towards a question. What it finds is checked here."""

    question: Question
    step: Step
    plain_work: float

    def run(self) -> Outcome:
        try:
            outcome, asked = self.step.run(), self.step.case.question
        except LimitError as error:
            return Outcome(0, limit=str(error))
        if (code := outcome.matrix) is None:
            return outcome
        with outcome.timings.measure("checking"):
            if asked.space != self.question.space:
                asked, code = self.question, lift(self.question, asked, code, self.step.seed)
            confirmed = None if code is None else confirm(asked, code, self.plain_work)
            return replace(outcome, confirmed=confirmed)
