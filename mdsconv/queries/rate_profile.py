"""The best profile of a rate: found level by level, and proved by refuting any greater one."""

from collections.abc import Callable
from operator import call
from typing import Any, cast

from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.asking import rate_question
from mdsconv.model.constraints.profile import GreaterProfile, LeastRateProfile, profile_text
from mdsconv.model.question import Question
from mdsconv.model.trees.series_tree import Blocks
from mdsconv.model.verdicts import Verdict
from mdsconv.model.weights import Profile
from mdsconv.queries.decision import Decision
from mdsconv.queries.least_field import Sweep
from mdsconv.queries.rate_levels import RateLevels
from mdsconv.queries.runner import Progress
from mdsconv.search.enumeration.walking import Walking
from mdsconv.search.settings import Settings
from mdsconv_solvers.faults import describe
from mdsconv_solvers.pool import Pool, WorkerLost


class _CrossCheck(Sweep):
    """For a tree whose levels have all been counted."""

    levels: RateLevels

    def _open(self, pool: Pool, question: Question) -> Decision:
        decision = super()._open(pool, question)
        if not decision.finished:
            cast(Walking, decision.provers[0]).adopt(self.levels.cubes(), self.levels.work)
            decision.conclude()
            self._retire_if_finished(pool, decision)
        return decision


class RateProfile:
    """Raises LimitError for a rate that is past the limits."""

    def __init__(
        self, blocks: Blocks, depth: int, settings: Settings, progress: Progress | None
    ) -> None:
        if reason := blocks.refusal(depth):
            raise LimitError(reason)
        self._blocks, self._depth, self._settings = blocks, depth, settings
        self._progress = progress
        self._levels = RateLevels(blocks, depth, settings, progress)
        self.found: Evidence | None = None
        self.refutation: Evidence | None = None
        self.obstacle: str | None = None

    @property
    def profile(self) -> Profile:
        """The best so far. It may end before the depth."""
        return self._levels.profile

    @property
    def proved(self) -> Profile:
        return self.profile if self.refutation else self.profile[: self._levels.proved]

    def run(self, pool: Pool, deadline: float) -> None:
        levels, is_suspect = self._levels, False
        try:
            while not (self.refutation or self.obstacle):
                levels.run(pool, deadline)
                work = self._settings.plain_work()
                self._confirm(lambda *arguments: pool.call(deadline, *arguments), work)
                self._seek_greater(pool, deadline)
        except TimeoutError:
            kept = "; running the command again goes on from there" * levels.is_kept
            advice = pool.compiling_remark(deadline)
            self.obstacle = "the time ran out" + (f"; {advice}" if advice else kept)
        except LimitError as error:
            self.obstacle = str(error)
        except WorkerLost as error:
            self.obstacle = describe(error)
        except CheckError:
            is_suspect = True
            raise
        finally:
            levels.close(discard=is_suspect or self.refutation is not None)
        if self.profile and not self.found:
            self._confirm(call, 0)

    def _confirm(self, run: Callable[..., Any], plain_work: float) -> None:
        question = rate_question(*self._blocks, LeastRateProfile(self.profile))
        confirmed = run(confirm, question, self._levels.code, plain_work)
        if confirmed.column_distances != self.profile:
            raise CheckError(
                f"the engine gives its code the profile {profile_text(self.profile)}, "
                f"and the distance code {profile_text(confirmed.column_distances)}"
            )
        self.found = Evidence(question, Verdict.EXISTS, confirmed, "exact")

    def _seek_greater(self, pool: Pool, deadline: float) -> None:
        def report(status: str) -> None:
            if self._progress:
                self._progress(f"refuting a greater profile; {status}")

        levels, question = self._levels, rate_question(*self._blocks, GreaterProfile(self.profile))
        sweep = (_CrossCheck if levels.proved > self._depth else Sweep)(
            [question], self._settings, progress=report
        )
        if isinstance(sweep, _CrossCheck):
            sweep.levels = levels
        sweep.run(pool, deadline)
        evidence, proved = sweep.evidence[0], self.proved
        if better := evidence.confirmed:
            if better.column_distances[: len(proved)] != proved:
                raise CheckError(f"the engine passed over {better.code.generator}")
            levels.go_on_from(better.code, better.column_distances)
            self.found = None
        elif evidence.verdict is Verdict.UNKNOWN:
            self.obstacle = evidence.reason()
        else:
            self.refutation = evidence
