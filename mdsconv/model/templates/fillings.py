"""The arithmetic of fillings, for the search. The plain checker has its own."""

from collections.abc import Sequence

from mdsconv.base.code import Code
from mdsconv.model.searched_fields import search_field
from mdsconv.model.templates.template import Template, Value
from mdsconv_encoder.field import Field


def element(field: Field, constant: int) -> int:
    return field.negative[1] if constant < 0 else constant


def domain(template: Template, field: Field) -> list[int]:
    """The values that each unknown may take, rising."""
    allowed = range(field.q) if template.entries is None else template.entries
    return sorted({element(field, each) for each in allowed})


def evaluate(field: Field, value: Value, filling: Sequence[int]) -> int:
    total = 0
    for factor, numbers in value:
        product = element(field, factor)
        for number in numbers:
            product = field.product[product][filling[number]]
        total = field.sum[total][product]
    return total


def filled(template: Template, field: Field, filling: Sequence[int]) -> Code:
    rows = [
        [[evaluate(field, value, filling) for value in entry] for entry in row]
        for row in template.rows
    ]
    return Code(field.q, rows)


def values_in(template: Template, matrix: Code) -> tuple[int, ...]:
    """The only values of the unknowns that could give this matrix."""
    field, filling = search_field(matrix.q), [0] * len(template.names)
    for number, (row, column, power) in template.pivots:
        value = template.rows[row][column][power]
        factor = next(element(field, factor) for factor, numbers in value if number in numbers)
        rest = field.negative[evaluate(field, value, filling)]
        share = field.sum[matrix.coefficient(row, column, power)][rest]
        filling[number] = field.product[share][field.inverse[factor]]
    return tuple(filling)


def fits(template: Template, matrix: Code) -> bool:
    """Whether it is a filling, leaving out the minors."""
    if (matrix.k, matrix.n) != (len(template.rows), len(template.rows[0])):
        return False
    field, filling = search_field(matrix.q), values_in(template, matrix)
    return (
        filled(template, field, filling) == matrix
        and set(filling) <= set(domain(template, field))
        and not any(evaluate(field, value, filling) for value in template.zeros)
        and all(evaluate(field, value, filling) for value in template.nonzeros)
    )
