from itertools import count
from math import inf
from random import Random

import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError
from mdsconv.certificates.plain.effort import Effort
from mdsconv.certificates.plain.strings import basis, flat_field, string
from mdsconv.certificates.plain.walk import light_word
from mdsconv.distance import (
    column_distances,
    columns,
    depth_first,
    engine,
    optimal_column,
    reverse,
    reverse_column_distances,
    structure,
)
from mdsconv.distance.ball import Ball
from mdsconv.distance.budget import Budget, OutOfReach
from mdsconv.distance.field import field_of
from mdsconv.distance.kernels.layout import UNBOUNDED
from mdsconv.distance.minors import column_minors_nonzero
from mdsconv.distance.trellis import Trellis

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


def test_the_whole_trellis_agrees_with_a_plain_one(monkeypatch):
    def by_light_paths(*arguments, walk=columns._by_light_paths):
        yield next(walk(*arguments))
        raise AssertionError("the whole trellis did not take over")

    monkeypatch.setattr(columns, "_by_light_paths", by_light_paths)
    monkeypatch.setattr(columns, "ball_cost", lambda *_: (0, 0))
    monkeypatch.setattr(columns.viterbi, "cost", lambda *_: -1)
    random, seen = Random(0), set()
    for _ in range(200):
        code = oracles.random_full_rank_code(random, edges=750)
        if any(entry[0] for row in code.generator for entry in row):
            assert column_distances(code, 6) == oracles.column_distances(code, 6), code
            seen |= {code.q, ("k", code.k), ("singular", not structure(code).delay_free)}
    assert seen >= {2, 3, 4, 8, 9, ("k", 1), ("k", 2), ("singular", True)}


@pytest.mark.parametrize("balls", [0, 1, 2], ids="after {} balls".format)
def test_the_depth_first_search_agrees_with_a_plain_trellis(either_engine, balls, monkeypatch):
    def few_balls(*arguments):
        if next(grown) >= balls:
            raise OutOfReach("no room")
        return Ball(*arguments)

    monkeypatch.setattr(columns, "Ball", few_balls)
    monkeypatch.setattr(columns, "ball_cost", lambda *_: (0, 0))
    monkeypatch.setattr(columns.viterbi, "cost", lambda *_: inf)
    # Pauses, and arrays that fill up, must lose no path.
    monkeypatch.setattr(engine, "_SLICE", 50)
    monkeypatch.setattr(depth_first, "_FIRST_EDGES", 1)
    random, seen = Random(f"{either_engine} {balls}"), set()
    for _ in range(120):
        code, last = oracles.random_full_rank_code(random, edges=750), random.randrange(7)
        if any(entry[0] for row in code.generator for entry in row):
            facts, expected = structure(code), oracles.column_distances(code, last)
            ceiling = oracles.dijkstra(code) if facts.delay_free else UNBOUNDED
            for known in (ceiling, UNBOUNDED):
                grown, profile = count(), columns.Profile(code)
                profile.find(last, Budget(), known)
                assert profile.distances == expected, code
            seen |= {code.q, ("k", code.k), ("singular", not facts.delay_free)}
    assert seen >= {2, 3, 4, 8, 9, ("k", 1), ("k", 2), ("singular", True)}


@pytest.mark.slow
def test_a_long_code_needs_little_memory(monkeypatch):
    monkeypatch.setattr(depth_first, "BALL_BYTES", 2**14)
    generators = 0xF2D05351, 0xE4613C47
    code = Code(2, [[[each >> power & 1 for power in range(32)] for each in generators]])
    distances = column_distances(code, 62)
    # The plain checker finds where the last weight begins, and that no heavier one does.
    plain = basis(flat_field(2, None), 2, map(string, code.generator))
    for index, weight, exists in ((57, 17, True), (58, 17, False), (62, 18, True)):
        assert light_word(Effort("columns"), plain, [weight] * (2 * index + 3)) == exists
    assert distances[57:] == [17, 18, 18, 18, 18, 18]
    monkeypatch.setattr(columns, "_SMALL_BALL", UNBOUNDED)
    assert distances[:50] == column_distances(code, 49)


def test_the_depth_first_search_names_its_limits(monkeypatch):
    code = Code(2, [[[1, 1, 0, 1, 1], [1, 0, 1, 1, 1]]])
    trellis = Trellis(field_of(2, None), code.generator)
    with pytest.raises(OutOfReach, match="steps"):
        depth_first.longest_path(trellis, 4, 100, Budget(work=100))
    monkeypatch.setattr(depth_first, "BALL_BYTES", 8)
    with pytest.raises(OutOfReach, match="MB"):
        depth_first.longest_path(trellis, 4, 100, Budget())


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
