"""The search of all cases of one question, and a queue of such searches."""

from collections.abc import Iterable

from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.question import Question
from mdsconv.model.relaxations import implies
from mdsconv.search import registry
from mdsconv.search.portfolio import Portfolio
from mdsconv.search.strategy import Options


class Search:
    """Refuting all of its cases refutes the question."""

    def __init__(self, question: Question, options: Options) -> None:
        self.question = question
        self.portfolios: list[Portfolio] = []
        try:
            for degrees in question.cases():
                case = Case(question, degrees, options.settings.normal_form)
                self.portfolios.append(Portfolio(case, options, registry.sources()))
        except LimitError:
            self.close(discard=False)
            raise

    @property
    def unrefuted(self) -> list[Portfolio]:
        return [each for each in self.portfolios if not each.winner]

    @property
    def share_done(self) -> float:
        searched = [each.share_done for each in self.portfolios if not each.is_bounded]
        return sum(searched) / len(searched) if searched else 1

    @property
    def work_left(self) -> float:
        return sum(each.work_left for each in self.unrefuted)

    def close(self, *, discard: bool) -> None:
        for portfolio in self.portfolios:
            portfolio.close(discard=discard)


class Queue:
    """Questions that are searched one at a time, for the sake of the one that was `asked`."""

    def __init__(self, asked: Question, questions: Iterable[Question], options: Options) -> None:
        self._asked, self._waiting, self._options = asked, list(questions), options
        self.current: Search | None = None
        self.can_refute = False
        """Whether refuting the current question refutes the one that was asked."""
        self.refusal: LimitError | None = None
        """The limit that the last such question has met."""
        self.advance()

    def advance(self, refusal: LimitError | None = None) -> None:
        """Go on to the next question that is within the limits."""
        if self.current:
            self.current.close(discard=refusal is None)
        self.current = None
        while True:
            self.refusal = refusal if refusal and self.can_refute else self.refusal
            if not self._waiting:
                return
            question = self._waiting.pop(0)
            self.can_refute = implies(self._asked, question)
            try:
                options = self._options if self.can_refute else Options(self._options.settings)
                self.current = Search(question, options)
                return
            except LimitError as error:
                refusal = error
