"""What the tests of the trees of rows share."""

from dataclasses import replace
from functools import cache
from itertools import product
from math import inf

import numpy as np
import support

from mdsconv.base.parameters import Parameters
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.rows.row_engine import RowEngine


def case_of(q, n, k, delta, normal_form=True, **asked):
    parameters = Parameters(n, k, delta)
    return Case(code_question(q, parameters, **asked), parameters.row_degrees, normal_form)


def leaves(case):
    found = []
    assert RowEngine(case).walk((), None, inf, found.append).counts[-1] == len(found)
    return found


def as_matrices(codes, case):
    """In the layout of `support`: [matrix, row, power, column]."""
    shape = len(case.degrees), case.degrees[0] + 1, case.n
    places = list(product(*map(range, shape)))
    entries = [[code.coefficient(r, c, t) for r, t, c in places] for code in codes]
    return np.array(entries, np.uint8).reshape(-1, *shape)


def conjugation(q):
    multiply, table = support.tables(q)[1], np.arange(q)
    for _ in range(min(p for p in range(2, q + 1) if q % p == 0) - 1):
        table = multiply[table, np.arange(q)]
    return table.astype(np.uint8)


@cache
def drawn(case, count):
    """Solutions that were found with no normal form, and passed the distance code."""
    free = replace(case, normal_form=False)
    accepts, engine = conditions_of(free).accepts, RowEngine(free)
    # With a budget, a fault that loses every solution fails and does not hang.
    codes = [engine.descend(seed, 3000, accepts) for seed in range(count)]
    assert all(codes)
    return as_matrices(codes, case)


def shifted_rows(matrix, terms, blocks):
    """The first blocks of z^shift times a row, for each (shift, row)."""
    padded = np.pad(matrix, ((0, 0), (0, blocks), (0, 0)))
    return np.array([np.roll(padded[row], shift, axis=0)[:blocks].ravel() for shift, row in terms])


def words(q, rows):
    """All combinations of the rows. The first row's factor changes slowest."""
    (add, multiply), found = support.tables(q), np.zeros_like(rows[:1])
    for row in rows:
        found = add[found[:, None], multiply[:, row]].reshape(-1, len(row))
    return found
