"""The tree of systematic prefixes P_0 … P_j. docs/proofs/rates.md defines it.

This module has its sizes and limits, and loads neither NumPy nor numba.
"""

from dataclasses import dataclass
from typing import NamedTuple

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.constraints.profile import GreaterProfile, continued
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees.nodes import Node
from mdsconv.model.weights import Profile

MOST_DEPTH = 250
_MOST_CHECKS = 2**12
_MOST_WORDS = 2**20
_MOST_PRODUCTS = 2**24


class Blocks(NamedTuple):
    """The k × (n − k) matrices. Each is the integer whose digits to base q are its rows in turn."""

    q: int
    n: int
    k: int

    @property
    def redundancy(self) -> int:
        return self.n - self.k

    @property
    def count(self) -> int:
        return int(self.q ** (self.k * self.redundancy))

    def refusal(self, depth: int) -> str | None:
        """The limit that the tree is past, if any. Within them a worker needs less than 1 GB."""
        q, n, k = self
        for name, power, most in (
            ("n−k", n - k, _MOST_CHECKS),
            ("n", n, _MOST_WORDS),
            ("k(n−k+1)", k * (n - k + 1), _MOST_PRODUCTS),
        ):
            if q**power > most:
                return f"to enumerate prefixes, q^({name}) = {q}^{power} is past the limit of {most:,}"
        if depth > MOST_DEPTH:
            return f"to enumerate prefixes, the depth {depth} is past the limit of {MOST_DEPTH}"
        return None

    def code(self, node: Node) -> Code:
        """[I | P_0 + P_1 z + …]."""
        q, width = self.q, self.redundancy
        rows = [[[int(row == column)] for column in range(self.k)] for row in range(self.k)]
        for digit in range(self.k * width):
            rows[digit // width].append([block // q**digit % q for block in node])
        return Code(q, rows)

    def node(self, code: Code, length: int) -> Node:
        places = [(row, column) for row in range(self.k) for column in range(self.k, self.n)]
        return tuple(
            sum(code.coefficient(*place, power) * self.q**i for i, place in enumerate(places))
            for power in range(length)
        )


@dataclass(frozen=True)
class SeriesTree:
    """A prefix survives if its column distances are at least the `floors`."""

    blocks: Blocks
    floors: Profile
    normal_form: bool
    seeks_greater: bool = False
    """Whether the leaves are the prefixes that pass a floor, and not those of full length."""

    def limit(self, index: int) -> int:
        """The greatest weight that decides about a prefix whose last block is P_index."""
        if not self.seeks_greater:
            return self.floors[index] - 1
        before = self.floors[index - 1] if index else 1
        return min(self.floors[index], before + self.blocks.redundancy - 1)


def series_tree(case: Case) -> SeriesTree:
    question, depth = case.question, case.degrees[0]
    blocks, greater = Blocks(question.q, case.n, len(case.degrees)), question.get(GreaterProfile)
    if reason := blocks.refusal(depth):
        raise LimitError(reason)
    floors = greater.profile if greater else continued(question.weights.columns, depth + 1)
    return SeriesTree(blocks, floors, case.may_break(Symmetry.CODE), greater is not None)


def applies(case: Case) -> bool:
    return isinstance(case.question.space, SystematicPrefixes)


def tested(case: Case) -> set[str]:
    return {"prefixes"}


def depth(case: Case) -> int:
    """Its leaves are counted apart."""
    return case.degrees[0] + 2
