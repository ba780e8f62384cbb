"""The largest free distance over one field, by closing a range from both of its ends."""

from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.confirmation import Confirmed, confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.claims.questions import CodeQuestion
from mdsconv.claims.verdicts import Verdict
from mdsconv.search.bounding import is_bounded
from mdsconv.search.decision import Decision
from mdsconv.search.first_codes import drawn_code, sparse_code
from mdsconv.search.runner import Runner
from mdsconv.search.settings import Settings
from mdsconv.search.store import Store
from mdsconv_solvers.pool import Pool, WorkerLost

# Most bounds are attained, so the top of the range gets this much work, in about ms, on its own.
_TOP_HEAD_START = 500


def _distance(evidence: Evidence) -> int:
    question = evidence.question
    return question.least_distance if isinstance(question, CodeQuestion) else 0


class Climb(Runner):
    """The least and the greatest open distance take turns, by the work that each has had.

    `question` is one for noncatastrophic codes, whose own distance does not count. `reached` and
    `refuted` are distances already decided. `on_decided` sees each verdict that narrows the range;
    that of a code is for its measured distance.
    """

    def __init__(
        self,
        question: CodeQuestion,
        settings: Settings,
        *,
        reached: int = 0,
        refuted: int | None = None,
        **options: Any,
    ) -> None:
        super().__init__(settings, **options)
        self._question, self._settings = question, settings
        self._plain_work = settings.plain_work()
        self.lower = reached
        self.upper = question.parameters.singleton_bound if refuted is None else refuted - 1
        self._bounded = refuted is not None
        self.found: Evidence | None = None
        self.refutation: Evidence | None = None
        self._obstacles: dict[int, str] = {}
        """The distances that are past a limit, or whose worker was lost."""
        self._opened: dict[int, Evidence] = {}

    def question_for(self, distance: int) -> CodeQuestion:
        return replace(self._question, distance=distance)

    @property
    def obstacle(self) -> str | None:
        """Why some distances are still open, if they are."""
        inside = range(self.lower + 1, self.upper + 1)
        timed_out = f"the time ran out{self.outlook()}"
        reasons = (self._obstacles.get(distance, timed_out) for distance in inside)
        return "; ".join(dict.fromkeys(reasons)) or None

    def outlook(self) -> str:
        """For a run that was stopped: how far the refutation of `upper` got, and what to do."""
        evidence = self._opened.get(self.upper)
        outlook = evidence.outlook() if evidence and self.lower < self.upper else ""
        return outlook and f" at d = {self.upper}{outlook}"

    def run(self, pool: Pool, deadline: float = inf) -> None:
        # The best code so far is kept with the finished cubes, for a run that is resumed.
        self._kept = Store(("best", self.question_for(1)), self._settings)
        try:
            self._apply_bounds(pool)
            with suppress(TimeoutError, WorkerLost):
                self._take_quick_codes(pool, deadline)
            super().run(pool, deadline)
        finally:
            self._kept.close(discard=self.lower == self.upper)
            if not self.lower:
                code = sparse_code(self._question.q, self._question.parameters)
                self._take_code(
                    confirm(self.question_for(2), code, self._plain_work, describe=False)
                )

    def _apply_bounds(self, pool: Pool) -> None:
        upper = self.upper
        while self._settings.bounds and upper > self.lower and is_bounded(self.question_for(upper)):
            upper -= 1
        if upper < self.upper or not self._bounded:
            self._open(pool, self.question_for(upper + 1))

    def _take_quick_codes(self, pool: Pool, deadline: float) -> None:
        for data, _ in list(self._kept.records.values()):
            self._take_code(
                pool.call(
                    deadline, confirm, self.question_for(1), Code.from_json(data), self._plain_work
                )
            )
        if self._settings.guesses and self.lower < self.upper:
            question, seed = self.question_for(self.lower + 1), self._settings.seed
            if drawn := pool.call(deadline, drawn_code, question, seed):
                self._take_code(pool.call(deadline, confirm, question, drawn, self._plain_work))

    def _take_code(self, confirmed: Confirmed) -> None:
        self._finished(Evidence(self.question_for(1), Verdict.EXISTS, confirmed, "guess"))

    def _finished(self, evidence: Evidence) -> None:
        asked, confirmed = _distance(evidence), evidence.confirmed
        if evidence.verdict is Verdict.UNKNOWN:
            self._obstacles[asked] = evidence.obstacle
            return
        reached = max(asked, confirmed.free_distance or 0) if confirmed else self.lower
        allowed = self.upper if confirmed else asked - 1
        if reached > allowed:
            raise CheckError(f"a code has the distance {reached}, but {allowed + 1} was refuted")
        if confirmed and reached > self.lower:
            self.lower, self.found = reached, replace(evidence, question=self.question_for(reached))
            if reached < self.upper:
                self._kept.put("code", confirmed.code.to_json())
            self._on_decided(self.found)
        elif not confirmed and allowed <= self.upper:
            self.upper, self.refutation = allowed, evidence
            self._on_decided(evidence)

    def _admit(self, pool: Pool) -> None:
        while True:
            inside = range(self.lower + 1, self.upper + 1)
            for decision in [d for d in self._live if _distance(d.evidence) not in inside]:
                self._drop(pool, decision, discard=True)
            ends = [distance for distance in inside if distance not in self._obstacles]
            if ends and sum(self._work.values()) < _TOP_HEAD_START:
                ends = ends[-1:]
            live = [_distance(decision.evidence) for decision in self._live]
            missing = [distance for distance in ends[-1:] + ends[:1] if distance not in live]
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
        top = max(self._live, key=lambda each: _distance(each.evidence))
        known = f"{max(self.lower, 1)} ≤ d ≤ {self.upper}"
        return f"{known}; d = {_distance(top.evidence)}: {top.status()}"
