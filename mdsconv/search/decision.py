"""Deciding one question: its own cases, beside a smaller matrix that any answer would contain."""

import logging
import time
from math import inf
from typing import NamedTuple

from mdsconv.base.durations import duration
from mdsconv.base.errors import LimitError
from mdsconv.certificates.evidence import Evidence
from mdsconv.claims.parity import ParityQuestion
from mdsconv.claims.questions import CodeQuestion, Question
from mdsconv.claims.verdicts import Verdict, negative_verdict
from mdsconv.search.attacks import Attack, Needs, attack_within_limits
from mdsconv.search.bounding import is_bounded
from mdsconv.search.schedule import Schedule
from mdsconv.search.shortcut import criteria_case
from mdsconv.search.strategy import Brief, Strategy
from mdsconv.search.tasks import Outcome, Task

# A needed matrix is the smaller question, so it gets this many times the work of the code's own.
NEEDED_SHARE = 4
# A case is charged for its next step too, so that shares count from the start.
_SHORT_STEP = 100
_LOG = logging.getLogger("mdsconv.steps")


class Turn(NamedTuple):
    """A task that is under way, and who is waiting for its outcome."""

    task: Task
    schedule: Schedule
    strategy: Strategy


class Decision:
    """Hands out tasks and takes their outcomes, until `finished`."""

    def __init__(self, question: Question, brief: Brief) -> None:
        self.evidence, self.finished = Evidence(question), False
        self._question, self._brief, self._work = question, brief, 0.0
        self._own: Attack | None = None
        """On the question or an equivalent one; or, past the limits, on the criteria."""
        self._refusal: LimitError | None = None
        """Set if the question's own cases are past the limits."""
        self._open_own()
        is_open = self._refusal or (self._own and self._own.unrefuted)
        asked = question if isinstance(question, CodeQuestion) and is_open else None
        self._needs = Needs(
            asked if brief.settings.relaxations else None, brief, only_hopeless=bool(self._refusal)
        )
        if self._refusal and not self._attacks():
            raise self._refusal
        self._started = time.monotonic(), self._share_done()
        self._conclude()

    def _open_own(self) -> None:
        question, brief = self._question, self._brief
        own: Question | ParityQuestion = question
        try:
            if isinstance(question, CodeQuestion) and question.complete_index >= 0:
                # The generator's bounds say more than those of the parity-check matrix.
                bounded = is_bounded(question, counting=brief.settings.bounds)
                own = question if bounded else ParityQuestion(question.q, question)
            self._own = Attack(own, brief)
        except LimitError as error:
            self._refusal = error
            if case := criteria_case(own, brief):
                self._own = attack_within_limits(case.question, Brief(brief.settings))

    def _attacks(self) -> list[Attack]:
        """Those that get work now."""
        own = None if self._needs.deciding else self._own
        return [each for each in (own, self._needs.current) if each]

    def next_turn(self) -> Turn | None:
        """The case with the least work for its share goes first."""
        charges = {}
        for attack in self._attacks():
            for place, schedule in enumerate(attack.unrefuted):
                # Most codes have the most even row degrees, which come first.
                share = 1 / (place + 1) ** 2 if attack is self._own else NEEDED_SHARE
                ahead = place if schedule.has_short_try else _SHORT_STEP
                charges[schedule] = (schedule.work + ahead) / share
        for schedule in sorted(charges, key=charges.__getitem__):
            if chosen := schedule.next_step():
                work = self._brief.settings.plain_work(self._work + chosen[1].budget)
                return Turn(Task(self._question, chosen[1], work), schedule, chosen[0])
        return None

    def accept(self, turn: Turn, outcome: Outcome, seconds: float) -> None:
        evidence, (task, schedule, strategy) = self.evidence, turn
        evidence.timings.add(outcome.timings)
        self._work += outcome.work
        is_needed = self._needs.current and schedule in self._needs.current.schedules
        if outcome.confirmed is not None:
            evidence.confirmed, evidence.solved = outcome.confirmed, task.step.case
            evidence.method = "criteria" if task.step.case.question.criteria else task.step.method
            evidence.verdict, self.finished = Verdict.EXISTS, True
        elif outcome.matrix is None:
            try:
                if any(schedule in attack.unrefuted for attack in self._attacks()):
                    schedule.accept(strategy, task.step, outcome)
            except LimitError:
                # A needed matrix is only a shortcut, so the question goes on without it.
                if not is_needed:
                    raise
                self._needs.advance()
        elif is_needed:
            self._needs.advance()
        _log(schedule, strategy, f"{task.step.activity} for {seconds:.2f} s", outcome)
        if not self.finished:
            self._conclude()

    def _conclude(self) -> None:
        if self._refusal and self._own and not self._own.unrefuted:
            self._own.close(discard=True)
            self._own = None
            self._refusal = LimitError(f"no code meets the criteria, and {self._refusal}")
        if refuted := next((each for each in self._attacks() if not each.unrefuted), None):
            self._refute(refuted)
        elif not self._attacks():
            self.give_up(str(self._refusal))

    def _refute(self, attack: Attack) -> None:
        evidence, self.finished = self.evidence, True
        for schedule in attack.schedules:
            if (winner := schedule.winner) and winner.refutation:
                evidence.refutations[schedule.case.degrees] = winner.refutation
                evidence.checks[schedule.case.degrees] = winner.cross_check
                if schedule.is_bounded:
                    _log(schedule, winner, "no search", Outcome(0))
        evidence.needed = None if attack.question == self._question else attack.question
        evidence.verdict = negative_verdict(self._question.criteria)
        search = "exact" if evidence.verdict is Verdict.NONE else "criteria"
        evidence.method = "bound" if all(s.is_bounded for s in attack.schedules) else search

    def give_up(self, obstacle: str) -> None:
        self.evidence.obstacle, self.finished = obstacle, True

    @property
    def work_left(self) -> float:
        """For the nearest refutation. Infinite while there is no estimate."""
        return min((each.work_left for each in self._attacks()), default=inf)

    def _share_done(self) -> float:
        return max((each.share_done for each in self._attacks()), default=0)

    def status(self) -> str:
        """A few words for the progress line. The time left is that of a refutation."""
        share, (start, resumed) = self._share_done(), self._started
        if share <= resumed:
            return "searching"
        left = (time.monotonic() - start) * (1 - share) / (share - resumed)
        return f"{min(share, 0.99):.0%} done, {duration(left) if left < 3e9 else 'ages'} left"

    def close(self, *, discard: bool) -> None:
        if not self.finished:
            schedules = [each for attack in self._attacks() for each in attack.schedules]
            self.evidence.share_done = self._share_done()
            self.evidence.is_kept = any(each.is_kept for s in schedules for each in s.provers)
        for attack in filter(None, (self._own, self._needs.current, self._needs.deciding)):
            attack.close(discard=discard)


def _log(schedule: Schedule, strategy: Strategy, what: str, outcome: Outcome) -> None:
    question, degrees = schedule.case.question, schedule.case.degrees
    share = f"{schedule.share_done:.0%} refuted" if schedule.share_done else "nothing yet"
    result = "found one" if outcome.matrix else "refuted" if schedule.winner else share
    case = f"{question.subject()} over GF({question.q}), row degrees {list(degrees)}"
    _LOG.debug("%s: %s, %s: %s", case, strategy.name, what, result)
