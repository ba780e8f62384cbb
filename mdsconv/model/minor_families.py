"""Matrices of coefficients, each with the minors that must not vanish."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations
from math import comb

from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.criteria import Matrix, matrices
from mdsconv.model.lazy_constraints import Generator
from mdsconv.model.normal_form import Position
from mdsconv_encoder.expressions import ZERO, Expression

Minor = tuple[tuple[int, ...], tuple[int, ...]]
Cells = list[list[Position | None]]


class MinorFamily(ABC):
    all_sizes: bool
    shape: tuple[int, int]

    @property
    @abstractmethod
    def cells(self) -> Cells:
        """The coefficient at each place, or None for a structural zero."""

    @property
    @abstractmethod
    def count(self) -> int:
        """How many minors `minors` gives."""

    @abstractmethod
    def minors(self) -> Iterator[Minor]:
        """Enough of the required minors to imply the rest, given the earlier families."""

    @abstractmethod
    def is_required(self, rows: Sequence[int], columns: Sequence[int]) -> bool:
        """For increasing indices within `shape`, equal in number."""

    def values(self, code: Code) -> list[list[int]]:
        return [[code.coefficient(*cell) if cell else 0 for cell in row] for row in self.cells]

    def expressions(self, generator: Generator) -> tuple[tuple[Expression, ...], ...]:
        return tuple(tuple(generator.entries[c] if c else ZERO for c in row) for row in self.cells)

    def vanishing(self, code: Code, limit: int) -> list[Minor]:
        """Up to so many of its minors that are zero in this matrix."""
        from mdsconv.distance import vanishing_minors  # `verify` does not load it.

        found = vanishing_minors(
            code.q, code.modulus, self.values(code), self.minors(), limit=limit
        )
        return [(tuple(rows), tuple(columns)) for rows, columns in found]

    @property
    def is_block(self) -> bool:
        """Whether the family says just that its matrix generates an MDS block code."""
        return not self.all_sizes and self.shape[0] <= self.shape[1] and all(map(all, self.cells))


class ToeplitzMinors(MinorFamily):
    """G_j^c or its reverse. A minor counts unless some row starts after its diagonal column."""

    def __init__(
        self, n: int, degrees: Sequence[int], last: int, *, reverse: bool, all_sizes: bool
    ) -> None:
        self._n, self._k, self._degrees = n, len(degrees), degrees
        self._last, self._reverse = last, reverse
        self.all_sizes = all_sizes
        self.shape = (self._k * (last + 1), n * (last + 1))

    @cached_property
    def cells(self) -> Cells:
        blocks = range(self._last + 1)
        return [
            [
                (row, column, degree - time + shift if self._reverse else time - shift)
                if 0 <= time - shift <= degree
                else None
                for time in blocks
                for column in range(self._n)
            ]
            for shift in blocks
            for row, degree in enumerate(self._degrees)
        ]

    def _steps(self, block: int, waiting: int) -> Iterator[tuple[int, int]]:
        """How many rows and columns a minor may take in a block, with `waiting` rows unmatched.

        A minor that balances before the last block is a product of shifted earlier ones.
        """
        for rows in range(0 if self.all_sizes else self._k, self._k + 1):
            total = waiting + rows
            for columns in range(total) if block < self._last else [total]:
                if total and columns <= self._n:
                    yield rows, columns

    @cached_property
    def count(self) -> int:
        ways = Counter({0: 1})
        for block in range(self._last + 1):
            earlier, ways = ways, Counter()
            for waiting, number in earlier.items():
                for rows, columns in self._steps(block, waiting):
                    choices = comb(self._k, rows) * comb(self._n, columns)
                    ways[waiting + rows - columns] += number * choices
        return ways[0]

    def minors(self) -> Iterator[Minor]:
        return self._completions(0, (), ())

    def _completions(
        self, block: int, rows: tuple[int, ...], columns: tuple[int, ...]
    ) -> Iterator[Minor]:
        if block > self._last:
            yield rows, columns
            return
        k, n = self._k, self._n
        for height, width in self._steps(block, len(rows) - len(columns)):
            for new_rows in combinations(range(block * k, (block + 1) * k), height):
                for new_columns in combinations(range(block * n, (block + 1) * n), width):
                    yield from self._completions(block + 1, rows + new_rows, columns + new_columns)

    def is_required(self, rows: Sequence[int], columns: Sequence[int]) -> bool:
        return (self.all_sizes or len(rows) == self.shape[0]) and all(
            row // self._k <= column // self._n for row, column in zip(rows, columns, strict=True)
        )


def column_families(
    n: int, degrees: Sequence[int], forward: int, backward: int
) -> list[MinorFamily]:
    return [
        ToeplitzMinors(n, degrees, last, reverse=reverse, all_sizes=False)
        for reverse, index in ((False, forward), (True, backward))
        for last in range(index + 1)
    ]


class SlidingMinors(MinorFamily):
    """Some rows and block columns of the sliding matrix, such as one matrix of the criteria."""

    def __init__(self, matrix: Matrix, parameters: Parameters) -> None:
        self._matrix, self._parameters = matrix, parameters
        self.all_sizes = matrix.all_sizes
        self.shape = (len(matrix.rows), len(matrix.times) * parameters.n)

    @cached_property
    def cells(self) -> Cells:
        return matrices.positions(self._matrix, self._parameters)

    @cached_property
    def count(self) -> int:
        return matrices.minor_count(self._matrix, self._parameters)

    def minors(self) -> Iterator[Minor]:
        return matrices.minors(self._matrix, self._parameters)

    def is_required(self, rows: Sequence[int], columns: Sequence[int]) -> bool:
        return matrices.is_required(self._matrix, self._parameters, rows, columns)
