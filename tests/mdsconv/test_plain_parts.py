"""The plain checker's two loops, interpreted and compiled, against enumeration."""

import random
from itertools import combinations, permutations, product

import numpy as np
import pytest
import support

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.certificates.plain import effort
from mdsconv.certificates.plain.determinants import minors_nonzero
from mdsconv.certificates.plain.effort import Effort
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.certificates.plain.strings import basis, flat_field, string
from mdsconv.certificates.plain.walk import light_word, lighter_than
from mdsconv.distance.field import field_of
from mdsconv.distance.polynomials import product as times


@pytest.fixture(autouse=True, params=["interpreted", "compiled"])
def mode(request, monkeypatch):
    monkeypatch.setattr(effort, "_steps_to_interpret", 10**12 * (request.param == "interpreted"))


def delay_free_codes(seed, count, fields, longest, most_rows, most_degree):
    """Many have zeros and uneven rows, and a third get a common factor in a row."""
    rng = random.Random(seed)
    while count:
        q, n = rng.choice(fields), rng.randint(2, longest)
        zeros = rng.choice([0, 0.3])
        rows = [
            [[0 if rng.random() < zeros else rng.randrange(q) for _ in span] for _ in range(n)]
            for _ in range(rng.randint(1, min(n - 1, most_rows)))
            for span in [range(rng.randint(1, most_degree + 1))]
        ]
        if rng.random() < 1 / 3:
            factor = (1, rng.randrange(q), rng.randrange(q))[: rng.randint(2, 3)]
            field = field_of(q, Code(q, rows).modulus)
            rows[0] = [times(field, factor, tuple(entry)) for entry in rows[0]]
        code = Code(q, rows)
        if distance.structure(code).delay_free:
            count -= 1
            yield code, basis(flat_field(q, code.modulus), n, map(string, code.generator))


def has_distance(reduced, weight):
    found = [lighter_than(Effort(""), reduced, bound) for bound in (weight, weight + 1)]
    return found == [False, True]


def test_the_free_distance_is_that_of_dijkstra():
    compared = 0
    for code, reduced in delay_free_codes(1, 60, (2, 3, 4), 4, 2, 1):
        if code.q ** (code.k * (max(code.row_degrees) + 1)) <= 5000:
            matrix = np.swapaxes(code.to_numpy(), 0, 1)
            assert has_distance(reduced, support.free_distance(code.q, matrix)), code
            compared += 1
    assert compared > 40


def test_distances_are_those_of_the_tuned_code():
    for code, reduced in delay_free_codes(2, 120, (2, 3, 4, 5, 8, 9, 16), 5, 3, 2):
        assert sum(reduced.degrees) == distance.structure(code).delta
        assert has_distance(reduced, distance.free_distance(code).weight), code
        for rows, measure in (
            (reduced, distance.column_distances),
            (reduced.reverse(), distance.reverse_column_distances),
        ):
            for index, weight in enumerate(measure(code, 2)):
                for most in (weight - 1, weight):
                    allowed = [most] * (code.n * (index + 1) + 1)
                    assert light_word(Effort(""), rows, allowed) == (most == weight), code


def test_a_light_word_is_found_behind_a_long_loop_of_weight_zero():
    # The factor is primitive, so the only words of weight 4 are multiples of 1 + z^255.
    factor = [1, 0, 1, 1, 1, 0, 0, 0, 1]
    assert has_distance(basis(flat_field(2, None), 2, [string((factor, factor))]), 4)


def determinant(q, matrix):
    add, multiply, negative, _ = field_tables(q)
    total = 0
    for order in permutations(range(len(matrix))):
        term = 1
        for row, column in enumerate(order):
            term = multiply[term][matrix[row][column]]
        odd = sum(a > b for a, b in combinations(order, 2)) % 2
        total = add[total][negative[term] if odd else term]
    return total


@pytest.mark.parametrize("all_sizes", [False, True])
def test_minors_are_those_of_the_definition(all_sizes):
    """A minor is trivially zero if each term of its expansion has a structural zero."""
    rng, verdicts = random.Random(3), []
    for _ in range(300):
        q, height, width = rng.choice([4, 7, 8, 9, 27]), rng.randint(1, 4), rng.randint(2, 6)
        ends = [sorted(rng.choices(range(width + 1), k=2)) for _ in range(height)]
        spans = list(map(range, *map(sorted, zip(*ends, strict=True))))
        rng.shuffle(spans)
        least = rng.randrange(2)
        matrix = [[rng.randrange(least, q) * (c in span) for c in range(width)] for span in spans]
        expected = all(
            determinant(q, [[matrix[r][c] for c in columns] for r in rows])
            for size in range(1 if all_sizes else height, height + 1)
            for rows, columns in product(
                combinations(range(height), size), combinations(range(width), size)
            )
            if any(
                all(c in spans[r] for r, c in zip(rows, order, strict=True))
                for order in permutations(columns)
            )
        )
        rows = [(s.start, row[s.start : s.stop]) for s, row in zip(spans, matrix, strict=True)]
        assert minors_nonzero(Effort(""), flat_field(q, None), rows, all_sizes) == expected, rows
        verdicts.append(expected)
    assert 30 < sum(verdicts) < 270
