"""Cases for the tests of the trees of minors, and their leaves."""

from itertools import combinations
from math import inf

from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.model.relaxations import parity_relaxation
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine


def toeplitz(q, size, rows=1, columns=1, reverse=False, normal_form=True):
    question = toeplitz_question(q, size, rows, columns, reverse)
    return Case(question, question.cases()[0], normal_form)


def coded(q, cell, degrees=None, normal_form=True, **goals):
    question = code_question(q, Parameters(*cell), **goals)
    return Case(question, degrees or question.cases()[0], normal_form)


def criteria(q, cell, normal_form=True):
    return coded(q, cell, normal_form=normal_form, criteria="relaxed")


def parity(q, cell, index, **goals):
    whole = code_question(q, Parameters(*cell), (), complete=index, **goals)
    question = parity_relaxation(whole)
    return Case(question, question.cases()[0], True)


def name(case):
    return f"{case.question.subject()} {case.degrees} GF({case.question.q})"


def coefficients(case, code):
    """By row, column and power, with the trailing zeros."""
    return tuple(
        tuple(
            tuple(code.coefficient(row, column, power) for power in range(degree + 1))
            for column in range(code.n)
        )
        for row, degree in enumerate(case.degrees)
    )


def leaves(case):
    found = []
    MinorEngine(case).walk((), None, inf, lambda code: found.append(coefficients(case, code)))
    return found


def any_leaf(case):
    return MinorEngine(case).walk((), None, inf, lambda code: True).code


def is_regular(q, matrix):
    add, multiply, negative, inverse = field_tables(q)
    while matrix:
        pivot = next((row for row in matrix if row[0]), None)
        if pivot is None:
            return False
        matrix.remove(pivot)
        scales = [multiply[multiply[negative[row[0]]][inverse[pivot[0]]]] for row in matrix]
        matrix = [
            [add[a][scale[b]] for a, b in zip(row[1:], pivot[1:], strict=True)]
            for row, scale in zip(matrix, scales, strict=True)
        ]
    return True


def required_minors(case):
    """Every one, and not only those that imply the rest."""
    return [
        [[family.cells[r][c] for c in columns] for r in rows]
        for family in case.question.families(case.degrees)
        for order in range(1, min(family.shape) + 1)
        for rows in combinations(range(family.shape[0]), order)
        for columns in combinations(range(family.shape[1]), order)
        if family.is_required(rows, columns)
    ]
