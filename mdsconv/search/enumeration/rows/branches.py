"""What the walk, the estimate and the descents need of a tree."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from mdsconv.base.code import Code
from mdsconv.model.field_arrays import field_arrays
from mdsconv.model.trees.nodes import Node

LEAF_WORK = 1.0


class Arithmetic(NamedTuple):
    sum: Any
    product: Any
    cancel: Any
    """cancel[a, b] is −a/b, and 0 for b = 0."""


@cache
def arithmetic(q: int) -> Arithmetic:
    field = field_arrays(q)
    return Arithmetic(field.sum, field.product, field.roots())


class Branches(ABC):
    depth: int
    work = 0.0
    """The work so far. Each call is charged as if nothing were cached."""

    @abstractmethod
    def children(self, node: Node) -> list[int]:
        """The last values of the surviving children, rising."""

    @abstractmethod
    def code(self, leaf: Node) -> Code: ...

    def is_least(self, node: Node) -> bool:
        """The lex-leader test that is too slow for `children`. Descents skip it."""
        return True

    def rising_after(self, length: int) -> int:
        """How many of the next values must rise, up to a few. Small values then weigh more."""
        return 0

    def swept_work(self, node: Node, spent: float) -> float:
        """The work of this node within `sweep`, given the work that `children` just took on it."""
        return spent

    def sweep(self, node: Node, budget: float, counts: list[int]) -> Node | None:
        """Count descendants in one compiled run. Return the first one not counted, if any."""
        return (*node, 0)

    def structured_leaves(self, seed: int, budget: float) -> Iterator[Code]:
        """Candidates from the tree's own local search, until `work` reaches the budget."""
        return iter(())
