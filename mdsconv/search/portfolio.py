"""The rule that picks the next step for one case. See docs/proofs/architecture.md."""

from collections.abc import Iterable, Iterator
from math import inf
from typing import NamedTuple

from mdsconv.base.errors import InputError, LimitError
from mdsconv.certificates.confirmation import require_confirmable
from mdsconv.model.bounds import Bound
from mdsconv.model.cases import Case
from mdsconv.search.strategy import Heuristic, Options, Prover, Source, Strategy
from mdsconv.search.tasks import Outcome, Step


class Share(NamedTuple):
    """What a group of strategies may spend, beside the prover that leads."""

    pace: float
    """For each unit of work that the leader has had."""
    cap: float
    """In all, as a part of what the leader's whole refutation is estimated to cost."""


# Heuristics find most codes, so they come early; yet they delay a refutation by a fifth at most.
HEURISTICS = Share(pace=4, cap=1 / 5)
# Estimates can be far off, so the other provers get enough to show that they are quicker.
OTHER_PROVERS = Share(pace=1, cap=1 / 20)
# A leader with no estimate is taken to need this many times its work so far.
UNKNOWN_COST = 2.5
_NO_TREE = "the question has no distance and no minors to enumerate by"


class Portfolio:
    """The strategies for one case. With one job, the sequence of steps depends on the seed alone.

    Raises LimitError if no strategy could decide the case.
    """

    def __init__(self, case: Case, options: Options, sources: Iterable[Source]) -> None:
        self.case, self.work = case, 0.0
        self._options, self._sources, self._steps = options, iter(sources), 0
        self._strategies: list[Strategy] = []
        self._refusals: list[str] = []
        self._is_waiting = False
        """For a presolve. Most questions end there, so nothing runs beside it."""
        try:
            self._gather()
            if not self.winner:
                require_confirmable(case.question)
        except InputError:
            self.close(discard=False)
            raise

    def _gather(self) -> None:
        """Up to the next presolve, which may spare setting up the rest."""
        for source in self._sources:
            try:
                self._strategies += source(self.case, self._options)
            except LimitError as error:
                self._refusals.insert(0, str(error))
            if self.winner or self.has_presolve:
                return
        if not self.provers:
            raise LimitError("; ".join(dict.fromkeys(self._refusals)) or _NO_TREE)

    @property
    def provers(self) -> list[Prover]:
        return [each for each in self._strategies if isinstance(each, Prover)]

    @property
    def winner(self) -> Prover | None:
        return next((each for each in self.provers if each.refutation), None)

    @property
    def has_presolve(self) -> bool:
        return any(each.is_presolve for each in self._strategies)

    @property
    def is_bounded(self) -> bool:
        return any(isinstance(each.refutation, Bound) for each in self.provers)

    @property
    def share_done(self) -> float:
        return max((each.share_done for each in self.provers), default=0)

    @property
    def work_left(self) -> float:
        return min((each.work_left for each in self.provers), default=inf)

    def next_step(self) -> tuple[Strategy, Step] | None:
        # The share done is in the seed, so that a resumed run repeats no step that has failed.
        seed = 1_000_003 * self._options.settings.seed + self._steps + int(10**6 * self.share_done)
        for strategy in () if self._is_waiting else self._in_turn():
            is_presolve = strategy.is_presolve
            if step := strategy.next_step(seed):
                self._is_waiting, self._steps = is_presolve, self._steps + 1
                return strategy, step
        return None

    def accept(self, strategy: Strategy, step: Step, outcome: Outcome) -> None:
        """Take an outcome with no answer in it. Raises LimitError if no prover is left."""
        self.work, self._is_waiting = self.work + outcome.work, False
        if outcome.limit is None:
            strategy.accept(step, outcome)
        elif strategy in self._strategies:
            self._refusals.insert(0, outcome.limit)
            self._strategies.remove(strategy)
            strategy.close(discard=False)
        if not self.winner:
            self._gather()

    def _in_turn(self) -> Iterator[Strategy]:
        """The first that has a step to hand out gets the worker."""
        yield from (each for each in self._strategies if each.is_presolve)
        provers = [each for each in self.provers if not each.is_fallback] or self.provers
        leader, *others = sorted(provers, key=lambda each: each.work_left)
        heuristics = [each for each in self._strategies if isinstance(each, Heuristic)]
        heuristics.sort(key=lambda each: each.work)
        others.sort(key=lambda each: each.work)
        spent = leader.work + leader.budget
        cost = leader.work + leader.work_left if leader.work_left < inf else UNKNOWN_COST * spent
        for group, share in ((heuristics, HEURISTICS), (others, OTHER_PROVERS)):
            allowance = min(share.pace * spent, share.cap * cost) - sum(each.work for each in group)
            yield from (each for each in group[:1] if each.budget <= allowance)
        yield from (leader, *heuristics)

    def close(self, *, discard: bool) -> None:
        for strategy in self._strategies:
            strategy.close(discard=discard)
