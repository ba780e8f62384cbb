"""With no normal form, a formula's solutions are exactly the matrices that brute force accepts."""

from itertools import product
from math import inf

import pytest
import support

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.confirmation import confirm
from mdsconv.criteria import evaluate_family
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.model.minor_families import ToeplitzMinors
from mdsconv.model.problem import Encoding
from mdsconv.search.cegar import decoded
from mdsconv.search.conditions.lazy import conditions_of


def compare(question, backend, cube, accepts):
    case = Case(question, question.cases()[0], False)
    problem = case.problem()
    encoding, order = Encoding(problem, cube), problem.form.order
    encoding.add(conditions_of(case).initial(inf))
    found = {
        decoded(problem, encoding, values)
        for values in support.all_solutions(encoding.formula, backend)
    }
    expected = set()
    for rest in product(range(question.q), repeat=len(order) - len(cube)):
        entries = dict(zip(order, cube + rest, strict=True))
        rows = [
            [[entries[row, c, power] for power in range(degree + 1)] for c in range(problem.n)]
            for row, degree in enumerate(problem.degrees)
        ]
        if accepts(code := Code(question.q, rows)):
            expected.add(code)
    assert found == expected
    assert 0 < len(found) < question.q ** (len(order) - len(cube))


@pytest.mark.parametrize("backend", ["sat", "z3"])
@pytest.mark.parametrize(
    ("q", "parameters", "family", "cube"),
    [
        (3, (2, 1, 2), "relaxed", ()),
        (4, (2, 1, 1), "theorem", ()),
        (4, (2, 1, 1), "lieb-pinto", ()),
        (8, (2, 1, 2), "theorem", (3, 5, 6)),
        (9, (2, 1, 2), "relaxed", (4, 7, 2)),
        (4, (3, 2, 1), "relaxed", (0, 1, 2, 1)),
        (5, (3, 2, 2), "relaxed", (1, 0, 1, 0, 1, 1, 1, 1)),
    ],
    ids=str,
)
@pytest.mark.slow_after(4)
def test_criteria(q, parameters, family, cube, backend):
    question = code_question(q, Parameters(*parameters), criteria=family)

    def accepts(code):
        generic = code.row_degrees == question.space.parameters.row_degrees
        return generic and evaluate_family(code, family).reason.endswith("minors are nonzero")

    compare(question, backend, cube, accepts)


@pytest.mark.parametrize("backend", ["sat", "z3"])
@pytest.mark.parametrize(
    ("question", "cube"),
    [
        (toeplitz_question(4, 3), ()),
        (toeplitz_question(8, 5, reverse=True), (3, 5)),
        (toeplitz_question(9, 5), (4, 7)),
        (toeplitz_question(5, 2, 1, 2, reverse=True), ()),
        (toeplitz_question(7, 2, 2, 2), (1, 2, 3, 4, 1)),
    ],
    ids=str,
)
def test_toeplitz(question, cube, backend):
    def accepts(matrix):
        try:
            return confirm(question, matrix)
        except CheckError:
            return None

    compare(question, backend, cube, accepts)


@pytest.mark.parametrize("all_sizes", [False, True])
@pytest.mark.parametrize(("n", "k", "last"), [(1, 1, 0), (2, 1, 3), (3, 2, 2), (4, 2, 1)])
def test_minors_are_counted_without_listing_them(n, k, last, all_sizes):
    family = ToeplitzMinors(n, (last,) * k, last, reverse=False, all_sizes=all_sizes)
    minors = list(family.minors())
    assert family.count == len(minors) == len(set(minors))
    assert all(family.is_required(*minor) for minor in minors)
