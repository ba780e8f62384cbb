"""The steps that check an engine. Each raises CheckError, or says in its progress if it ran."""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.recounting import is_answer, replay_leaves
from mdsconv.certificates.replay.cubes import Enumeration, SubtreeRange
from mdsconv.search.enumeration.controls import easier_cases
from mdsconv.search.enumeration.steps import EngineStep
from mdsconv.search.tasks import Outcome
from mdsconv_solvers.backend import Timings


@dataclass(frozen=True)
class CheckStep(EngineStep):
    cubes: tuple[SubtreeRange, ...] = ()
    activity = "cross-checking"


class Replay(CheckStep):
    """The plain enumerator must give the stored counts, if its work fits the budget."""

    def run(self) -> Outcome:
        timings = Timings()
        if sum(map(self._work_to_replay, self.cubes)) > self.budget:
            return Outcome(0, progress=False)
        return Outcome(sum(self._replay(cube, timings) for cube in self.cubes), timings, None, True)


class Sample(CheckStep):
    """The start of one cube is walked again, and replayed."""

    def run(self) -> Outcome:
        timings, (start, stop, _) = Timings(), self.cubes[0]
        walk, work = self._sample(start, stop, self.budget, timings)
        if walk.code:
            raise CheckError(f"the engine passed over {walk.code.generator} in its first walk")
        return Outcome(work, timings, progress=True)


class WalkAgain(CheckStep):
    """This run's engine must give the counts that an earlier run stored for one cube."""

    def run(self) -> Outcome:
        timings, (start, stop, counts) = Timings(), self.cubes[0]
        walk = self._walk(start, stop, inf, timings)
        if walk.code or walk.counts != counts:
            found = f"an answer, {walk.code.generator}" if walk.code else f"{list(walk.counts)}"
            raise CheckError(
                f"an earlier run stored {list(counts)} survivors for the cube from {start}, "
                f"and this one finds {found}"
            )
        return Outcome(walk.work, timings, progress=True)


class CountSymmetries(CheckStep):
    """The symmetry rules are checked by counting, if that fits the budget."""

    def run(self) -> Outcome:
        from mdsconv.certificates.replay import prefix_counts  # It loads numpy.

        timings, counts = Timings(), Enumeration(self.case, self.enumerator.tree, self.cubes).counts
        with suppress(LimitError), timings.measure("checking"):
            if (work := 1000 * prefix_counts.seconds(self.case, counts)) <= self.budget:
                prefix_counts.count_prefixes(self.case, counts)
                return Outcome(work, timings, progress=True)
        return Outcome(0, timings, progress=False)


class PositiveControl(CheckStep):
    """The engine must find the answers that the replay finds, in an easier tree that has some.

    A fault that only loses solutions changes no count where there is none to lose.
    """

    def run(self) -> Outcome:
        timings, work = Timings(), 0.0
        for case in easier_cases(
            self.case, self.enumerator.tree, self.enumerator.easier(self.case)
        ):
            work += self.budget
            try:
                if replace(self, case=case)._finds_answers(timings):
                    return Outcome(work, timings, progress=True)
            except CheckError as error:
                subject = f"a {case.question.subject()} over GF({case.question.q})"
                raise CheckError(f"the positive control failed, for {subject}: {error}") from None
            except LimitError:
                continue
        return Outcome(work, timings, progress=False)

    def _finds_answers(self, timings: Timings) -> bool:
        tree, accepted, answers = self.enumerator.tree, list[Code](), list[Code]()

        def note_accepted(leaf: Code) -> bool:
            if self._accepts_leaf(leaf):
                accepted.append(leaf)
            return False

        def note_answer(leaf: Code) -> None:
            if is_answer(self.case, tree, leaf):
                answers.append(leaf)

        with timings.measure("checking"):
            walk = self._engine.walk((), None, self.budget, note_accepted)
            replay_leaves(self.case, tree, SubtreeRange((), walk.reached, walk.counts), note_answer)
        if accepted != answers:
            raise CheckError(f"the engine has {len(accepted)} answers, the replay {len(answers)}")
        if answers and self._walk((), walk.reached, inf, timings).code != answers[0]:
            raise CheckError(f"the engine does not stop at {answers[0].generator}")
        return bool(answers)
