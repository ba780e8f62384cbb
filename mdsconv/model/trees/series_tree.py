"""The tree of systematic prefixes P_0 … P_j. docs/proofs/rates.md defines it.

This module has its sizes and limits, and loads neither NumPy nor numba.
"""

from dataclasses import dataclass
from typing import NamedTuple

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.constraints.profile import GreaterProfile, LeastProfile, continued
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees.multiples import Multiples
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
    def size(self) -> int:
        """How many there are."""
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
                return (
                    f"to enumerate prefixes, q^({name}) = {q}^{power} is past the limit of {most:,}"
                )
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
    multiples: Multiples | None = None
    """For a code of a given degree: what lies below each prefix of full length."""

    @property
    def ends_in_leaves(self) -> bool:
        return not (self.seeks_greater or self.multiples)

    @property
    def count_length(self) -> int:
        """One count for each length of prefix, one for multiples, and one for the leaves."""
        return len(self.floors) + bool(self.multiples) + 1

    def limit(self, index: int) -> int:
        """The greatest weight that decides about a prefix whose last block is P_index."""
        if not self.seeks_greater:
            return self.floors[index] - 1
        before = self.floors[index - 1] if index else 1
        return min(self.floors[index], before + self.blocks.redundancy - 1)


def series_tree(case: Case) -> SeriesTree:
    question, depth = case.question, case.degrees[0]
    blocks, greater = Blocks(question.q, case.n, len(case.degrees)), question.get(GreaterProfile)
    multiples = None if _is_rate(case) else Multiples(question.q, depth, question.weights.free)
    if reason := blocks.refusal(depth) or (multiples and multiples.refusal()):
        raise LimitError(reason)
    floors = greater.profile if greater else continued(question.weights.columns, depth + 1)
    return SeriesTree(blocks, floors, case.may_break(Symmetry.CODE), greater is not None, multiples)


def _is_rate(case: Case) -> bool:
    return isinstance(case.question.space, SystematicPrefixes)


def applies(case: Case) -> bool:
    """Multiples stand for all generators only up to a permutation of the columns."""
    has_profile = any(type(each) is LeastProfile for each in case.question.constraints)
    has_multiples = has_profile and len(case.degrees) == 1 and case.may_break(Symmetry.CODE)
    return _is_rate(case) or has_multiples


def tested(case: Case) -> set[str]:
    return {"prefixes"} if _is_rate(case) else {"ranks"}


def depth(case: Case) -> int:
    return series_tree(case).count_length
