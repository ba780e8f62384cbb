"""The conditions, minors and coefficients of a template, as sums of products in order of need."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from typing import NamedTuple

from mdsconv.model.searched_fields import search_field
from mdsconv.model.templates.fillings import element
from mdsconv.model.templates.template import Matrix, Value
from mdsconv.model.trees.filling_tree import FillingTree
from mdsconv.search.enumeration.fillings.layout import NONZERO, ZERO, Circuit


class _Gate(NamedTuple):
    factors: tuple[int, ...]
    """Two gates for each product."""
    level: int
    degree: int
    """At most, in the unknown of its level."""


class _Gates:
    """The first are the q constants, then an unknown for each level. No gate is made twice."""

    def __init__(self, tree: FillingTree) -> None:
        self.field = field = search_field(tree.case.question.q)
        self._unknowns = {number: field.q + level for level, number in enumerate(tree.order, 1)}
        self.all = [_Gate((), 0, 0)] * (field.q + 1)
        self.all += [_Gate((), level, 1) for level in range(1, len(tree.order) + 1)]
        self.inputs = len(self.all)
        self._numbers: dict[tuple[int, ...], int] = {}

    def sum_of_products(self, factors: tuple[int, ...]) -> int:
        if (number := self._numbers.setdefault(factors, len(self.all))) == len(self.all):
            parts = [self.all[each] for each in factors]
            level = max((each.level for each in parts), default=0)
            degrees = [each.degree if each.level == level else 0 for each in parts]
            degree = max(map(int.__add__, degrees[::2], degrees[1::2]), default=0)
            self.all.append(_Gate(factors, level, degree))
        return number

    def _product(self, gates: Sequence[int]) -> int:
        if len(gates) < 2:
            return gates[0] if gates else 1
        half = len(gates) // 2
        return self.sum_of_products((self._product(gates[:half]), self._product(gates[half:])))

    def polynomial(self, value: Value) -> int:
        factors: list[int] = []
        for constant, numbers in value:
            product = self._product([self._unknowns[each] for each in numbers])
            factors += element(self.field, constant), product
        return self.sum_of_products(tuple(factors))

    def minors(self, matrix: Matrix) -> Callable[[Sequence[int], Sequence[int]], int]:
        """By Laplace's expansion along the last row, of the matrix or its wider transpose."""
        if len(matrix) > len(matrix[0]):
            transposed = self.minors(tuple(zip(*matrix, strict=True)))
            return lambda rows, columns: transposed(columns, rows)
        plus = [[self.polynomial(value) for value in row] for row in matrix]
        minus = [[self.sum_of_products((self.field.negative[1], g)) for g in row] for row in plus]

        @cache
        def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> int:
            if len(rows) == 1:
                return plus[rows[0]][columns[0]]
            factors: list[int] = []
            for place, column in enumerate(columns):
                if matrix[rows[-1]][column]:
                    rest = minor(rows[:-1], columns[:place] + columns[place + 1 :])
                    if self.all[rest].factors:
                        signed = plus if (len(rows) + place) % 2 else minus
                        factors += signed[rows[-1]][column], rest
            return self.sum_of_products(tuple(factors))

        return lambda rows, columns: minor(tuple(rows), tuple(columns))


def _demands(tree: FillingTree, gates: _Gates) -> dict[int, int]:
    """What is asked of each gate, the conditions and the small minors first."""
    demands: dict[int, int] = {}

    def ask(numbers: Iterable[int], demand: int) -> None:
        for number in numbers:
            demands[number] = demands.get(number, 0) | demand

    ask(map(gates.polynomial, tree.template.zeros), ZERO)
    ask(map(gates.polynomial, tree.template.nonzeros), NONZERO)
    for matrix, family in sorted(tree.matrices(), key=lambda each: min(each[1].shape)):
        minor = gates.minors(matrix)
        ask((minor(*each) for each in family.minors()), NONZERO)
    return demands


def circuit_of(tree: FillingTree) -> Circuit:
    """A gate is worked out at the first level that needs it, so a node that dies costs little."""
    gates = _Gates(tree)
    demands = _demands(tree, gates)
    ends = tree.coefficients(reverse=False) + tree.coefficients(reverse=True)
    coefficients = [gates.polynomial(value) for value in ends]
    due: list[list[int]] = [[] for _ in range(len(tree.order) + 1)]
    for number in (*demands, *coefficients):
        due[gates.all[number].level].append(number)
    registers = {number: number for number in range(gates.inputs)}
    circuit = Circuit(*(array("i") for _ in Circuit._fields))
    for each in (circuit.ends, circuit.demands, circuit.is_affine):
        each.extend([0] * gates.inputs)

    def register(number: int, level: int) -> int:
        if number not in registers:
            gate = gates.all[number]
            circuit.factors.extend([register(each, level) for each in gate.factors])
            circuit.ends.append(len(circuit.factors))
            circuit.demands.append(demands.get(number, 0))
            circuit.is_affine.append(gate.level < level or gate.degree < 2)
            registers[number] = len(registers)
        return registers[number]

    for level, numbers in enumerate(due):
        circuit.firsts.append(len(registers))
        for number in numbers:
            register(number, level)
    circuit.firsts.append(len(registers))
    circuit.coefficients.extend(registers[number] for number in coefficients)
    circuit.determined.extend(gates.all[number].level for number in coefficients)
    return circuit
