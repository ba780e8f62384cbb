"""Whether a matrix is a filling of a template, from the definition."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations

from mdsconv.base.code import Code
from mdsconv.certificates.plain.effort import Effort, require
from mdsconv.certificates.plain.plain_field import Tables, field_tables
from mdsconv.model.templates.template import Matrix, Template, Value


def plain_value(field: Tables, value: Value, filling: Sequence[int]) -> int:
    total = 0
    for factor, numbers in value:
        term = abs(factor)
        for number in numbers:
            term = field.multiply[term][filling[number]]
        total = field.add[total][field.negative[term] if factor < 0 else term]
    return total


def plain_filling(template: Template, q: int, filling: Sequence[int]) -> Code:
    field = field_tables(q)
    return Code(
        q, [[[plain_value(field, v, filling) for v in e] for e in row] for row in template.rows]
    )


def _is_singular(field: Tables, rows: list[list[int]]) -> bool:
    while rows:
        if (pivot := next((row for row in rows if row[0]), None)) is None:
            return True
        rows.remove(pivot)
        scale = field.multiply[field.negative[field.inverse[pivot[0]]]]
        for row in rows:
            times = field.multiply[scale[row[0]]]
            row[:] = [field.add[a][times[b]] for a, b in zip(row[1:], pivot[1:], strict=True)]
    return False


def _require_minors(field: Tables, matrix: Matrix, all_sizes: bool, filling: list[int]) -> None:
    @cache
    def has_term(rows: tuple[int, ...], columns: tuple[int, ...]) -> bool:
        """Whether the expansion of the minor has a term with no written zero."""
        effort.spend(20 * len(columns))
        return not rows or any(
            matrix[rows[0]][column] and has_term(rows[1:], columns[:place] + columns[place + 1 :])
            for place, column in enumerate(columns)
        )

    effort, full = Effort("the number of its minors"), min(len(matrix), len(matrix[0]))
    values = [[plain_value(field, value, filling) for value in row] for row in matrix]
    for size in range(1 if all_sizes else full, full + 1):
        for rows in combinations(range(len(matrix)), size):
            for columns in combinations(range(len(matrix[0])), size):
                effort.spend(20 * size**3)
                square = [[values[row][column] for column in columns] for row in rows]
                is_zero = _is_singular(field, square) and has_term(rows, columns)
                require(not is_zero, f"the minor on the rows {rows} and columns {columns} is zero")


def check_filling(template: Template, code: Code) -> str:
    """The pivots only suggest the values of the unknowns. Every coefficient is compared."""
    field, filling = field_tables(code.q), [0] * len(template.names)
    shape = len(template.rows), len(template.rows[0])
    require((code.k, code.n) == shape, "it has not the shape of the template")
    for number, (row, column, power) in template.pivots:
        value, wanted = template.rows[row][column][power], code.coefficient(row, column, power)
        while filling[number] + 1 < code.q and plain_value(field, value, filling) != wanted:
            filling[number] += 1
    require(plain_filling(template, code.q, filling) == code, "it is no filling of the template")
    if template.entries is not None:
        allowed = {plain_value(field, ((constant, ()),), ()) for constant in template.entries}
        require(set(filling) <= allowed, "an unknown has a value that is not among the entries")
    zeros = [plain_value(field, value, filling) for value in template.zeros]
    nonzeros = [plain_value(field, value, filling) for value in template.nonzeros]
    require(all(nonzeros) and not any(zeros), "its unknowns break a condition")
    for matrix, all_sizes in template.minor_matrices:
        _require_minors(field, matrix, all_sizes, filling)
    return "the template"
