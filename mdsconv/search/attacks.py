"""The questions whose refutation would refute a given one: itself, and the matrices it needs."""

from contextlib import suppress

from mdsconv.base.errors import LimitError
from mdsconv.claims.cases import Case
from mdsconv.claims.necessary import column_shape
from mdsconv.claims.parity import ParityQuestion
from mdsconv.claims.questions import CodeQuestion, Question, ToeplitzQuestion
from mdsconv.search import registry
from mdsconv.search.prospects import doubtful, hopeless
from mdsconv.search.schedule import Schedule
from mdsconv.search.strategy import Brief


class Attack:
    """The cases of one question. Refuting them all refutes it."""

    def __init__(self, question: Question | ParityQuestion, brief: Brief) -> None:
        self.question = question
        self.schedules: list[Schedule] = []
        try:
            for degrees in question.cases():
                case = Case(question, degrees, brief.settings.normal_form)
                self.schedules.append(Schedule(case, brief, registry.sources()))
        except LimitError:
            self.close(discard=False)
            raise

    @property
    def unrefuted(self) -> list[Schedule]:
        return [each for each in self.schedules if not each.winner]

    @property
    def share_done(self) -> float:
        searched = [each.share_done for each in self.schedules if not each.is_bounded]
        return sum(searched) / len(searched) if searched else 1

    @property
    def work_left(self) -> float:
        return sum(each.work_left for each in self.unrefuted)

    def close(self, *, discard: bool) -> None:
        for schedule in self.schedules:
            schedule.close(discard=discard)


def attack_within_limits(question: Question | ParityQuestion, brief: Brief) -> Attack | None:
    with suppress(LimitError):
        return Attack(question, brief)
    return None


class Needs:
    """The matrices that a code would contain, attacked one at a time from the smallest."""

    def __init__(self, question: CodeQuestion | None, brief: Brief, *, only_hopeless: bool) -> None:
        self._brief = brief
        self.current: Attack | None = None
        self.deciding: Attack | None = None
        """On the last matrix, if that all but decides the question, and is still to be found."""
        self._untried: list[ToeplitzQuestion] = []
        if question is None:
            return
        whole = None
        if question.asks_one_end_only:
            whole = ToeplitzQuestion(question.q, *column_shape(question))
            self.deciding = attack_within_limits(whole, brief)
        choose = hopeless if only_hopeless and not self.deciding else doubtful
        self._untried = [each for each in choose(question) if each != whole]
        self.advance()

    def advance(self) -> None:
        """Go on to the next, as the current one exists or is past the limits."""
        if self.current:
            self.current.close(discard=True)
            self.deciding = None if self.current is self.deciding else self.deciding
        self.current = None
        while self._untried and not self.current:
            self.current = attack_within_limits(self._untried.pop(0), self._brief)
        self.current = self.current or self.deciding
