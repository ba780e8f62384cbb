"""The codes of one rate and any degree, as far as their first column distances go."""

from collections.abc import Sequence
from dataclasses import dataclass

from mdsconv.base.code import Code
from mdsconv.base.errors import keep_integer
from mdsconv.base.parameters import Parameters
from mdsconv.model.minor_families import MinorFamily
from mdsconv.model.normal_form import NormalForm
from mdsconv.model.spaces import Degrees, Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Weights


@dataclass(frozen=True)
class SystematicPrefixes(Space):
    """The generators [I | P(z)] of degree at most `depth`.

    Every delay-free code has the first column distances of one of them: see docs/proofs/rates.md.
    """

    n: int
    k: int
    depth: int
    key = "rate"

    def __post_init__(self) -> None:
        checked = Parameters(self.n, self.k, 0)
        vars(self).update(n=checked.n, k=checked.k)
        self._set_shape(self.k, self.n, self.k * keep_integer(self, "depth", 0))

    @property
    def redundancy(self) -> int:
        """No code meets this bound, so weights state every column distance, and minors none."""
        return self.n

    def is_systematic(self, matrix: Code) -> bool:
        return all(
            entry == (int(row == column),)
            for row, entries in enumerate(matrix.generator)
            for column, entry in enumerate(entries[: self.k])
        )

    def free_form(self, degrees: Degrees) -> NormalForm:
        form = super().free_form(degrees)
        for row, column, power in form.order:
            if column < self.k:
                form.fixed[row, column, power] = int((row, power) == (column, 0))
        return form

    def normal_form(
        self, degrees: Degrees, has: Symmetry, weights: Weights, minors: Sequence[MinorFamily]
    ) -> NormalForm:
        """For a solver: each column of P is scaled."""
        form = self.free_form(degrees)
        form.monic = [[(row, c, 0) for row in range(self.k)] for c in range(self.k, self.n)]
        return form

    def noun(self, kinds: str) -> str:
        return f"rate {self.k}/{self.n} {kinds} code"

    def to_json(self) -> dict[str, int]:
        return {"n": self.n, "k": self.k, "depth": self.depth}
