"""One case of a question: a matrix shape, a normal form and constraints. And its formula."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.model.lazy_constraints import Generator, LazyConstraint
from mdsconv.model.normal_form import Cube, NormalForm, Position
from mdsconv_encoder.expressions import ZERO
from mdsconv_encoder.field import Field
from mdsconv_encoder.formula import Formula

Require = Callable[[Generator, Any], None]


@dataclass(frozen=True)
class Problem:
    field: Field
    n: int
    degrees: tuple[int, ...]
    form: NormalForm
    domains: Sequence[tuple[Position, Sequence[int]]]
    kinds: Mapping[str, Require]
    """How to encode each kind of constraint that follows from the question."""

    def code(self, values: Mapping[Position, int]) -> Code:
        entries = self.form.coefficients(values)
        rows = [
            [
                [entries[row, column, power] for power in range(degree + 1)]
                for column in range(self.n)
            ]
            for row, degree in enumerate(self.degrees)
        ]
        return Code(self.field.q, rows)


class Encoding:
    """The formula for a problem within a cube, with the constraints added so far."""

    def __init__(self, problem: Problem, cube: Cube = ()) -> None:
        self._problem, self._cube = problem, cube
        self.formula = formula = Formula(problem.field)
        entries = problem.form.declare(formula, cube)
        for position, values in problem.domains:
            entry = entries.get(position, ZERO)
            formula.require_any(formula.equals(entry, value) for value in values)
        self.generator = Generator(formula, entries, problem.n, problem.degrees)
        self.constraints: dict[LazyConstraint, None] = {}

    def add(self, constraints: Iterable[LazyConstraint]) -> None:
        for kind, data in constraints:
            if kind not in self._problem.kinds:
                raise CheckError(
                    f"constraints of the kind {kind!r:.40} do not follow from the claim"
                )
            if (kind, data) not in self.constraints:
                self._problem.kinds[kind](self.generator, data)
                self.constraints[kind, data] = None

    def exclude(self, cubes: Iterable[Cube]) -> None:
        entries = [self.generator.entries[position] for position in self._problem.form.free]
        for cube in cubes:
            self.formula.require_any(map(self.formula.differs, entries, cube))


def stated_formula(
    problem: Problem,
    cube: Cube,
    constraints: Iterable[LazyConstraint],
    excluded: Iterable[Cube] = (),
) -> Formula:
    """The formula that a proof refutes. The order of the constraints does not change it."""
    encoding = Encoding(problem, cube)
    encoding.add(sorted(constraints, key=repr))
    encoding.exclude(excluded)
    return encoding.formula
