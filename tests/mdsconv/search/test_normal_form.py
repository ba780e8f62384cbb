"""Every code has an equivalent one in normal form. Verdicts alone would hide a lost orbit."""

from itertools import permutations, product
from math import inf
from random import Random

import pytest

from mdsconv import distance, solve
from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.dominance import is_dominated
from mdsconv.model.problem import Encoding
from mdsconv.search.cegar import decoded
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv_encoder.expressions import ONE
from mdsconv_solvers.backend import Status, Timings
from mdsconv_solvers.sat_backend import Solver


def image_in_form(problem, conditions, coefficient):
    """Solve G'(z)·D = T(z)·G(az) for G' in the form, with T keeping the row degrees."""
    encoding, degrees = Encoding(problem), problem.degrees
    formula, entries = encoding.formula, encoding.generator.entries
    # Not every such T keeps the criteria, so the image is asked to meet them.
    encoding.add(
        constraint for constraint in conditions.initial(100_000) if constraint[0] == "minors"
    )
    units = range(1, formula.field.q)
    scales = [formula.unknown(f"d{column}", units) for column in range(problem.n)]
    step, steps = formula.unknown("a", units), [ONE]
    for _ in range(max(degrees)):
        steps.append(formula.multiply(steps[-1], step))
    for (row, column, power), entry in entries.items():
        combined = formula.combination(
            (coefficient(other, column, power - shift), formula.unknown(f"t{row}_{other}_{shift}"))
            for other, degree in enumerate(degrees)
            for shift in range(degrees[row] - degree + 1)
        )
        scaled = formula.multiply(entry, formula.multiply(scales[column], steps[power]))
        formula.require_any([formula.equals(formula.add(scaled, formula.negate(combined)), 0)])
    solver = Solver(formula, 0, Timings())
    found = solver.solve(inf) is Status.SATISFIABLE
    return decoded(problem, encoding, solver.values()) if found else None


def has_representative(case, code):
    problem, conditions = case.problem(), conditions_of(case)
    form, degrees = problem.form, problem.degrees
    ends = (False, True) if form.reversible else (False,)
    for order, table, flip in product(
        permutations(range(code.n)), problem.field.automorphisms(), ends
    ):

        def coefficient(row, column, power, order=order, table=table, flip=flip):
            return table[
                code.coefficient(row, order[column], degrees[row] - power if flip else power)
            ]

        if image := image_in_form(problem, conditions, coefficient):
            cube = tuple(image.coefficient(*position) for position in form.free)
            if not any(is_dominated(form, problem.field, cube[:i]) for i in range(len(cube) + 1)):
                assert conditions.violated(image) == []
                return True
    return False


@pytest.mark.parametrize(
    "cell",
    [
        *[(4, 3, 1, 3), (8, 2, 1, 3), (9, 3, 1, 2), (5, 3, 2, 2), (4, 3, 2, 3), (3, 4, 2, 1)],
        *[(4, 4, 3, 1), (3, 4, 3, 2), (5, 4, 3, 1), (8, 4, 2, 2), (4, 4, 3, 0)],
    ],
    ids=str,
)
def test_every_mds_code_has_a_representative(cell):
    question = code_question(cell[0], Parameters(*cell[1:]))
    case = Case(question, question.cases()[0], True)
    for seed in (1, 2):
        code = solve(*cell, method="exact", normal_form=False, guesses=False, seed=seed).code
        assert has_representative(case, code)


@pytest.mark.parametrize("family", ["relaxed", "theorem", "lieb-pinto"])
@pytest.mark.parametrize("cell", [(8, 3, 1, 1), (5, 3, 2, 1), (9, 3, 1, 2)], ids=str)
def test_every_solution_of_the_criteria_has_a_representative(cell, family):
    question = code_question(cell[0], Parameters(*cell[1:]), criteria=family)
    case = Case(question, question.cases()[0], True)
    code = solve(*cell, method="criteria", criteria=family, normal_form=False, seed=1).code
    assert has_representative(case, code)


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize(
    ("q", "n", "degrees"),
    [(4, 3, (2,)), (3, 3, (2, 0)), (4, 4, (1, 1)), (5, 4, (2, 1)), (4, 4, (2, 1, 0))],
    ids=str,
)
def test_every_code_with_an_mds_end_has_a_representative(q, n, degrees, mirrored):
    random, checked = Random(0), 0
    goal = {"reverse_column" if mirrored else "column": 0}
    case = Case(
        code_question(q, Parameters(n, len(degrees), sum(degrees)), (), **goal), degrees, True
    )
    while checked < 3:
        rows = [[random.choices(range(q), k=degree + 1) for _ in range(n)] for degree in degrees]
        code = Code(q, rows)
        constraints = distance.structure(code)
        reduced = constraints.delay_free and (constraints.rank, constraints.delta) == (
            len(degrees),
            sum(degrees),
        )
        if reduced and distance.optimal_column(distance.reverse(code) if mirrored else code, 0):
            assert has_representative(case, code)
            checked += 1
