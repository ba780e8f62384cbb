"""The query `maximise`: objectives in lexicographic order, each settled before the next."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from math import inf
from typing import Any

from mdsconv.base.code import Code
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.question import Question
from mdsconv.model.verdicts import Verdict
from mdsconv.queries.bound_tightening import BoundTightening
from mdsconv.queries.first_codes import drawn_code, sparse_code
from mdsconv.queries.objectives import Objective
from mdsconv.search.settings import Settings
from mdsconv.search.store import Store
from mdsconv_solvers.pool import Pool, WorkerLost


class Maximisation:
    """Each objective is maximised among the answers that have the best values of the earlier ones.

    Every noncatastrophic code must answer `question`. The chain ends at the first objective that
    is left open. `known` holds a reached and a refuted value of the first.
    """

    def __init__(
        self,
        question: Question,
        objectives: Iterable[Objective],
        settings: Settings,
        *,
        known: tuple[int, int] | None = None,
        on_decided: Callable[[Evidence], object] = lambda evidence: None,
        **options: Any,
    ) -> None:
        self._question, self._objectives, self._settings = question, objectives, settings
        self._known, self._on_decided, self._options = known, on_decided, options
        self.stages: list[BoundTightening] = []
        self.found: Evidence | None = None
        """The best code so far."""

    @property
    def obstacle(self) -> str | None:
        return self.stages[-1].obstacle

    def run(self, pool: Pool, deadline: float = inf) -> None:
        question = self._question
        for objective in self._objectives:
            stage = BoundTightening(
                question, objective, self._settings, on_decided=self._decided, **self._options
            )
            if self._known and not self.stages:
                stage.start_from(*self._known)
            self.stages.append(stage)
            self._settle(stage, pool, deadline)
            if stage.lower < stage.upper:
                return
            question = stage.question_for(stage.lower)

    def _decided(self, evidence: Evidence) -> None:
        if evidence.confirmed:
            self.found = evidence
            if self.stages[-1].lower < self.stages[-1].upper:
                self._kept.put("code", evidence.confirmed.code.to_json())
        self._on_decided(evidence)

    def _settle(self, stage: BoundTightening, pool: Pool, deadline: float) -> None:
        # The best code so far is kept with the finished cubes, for a run that is resumed.
        self._kept = Store(("best", stage.question_for(1)), self._settings)
        try:
            if self.found:
                stage.take_code(self.found)
            stage.apply_bounds(pool)
            with suppress(TimeoutError, WorkerLost):
                self._take_quick_codes(stage, pool, deadline)
            stage.run(pool, deadline)
        finally:
            self._kept.close(discard=stage.lower == stage.upper)
            if not stage.lower:
                code = sparse_code(self._question.q, self._question.space.parameters)
                weak, work = stage.question_for(min(2, stage.upper)), self._settings.plain_work()
                confirmed = confirm(weak, code, work, describe=False)
                stage.take_code(Evidence(weak, Verdict.EXISTS, confirmed, "guess"))

    def _take_quick_codes(self, stage: BoundTightening, pool: Pool, deadline: float) -> None:
        def take(code: Code) -> None:
            weak = stage.question_for(1)
            confirmed = pool.call(deadline, confirm, weak, code, self._settings.plain_work())
            stage.take_code(Evidence(weak, Verdict.EXISTS, confirmed, "guess"))

        for data, _ in list(self._kept.records.values()):
            take(Code.from_json(data))
        if self._settings.guesses and len(self.stages) == 1 and stage.lower < stage.upper:
            better = stage.question_for(stage.lower + 1)
            if drawn := pool.call(deadline, drawn_code, better, self._settings.seed):
                take(drawn)
