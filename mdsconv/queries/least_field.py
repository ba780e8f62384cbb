"""One field, or many until the least is known."""

import time
from collections.abc import Iterable
from dataclasses import replace
from importlib.util import find_spec
from math import inf
from typing import Any

from mdsconv.base.errors import InputError, LimitError
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.asking import changed
from mdsconv.model.question import Question
from mdsconv.queries.decision import Decision
from mdsconv.queries.runner import Runner
from mdsconv.search.settings import Settings
from mdsconv_solvers.backend import backend_class
from mdsconv_solvers.local_pool import LocalPool
from mdsconv_solvers.pool import Pool

# Estimates are rough, and a later run goes on from the kept cubes.
_RUNS_IN_REACH = 10
# The work of the steps that load no compiled code.
_PRESOLVES = 80


def open_pool(settings: Settings) -> Pool:
    if settings.scheduler is None:
        # Loaded once here, every forked worker has it.
        if settings.solver:
            backend_class(settings.solver)
        return LocalPool(settings.jobs)
    if find_spec("distributed") is None:
        raise InputError("a scheduler needs Dask: install mdsconv's extra [dask]")
    from mdsconv_solvers.dask_pool import DaskPool

    return DaskPool(settings.scheduler, settings.timeout or inf)


class Sweep(Runner):
    """Decides questions in order of q, until one has a code and all before it are decided.

    While a field resists, larger ones give an upper bound. See docs/proofs/architecture.md.
    """

    patience = 2.0
    """Seconds before the next field, with one open. With more it is less, to cross a wide range."""

    def __init__(self, questions: Iterable[Question], settings: Settings, **options: Any) -> None:
        super().__init__(settings, **options)
        self._questions = iter(questions)
        self.evidence: list[Evidence] = []
        self.refusal: LimitError | None = None
        """Set if a field was past the limits, which ends the sweep upwards."""
        self.searched = False
        self._reach = inf
        """The most work that is worth starting on, to refute a field."""

    def run(self, pool: Pool, deadline: float = inf) -> None:
        self._reach = _RUNS_IN_REACH * 1000 * (deadline - time.monotonic()) * max(pool.slots, 1)
        super().run(pool, deadline)

    def noncatastrophic(self, pool: Pool, deadline: float) -> Evidence | None:
        """Replace a catastrophic code by one that is not, if that costs no more work."""
        last = self.evidence[-1] if self.evidence else None
        if not (last and last.confirmed and last.confirmed.catastrophic):
            return None
        other = Sweep(
            [changed(last.question, noncatastrophic=True)],
            replace(self._options.settings, resume=False),
            try_family=self._options.try_family,
            most_work=max(self.work, _PRESOLVES),
        )
        other.run(pool, deadline)
        for each in (each for each in other.evidence if each.confirmed):
            seconds = last.seconds + each.seconds
            self.evidence[-1] = replace(each, question=last.question, seconds=seconds)
            return self.evidence[-1]
        return None

    def _admit(self, pool: Pool) -> None:
        while not self._cut_at_first_code(pool) and not self.refusal:
            patience = self.patience / max(len(self._live), 1)
            fresh = (each.evidence.seconds <= patience for each in self._live)
            if any(fresh) or (question := next(self._questions, None)) is None:
                return
            try:
                decision = self._open(pool, question)
                self.evidence.append(decision.evidence)
                self.searched |= not decision.finished
            except LimitError as error:
                self.evidence.append(Evidence(question, obstacle=str(error)))
                self.refusal = error

    def _cut_at_first_code(self, pool: Pool) -> bool:
        """Drop the fields above the least that has a code, and say whether there is one."""
        q = next((each.question.q for each in self.evidence if each.confirmed), inf)
        for larger in [each for each in self._live if each.evidence.question.q > q]:
            self._drop(pool, larger, discard=False)
        self.evidence = [each for each in self.evidence if each.question.q <= q]
        return q < inf

    def _charge(self, decision: Decision) -> float:
        """A refutation is nearest at the bottom, and a code likeliest at the top."""
        lowest, *others = self._live
        if decision is lowest and not self._reach < lowest.work_left < inf:
            has_half = lowest.evidence.seconds > sum(each.evidence.seconds for each in others)
            return inf if has_half else -1
        return decision.evidence.seconds * (len(self._live) - self._live.index(decision))

    def _status(self) -> str:
        """Two fields fit a line."""
        ends = dict.fromkeys((self._live[0], self._live[-1]))
        between = "; … " if len(self._live) > len(ends) else "; "
        return between.join(f"GF({each.evidence.question.q}): {each.status()}" for each in ends)
