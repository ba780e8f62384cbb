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
    """All that was spent so far. It counts what a call would take with nothing cached."""

    @abstractmethod
    def children(self, node: Node) -> list[int]:
        """The last values of the surviving children, rising."""

    @abstractmethod
    def code(self, leaf: Node) -> Code: ...

    def is_least(self, node: Node) -> bool:
        """A test for symmetry that `children` leaves out, as it is slow. Descents skip it."""
        return True

    def rising_after(self, length: int) -> int:
        """How many greater values a node still needs, up to a few. An early child has most."""
        return 0

    def swept_work(self, node: Node, spent: float) -> float:
        """What a walk pays for this node, if `children` has just spent so much on it."""
        return spent

    def sweep(self, node: Node, budget: float, counts: list[int]) -> Node | None:
        """Count descendants in one compiled run. Give the first that is left, or None for none."""
        return (*node, 0)

    def structured_leaves(self, seed: int, budget: float) -> Iterator[Code]:
        """Matrices with some structure, until `work` reaches the budget."""
        return iter(())
