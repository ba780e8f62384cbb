"""The tree for a free distance and profiles, column by column. See docs/proofs/best-search.md.

This module has its sizes and limits, and loads neither NumPy nor numba.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.constraints.free_distance import FreeDistance
from mdsconv.model.constraints.profile import LeastProfile
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Profile

MOST_COLUMNS = 2**20
MOST_VECTORS = 2**24
MOST_INPUTS = 2**16
MOST_LENGTH = 64
LONGEST_WORD = 2**33
"""The bound on q^span, so that a column's share of a codeword fits in a machine word."""
_MOST_IMAGES = 2**25
_MOST_MESSAGES = 128
_MOST_WEIGHTS = 2**26
_MOST_HALF_WORDS = 2**21


@dataclass(frozen=True)
class ColumnTree:
    """A column is the integer whose digits to base q are its coefficients, row after row."""

    q: int
    n: int
    degrees: tuple[int, ...]
    symmetries: Symmetry
    """Those that it breaks."""
    distance: int = 1
    noncatastrophic: bool = False
    profiles: tuple[Profile, Profile] = ((), ())
    """The least column distances of the code and of its reverse. They never fall."""

    @classmethod
    def of(cls, case: Case) -> "ColumnTree":
        question, weights = case.question, case.question.weights
        symmetries = question.symmetries if case.may_break(Symmetry.CODE) else Symmetry.NONE
        shape, basic = (question.q, case.n, case.degrees, symmetries), question.forbids_factors
        if not has_profile(case):
            return cls(*shape, weights.free, basic)
        return cls(
            *shape, weights.least_distance, basic, (weights.columns, weights.reverse_columns)
        )

    @property
    def k(self) -> int:
        return len(self.degrees)

    @property
    def normal_form(self) -> bool:
        return bool(self.symmetries)

    @cached_property
    def digits(self) -> list[tuple[int, int]]:
        """The row and the power of each digit of a column, the lowest first."""
        return [(row, power) for row, top in enumerate(self.degrees) for power in range(top + 1)]

    @property
    def undelayed(self) -> bool:
        """Whether every column has a constant term, and the degree may fall short in return."""
        return self.k == 1 and Symmetry.COLUMN_DELAY in self.symmetries

    @property
    def column_count(self) -> int:
        vectors: int = self.q ** len(self.digits)
        if not self.normal_form:
            return vectors
        return vectors // self.q if self.undelayed else (vectors - 1) // (self.q - 1)

    @property
    def message_count(self) -> int:
        """How many messages prune the tree, at most. Their table must fit in memory."""
        halves: int = self.q ** -(-len(self.digits) // 2)
        wanted = _MOST_MESSAGES * (1 + sum(map(bool, self.profiles)))
        return min(wanted, _MOST_WEIGHTS // self.column_count, _MOST_HALF_WORDS // halves)

    @property
    def rises(self) -> list[tuple[int, int, int]]:
        """Where a profile rises, as (end, j, d_j), by j. End 1 is the reverse code."""
        rises = (
            (end, index, least)
            for end, profile in enumerate(self.profiles)
            for index, (before, least) in enumerate(pairwise((0, *profile)))
            if least > before
        )
        return sorted(rises, key=lambda rise: rise[1])

    @property
    def distance_follows(self) -> bool:
        """From a profile, as no codeword is lighter than its first or last blocks."""
        return any(self.distance in profile for profile in self.profiles)

    @property
    def layout(self) -> "ColumnTree":
        """The same for all trees that have the same columns and messages: tables are kept by it."""
        forward, backward = ((1,) if profile else () for profile in self.profiles)
        return replace(self, distance=1, noncatastrophic=False, profiles=(forward, backward))

    def code(self, columns: list[int]) -> Code:
        rows: list[list[list[int]]] = [[[] for _ in columns] for _ in self.degrees]
        for place, column in enumerate(columns):
            for digit, (row, _) in enumerate(self.digits):
                rows[row][place].append(column // self.q**digit % self.q)
        if self.undelayed and not any(entry[-1] for entry in rows[0]):
            # Delaying a column changes no weight, and raises the degree to δ.
            last = rows[0][-1]
            while not last[-1]:
                last.insert(0, last.pop())
        return Code(self.q, rows)


def has_profile(case: Case) -> bool:
    """Only then do column distances prune: certificates store the counts of the other trees."""
    return case.question.get(LeastProfile) is not None


def refusal(case: Case) -> str | None:
    """The limit that the case is past, if any. Within them a worker needs less than 1 GB."""
    if "messages" not in case.kinds() and not has_profile(case):
        return "columns are enumerated only for a free distance or a profile, by the exact method"
    tree = ColumnTree.of(case)
    q, digits = tree.q, len(tree.digits)
    if q**digits > MOST_VECTORS or tree.column_count > MOST_COLUMNS:
        return (
            f"the table of columns, from q^(δ+k) = {q}^{digits} vectors, is too large for memory: "
            f"the limits are {MOST_VECTORS:,} vectors and {MOST_COLUMNS:,} columns"
        )
    if q**tree.k > MOST_INPUTS or tree.n > MOST_LENGTH:
        return f"to enumerate columns, q^k is limited to {MOST_INPUTS:,} and n to {MOST_LENGTH}"
    additions = sum(a - b + 1 for a in tree.degrees for b in tree.degrees if a >= b) - tree.k
    if tree.normal_form and additions * tree.column_count > _MOST_IMAGES:
        return (
            f"the table of {tree.column_count:,} columns under {additions} row operations is too "
            f"large for memory: the limit is {_MOST_IMAGES:,} entries"
        )
    return None


def column_tree(case: Case) -> ColumnTree:
    if reason := refusal(case):
        raise LimitError(reason)
    return ColumnTree.of(case)


def applies(case: Case) -> bool:
    question = case.question
    weighs = "messages" in case.kinds() and question.get(FreeDistance) is not None
    return (weighs or has_profile(case)) and not question.is_past_singleton


def tested(case: Case) -> set[str]:
    question, kinds = case.question, {"ranks", "messages", "factors"}
    if has_profile(case):
        kinds |= {"prefixes", "reverse prefixes"}
        # All other minors stand for optimal column distances.
        if not any(each.minors(question.space, case.degrees) for each in question.constraints):
            kinds.add("minors")
    return kinds


def depth(case: Case) -> int:
    """Its leaves are counted apart."""
    return case.n + 1
