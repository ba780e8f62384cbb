"""Questions for a free distance, against plain enumeration."""

import json
from functools import cache
from itertools import combinations, product
from math import inf
from pathlib import Path
from random import Random

import numpy as np
import pytest
import support

from mdsconv import solve
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.recounting import recount
from mdsconv.certificates.replay.cubes import SubtreeRange
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.problem import Encoding
from mdsconv.search.bounding import find_bound
from mdsconv.search.enumeration.columns.column_engine import ColumnEngine
from mdsconv_solvers.backend import Status, Timings, backend_class

pytestmark = pytest.mark.usefixtures("loaded_engines")
ENGINES = ("sat", "z3", "enumerate")
VERDICTS = json.loads((Path(__file__).parents[3] / "instances" / "verdicts.json").read_text())


@pytest.fixture(scope="module", autouse=True)
def loaded_columns():
    """Forked workers inherit what this loads."""
    case = Case(code_question(2, Parameters(2, 1, 4), (), distance=9), (4,), True)
    engine = ColumnEngine(case)
    walk = engine.walk((), None, 100, lambda leaf: False)
    recount(case, "columns", SubtreeRange((), walk.reached, walk.counts))
    engine.descend(0, 1, lambda leaf: False)


@cache
def reachable(q, n, degrees, distance, noncatastrophic, column=-1):
    """Over every row-reduced matrix with these row degrees, with a delay or without."""
    matrices = support.all_matrices(q, n, degrees, distance)
    ends = support.with_weight(q, support.reversed_rows(matrices, degrees), 1, 1, blocks=1)
    matrices = support.reversed_rows(ends, degrees)
    for j in range(column + 1):
        matrices = support.with_weight(q, matrices, j + 1, (n - len(degrees)) * (j + 1) + 1, j + 1)
    # A few at a time, as the first that passes ends the search.
    for some in np.array_split(np.random.default_rng(0).permutation(matrices), 50):
        for length in (1, 2):
            some = support.with_weight(q, some, length, distance)
        for matrix in some:
            if support.free_distance(q, matrix) >= distance and not (
                noncatastrophic and support.is_catastrophic(q, matrix)
            ):
                return True
    return False


