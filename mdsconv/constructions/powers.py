"""Theorem 5.2: entry (r, j) of G_i is α^(2^(i·n + r + j)), counting from zero.

Each required minor is a polynomial in α with lowest term ±α^e (docs/proofs/constructions.md). So it
is nonzero in every characteristic once α has a degree N above the spread of its exponents.
"""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.fields import LARGEST_FIELD, prime_power
from mdsconv.base.parameters import Parameters
from mdsconv.constructions.arithmetic import Arithmetic
from mdsconv.constructions.recipe import Recipe
from mdsconv.criteria import Matrix, conditions
from mdsconv.criteria.bounds import theorem_bounds, theorem_name, unmet
from mdsconv.criteria.families import size_refusal

LARGEST_LOGARITHM = 4096
"""The limit on (μ + 1)n + k, which is about the number of binary digits of N."""


@dataclass(frozen=True)
class SymbolicCode:
    """The coefficient of z^i in entry (r, j) is α^(2^logarithms[r][j][i]).

    α is any nonzero element of degree at least `degree` over its prime field. `printed_degree`
    is the least N that the paper's bound admits.
    """

    logarithms: tuple[tuple[tuple[int, ...], ...], ...]
    degree: int
    printed_degree: int

    def to_json(self) -> dict[str, Any]:
        return {
            "form": "the coefficient of z^i in entry (r, j) is alpha^(2^logarithms[r][j][i])",
            "logarithms": [[list(entry) for entry in row] for row in self.logarithms],
            "degree": self.degree,
            "printed_degree": self.printed_degree,
        }


def _spread(matrix: Matrix, parameters: Parameters) -> int:
    """A bound on the highest minus the lowest exponent of α in any full-size minor.

    Rows of one shift and degree need distinct columns, so at best they take the extreme ones.
    """
    if len(matrix.rows) == 1:
        return 0
    n, degrees, spread = parameters.n, parameters.row_degrees, 0
    for (shift, degree), group in groupby(matrix.rows, lambda row: (row[1], degrees[row[0]])):
        powers = [time - shift for time in matrix.times if 0 <= time - shift <= degree]
        for place, (row, _) in enumerate(sorted(group, reverse=True)):
            spread += 2 ** (row + (max(powers) + 1) * n - 1 - place)
            spread -= 2 ** (row + min(powers) * n + place)
    return spread


def least_degree(parameters: Parameters) -> int:
    """A degree N of α from which on the repaired theorem's minors are all nonzero."""
    return 1 + max(_spread(m, parameters) for m in conditions(parameters, "theorem").matrices)


def symbolic_code(parameters: Parameters) -> SymbolicCode:
    n, mu = parameters.n, parameters.memory
    logarithms = tuple(
        tuple(tuple(range(row + column, row + column + (degree + 1) * n, n)) for column in range(n))
        for row, degree in enumerate(parameters.row_degrees)
    )
    printed = mu * 2 ** ((mu + 1) * n + parameters.top_rows - 1) + 1
    return SymbolicCode(logarithms, least_degree(parameters), printed)


def degree_text(degree: int) -> str:
    """The number in full if it is short, and otherwise the next power of two."""
    return str(degree) if degree < 10**15 else f"2^{(degree - 1).bit_length()}"


class Powers(Recipe):
    name = "powers"
    source = "Theorem 5.2 of Abreu, Lieb, Pinto and Rosenthal"

    def parameter_refusal(self, parameters: Parameters) -> str | None:
        if bound := unmet(parameters, theorem_bounds(parameters)):
            return f"{bound}, as {theorem_name(parameters)} does"
        if (parameters.memory + 1) * parameters.n + parameters.k > LARGEST_LOGARITHM:
            return f"(μ + 1)n + k ≤ {LARGEST_LOGARITHM}, a limit of this program"
        limit = size_refusal(parameters)
        return limit and f"{limit}, a limit of this program"

    def field_refusal(self, parameters: Parameters, q: int) -> str | None:
        degree = least_degree(parameters)
        return None if prime_power(q)[1] >= degree else f"q = p^N with N ≥ {degree_text(degree)}"

    def least_field(self, parameters: Parameters) -> int | None:
        degree = least_degree(parameters)
        return 2**degree if degree < LARGEST_FIELD.bit_length() else None

    def build(self, parameters: Parameters, q: int) -> Code:
        field, logarithms = Arithmetic(q), symbolic_code(parameters).logarithms
        squares = [field.primitive]
        for _ in range((parameters.memory + 1) * parameters.n + parameters.k):
            squares.append(field.times(squares[-1], squares[-1]))
        return Code(q, [[[squares[e] for e in entry] for entry in row] for row in logarithms])
