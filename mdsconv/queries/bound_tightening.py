"""The largest free distance, by closing a range from both of its ends."""

from dataclasses import replace
from typing import Any

from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.evidence import Evidence
from mdsconv.certificates.ranges import DistanceRange
from mdsconv.model.asking import changed
from mdsconv.model.question import Question
from mdsconv.model.verdicts import Verdict
from mdsconv.queries.decision import Decision
from mdsconv.queries.runner import Runner
from mdsconv.search.bounding import is_bounded
from mdsconv.search.settings import Settings
from mdsconv_solvers.pool import Pool

# Most bounds are attained, so the top of the range gets this much work, in about ms, on its own.
_TOP_HEAD_START = 500


class BoundTightening(Runner):
    """The least and the greatest open value take turns, by the work that each has had.

    `on_decided` sees each verdict that narrows the range; that of a code is for its measured value.
    """

    def __init__(self, question: Question, settings: Settings, **options: Any) -> None:
        super().__init__(settings, **options)
        self._question, self._settings = question, settings
        self.lower, self.upper = 0, question.space.parameters.singleton_bound
        self.found: Evidence | None = None
        self.refutation: Evidence | None = None
        self._is_bounded = False
        self._values: dict[Question, int] = {}
        self._obstacles: dict[int, str] = {}
        """The values that are past a limit, or whose worker was lost."""
        self._opened: dict[int, Evidence] = {}

    def start_from(self, reached: int, refuted: int) -> None:
        """Values that are already decided."""
        self.lower, self.upper, self._is_bounded = reached, refuted - 1, True

    def question_for(self, value: int) -> Question:
        self._values[question := changed(self._question, distance=value)] = value
        return question

    @property
    def is_settled(self) -> bool:
        return self.lower == self.upper

    @property
    def best_question(self) -> Question:
        return self.question_for(self.lower)

    def _value(self, decision: Decision) -> int:
        return self._values[decision.evidence.question]

    @property
    def obstacle(self) -> str | None:
        """Why some values are still open, if they are."""
        inside = range(self.lower + 1, self.upper + 1)
        timed_out = f"the time ran out{self.outlook()}"
        reasons = (self._obstacles.get(value, timed_out) for value in inside)
        return "; ".join(dict.fromkeys(reasons)) or None

    def outlook(self) -> str:
        """For a run that was stopped: how far the refutation of `upper` got, and what to do."""
        evidence = self._opened.get(self.upper)
        outlook = evidence.outlook() if evidence and self.lower < self.upper else ""
        return outlook and f" at d = {self.upper}{outlook}"

    def notes(self) -> list[str]:
        """For a run that was interrupted."""
        stopped = [f"stopped{outlook}" for outlook in [self.outlook()] if outlook]
        return [f"So far {DistanceRange(self.lower, self.upper)}", *stopped]

    def apply_bounds(self, pool: Pool) -> None:
        upper = self.upper
        while self._settings.bounds and upper > self.lower and is_bounded(self.question_for(upper)):
            upper -= 1
        if upper < self.upper or not self._is_bounded:
            self._open(pool, self.question_for(upper + 1))

    def take_code(self, evidence: Evidence, asked: int = 1) -> None:
        """An answer to the question, whose value is at least `asked`."""
        reached = max(asked, (evidence.confirmed and evidence.confirmed.free_distance) or 0)
        self._require_consistent(reached, self.upper)
        if reached > self.lower:
            self.lower, self.found = reached, replace(evidence, question=self.question_for(reached))
            self._on_decided(self.found)

    def _require_consistent(self, reached: int, allowed: int) -> None:
        if reached > allowed:
            raise CheckError(f"a code has d = {reached}, but {allowed + 1} was refuted")

    def _finished(self, evidence: Evidence) -> None:
        asked = self._values[evidence.question]
        if evidence.verdict is Verdict.UNKNOWN:
            self._obstacles[asked] = evidence.obstacle
        elif evidence.confirmed:
            self.take_code(evidence, asked)
        elif asked - 1 <= self.upper:
            self._require_consistent(self.lower, asked - 1)
            self.upper, self.refutation = asked - 1, evidence
            self._on_decided(evidence)

    def _admit(self, pool: Pool) -> None:
        while True:
            inside = range(self.lower + 1, self.upper + 1)
            for decision in [d for d in self._live if self._value(d) not in inside]:
                self._drop(pool, decision, discard=True)
            ends = [value for value in inside if value not in self._obstacles]
            if ends and self.work < _TOP_HEAD_START:
                ends = ends[-1:]
            live = list(map(self._value, self._live))
            missing = [value for value in ends[-1:] + ends[:1] if value not in live]
            if not missing:
                return
            try:
                self._opened[missing[0]] = self._open(pool, self.question_for(missing[0])).evidence
            except LimitError as error:
                self._obstacles[missing[0]] = str(error)

    def _charge(self, decision: Decision) -> float:
        return self._work[decision.evidence.question]

    def _status(self) -> str:
        """The top of the range is where a refutation advances, and one status fits the line."""
        top = max(self._live, key=self._value)
        known = f"{max(self.lower, 1)} ≤ d ≤ {self.upper}"
        return f"{known}; d = {self._value(top)}: {top.status()}"
