"""The tree that fills a generator matrix block by block, and each block column by column.

Place t·n + c holds column c of G_t, as the number Σ G_t[r, c]·q^r. A node survives if no window
has a light word. docs/proofs/row-by-row.md says why each is necessary.
"""

from collections.abc import Iterator
from math import comb
from typing import NamedTuple

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees.nodes import Node
from mdsconv.model.weights import Weights

MOST_VECTORS = 2**18
ZERO = -1
_LEVELS = 5
# A window is left out if a search for its light words can branch more often than this.
_LEVEL_BRANCHES, _COLUMN_BRANCHES = 100_000, 1_000_000


class Window(NamedTuple):
    """Each message with a nonzero among its `leading` coefficients gives a weight of `least`.

    A symbol is the sum of the message's coefficients times the entries that it lists. Entry
    place·k + r is row r of that place. A symbol that reads an empty place counts as nonzero.
    """

    symbols: list[tuple[int, ...]]
    leading: int
    least: int


class EntryTree:
    def __init__(self, case: Case) -> None:
        question, parameters = case.question, case.parameters
        self.q, self.n, self.k = question.q, parameters.n, parameters.k
        self.degrees, self.normal_form = case.degrees, case.may_break(Symmetry.CODE)
        self.depth = self.n * (parameters.memory + 1)
        self.short = self.degrees.count(self.degrees[-1])
        self.held = max(self.k, self.short + (self.short > 1))
        """So many columns are told apart by the fixed entries."""
        if self.q**self.k > MOST_VECTORS:
            raise LimitError(f"to enumerate rows, q^k is limited to {MOST_VECTORS:,}")
        if _branches(self.short, parameters.singleton_bound) > _LEVEL_BRANCHES:
            raise LimitError(
                f"to enumerate rows, the short rows' minors are limited to {_LEVEL_BRANCHES:,}"
            )
        shortest, *longer = self._levels(parameters.singleton_bound)
        self.windows = [shortest, *self._columns(question.weights), *longer]
        """Those that prune most come first."""

    def _levels(self, bound: int) -> Iterator[Window]:
        """All of each word whose blocks end at ν + level."""
        for level in range(_LEVELS if self.degrees[0] else 1):
            last = self.degrees[-1] + level
            lengths = [last + 1 - degree for degree in self.degrees]
            if _branches(sum(lengths), bound) <= _LEVEL_BRANCHES:
                yield self._window(lengths, last, bound, reverse=False)

    def _columns(self, weights: Weights) -> Iterator[Window]:
        """The first blocks of each word, and of each reverse word."""
        for reverse, profile in ((False, weights.columns), (True, weights.reverse_columns)):
            for last, least in enumerate(profile):
                if least > 1 and _branches(self.k * (last + 1), least) <= _COLUMN_BRANCHES:
                    yield self._window([last + 1] * self.k, last, least, reverse)

    def _window(self, lengths: list[int], last: int, least: int, reverse: bool) -> Window:
        terms = sorted((shift, row) for row in range(self.k) for shift in range(lengths[row]))

        def entry(row: int, power: int, column: int) -> int:
            if not 0 <= power <= self.degrees[row]:
                return ZERO
            block = self.degrees[row] - power if reverse else power
            return (block * self.n + column) * self.k + row

        symbols = [
            tuple(entry(row, time - shift, column) for shift, row in terms)
            for time in range(last + 1)
            for column in range(self.n)
        ]
        return Window(symbols, self.k - lengths.count(0), least)

    def values(self, place: int, row: int) -> range:
        """What the row degrees and the normal form leave for one entry."""
        (power, column), short = divmod(place, self.n), self.short
        zero, one, free = range(1), range(1, 2), range(self.q)
        if power > self.degrees[row]:
            return zero
        if not self.normal_form:
            return free
        # The short rows come last, and their pivots first.
        pivot = (row + short) % self.k
        if power == 0 and column < (short if pivot < short else self.k):
            return one if column == pivot else zero
        if power == 0 and (pivot == 0 or (pivot < short and column == short)):
            return one
        if (power, column, pivot) == (1, 0, 0):
            return one
        return zero if power == 1 and column < short <= pivot else free

    def floor(self, node: Node) -> int:
        """The least value of the next place. The columns that fixed entries leave are in order."""
        column = len(node) % self.n
        if not self.normal_form or column <= self.held:
            return 0
        return node[-1] if node[column - 1 : -1 : self.n] == node[column :: self.n] else 0

    def code(self, leaf: Node) -> Code:
        q, columns = self.q, [leaf[column :: self.n] for column in range(self.n)]
        return Code(q, [[[v // q**r % q for v in each] for each in columns] for r in range(self.k)])


def _branches(dimension: int, least: int) -> int:
    """The ways to meet dimension − 1 zeros with fewer than `least` other symbols before them."""
    return comb(least + dimension - 2, dimension - 1)
