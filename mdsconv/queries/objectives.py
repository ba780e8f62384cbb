"""What `maximise` can make large."""

from abc import ABC, abstractmethod

from mdsconv.certificates.confirmation import Confirmed
from mdsconv.model.asking import changed
from mdsconv.model.question import Question


class Objective(ABC):
    """A positive integer that each code has."""

    symbol: str

    @abstractmethod
    def at_least(self, question: Question, value: int) -> Question:
        """The question, with this value demanded too."""

    @abstractmethod
    def ceiling(self, question: Question) -> int:
        """A value that no answer exceeds."""

    @abstractmethod
    def value_of(self, found: Confirmed) -> int:
        """It may be too low, where the code is past the reach of the distance code."""


class Distance(Objective):
    symbol = "d"

    def at_least(self, question: Question, value: int) -> Question:
        return changed(question, distance=value)

    def ceiling(self, question: Question) -> int:
        return question.space.parameters.singleton_bound

    def value_of(self, found: Confirmed) -> int:
        return found.free_distance or 0
