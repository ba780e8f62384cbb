"""The sets of matrices that a question ranges over. Each has its cases and its normal forms."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import ClassVar

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError, keep_integer
from mdsconv.base.parameters import Parameters
from mdsconv.model.bounds import BlockCode, subcodes
from mdsconv.model.forms import free_form, mds_form
from mdsconv.model.minor_families import MinorFamily
from mdsconv.model.minor_forms import column_form, distance_form, scaling_form
from mdsconv.model.normal_form import NormalForm
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Weights

MOST_COEFFICIENTS = 2000
MOST_CASES = 200

Degrees = tuple[int, ...]
"""The row degrees of a matrix, the longest row first."""


class Space(ABC):
    key: ClassVar[str]
    """Its name in a certificate."""
    rows: int
    columns: int
    degree: int
    """The sum of the row degrees."""

    def _set_shape(self, rows: int, columns: int, degree: int) -> None:
        vars(self).update(rows=rows, columns=columns, degree=degree)
        if (size := columns * (degree + rows)) > MOST_COEFFICIENTS:
            raise LimitError(
                f"the matrix has {size:,} coefficients, past the limit of {MOST_COEFFICIENTS:,}"
            )

    @property
    def parameters(self) -> Parameters:
        """Of the code that each matrix stands for."""
        raise InputError(f"a {self.key} matrix stands for no code")

    @property
    def singleton_bound(self) -> int | None:
        """S, if the matrices are generators."""
        return None

    @property
    def redundancy(self) -> int:
        """A bound on what a column distance gains in a step. Minors state those that meet it."""
        return self.columns - self.rows

    def cases(self, weights: Weights) -> list[Degrees]:
        """The row degrees that an answer with these weights can have."""
        return [(self.degree // self.rows,) * self.rows]

    def degrees_of(self, matrix: Code) -> Degrees:
        """The case that one of its matrices belongs to."""
        return self.cases(Weights())[0]

    def block_codes(self, degrees: Degrees, weights: Weights) -> Iterator[BlockCode]:
        """Those that a matrix with these weights contains."""
        return iter(())

    def free_form(self, degrees: Degrees) -> NormalForm:
        """All of its matrices, with no symmetry used."""
        return free_form(self.columns, degrees)

    @abstractmethod
    def normal_form(
        self, degrees: Degrees, has: Symmetry, weights: Weights, minors: Sequence[MinorFamily]
    ) -> NormalForm:
        """The strongest that uses only these symmetries. They include the scalings."""

    @abstractmethod
    def noun(self, kinds: str) -> str:
        """One of its matrices in words. `kinds` are adjectives, such as "MDS"."""

    @abstractmethod
    def to_json(self) -> dict[str, int]: ...


def _partitions(total: int, parts: int, largest: int) -> Iterator[Degrees]:
    """Non-increasing sums, the most even first."""
    if parts == 1:
        yield (total,)
        return
    for first in range(-(-total // parts), min(total, largest) + 1):
        yield from ((first, *rest) for rest in _partitions(total - first, parts - 1, first))


@dataclass(frozen=True)
class Generators(Space):
    """The delay-free, row-reduced generators of (n, k, δ) codes, with the longest row first."""

    code: Parameters
    key = "code"

    def __post_init__(self) -> None:
        self._set_shape(self.code.k, self.code.n, self.code.delta)

    @property
    def parameters(self) -> Parameters:
        return self.code

    @property
    def singleton_bound(self) -> int:
        return self.code.singleton_bound

    def cases(self, weights: Weights) -> list[Degrees]:
        if weights.free >= self.singleton_bound:
            return [self.code.row_degrees]
        cases = list(islice(_partitions(self.degree, self.rows, self.degree), MOST_CASES + 1))
        if len(cases) > MOST_CASES:
            raise LimitError(f"the row degrees can be chosen in more than {MOST_CASES} ways")
        return cases

    def degrees_of(self, matrix: Code) -> Degrees:
        return matrix.row_degrees

    def block_codes(self, degrees: Degrees, weights: Weights) -> Iterator[BlockCode]:
        n, k = self.columns, self.rows
        yield from subcodes(n, degrees, weights.least_distance)
        # The last block column of G_j^c, where it is no higher than it is wide.
        highest = min(k * (max(weights.last_optimal(n - k)) + 1), n)
        yield from (BlockCode(n, rows, n - rows + 1) for rows in range(k, highest + 1, k))

    def normal_form(
        self, degrees: Degrees, has: Symmetry, weights: Weights, minors: Sequence[MinorFamily]
    ) -> NormalForm:
        n = self.columns
        forward, backward = weights.last_optimal(n - self.rows)
        if (
            weights.free == self.singleton_bound
            and Symmetry.ROW_MIXING | Symmetry.ROW_EXCHANGES in has
        ):
            return mds_form(n, degrees, has)
        if Symmetry.CODE in has and max(forward, backward) >= 0:
            return column_form(n, degrees, mirrored=forward < 0)
        if Symmetry.CODE in has:
            return distance_form(n, degrees)
        return scaling_form(n, degrees, has, minors)

    def noun(self, kinds: str) -> str:
        return f"{self.code} {kinds} code"

    def to_json(self) -> dict[str, int]:
        return dict(vars(self.code))


@dataclass(frozen=True)
class ParityChecks(Space):
    """The parity-check matrices of (n, k, δ) codes whose coefficients form an MDS block code.

    All n − k rows have one degree.
    """

    code: Parameters
    key = "parity-check"

    def __post_init__(self) -> None:
        vars(self).update(
            rows=self.code.n - self.code.k, columns=self.code.n, degree=self.code.delta
        )

    @property
    def parameters(self) -> Parameters:
        return self.code

    def block_codes(self, degrees: Degrees, weights: Weights) -> Iterator[BlockCode]:
        length = self.columns * (degrees[0] + 1)
        yield BlockCode(length, self.rows, length - self.rows + 1)

    def normal_form(
        self, degrees: Degrees, has: Symmetry, weights: Weights, minors: Sequence[MinorFamily]
    ) -> NormalForm:
        n = self.columns
        return mds_form(n, degrees, has) if Symmetry.CODE in has else free_form(n, degrees)

    def noun(self, kinds: str) -> str:
        return "parity-check matrix"

    def to_json(self) -> dict[str, int]:
        return {}


@dataclass(frozen=True)
class ToeplitzMatrices(Space):
    """The triangular Toeplitz matrices of size × size blocks A_i, each written as Σ A_i z^i."""

    size: int
    block_rows: int = 1
    block_columns: int = 1
    key = "toeplitz"

    def __post_init__(self) -> None:
        for name in self.to_json():
            keep_integer(self, name, 1)
        self._set_shape(self.block_rows, self.block_columns, self.block_rows * (self.size - 1))

    def normal_form(
        self, degrees: Degrees, has: Symmetry, weights: Weights, minors: Sequence[MinorFamily]
    ) -> NormalForm:
        return scaling_form(self.columns, degrees, has, minors)

    def noun(self, kinds: str) -> str:
        blocks = f" in {self.rows} × {self.columns} blocks" if self.rows * self.columns > 1 else ""
        return f"{kinds} Toeplitz matrix of size {self.size}{blocks}"

    def to_json(self) -> dict[str, int]:
        return {key: getattr(self, key) for key in ("size", "block_rows", "block_columns")}


@dataclass(frozen=True)
class ConstantMatrices(Space):
    """The matrices of one shape, for a template to choose among."""

    rows: int
    columns: int
    key = "matrix"

    def __post_init__(self) -> None:
        self._set_shape(keep_integer(self, "rows", 1), keep_integer(self, "columns", 1), 0)

    def normal_form(
        self, degrees: Degrees, has: Symmetry, weights: Weights, minors: Sequence[MinorFamily]
    ) -> NormalForm:
        return free_form(self.columns, degrees)

    def noun(self, kinds: str) -> str:
        return f"{kinds} {self.rows} × {self.columns} matrix"

    def to_json(self) -> dict[str, int]:
        return {"rows": self.rows, "columns": self.columns}
