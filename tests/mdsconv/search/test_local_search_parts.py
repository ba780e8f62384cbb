from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.distance import light_messages
from mdsconv.model.field_arrays import field_arrays
from mdsconv.search.local_search.annealing import UNCOUNTED, Schedule, anneal
from mdsconv.search.local_search.arithmetic import field_tables
from mdsconv.search.local_search.counting import count_light, scratch_for
from mdsconv.search.local_search.curve import curve_points
from mdsconv.search.local_search.family import build_family, draw_member
from mdsconv.search.local_search.levels import Level, short_rows
from mdsconv.search.local_search.symmetry import draw_symmetry

CASES = [(2, 1, 3, 4), (4, 2, 1, 3), (3, 2, 2, 8), (3, 2, 3, 9), (4, 3, 2, 5), (4, 2, 2, 7)]


def least_weight(generator, parameters, level, q):
    """By listing every message of the level."""
    add, multiply, _ = field_tables(q)
    blocks = Level(parameters, level).length // parameters.n
    words = np.zeros((1, parameters.n, blocks), np.uint8)
    for row, degree in zip(generator, parameters.row_degrees, strict=True):
        for shift in range(blocks - degree):
            shifted = np.pad(row[:, : degree + 1], ((0, 0), (shift, blocks - degree - 1 - shift)))
            words = np.concatenate([add[words, multiply[a, shifted]] for a in range(q)])
    return np.count_nonzero(words[1:], axis=(1, 2)).min()


def has_light_word(generator, parameters, level, q, period):
    degrees = np.array(parameters.row_degrees)
    scratch = scratch_for(Level(parameters, level), q)
    return any(
        count_light(generator, degrees, index, period, 0, field_tables(q), scratch)[0]
        for index in range(short_rows(parameters) == 1, level + 1)
    )


def symmetric_generators(parameters, q, count):
    random = Random(1)
    degrees = np.array(parameters.row_degrees)
    while count:
        symmetry = draw_symmetry(parameters, q, random)
        family = symmetry and build_family(symmetry, random)
        member = family and draw_member(family, random)
        if member is None:
            continue
        generator = np.zeros((parameters.k, parameters.n, parameters.memory + 1), np.uint8)
        # With no level to test, the first move that can be made passes.
        no_levels = Schedule(1, 0, 1.0, 1)
        arguments = (family, member, member.copy(), generator, degrees, no_levels, field_tables(q))
        if anneal(*arguments, scratch_for(Level(parameters, 0), q), UNCOUNTED, 10**6, 100, count)[
            0
        ]:
            count -= 1
            yield symmetry, family, generator


@pytest.mark.parametrize(("n", "k", "delta", "q"), CASES)
def test_the_filter_agrees_with_brute_force(n, k, delta, q):
    parameters, verdicts = Parameters(n, k, delta), set()
    for _, family, generator in symmetric_generators(parameters, q, 150):
        light = least_weight(generator, parameters, 1, q) < parameters.singleton_bound
        assert has_light_word(generator, parameters, 1, q, n) == light
        assert has_light_word(generator, parameters, 1, q, family.period) == light
        verdicts.add(light)
    assert verdicts == {False, True}


def test_deep_levels_agree_with_the_distance_search():
    parameters = Parameters(2, 1, 4)
    for _, family, generator in symmetric_generators(parameters, 7, 200):
        messages = light_messages(Code(7, generator.tolist()), parameters.singleton_bound, limit=1)
        level = len(messages[0][0]) - 1 if messages else 8
        assert has_light_word(generator, parameters, level, 7, family.period) == bool(messages)
        assert not has_light_word(generator, parameters, level - 1, 7, family.period)


@pytest.mark.parametrize(("n", "k", "delta", "q"), [*CASES, (6, 4, 5, 16), (5, 3, 4, 27)])
def test_the_symmetry_permutes_the_columns_up_to_scalars(n, k, delta, q):
    add, multiply, _ = field_tables(q)
    for symmetry, _, generator in symmetric_generators(Parameters(n, k, delta), q, 40):
        substitution = symmetry.substitution
        conjugate, image = (
            field_arrays(q).automorphisms[substitution.twist][generator],
            np.zeros_like(generator),
        )
        for band in symmetry.bands:
            rows = range(len(band.matrix))
            for power, row, other in product(range(band.degree + 1), rows, rows):
                term = multiply[
                    band.matrix[row, other], conjugate[band.first_row + other, :, power]
                ]
                for _ in range(power):
                    term = multiply[substitution.stretch, term]
                target = band.degree - power if substitution.reverses else power
                place = (band.first_row + row, slice(None), target)
                image[place] = add[image[place], term]
        before, after = (
            sorted(min(multiply[1:, matrix[:, j].ravel()].tolist()) for j in range(n))
            for matrix in (generator, image)
        )
        assert before == after


@pytest.mark.parametrize(("q", "points"), [(4, 6), (8, 10), (9, 10)])
def test_no_three_points_of_the_conic_are_collinear(q, points):
    curve = curve_points(q, 3)
    assert len(curve) == points
    for triple in combinations(curve, 3):
        assert least_weight(np.array(triple)[:, [0, 1, 2, 2], None], Parameters(4, 3, 0), 0, q) > 0
