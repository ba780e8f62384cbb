"""Verdicts against plain enumeration, with each shortcut on and off."""

from itertools import product
from math import comb

import pytest
import support

from mdsconv import minfield, solve
from mdsconv.base.parameters import Parameters
from mdsconv.search import cegar

pytestmark = pytest.mark.usefixtures("loaded_engines")
ENGINES = ("sat", "z3", "enumerate")
MOST_MATRICES = 400_000


def candidates(q, n, k, delta):
    """How many matrices with generic row degrees have rows that are heavy enough."""
    parameters, total = Parameters(n, k, delta), 1
    for degree in parameters.row_degrees:
        length = n * (degree + 1)
        if q**length > 20 * MOST_MATRICES:
            return MOST_MATRICES + 1
        heavy = range(parameters.singleton_bound, length + 1)
        total *= sum(comb(length, weight) * (q - 1) ** weight for weight in heavy)
    return total


CELLS = [
    (q, n, k, delta)
    for q, n, k, delta in product((2, 3, 4, 5, 7, 8, 9), range(2, 6), range(1, 5), range(6))
    if k < n
    and q ** (n * (delta + 1)) <= 20 * MOST_MATRICES
    and candidates(q, n, k, delta) <= MOST_MATRICES
]


def chosen(cell, whole, *switches):
    """All combinations, or one for each back end: the cells take turns with the others."""
    settings = list(product(*switches))
    if whole:
        return list(product(ENGINES, settings))
    return [(each, settings[(sum(cell) + i) % len(settings)]) for i, each in enumerate(ENGINES)]


def on(cells, quick):
    """Each cell has every combination, in a slow test. The quick ones also have a few."""
    cases = [(cell, False) for cell in quick]
    cases += [pytest.param(cell, True, marks=pytest.mark.slow) for cell in cells]
    return pytest.mark.parametrize(("cell", "whole"), cases, ids=str)


@on(CELLS, [(q, n, k, d) for q, n, k, d in CELLS if n < 4 and q ** (n * (d + k)) < 10_000])
def test_mds_verdicts(cell, whole):
    # Catastrophicity needs a degree, and can only matter where some code exists.
    for noncatastrophic in {False, cell[3] > 0 and support.exists(*cell)}:
        expected = "exists" if support.exists(*cell, noncatastrophic=noncatastrophic) else "none"
        for backend, (normal_form, bounds) in chosen(cell, whole, (True, False), (True, False)):
            result = solve(
                *cell,
                method="exact",
                noncatastrophic=noncatastrophic,
                backend=backend,
                normal_form=normal_form,
                bounds=bounds,
                systematic=bounds,
                guesses=False,
            )
            assert result.verdict == expected, (noncatastrophic, backend, normal_form, bounds)


GOAL_CELLS = [
    *((q, 2, 1, 1) for q in (2, 3, 4, 8, 9)),
    *((q, 2, 1, 2) for q in (2, 3, 4, 5)),
    *((q, 3, 1, 1) for q in (2, 3, 4)),
    *((q, 3, 2, 1) for q in (2, 3, 4)),
    (3, 2, 1, 3),
    (2, 3, 2, 2),
    (2, 4, 2, 1),
    (2, 4, 2, 2),
    (2, 4, 3, 1),
]


@on(GOAL_CELLS, [(4, 2, 1, 1), (9, 2, 1, 1), (3, 2, 1, 2), (2, 3, 2, 1)])
def test_column_goal_verdicts(cell, whole):
    last = Parameters(*cell[1:]).last_optimal_column
    near = min(1, last)
    goals = [
        ({"properties": "mdp"}, {"mds": False, "forward": last}),
        ({"properties": "reverse-mdp"}, {"mds": False, "forward": last, "backward": last}),
        ({"properties": "strongly-mds"}, {"strong": True}),
        ({"properties": ["mds", "mdp"]}, {"forward": last}),
        ({"column": near, "reverse_column": near}, {"forward": near, "backward": near}),
        ({"properties": [], "column": near}, {"mds": False, "forward": near}),
        ({"properties": [], "reverse_column": near}, {"mds": False, "backward": near}),
        (
            {"properties": [], "column": 0, "noncatastrophic": True},
            {"mds": False, "forward": 0, "noncatastrophic": True},
        ),
    ]
    for asked, plain in goals:
        expected = "exists" if support.exists(*cell, **plain) else "none"
        for backend, (shortcuts,) in chosen(cell, whole, (True, False)):
            switches = dict.fromkeys(("normal_form", "bounds", "systematic"), shortcuts)
            result = solve(*cell, **asked, backend=backend, **switches)
            assert result.verdict == expected, (asked, backend, shortcuts)


@pytest.fixture
def split_at_once(monkeypatch):
    """Forked workers inherit this: no solver gets far before it must hand back cubes."""
    run = cegar.CegarLoop.run

    def stop_early(self, budget):
        return run(self, budget) if len(self._cube) > 2 else cegar.Status.UNKNOWN

    monkeypatch.setattr(cegar.CegarLoop, "run", stop_early)
    monkeypatch.setattr(cegar, "_CUBES_PER_SPLIT", 3)


@pytest.mark.parametrize(
    "cell",
    [pytest.param((3, 3, 2, 3), marks=pytest.mark.slow), (3, 2, 1, 3), (4, 2, 1, 3), (5, 2, 1, 2)],
    ids=str,
)
@pytest.mark.parametrize("backend", ["sat", "z3"])
def test_verdicts_by_cubes(cell, backend, split_at_once):
    result = solve(*cell, method="exact", bounds=False, guesses=False, backend=backend, jobs=2)
    assert result.verdict == ("exists" if support.exists(*cell) else "none")


@pytest.mark.parametrize("switch", ["guesses", "cubes"])
@pytest.mark.parametrize("state", [True, False])
@pytest.mark.slow
def test_guesses_and_cubes_change_no_verdict(switch, state):
    least = minfield(3, 2, 3, bounds=False, **{switch: state})
    assert [each.verdict == "exists" for each in least.fields[:2]] == [
        support.exists(q, 3, 2, 3) for q in (2, 3)
    ]
    assert least.least_q == 4
