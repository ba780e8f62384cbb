"""The answers to questions about constant matrices, as rows of elements."""

from mdsconv.base.code import Code
from mdsconv.model.constraints.superregular import size_of
from mdsconv.model.question import Question
from mdsconv.model.searched_fields import search_field
from mdsconv.model.templates.fillings import filled


def constant_matrix(question: Question, answer: Code) -> list[list[int]]:
    """The lower triangular block Toeplitz matrix of its blocks. A template has only one block."""
    blocks = range(size_of(question.space))
    return [
        [answer.coefficient(row, column, i - j) for j in blocks for column in range(answer.n)]
        for i in blocks
        for row in range(answer.k)
    ]


def zero_minor(question: Question) -> dict[str, list[int]] | None:
    """For a template with no unknowns: the rows and columns of a smallest one, counted from 1."""
    if not question.template or question.template.names:
        return None
    matrix = filled(question.template, search_field(question.q), ())
    for rows, columns in question.families(question.cases()[0])[0].vanishing(matrix, limit=1):
        return {"rows": [each + 1 for each in rows], "columns": [each + 1 for each in columns]}
    return None
