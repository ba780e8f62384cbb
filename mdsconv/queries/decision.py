"""The query `decide`: one question, searched beside its relaxations."""

import logging
import time
from collections.abc import Iterator
from dataclasses import replace
from math import inf
from typing import NamedTuple

from mdsconv.base.durations import duration
from mdsconv.base.errors import LimitError
from mdsconv.certificates.confirmation import require_checks
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.constraints.criteria import family_of
from mdsconv.model.question import Question
from mdsconv.model.relaxations import column_shape, parity_relaxation, rate_relaxations
from mdsconv.model.verdicts import Verdict, negative_verdict
from mdsconv.search.bounding import is_bounded
from mdsconv.search.portfolio import Portfolio
from mdsconv.search.presolve import with_criteria
from mdsconv.search.prospects import doubtful, hopeless
from mdsconv.search.realising import asks_one_end_only
from mdsconv.search.searches import Queue, Search
from mdsconv.search.strategy import Options, Prover, Strategy
from mdsconv.search.tasks import Outcome, Task

# A relaxation is the smaller question, so it gets this many times the work of the code's own.
RELAXED_SHARE = 4
# A case is charged for its next step too, so that shares count from the start.
_SHORT_STEP = 100
# A rate has no degree to keep its tree small. After so much work that tree has an estimate, and it
# counts as dear if it is larger than the code's own, or than so many times the work so far.
_ESTIMATED_BY, _PATIENCE, _DEAR_SHARE, _SECOND = 200, 10, 1 / 16, 1000
_LOG = logging.getLogger("mdsconv.steps")


class Turn(NamedTuple):
    """A task that is under way, and who is waiting for its outcome."""

    task: Task
    portfolio: Portfolio
    strategy: Strategy


def _main_questions(question: Question, options: Options) -> Iterator[Question]:
    """Those whose answers give a code. Each is searched if the one before it fails to."""
    if options.settings.relaxations and asks_one_end_only(question):
        yield column_shape(question).question(question.q)
    yield (own := parity_relaxation(question) or question)
    if stricter := with_criteria(own, options):
        yield stricter


def _without_solver(options: Options) -> Options:
    """Unless one was asked for. On a rate, a solver is far slower than the tree."""
    if options.settings.backend != "auto":
        return options
    return options._replace(settings=replace(options.settings, backend="enumerate"))


