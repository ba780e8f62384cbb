"""What every enumeration engine offers. Work is counted, never timed, in about milliseconds."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mdsconv.base.code import Code
from mdsconv.model.cases import Case
from mdsconv.model.trees.nodes import Counts, Node

Accept = Callable[[Code], bool]
"""Whether a leaf, which meets only the tree's necessary conditions, answers the question."""


class Leaf(NamedTuple):
    node: Node
    code: Code
    work: float
    """Of the walk so far."""


@dataclass(frozen=True)
class Walk:
    counts: Counts
    """The survivors from the start up to, and without, `reached`. Empty if a leaf ended it."""
    reached: Node | None
    """Where to go on; None once the range is finished."""
    work: float
    code: Code | None = None
    """A leaf that was accepted."""


Leaves = Generator[Leaf, None, Walk]


class Engine(ABC):
    def __init__(self, case: Case) -> None:
        self.case = case

    @abstractmethod
    def leaves(self, start: Node, stop: Node | None, budget: float) -> Leaves:
        """Those with start ≤ node < stop, until the budget is spent. It returns how far it got."""

    def random_leaves(self, seed: int, budget: float) -> Iterator[Code]:
        """From the engine's heuristics, in no normal form. That there is none shows nothing."""
        return iter(())

    @abstractmethod
    def estimate(self, seed: int, budget: float) -> float:
        """Knuth's estimate of the work of the whole tree."""

    @abstractmethod
    def split_points(self, wanted: int) -> list[Node]:
        """Rising starts, from (), of at most `wanted` subtree ranges of about equal work."""

    def walk(self, start: Node, stop: Node | None, budget: float, accept: Accept) -> Walk:
        """Up to the first leaf that is accepted."""
        leaves = self.leaves(start, stop, budget)
        while True:
            try:
                leaf = next(leaves)
            except StopIteration as end:
                return end.value
            if accept(leaf.code):
                return Walk((), leaf.node, leaf.work, leaf.code)

    def descend(self, seed: int, budget: float, accept: Accept) -> Code | None:
        return next(filter(accept, self.random_leaves(seed, budget)), None)
