"""A template in a formula. It takes the place of a normal form, and breaks no symmetry."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from mdsconv.base.code import Code
from mdsconv.model.lazy_constraints import Generator
from mdsconv.model.minor_families import Cells, Minor, MinorFamily
from mdsconv.model.normal_form import UNKNOWN_ROW, Cube, Entries, NormalForm, Position
from mdsconv.model.searched_fields import search_field
from mdsconv.model.templates import fillings
from mdsconv.model.templates.template import Matrix, Template, Value
from mdsconv_encoder.expressions import ONE, Expression
from mdsconv_encoder.field import Field
from mdsconv_encoder.formula import Formula


def _expression(formula: Formula, value: Value, unknowns: Sequence[Expression]) -> Expression:
    def product(numbers: Sequence[int]) -> Expression:
        """By halves, so that a power takes few products."""
        if len(numbers) < 2:
            return unknowns[numbers[0]] if numbers else ONE
        half = len(numbers) // 2
        return formula.multiply(product(numbers[:half]), product(numbers[half:]))

    return formula.combination(
        (fillings.element(formula.field, factor), product(numbers)) for factor, numbers in value
    )


@dataclass(kw_only=True)
class TemplateForm(NormalForm):
    """Its free positions are the unknowns, so a cube gives values to the first of them."""

    template: Template
    arithmetic: Field

    @classmethod
    def of(cls, template: Template, field: Field) -> "TemplateForm":
        order = [(UNKNOWN_ROW, number, 0) for number in range(len(template.names))]
        return cls(order, template=template, arithmetic=field)

    def values(self, position: Position, q: int) -> Sequence[int]:
        return fillings.domain(self.template, self.arithmetic)

    def coefficients(self, values: Mapping[Position, int]) -> Mapping[Position, int]:
        filling = [values[position] for position in self.order]
        return {
            position: fillings.evaluate(self.arithmetic, value, filling)
            for position, value in self.template.coefficients()
        }

    def declare(self, formula: Formula, cube: Cube = ()) -> Entries:
        entries = super().declare(formula, cube)
        unknowns = list(entries.values())
        for holds, values in ((True, self.template.zeros), (False, self.template.nonzeros)):
            for value in values:
                formula.require_any(
                    [formula.equals(_expression(formula, value, unknowns), 0, holds)]
                )
        return entries | {
            position: _expression(formula, value, unknowns)
            for position, value in self.template.coefficients()
        }


class PatternMinors(MinorFamily):
    """A minor counts if some term of its expansion has no written zero."""

    def __init__(self, template: Template, matrix: Matrix, all_sizes: bool) -> None:
        self._template, self.matrix, self.all_sizes = template, matrix, all_sizes
        self.shape = (len(matrix), len(matrix[0]))

    @property
    def cells(self) -> Cells:
        """Only where they are None: the others are no coefficients of the generator."""
        return [[(UNKNOWN_ROW, 0, 0) if value else None for value in row] for row in self.matrix]

    def values(self, code: Code) -> list[list[int]]:
        field, filling = search_field(code.q), fillings.values_in(self._template, code)
        return [[fillings.evaluate(field, value, filling) for value in row] for row in self.matrix]

    def expressions(self, generator: Generator) -> tuple[tuple[Expression, ...], ...]:
        formula, unknowns = generator.formula, generator.unknowns
        return tuple(tuple(_expression(formula, v, unknowns) for v in row) for row in self.matrix)

    @cached_property
    def _listed(self) -> list[Minor]:
        (height, width), full = self.shape, min(self.shape)
        return [
            (rows, columns)
            for size in range(1 if self.all_sizes else full, full + 1)
            for rows in combinations(range(height), size)
            for columns in combinations(range(width), size)
            if self.is_required(rows, columns)
        ]

    @property
    def count(self) -> int:
        return len(self._listed)

    def minors(self) -> Iterator[Minor]:
        return iter(self._listed)

    def is_required(self, rows: Sequence[int], columns: Sequence[int]) -> bool:
        """Such a term is a perfect matching of rows and columns, found by augmenting paths."""
        matched: dict[int, int] = {}

        def augments(row: int, seen: set[int]) -> bool:
            allowed = [column for column in columns if self.matrix[row][column]]
            for column in sorted(allowed, key=matched.__contains__):
                if column not in seen:
                    seen.add(column)
                    if column not in matched or augments(matched[column], seen):
                        matched[column] = row
                        return True
            return False

        has_size = len(rows) == min(self.shape) or (self.all_sizes and len(rows) > 0)
        return has_size and all(augments(row, set()) for row in rows)
