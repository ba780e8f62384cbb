"""The shape of a condition."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any, ClassVar

from mdsconv.base.code import Code
from mdsconv.model.cases import Case

MOST_STATED = 4096
"""The most messages, vectors or factors that `whole` lists."""


class Condition(ABC):
    """A property that is a conjunction of constraints, too many to state all at once."""

    kind: ClassVar[str]

    def __init__(self, case: Case) -> None:
        self._case, self._q, self._degrees = case, case.question.q, case.degrees

    def initial(self, clauses: float) -> Iterable[Any]:
        """The constraints worth stating before any solving, within about this many clauses."""
        return ()

    def whole(self) -> Iterable[Any] | None:
        """Constraints that together say all of it, unless they are too many."""
        return None

    @abstractmethod
    def violated(self, code: Code) -> Iterable[Any]:
        """Some constraints that the candidate breaks; none only if it has the property."""

    def holds(self, code: Code) -> bool:
        return not any(True for _ in self.violated(code))


def points(q: int, dimension: int) -> Iterator[Sequence[int]]:
    """The nonzero vectors up to scalars: those whose first nonzero entry is 1."""
    for zeros in reversed(range(dimension)):
        for rest in product(range(q), repeat=dimension - zeros - 1):
            yield (*[0] * zeros, 1, *rest)
