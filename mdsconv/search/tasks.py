"""The units of work. Each runs in a worker, and its outcome depends on its arguments alone."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.confirmation import Confirmed, confirm
from mdsconv.claims.cases import Case
from mdsconv.claims.necessary import column_shape
from mdsconv.claims.parity import ParityQuestion
from mdsconv.claims.questions import CodeQuestion, Question, ToeplitzQuestion
from mdsconv.distance.duality import parity_check
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.realising import answers, realise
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

    def accepts(self, matrix: Code, tested: tuple[str, ...] = ()) -> bool:
        """`tested` names the kinds of condition that its maker claims to have met already."""
        question, conditions = self.case.question, conditions_of(self.case)
        for condition in sorted(conditions, key=lambda each: each.kind not in tested):
            if not condition.holds(matrix):
                if condition.kind in tested:
                    raise CheckError(
                        f"the engine's {matrix.generator} breaks {condition.kind} that it tested"
                    )
                return False
        if isinstance(question, ParityQuestion) and question.whole.needs_enumeration:
            return answers(question.whole, parity_check(matrix))
        return True


def require_confirmable(question: Question | ParityQuestion) -> None:
    """No strategy helps if the distance code could not confirm the code."""
    if not isinstance(question, CodeQuestion) or not question.mds or question.criteria:
        return
    if reason := distance.trellis_refusal(question.parameters, question.q):
        raise LimitError(reason)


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
            if isinstance(asked, ParityQuestion):
                asked, code = asked.whole, parity_check(code)
            elif isinstance(asked, ToeplitzQuestion) and isinstance(self.question, CodeQuestion):
                shape = asked.size, asked.block_rows, asked.block_columns
                asked = self.question
                if shape != column_shape(asked) or asked.complete_index >= 0:
                    return outcome
                code = realise(asked, code, shape[0], self.step.seed)
            confirmed = None if code is None else confirm(asked, code, self.plain_work)
            return replace(outcome, confirmed=confirmed)
