"""The best profile, by asking for a better one until each distance in turn is proved."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.confirmation import Confirmed
from mdsconv.certificates.evidence import Evidence
from mdsconv.distance.basis import reverse
from mdsconv.distance.columns import profile_of
from mdsconv.model.constraints.profile import LONGEST_PROFILE, profile_text
from mdsconv.model.profiles import ProfileOrder
from mdsconv.model.question import Question
from mdsconv.model.relaxations import implies
from mdsconv.model.verdicts import Verdict
from mdsconv.model.weights import Profile
from mdsconv.queries.decision import Decision
from mdsconv.queries.least_field import Sweep
from mdsconv.queries.runner import Progress
from mdsconv.search.settings import Settings
from mdsconv_solvers.faults import describe
from mdsconv_solvers.pool import Pool, WorkerLost


def measured_profile(found: Confirmed, order: ProfileOrder) -> Profile:
    ends = [found.code, reverse(found.code)] if order.is_bidirectional else [found.code]
    last = LONGEST_PROFILE - 1 if order.depth is None else order.depth
    profile = tuple(
        map(min, zip(*(profile_of(e, last, found.free_distance) for e in ends), strict=True))
    )
    if order.depth is not None:
        return profile
    if found.free_distance not in profile:
        raise LimitError(f"the whole profile is past the limit of {LONGEST_PROFILE:,} distances")
    return profile[: profile.index(found.free_distance) + 1]


class _Improvements(Sweep):
    """Ends at the first code. While a question resists, the later ones get time too."""

    patience = 1.0

    def __init__(self, seconds: dict[Question, float], *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._seconds = seconds
        """What each question has had in earlier rounds."""

    def _open(self, pool: Pool, question: Question) -> Decision:
        decision = super()._open(pool, question)
        decision.evidence.seconds += self._seconds.get(question, 0)
        return decision

    def _cut_at_first_code(self, pool: Pool) -> bool:
        found = next((i for i, each in enumerate(self.evidence) if each.confirmed), None)
        # The earlier questions will be asked again, and the later ones will have changed.
        earlier = [each.question for each in self.evidence[:found]]
        for decision in [] if found is None else list(self._live):
            self._drop(pool, decision, discard=decision.evidence.question not in earlier)
        return found is not None

    def _charge(self, decision: Decision) -> float:
        return decision.evidence.seconds * (1 + self._live.index(decision))

    def _status(self) -> str:
        return self._live[0].status()


class ProfileImprovement:
    """`refuted` holds questions that need no search. `on_decided` sees each step forward."""

    def __init__(
        self,
        question: Question,
        order: ProfileOrder,
        settings: Settings,
        refuted: list[Question],
        *,
        on_decided: Callable[[Evidence], object],
        progress: Progress | None = None,
        **options: Any,
    ) -> None:
        self._question, self.order, self._settings = question, order, settings
        self._refuted, self._on_decided = refuted, on_decided
        self._progress, self._options = progress, options
        self.found: Evidence | None = None
        self.profile: Profile = ()
        """That of the code that was found."""
        self.proved = 0
        """So many of its distances are the best."""
        self._refutations: list[Evidence] = []
        self._seconds: dict[Question, float] = {}
        self.is_settled = False
        self.work = 0.0
        self._obstacle = Evidence.obstacle

    @property
    def best_question(self) -> Question:
        return self.order.at_least(self._question, self.profile)

    @property
    def obstacle(self) -> str | None:
        return None if self.is_settled else self._obstacle

    def notes(self) -> list[str]:
        """For a run that was interrupted."""
        return [f"So far {profile_text(self.profile)}, of which {self.proved} distances are proved"]

    def take_code(self, evidence: Evidence, pool: Pool, deadline: float) -> bool:
        """Keep an answer to the question if it is better, and say whether it is."""
        if evidence.confirmed is None:
            raise CheckError("a better profile has no code")
        profile = pool.call(deadline, measured_profile, evidence.confirmed, self.order)
        if _continued(profile) <= _continued(self.profile):
            return False
        if profile[: self.proved] != self.profile[: self.proved]:
            raise CheckError(f"a code has the profile {profile_text(profile)}, which was refuted")
        # The plain checker has seen only what was asked, which may be less.
        self.profile, confirmed = profile, replace(evidence.confirmed, cross_check=None)
        self.found = replace(evidence, question=self.best_question, confirmed=confirmed)
        self._on_decided(self.found)
        return True

    def _improvements(self) -> list[tuple[int, Question | None]]:
        if self.found is None:
            return [(0, self._question)]
        return list(self.order.improvements(self._question, self.profile))

    @property
    def refutations(self) -> list[Evidence]:
        """Those that bear on the best profile so far."""
        asked = [question for _, question in self._improvements() if question]
        return [e for e in self._refutations if any(implies(each, e.question) for each in asked)]

    def _open_questions(self) -> list[Question]:
        """It brings `proved` up to date too."""
        questions = []
        for end, question in self._improvements():
            if question and not any(implies(question, each) for each in self._refuted):
                questions.append(question)
            elif not questions:
                self.proved = end
        return questions

    def run(self, pool: Pool, deadline: float) -> None:
        try:
            while questions := self._open_questions():
                decided = self._decide(questions, pool, deadline)
                if better := next((each for each in decided if each.confirmed), None):
                    if not self.take_code(better, pool, deadline):
                        raise CheckError(f"a {better.question.subject()} has no better profile")
                elif self._open_questions():
                    unknown = (each.reason() for each in decided if each.verdict is Verdict.UNKNOWN)
                    self._obstacle = next(unknown, self._obstacle)
                    return
            self.is_settled = True
        except (TimeoutError, LimitError) as error:
            self._obstacle = str(error)
        except WorkerLost as error:
            self._obstacle = describe(error)

    def _decide(self, questions: list[Question], pool: Pool, deadline: float) -> list[Evidence]:
        def report(status: str) -> None:
            if self._progress:
                self._progress(f"{self.proved} column distances are proved; {status}")

        def note(evidence: Evidence) -> None:
            if evidence.confirmed is None:
                self._refuted.append(evidence.question)
                self._refutations.append(evidence)
                self._on_decided(evidence)
                self._open_questions()

        options = self._options | {"on_decided": note, "progress": report}
        sweep = _Improvements(self._seconds, questions, self._settings, **options)
        sweep.run(pool, deadline)
        self.work += sweep.work
        self._seconds |= {each.question: each.seconds for each in sweep.evidence}
        return sweep.evidence


def _continued(profile: Profile) -> Profile:
    return profile + profile[-1:] * (LONGEST_PROFILE - len(profile))