class Decision:
    """Hands out tasks and takes their outcomes, until `finished`.

    Raises LimitError for a question that is past the limits.
    """

    def __init__(self, question: Question, options: Options) -> None:
        require_checks(question)
        self.evidence, self.finished = Evidence(question), False
        self._question, self._options, self._work = question, options, 0.0
        bounded = is_bounded(question, counting=options.settings.bounds)
        main = [question] if bounded else list(_main_questions(question, options))
        self._main = Queue(question, main, options)
        smaller = []
        if options.settings.relaxations and not bounded:
            # A question past the limits is refused at once, unless a refutation is all but sure.
            choose = doubtful if self._main.current and self._main.can_refute else hopeless
            smaller = [each for each in choose(question) if each not in main]
        self._smaller = Queue(question, smaller, options)
        has_rates = options.settings.relaxations and not bounded and self._main.current
        rates = rate_relaxations(question) if has_rates else ()
        self._rates = Queue(question, rates, _without_solver(options))
        if self._main.refusal and not self._queues():
            raise self._main.refusal
        self._started = time.monotonic(), self._share_done()
        self.conclude()

    def _queues(self) -> dict[Queue, Search]:
        """Those that get work now. A Toeplitz matrix waits for its own submatrices."""
        every = self._main, self._smaller, self._rates
        queues = {each: each.current for each in every if each.current}
        if len({type(each.question.space) for each in queues.values()}) < len(queues):
            del queues[self._main]
        return queues

    def _rate_share(self, rate: Search) -> float:
        """Nothing while a presolve may spare loading its engine, and little if it looks dear."""
        others = [each for each in self._queues().values() if each is not rate]
        if any(each.has_presolve for search in others for each in search.unrefuted):
            return 0
        if sum(each.work for each in rate.portfolios) < _ESTIMATED_BY:
            return RELAXED_SHARE
        own = min((each.work_left for each in others), default=inf)
        is_near = rate.work_left <= min(own, _PATIENCE * max(self._work, _SECOND))
        return RELAXED_SHARE if is_near else _DEAR_SHARE

    def next_turn(self) -> Turn | None:
        """The case with the least work for its share goes first."""
        charges = {}
        for queue, search in self._queues().items():
            for place, portfolio in enumerate(search.unrefuted):
                # Most codes have the most even row degrees, which come first.
                share = 1 / (place + 1) ** 2 if queue is self._main else RELAXED_SHARE
                share = self._rate_share(search) if queue is self._rates else share
                ahead = place if portfolio.has_presolve else _SHORT_STEP
                if share:
                    charges[portfolio] = (portfolio.work + ahead) / share
        for portfolio in sorted(charges, key=charges.__getitem__):
            if chosen := portfolio.next_step():
                work = self._options.settings.plain_work(self._work + chosen[1].budget)
                return Turn(Task(self._question, chosen[1], work), portfolio, chosen[0])
        return None

    def accept(self, turn: Turn, outcome: Outcome, seconds: float) -> None:
        evidence, (task, portfolio, strategy) = self.evidence, turn
        evidence.timings.add(outcome.timings)
        self._work += outcome.work
        if outcome.confirmed is not None:
            evidence.confirmed, evidence.solved = outcome.confirmed, task.step.case
            evidence.method = "criteria" if family_of(task.step.case.question) else task.step.method
            evidence.verdict, self.finished = Verdict.EXISTS, True
        for queue, search in self._queues().items():
            if portfolio in search.unrefuted and not self.finished:
                _pass_on(queue, turn, outcome)
        _log(portfolio, strategy, f"{task.step.activity} for {seconds:.2f} s", outcome)
        if not self.finished:
            self.conclude()

    @property
    def provers(self) -> list[Prover]:
        portfolios = [each for search in self._queues().values() for each in search.portfolios]
        return [prover for each in portfolios for prover in each.provers]

    def conclude(self) -> None:
        """Give the verdict, if the provers have reached one."""
        for queue, search in self._queues().items():
            if not search.unrefuted and queue.can_refute:
                return self._refute(search)
            if not search.unrefuted:
                queue.refusal = LimitError(f"no code meets the criteria, and {queue.refusal}")
                queue.advance()
        if not self._queues():
            self.give_up(str(self._main.refusal))

    def _refute(self, search: Search) -> None:
        evidence, self.finished = self.evidence, True
        for portfolio in search.portfolios:
            if (winner := portfolio.winner) and winner.refutation:
                evidence.refutations[portfolio.case.degrees] = winner.refutation
                evidence.checks[portfolio.case.degrees] = winner.cross_check
                if portfolio.is_bounded:
                    _log(portfolio, winner, "no search", Outcome(0))
        evidence.relaxation = None if search.question == self._question else search.question
        evidence.verdict = negative_verdict(self._question)
        method = "exact" if evidence.verdict is Verdict.NONE else "criteria"
        evidence.method = "bound" if all(s.is_bounded for s in search.portfolios) else method

    def give_up(self, obstacle: str) -> None:
        self.evidence.obstacle, self.finished = obstacle, True

    @property
    def work_left(self) -> float:
        """For the nearest refutation. Infinite while there is no estimate."""
        return min((each.work_left for each in self._queues().values()), default=inf)

    def _share_done(self) -> float:
        return max((each.share_done for each in self._queues().values()), default=0)

    def status(self) -> str:
        """A few words for the progress line. The time left is that of a refutation."""
        share, (start, resumed) = self._share_done(), self._started
        if share <= resumed:
            return "searching"
        left = (time.monotonic() - start) * (1 - share) / (share - resumed)
        return f"{min(share, 0.99):.0%} done, {duration(left) if left < 3e9 else 'ages'} left"

    def close(self, *, discard: bool) -> None:
        if not self.finished:
            self.evidence.share_done = self._share_done()
            self.evidence.is_kept = any(each.is_kept for each in self.provers)
        for search in filter(
            None, (self._main.current, self._smaller.current, self._rates.current)
        ):
            search.close(discard=discard)


def _pass_on(queue: Queue, turn: Turn, outcome: Outcome) -> None:
    """An outcome with no code in it. A matrix that gave none ends its own search."""
    if outcome.matrix is not None:
        return queue.advance()
    try:
        turn.portfolio.accept(turn.strategy, turn.task.step, outcome)
    except LimitError as error:
        queue.advance(error)


def _log(portfolio: Portfolio, strategy: Strategy, what: str, outcome: Outcome) -> None:
    question, degrees = portfolio.case.question, portfolio.case.degrees
    share = f"{portfolio.share_done:.0%} refuted" if portfolio.share_done else "nothing yet"
    result = "found one" if outcome.matrix else "refuted" if portfolio.winner else share
    case = f"{question.subject()} over GF({question.q}), row degrees {list(degrees)}"
    _LOG.debug("%s: %s, %s: %s", case, strategy.name, what, result)
