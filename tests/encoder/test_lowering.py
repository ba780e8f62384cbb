"""Each lowering's whole solution set against direct evaluation."""

import re
from itertools import combinations, permutations, product
from random import Random

import pytest
import z3
from pysat.formula import CNF
from pysat.solvers import Glucose4
from support import all_solutions, tables

from mdsconv.model.searched_fields import search_field
from mdsconv_encoder.cardinality import at_most
from mdsconv_encoder.dimacs import dimacs
from mdsconv_encoder.expressions import constant
from mdsconv_encoder.formula import Formula
from mdsconv_encoder.minors import Minors, submatrix
from mdsconv_encoder.smtlib import smtlib

pytestmark = pytest.mark.parametrize("q", [2, 3, 4, 5, 8, 9])
both = pytest.mark.parametrize("backend", ["sat", "z3"])


def unknowns(q, random):
    formula = Formula(search_field(q))
    domains = [sorted(random.sample(range(q), min(q, 4))) for _ in "xyz"]
    variables = [formula.unknown(name, values) for name, values in zip("xyz", domains, strict=True)]
    return formula, variables, list(product(*domains))


def solutions(formula, backend):
    return sorted(
        tuple(values[name] for name in "xyz") for values in all_solutions(formula, backend)
    )


@both
@pytest.mark.parametrize("seed", range(6))
def test_random_constraints(q, backend, seed):
    random, (add, multiply) = Random(seed), tables(q)
    formula, variables, points = unknowns(q, random)
    pool = [(v, [point[i] for point in points]) for i, v in enumerate(variables)]
    pool += [(constant(value), [value] * len(points)) for value in random.sample(range(q), 2)]
    allowed = [True] * len(points)
    for step in range(12):
        (a, left), (b, right) = random.choice(pool), random.choice(pool)
        factor = random.randrange(q)
        if random.random() < 0.4:
            pool.append((formula.multiply(a, b), multiply[left, right]))
        else:
            pool.append(
                (formula.combination([(1, a), (factor, b)]), add[left, multiply[factor, right]])
            )
        if step == 5:
            formula.require_any([formula.differs(pool[-1][0], factor)])
            allowed = [value != factor for value in pool[-1][1]]
    symbols, weight = random.choices(pool, k=6), random.randrange(2, 5)
    formula.require_weight([symbol for symbol, _ in symbols], weight)
    formula.require_any([formula.equals(pool[-1][0], 1), formula.differs(pool[-2][0], 0)])
    expected = [
        point
        for i, point in enumerate(points)
        if allowed[i]
        and sum(values[i] != 0 for _, values in symbols) >= weight
        and (pool[-1][1][i] == 1 or pool[-2][1][i] != 0)
    ]
    assert solutions(formula, backend) == expected


@both
def test_lexicographic_order(q, backend):
    formula, (x, y, z), points = unknowns(q, Random(q))
    table = formula.field.frobenius
    formula.require_not_after("order", [(x, y), (constant(1), z), (z, x)], table)
    expected = [(a, b, c) for a, b, c in points if (a, 1, c) <= (table[b], table[c], table[a])]
    assert solutions(formula, backend) == expected


def leibniz(q, square):
    add, multiply = tables(q)
    minus_one, total = list(add[1]).index(0), 0
    for order in permutations(range(len(square))):
        term = minus_one if sum(a > b for a, b in combinations(order, 2)) % 2 else 1
        for row, column in enumerate(order):
            term = multiply[term, square[row][column]]
        total = add[total, term]
    return total


@both
@pytest.mark.parametrize("seed", range(5))
def test_minors_with_and_without_row_reduction(q, backend, seed):
    random = Random(seed)
    formula, variables, points = unknowns(q, random)
    symbols = [*variables, constant(0), constant(1), constant(q - 1)]
    picks = [random.choices(range(6), k=5) for _ in range(4)]
    minors, matrix = Minors(formula), tuple(tuple(symbols[i] for i in row) for row in picks)
    column_sets = [(0, 1, 2, 3), (0, 2, 3, 4)]
    for source, columns in zip((matrix, minors.reduced(matrix)), column_sets, strict=True):
        minors.require_nonsingular(submatrix(source, range(4), columns))
    expected = [
        point
        for point in points
        if all(
            leibniz(q, [[(*point, 0, 1, q - 1)[row[c]] for c in columns] for row in picks])
            for columns in column_sets
        )
    ]
    assert solutions(formula, backend) == expected


def test_counter_admits_exactly_the_light_assignments(q):
    length = min(q, 7)
    for bound in range(1, length):
        numbers = iter(range(length + 1, 1000))
        with Glucose4(at_most(range(1, length + 1), bound, numbers.__next__)) as solver:
            for signs in product((-1, 1), repeat=length):
                assumed = [sign * literal for literal, sign in enumerate(signs, 1)]
                assert solver.solve(assumed) == (signs.count(1) <= bound)


def test_emitted_files_are_read_by_other_solvers(q):
    formula = Formula(search_field(q))
    x, y = formula.unknown("x"), formula.unknown("y")
    formula.require_any([formula.equals(formula.multiply(x, y), q - 1)])
    text = dimacs(formula, ["a comment\nof two lines"])
    with Glucose4(CNF(from_string=text)) as solver:
        assert solver.solve()
        names = re.findall(r"^c var (\d+) (\w+)=(\d+)$", text, re.MULTILINE)
        values = {name: int(value) for v, name, value in names if int(v) in solver.get_model()}
    assert tables(q)[1][values["x"], values["y"]] == q - 1
    formula.require_weight([x, y], 1)
    for expected in (z3.sat, z3.unsat):
        solver = z3.Solver()
        solver.from_string(smtlib(formula, ["a comment\n(assert false)"]))
        assert solver.check() == expected
        formula.require_any([formula.equals(x, 0)])
