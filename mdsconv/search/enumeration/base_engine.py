"""What every enumeration engine offers. Work is counted, never timed, in about milliseconds."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from mdsconv.base.code import Code
from mdsconv.claims.cases import Case
from mdsconv.claims.trees.nodes import Counts, Node

Accept = Callable[[Code], bool]
"""Whether a leaf, which meets only the tree's necessary conditions, answers the question."""


@dataclass(frozen=True)
class Walk:
    counts: Counts
    """The survivors from the start up to, and without, `reached`."""
    reached: Node | None
    """Where to go on; None once the stretch is finished."""
    work: float
    code: Code | None = None
    """A leaf that was accepted."""


class Engine(ABC):
    def __init__(self, case: Case) -> None:
        self.case = case

    @abstractmethod
    def landmarks(self, wanted: int) -> list[Node]:
        """Rising starts, from (), of at most `wanted` stretches of about equal work."""

    @abstractmethod
    def walk(self, start: Node, stop: Node | None, budget: float, accept: Accept) -> Walk:
        """Visit the nodes with start ≤ node < stop, until the budget is spent."""

    @abstractmethod
    def descend(self, seed: int, budget: float, accept: Accept) -> Code | None:
        """Look for a leaf at random. A failure shows nothing."""

    @abstractmethod
    def estimate(self, seed: int, budget: float) -> float:
        """The work of the whole tree, from random paths."""
