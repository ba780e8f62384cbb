"""Several decisions at once on one pool of workers. A subclass says which, and who goes next."""

import time
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable
from math import inf

from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.question import Question
from mdsconv.model.verdicts import Verdict
from mdsconv.queries.decision import Decision, Turn
from mdsconv.search.settings import Settings
from mdsconv.search.strategy import Options
from mdsconv.search.tasks import Outcome, Task
from mdsconv_solvers.faults import describe
from mdsconv_solvers.pool import Finished, Pool

Progress = Callable[[str], None]

_SECONDS_BETWEEN_REPORTS = 0.25


def _run(task: Task) -> Outcome:
    return task.run()


class Runner(ABC):
    """`on_decided` sees each verdict as it falls, while its proofs are still on disk."""

    def __init__(
        self,
        settings: Settings,
        *,
        try_family: str | None = None,
        with_proofs: bool = False,
        on_decided: Callable[[Evidence], object] = lambda evidence: None,
        progress: Progress | None = None,
        most_work: float = inf,
    ) -> None:
        self._most_work = most_work
        self._options = Options(settings, with_proofs, try_family)
        self._on_decided, self._progress = on_decided, progress
        self._live: list[Decision] = []
        self._running: dict[Hashable, tuple[Decision, Turn, float]] = {}
        self._work: dict[Question, float] = defaultdict(float)

    @abstractmethod
    def _admit(self, pool: Pool) -> None:
        """Open the questions that should be live now, and drop those that are needless."""

    @abstractmethod
    def _charge(self, decision: Decision) -> float:
        """The decision with the least charge gets the next worker."""

    @abstractmethod
    def _status(self) -> str:
        """The progress line."""

    @property
    def work(self) -> float:
        return sum(self._work.values())

    def _finished(self, evidence: Evidence) -> None:
        """Take note of a decision that has ended, with a verdict or without."""
        if evidence.verdict is not Verdict.UNKNOWN:
            self._on_decided(evidence)

    def run(self, pool: Pool, deadline: float = inf) -> None:
        suspect = False
        try:
            self._fill(pool, deadline)
            while self._live and (left := deadline - time.monotonic()) > 0:
                if self._progress:
                    self._progress(self._status())
                for finished in pool.wait(min(left, _SECONDS_BETWEEN_REPORTS)):
                    self._accept(pool, finished)
                self._fill(pool, deadline)
            for decision in self._live:
                decision.evidence.compiling = pool.compiling_remark(deadline)
        except CheckError:
            # Whatever has failed a check may have spoilt the cubes that were kept before.
            suspect = True
            raise
        finally:
            for decision in list(self._live):
                self._drop(pool, decision, discard=suspect)

    def _open(self, pool: Pool, question: Question) -> Decision:
        """Raises LimitError for a question that is past the limits."""
        self._live.append(decision := Decision(question, self._options))
        self._retire_if_finished(pool, decision)
        return decision

    def _fill(self, pool: Pool, deadline: float) -> None:
        self._admit(pool)
        while len(self._running) < pool.slots and time.monotonic() < deadline:
            for decision in sorted(self._live, key=self._charge):
                if turn := decision.next_turn():
                    if self.work + turn.task.step.budget > self._most_work:
                        return self._drop(pool, decision, discard=True)
                    self._running[pool.submit(_run, turn.task)] = decision, turn, time.monotonic()
                    break
            else:
                return

    def _accept(self, pool: Pool, finished: Finished) -> None:
        if finished.ticket not in self._running:
            return
        decision, turn, started = self._running.pop(finished.ticket)
        decision.evidence.seconds += (seconds := time.monotonic() - started)
        try:
            if isinstance(finished.error, OSError):
                decision.give_up(describe(finished.error))
            else:
                outcome = finished.result()
                self._work[turn.task.question] += outcome.work
                decision.accept(turn, outcome, seconds)
        except LimitError as error:
            decision.give_up(str(error))
        except MemoryError:
            decision.give_up("a worker ran out of memory")
        self._retire_if_finished(pool, decision)

    def _retire_if_finished(self, pool: Pool, decision: Decision) -> None:
        if decision.finished:
            self._finished(decision.evidence)
            self._drop(pool, decision, discard=decision.evidence.verdict is not Verdict.UNKNOWN)

    def _drop(self, pool: Pool, decision: Decision, *, discard: bool) -> None:
        for ticket in [t for t, running in self._running.items() if running[0] is decision]:
            pool.cancel(ticket)
            del self._running[ticket]
        self._live.remove(decision)
        decision.close(discard=discard)
