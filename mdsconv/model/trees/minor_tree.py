"""The tree of a question about minors: entries get their values one by one, in a set order.

A node survives if its parent does, its newest entry is in range, no minor that this entry
completes is zero, and no symmetry shows an earlier matrix. See docs/proofs/enumeration.md.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from mdsconv.base.code import Code
from mdsconv.model.cases import Case
from mdsconv.model.normal_form import Position
from mdsconv.model.trees.nodes import Node

Square = bytes
"""A square matrix, row by row: 0 and 1 stand for themselves, and FIRST_ENTRY + i for entry i."""
FIRST_ENTRY = 2
MOST_ENTRIES = 250
MOST_MINORS = 400_000


class MinorTree(ABC):
    order: tuple[Position, ...]
    """The entries that a node lists. The others are `fixed`."""
    fixed: Mapping[Position, int]
    floors: Mapping[int, int]
    """An entry, and an earlier one that it may not be less than."""
    tested: Mapping[int, int]
    """The lengths at which a node must pass `are_lex_leaders`, and about its number of images."""

    def __init__(self, case: Case) -> None:
        self.case, self.q = case, case.question.q

    @abstractmethod
    def values(self, entry: int) -> range:
        """The elements that this entry may take."""

    @abstractmethod
    def minors(self, entry: int) -> tuple[Square, ...]:
        """Those whose last entry this is, the smallest first. They do not depend on the field."""

    @abstractmethod
    def are_lex_leaders(self, nodes: Sequence[Node]) -> list[bool]:
        """False only where a symmetry takes each matrix that starts so to an earlier one.

        There is at least one node, and all have the same length.
        """

    def code(self, leaf: Node) -> Code:
        return self.case.problem().code({**self.fixed, **dict(zip(self.order, leaf, strict=True))})


def fieldless(case: Case) -> Case:
    """What a case's minors depend on. It stands for the case in any field."""
    return replace(case, question=case.question.over(2))


def symbols(order: Iterable[Position], fixed: Mapping[Position, int]) -> dict[Position | None, int]:
    """What stands for each cell in a `Square`. A fixed entry is 0 or 1."""
    cell: dict[Position | None, int] = {None: 0}
    cell.update((position, (0, 1)[value]) for position, value in fixed.items())
    cell.update((position, FIRST_ENTRY + index) for index, position in enumerate(order))
    return cell


def smallest_first(minors: Iterable[Square]) -> tuple[Square, ...]:
    return tuple(sorted(minors, key=lambda minor: (len(minor), minor)))