def largest(q, n, k, delta, *goals):
    """It starts above the Singleton bound, so as not to trust that."""
    return next(
        distance
        for distance in range(n * (delta // k + 1) + 1, 0, -1)
        if any(reachable(q, n, case, distance, *goals) for case in support.profiles(k, delta))
    )


CELLS = [
    *((2, 2, 1, 0), (2, 2, 1, 4), (2, 3, 1, 1), (2, 3, 2, 2), (2, 4, 3, 1)),
    *((3, 2, 1, 3), (4, 3, 2, 1), (8, 2, 1, 1), (9, 2, 1, 2)),
]


@pytest.mark.parametrize("cell", CELLS, ids=str)
@pytest.mark.parametrize("backend", ENGINES)
@pytest.mark.slow_after(8)
def test_verdicts(cell, backend):
    bound = Parameters(*cell[1:]).singleton_bound
    for noncatastrophic, shortcuts in product((False, True), repeat=2):
        # The solvers get the same formulas, so they share the work.
        if backend == ("z3" if noncatastrophic != shortcuts else "sat"):
            continue
        most = largest(*cell, noncatastrophic)
        # S has the form of MDS codes, so the distance below it is asked for too.
        for distance in (most, most + 1 if most < bound else most - 1):
            switches = dict.fromkeys(("normal_form", "bounds", "systematic", "guesses"), shortcuts)
            asked = {"distance": distance, "noncatastrophic": noncatastrophic}
            result = solve(*cell, **asked, backend=backend, **switches)
            assert result.verdict == ("exists" if distance <= most else "none"), (asked, shortcuts)


@pytest.mark.parametrize("cell", [(2, 3, 2, 3), (3, 2, 1, 3), (2, 4, 2, 2)], ids=str)
def test_no_bound_refutes_a_case_that_has_a_code(cell):
    q, n, k, delta = cell
    refuted = 0
    for distance in range(2, n * (delta // k + 1) + 1):
        question = code_question(q, Parameters(n, k, delta), (), distance=distance)
        for degrees in support.profiles(k, delta):
            if degrees not in question.cases() or find_bound(question, degrees):
                refuted += 1
                assert not reachable(q, n, degrees, distance, False)
    assert refuted


@pytest.mark.parametrize(("cell", "column"), [((2, 2, 1, 3), 1), ((3, 2, 1, 3), 2)], ids=str)
@pytest.mark.parametrize("goal", ["column", "reverse_column"])
def test_a_distance_combines_with_a_column_goal(cell, column, goal):
    most = largest(*cell, False, column)
    for backend, distance in product(("sat", "enumerate"), (most, most + 1)):
        result = solve(*cell, distance=distance, **{goal: column}, backend=backend, bounds=False)
        assert result.verdict == ("exists" if distance == most else "none"), backend


def test_a_distance_combines_with_complete_mdp():
    """A (2,1,δ) code is complete 0-MDP if it is noncatastrophic and has no zero coefficient."""
    matrices = (m for m in support.all_matrices(3, 2, (3,), 8) if not support.is_catastrophic(3, m))
    most = max(support.free_distance(3, matrix) for matrix in matrices)
    assert solve(3, 2, 1, 3, complete=0, distance=most).free_distance == most
    assert solve(3, 2, 1, 3, complete=0, distance=most + 1, bounds=False).verdict == "none"


@pytest.mark.parametrize(
    "row", VERDICTS["least_fields"][:6], ids=lambda row: str(row["parameters"])
)
def test_the_singleton_bound_as_a_distance_gives_the_table_of_mds_codes(row):
    bound = Parameters(*row["parameters"]).singleton_bound
    for kind, q in product(("any", "noncatastrophic"), (2, 3, 4)):
        if q <= row[kind]:
            result = solve(q, *row["parameters"], distance=bound, noncatastrophic=kind != "any")
            assert result.verdict == ("exists" if q == row[kind] else "none")


def moves(q, matrix, degrees):
    """The images under single symmetries that keep the fixed entries. Axes: row, power, column."""
    multiply, (k, span, n) = support.tables(q)[1], matrix.shape
    for scalar in range(2, q):
        times, by_inverse = multiply[scalar], np.argsort(multiply[scalar])
        for column in range(n):
            image = matrix.copy()
            image[:, :, column] = by_inverse[image[:, :, column]]
            image[column : column + 1] = times[image[column : column + 1]]
            yield image
        image = matrix.copy()
        for power in range(1, span):
            image[:, power:] = times[image[:, power:]]
        yield image
    for first, second in combinations(range(n), 2):
        order = [{first: second, second: first}.get(index, index) for index in range(n)]
        if first >= k or (second < k and degrees[first] == degrees[second]):
            yield matrix[order[:k]][:, :, order]
    prime, image = next(p for p in range(2, q + 1) if q % p == 0), matrix
    for _ in range(q.bit_length()):
        power = image
        for _ in range(prime - 1):
            power = multiply[power, image]
        yield (image := power)


def cleared(q, matrix, degrees):
    """Row operations and a choice of pivot columns, or None if G_0 is singular."""
    (add, multiply), matrix = support.tables(q), matrix.copy()
    negative, rows = np.argmin(add, axis=1), list(reversed(range(len(degrees))))

    def clear(row, other, power):
        multiple = multiply[negative[matrix[row, power, other]]][matrix[other]]
        matrix[row] = add[matrix[row], np.roll(multiple, power, axis=0)]

    for row in rows:
        for power, other in product(range(degrees[row] + 1), rows[: rows.index(row)]):
            if power <= degrees[row] - degrees[other]:
                clear(row, other, power)
        if not matrix[row, 0].any():
            return None
        pivot = np.flatnonzero(matrix[row, 0])[0]
        matrix[:, :, [row, pivot]] = matrix[:, :, [pivot, row]]
        matrix[row] = np.argsort(multiply[matrix[row, 0, row]])[matrix[row]]
        for other in rows[: rows.index(row)]:
            if degrees[other] == degrees[row]:
                clear(other, row, 0)
    return matrix


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9])
@pytest.mark.parametrize(("n", "degrees"), [(3, (2,)), (4, (1, 1)), (4, (2, 0)), (5, (2, 1, 1))])
def test_every_matrix_has_an_image_in_the_normal_form(q, n, degrees):
    question = code_question(q, Parameters(n, len(degrees), sum(degrees)), (), distance=1)
    problem, random = Case(question, degrees, True).problem(), Random(q)
    form = problem.form

    def key(matrix):
        return tuple(int(matrix[row, power, column]) for row, column, power in form.free)

    def is_in_form(matrix):
        assert all(matrix[r, i, c] == value for (r, c, i), value in form.fixed.items())
        formula = Encoding(problem, key(matrix)).formula
        return backend_class("sat")(formula, 0, Timings()).solve(inf) is Status.SATISFIABLE

    outside = 0
    for _ in range(8):
        matrix = np.zeros((len(degrees), degrees[0] + 1, n), np.uint8)
        for row, column, power in form.order:
            matrix[row, power, column] = random.randrange(q) * (random.random() < 0.75)
        if (matrix := cleared(q, matrix, degrees)) is not None:
            outside += not is_in_form(matrix)
            while key(image := min(moves(q, matrix, degrees), key=key)) < key(matrix):
                matrix = image
            assert is_in_form(matrix)
    assert outside
