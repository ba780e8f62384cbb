from random import Random

import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError
from mdsconv.distance import (
    column_distances,
    columns,
    optimal_column,
    reverse,
    reverse_column_distances,
    structure,
)
from mdsconv.distance.budget import Budget
from mdsconv.distance.minors import column_minors_nonzero

from . import oracles


def test_column_distances_agree_with_a_plain_trellis(either_engine):
    random, starting = Random(either_engine), 0
    for _ in range(100):
        code = oracles.random_full_rank_code(random, edges=700)
        if any(entry[0] for row in code.generator for entry in row):
            assert column_distances(code, 5) == oracles.column_distances(code, 5), code
            starting += 1
        assert reverse_column_distances(code, 3) == oracles.column_distances(reverse(code), 3)
    assert starting > 50


@pytest.mark.parametrize("trellis_steps", [0, 10**30], ids=["by trellis", "by minors"])
def test_optimal_columns_by_either_method(trellis_steps, monkeypatch):
    monkeypatch.setattr(columns, "ball_cost", lambda *_: (0, trellis_steps))
    random, seen = Random(7), set()
    for _ in range(200):
        code = oracles.random_full_rank_code(random, edges=750)
        if not structure(code).delay_free:
            assert not optimal_column(code, 0)
            continue
        distances = oracles.column_distances(code, 2)
        assert column_distances(code, 2) == distances
        for index, distance in enumerate(distances):
            optimal = distance == (code.n - code.k) * (index + 1) + 1
            assert optimal_column(code, index) == optimal, code
            assert column_minors_nonzero(code, index, Budget()) == optimal, code
            seen.add((index, optimal))
    assert len(seen) == 6


def test_a_zero_entry_does_not_excuse_a_minor():
    assert not column_minors_nonzero(Code(5, [[[1, 1], [0, 1]]]), 0, Budget())


def test_requests_that_make_no_sense():
    code = Code(2, [[[1, 1], [1]]])
    with pytest.raises(InputError, match="at least 0"):
        column_distances(code, -1)
    with pytest.raises(LimitError):
        column_distances(code, 10**6)
    with pytest.raises(InputError, match="not defined"):
        column_distances(Code(2, [[[0, 1], [0, 1]]]), 1)
    assert not optimal_column(code, 10**9)
    assert not optimal_column(Code(2, [[[0], [0]]]), 0)
