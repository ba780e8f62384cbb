"""The query `maximise`: objectives in lexicographic order, each settled before the next."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any, Literal

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.asking import changed, code_question
from mdsconv.model.profiles import ProfileOrder
from mdsconv.model.question import Question
from mdsconv.model.relaxations import implies
from mdsconv.model.verdicts import Verdict
from mdsconv.queries.bound_tightening import BoundTightening
from mdsconv.queries.first_codes import drawn_code, sparse_code
from mdsconv.queries.profile_improvement import ProfileImprovement
from mdsconv.search.settings import Settings
from mdsconv.search.store import Store
from mdsconv_solvers.pool import Pool, WorkerLost

Objective = Literal["distance"] | ProfileOrder
Stage = BoundTightening | ProfileImprovement


class Maximisation:
    """Each objective is maximised among the answers that have the best values of the earlier ones.

    `question` must ask for noncatastrophic codes, and for a distance, if only 1. The chain ends at
    the first objective that is left open. `known` holds a reached and a refuted distance.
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
        self.question, self.objectives, self._settings = question, list(objectives), settings
        self._known, self._on_decided, self._options = known, on_decided, options
        self._refuted: list[Question] = []
        self.stages: list[Stage] = []
        self.found: Evidence | None = None
        """The best code so far."""
        plain = code_question(
            question.q, question.space.parameters, noncatastrophic=True, distance=1
        )
        self._admits_any_code = plain == question

    @property
    def obstacle(self) -> str | None:
        return self.stages[-1].obstacle

    def run(self, pool: Pool, deadline: float = inf) -> None:
        question, is_done = self.question, False
        # The best code so far is kept with the finished cubes, for a run that is resumed.
        self._kept = Store(("best", question, self.objectives), self._settings)
        try:
            for objective in self.objectives:
                self.stages.append(stage := self._stage(question, objective))
                self._settle(stage, pool, deadline)
                if not stage.is_settled or (stage.found is None and not self._known):
                    break
                question = stage.best_question
            self._check_as_claimed(pool, deadline)
            is_done = stage.is_settled
        finally:
            self._kept.close(discard=is_done)
            if self.found is None and self._admits_any_code and not (self._known or [0])[0]:
                self._take_sparse_code()

    def _stage(self, question: Question, objective: Objective) -> Stage:
        options: dict[str, Any] = self._options | {"on_decided": self._decided}
        if isinstance(objective, ProfileOrder):
            return ProfileImprovement(question, objective, self._settings, self._refuted, **options)
        stage = BoundTightening(question, self._settings, **options)
        if self._known:
            stage.start_from(*self._known)
        return stage

    def _decided(self, evidence: Evidence) -> None:
        if evidence.confirmed:
            self.found = evidence
            if not self.stages[-1].is_settled or len(self.objectives) > 1:
                self._kept.put("code", evidence.confirmed.code.to_json())
        elif evidence.question not in self._refuted:
            self._refuted.append(evidence.question)
        self._on_decided(evidence)

    def _settle(self, stage: Stage, pool: Pool, deadline: float) -> None:
        if isinstance(stage, BoundTightening):
            self._bound(stage, pool)
        with suppress(TimeoutError, WorkerLost, LimitError):
            for evidence in self._first_codes(stage, pool, deadline):
                if isinstance(stage, BoundTightening):
                    stage.take_code(evidence)
                else:
                    stage.take_code(evidence, pool, deadline)
        stage.run(pool, deadline)

    def _bound(self, stage: BoundTightening, pool: Pool) -> None:
        """A whole profile has settled the distance too."""
        if self.found:
            stage.take_code(self.found)
        for earlier in self.stages[:-1]:
            for evidence in getattr(earlier, "refutations", ()):
                if implies(stage.question_for(stage.lower + 1), evidence.question):
                    stage.upper, stage.refutation = stage.lower, evidence
                    return
        stage.apply_bounds(pool)

    def _first_codes(self, stage: Stage, pool: Pool, deadline: float) -> Iterator[Evidence]:
        """That of the stage before; or that of an earlier run, and the best of a few at random."""

        def checked(code: Code) -> Evidence:
            work = self._settings.plain_work()
            confirmed = pool.call(deadline, confirm, self.question, code, work)
            return Evidence(self.question, Verdict.EXISTS, confirmed, "guess")

        if self.found:
            yield self.found
            return
        for data, _ in list(self._kept.records.values()):
            yield checked(Code.from_json(data))
        if self._settings.guesses and self._admits_any_code and not stage.is_settled:
            better = changed(self.question, distance=getattr(stage, "lower", 0) + 1)
            if drawn := pool.call(deadline, drawn_code, better, self._settings.seed):
                yield checked(drawn)

    def _check_as_claimed(self, pool: Pool, deadline: float) -> None:
        """A code's profile is measured after its check, so the last code is checked again."""
        found, work = self.found, sum(stage.work for stage in self.stages)
        if found and found.confirmed and self.objectives != ["distance"]:
            arguments = found.question, found.confirmed.code, self._settings.plain_work(work)
            with suppress(TimeoutError, WorkerLost):
                self.found = replace(found, confirmed=pool.call(deadline, confirm, *arguments))
                self._on_decided(self.found)

    def _take_sparse_code(self) -> None:
        question, stage = self.question, self.stages[0]
        code = sparse_code(question.q, question.space.parameters)
        weak = changed(question, distance=min(2, getattr(stage, "upper", 2)))
        confirmed = confirm(weak, code, self._settings.plain_work(), describe=False)
        self.found = Evidence(weak, Verdict.EXISTS, confirmed, "guess")
        if isinstance(stage, BoundTightening):
            stage.take_code(self.found)
