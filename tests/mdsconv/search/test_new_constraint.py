"""A constraint that the product does not know, added as CONTRIBUTING.md says."""

from dataclasses import dataclass
from itertools import product

import pytest
import support

from mdsconv import CheckError, InputError, verify
from mdsconv.api.run import Run
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.answers import CHECKS
from mdsconv.certificates.plain.effort import require
from mdsconv.model.asking import CONSTRAINTS, code_question
from mdsconv.model.constraint import Constraint, Words
from mdsconv.model.symmetry import Symmetry
from mdsconv.search.settings import Settings

pytestmark = pytest.mark.usefixtures("loaded_engines")
ENGINES = ("sat", "z3", "enumerate")


@dataclass(frozen=True)
class Coefficient(Constraint):
    row: int
    column: int
    power: int
    value: int
    key = "coefficient"

    def words(self):
        return Words(having=f"the coefficient {self.value} at {self.row, self.column, self.power}")

    def domains(self, space):
        return {(self.row, self.column, self.power): [self.value]}


def check_coefficient(constraint, matrix):
    found = matrix.code.coefficient(constraint.row, constraint.column, constraint.power)
    require(found == constraint.value, f"the coefficient is {found}")
    return "the coefficient"


@pytest.fixture
def known():
    CONSTRAINTS.append(Coefficient)
    CHECKS[Coefficient] = check_coefficient
    yield
    CONSTRAINTS.remove(Coefficient)
    CHECKS.pop(Coefficient, None)


def decide(cell, coefficient, goals, folder=None, **settings):
    question = code_question(cell[0], Parameters(*cell[1:]), coefficient=coefficient, **goals)
    with Run(Settings(**settings), folder, None) as run:
        return run.decide(question)[0]


def good_matrices(q, n, k, delta, distance=None, properties=None):
    """For these cells, messages of three blocks decide the distance."""
    parameters = Parameters(n, k, delta)
    degrees = parameters.row_degrees
    matrices = support.all_matrices(q, n, degrees)
    for end in range(2):
        matrices = support.reversed_rows(support.with_weight(q, matrices, 1, 1, 1), degrees)
        for j in range(parameters.last_optimal_column + 1 if properties and not end else 0):
            forward = support.reversed_rows(matrices, degrees)
            forward = support.with_weight(q, forward, j + 1, parameters.column_bound(j), j + 1)
            matrices = support.reversed_rows(forward, degrees)
    if properties:
        return matrices
    return support.with_weight(q, matrices, 3, distance or parameters.singleton_bound)


ASKED = [
    *(((q, 2, 1, 1), {}) for q in (3, 4)),
    *(pytest.param((q, 2, 1, 1), {}, marks=pytest.mark.slow) for q in (8, 9)),
    ((3, 3, 2, 1), {}),
    ((3, 2, 1, 2), {"distance": 5}),
    ((4, 2, 1, 1), {"properties": "mdp"}),
]


@pytest.mark.parametrize(("cell", "goals"), ASKED, ids=str)
@pytest.mark.slow_after(1)
def test_its_verdicts_equal_brute_force(known, cell, goals, tmp_path):
    good = good_matrices(*cell, **goals)
    for place, value in product([(0, 0, 0), (0, 1, 1), (cell[2] - 1, 1, 0)], (0, 2)):
        row, column, power = place
        expected = "exists" if (good[:, row, power, column] == value).any() else "none"
        for backend in ENGINES:
            folder = None if backend == "z3" else tmp_path / backend
            result = decide(cell, (*place, value), goals, folder, backend=backend)
            assert result.verdict == expected, (place, value, backend)
            assert result.code is None or result.code.coefficient(*place) == value
    assert verify(tmp_path).status == "verified"


@pytest.mark.parametrize("backend", ENGINES)
def test_a_symmetry_that_it_lacks_would_lose_its_codes(known, monkeypatch, backend):
    asked = (5, 2, 1, 1), (0, 0, 0, 2), {}
    assert decide(*asked, backend=backend, guesses=False).verdict == "exists"
    monkeypatch.setattr(Coefficient, "symmetries", lambda *_: Symmetry.CODE)
    asked = (7, 2, 1, 1), (0, 0, 0, 2), {}
    assert decide(*asked, backend=backend, guesses=False).verdict == "none"


def test_one_with_no_plain_check_is_refused(known):
    del CHECKS[Coefficient]
    with pytest.raises(InputError, match="the plain checker has no function"):
        decide((3, 2, 1, 1), (0, 0, 0, 2), {})


def test_a_wrong_encoding_of_it_fails_the_plain_check(known, monkeypatch):
    monkeypatch.setattr(Coefficient, "domains", lambda *_: {(0, 0, 0): [1]})
    with pytest.raises(CheckError, match="the coefficient is 1"):
        decide((11, 2, 1, 1), (0, 0, 0, 2), {})


def test_its_certificate_fails_where_it_is_unknown(known, tmp_path):
    assert decide((3, 2, 1, 1), (0, 0, 0, 0), {}, tmp_path).verdict == "none"
    CONSTRAINTS.remove(Coefficient)
    (finding,) = verify(tmp_path).findings
    CONSTRAINTS.append(Coefficient)
    assert finding.status == "failed" and "'coefficient'" in finding.detail
