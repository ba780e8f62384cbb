"""With the symmetries on, every orbit of solutions keeps a leaf."""

from dataclasses import replace
from itertools import permutations, product
from math import inf

import pytest
from minor_cases import any_leaf, coded, coefficients, criteria, leaves, name, toeplitz

from mdsconv.model.constraints.criteria import family_of
from mdsconv.model.searched_fields import search_field
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine


def mapped(matrix, change):
    return tuple(
        tuple(tuple(change(v, r, c, t) for t, v in enumerate(s)) for c, s in enumerate(row))
        for r, row in enumerate(matrix)
    )


def rearranged(field, matrix):
    """Generators of the column permutations and the automorphisms."""
    yield tuple(row[1:] + row[:1] for row in matrix)
    yield tuple(row[1::-1] + row[2:] for row in matrix)
    yield mapped(matrix, lambda v, *_: field.frobenius[v])


def orbits(starts, neighbours):
    reached, waiting = set(starts), list(starts)
    while waiting:
        new = set(neighbours(waiting.pop())) - reached
        reached |= new
        waiting += new
    return reached


def scaled(field, matrix):
    times, inverse = field.product, field.inverse
    a = mapped(matrix, lambda v, r, c, t: times[v][inverse[matrix[0][c][0]]])
    b = mapped(a, lambda v, r, c, t: times[v][inverse[a[r][0][0]]])
    powers = [1]
    for _ in b[0][0][1:]:
        powers.append(times[powers[-1]][inverse[b[0][0][1]]])
    return mapped(b, lambda v, r, c, t: times[v][powers[t]])


def exchanged(field, matrix):
    """The first columns of I and of P change places in [I | P]."""

    def times(a, b):
        result = [0] * len(a)
        for i, j in product(range(len(a)), repeat=2):
            if i + j < len(a):
                result[i + j] = field.sum[result[i + j]][field.product[a[i]][b[j]]]
        return tuple(result)

    def minus(a, b):
        return tuple(field.sum[x][field.negative[y]] for x, y in zip(a, b, strict=True))

    pivot = matrix[0][0]
    zero = (0,) * len(pivot)
    one = inverse = (1, *zero[1:])
    for _ in pivot:  # The pivot starts with 1, so each round makes one more coefficient right.
        inverse = minus(inverse, minus(times(inverse, pivot), one))
    top = (inverse, *(times(inverse, entry) for entry in matrix[0][1:]))
    others = (
        tuple(minus(a, times(row[0], b)) for a, b in zip((zero, *row[1:]), top, strict=True))
        for row in matrix[1:]
    )
    return (top, *others)


def scaled_solutions(case):
    """From the same tree with its rules struck out: only the scalings remain."""
    engine, found = MinorEngine(case), set()
    tree = engine._levels.tree = type(engine._levels.tree)(case)
    tree.floors, tree.tested, tree.values = {}, {}, lambda entry: range(tree.q)
    engine.walk((), None, inf, lambda code: found.add(coefficients(case, code)))
    return {scaled(search_field(tree.q), matrix) for matrix in found}


@pytest.mark.parametrize(
    "case",
    [
        *(toeplitz(q, 5) for q in (7, 8, 9, 16)),
        toeplitz(4, 3),
        toeplitz(11, 4, 1, 2),
        toeplitz(9, 3, 2, 1),
        toeplitz(8, 3, 1, 3),
        toeplitz(9, 3, 1, 3),
        toeplitz(8, 2, 1, 4),
        toeplitz(7, 2, 2, 2),
        toeplitz(8, 2, 2, 2),
        toeplitz(11, 3, 2, 2),
        toeplitz(9, 2, 3, 2),
        toeplitz(4, 1, 3, 3),
        toeplitz(8, 1, 3, 3),
        toeplitz(7, 1, 4, 3),
        toeplitz(5, 1, 1, 3),
    ],
    ids=name,
)
def test_toeplitz_leaves_generate_exactly_the_solutions(case):
    field = search_field(case.question.q)

    def neighbours(matrix):
        images = [*rearranged(field, matrix), matrix[1:] + matrix[:1], exchanged(field, matrix)]
        images.append(matrix[1::-1] + matrix[2:])
        if len(matrix) == len(matrix[0]):
            images.append(tuple(zip(*matrix, strict=True)))
        return [scaled(field, image) for image in images]

    kept, solutions = {scaled(field, leaf) for leaf in leaves(case)}, scaled_solutions(case)
    assert kept
    assert orbits(kept, neighbours) == solutions


@pytest.mark.parametrize(
    "case",
    [
        criteria(4, (2, 1, 2)),
        criteria(4, (3, 1, 2)),
        criteria(4, (3, 2, 1)),
        toeplitz(8, 4, reverse=True),
        toeplitz(9, 4, reverse=True),
        toeplitz(4, 2, 1, 3, reverse=True),
        coded(4, (3, 1, 1), column=1),
        coded(4, (3, 1, 1), properties=(), reverse_column=1),
        coded(2, (3, 2, 1), properties=(), column=0),
    ],
    ids=name,
)
def test_leaves_in_normal_form_generate_all_solutions(case):
    field = search_field(case.question.q)
    times, accepts = field.product, conditions_of(case).accepts

    def answers(case):
        found = set()

        def note(code):
            if (
                family_of(case.question)
                or case.question.families(case.degrees)[0].all_sizes
                or accepts(code)
            ):
                found.add(coefficients(case, code))

        MinorEngine(case).walk((), None, inf, note)
        return found

    solutions = answers(replace(case, normal_form=False))
    # The class of x generates the multiplicative group, as the modulus is Conway's.
    unit = field.prime if field.degree > 1 else field.q - 1
    powers = [1, unit, times[unit][unit], times[unit][times[unit][unit]]]

    def neighbours(m):
        images = [*rearranged(field, m), mapped(m, lambda v, r, c, t: times[v][powers[t]])]
        images.append(mapped(m, lambda v, r, c, t: v if r else times[v][unit]))
        images.append(mapped(m, lambda v, r, c, t: v if c else times[v][unit]))
        for (a, b), shift in product(permutations(range(len(m)), 2), (0, 1)):

            def added(v, r, c, t, a=a, b=b, shift=shift):
                return (
                    field.sum[v][m[b][c][t - shift]]
                    if r == a and 0 <= t - shift < len(m[b][c])
                    else v
                )

            if case.degrees[a] >= case.degrees[b] + shift:
                images.append(mapped(m, added))
        return solutions.intersection(images)

    kept = answers(case)
    assert 0 < len(kept) < len(solutions)
    assert orbits(kept, neighbours) == solutions


@pytest.mark.parametrize(
    ("cell", "least", "before"),
    [
        ((3, 1, 4), 11, 9),
        ((2, 1, 4), 7, 5),
        ((4, 1, 4), 8, 7),
        ((3, 2, 2), 5, 4),
        ((4, 2, 3), 7, 5),
        ((4, 3, 2), 4, 3),
        ((5, 3, 2), 4, 3),
        ((5, 4, 2), 4, 3),
        ((5, 3, 3), 9, 8),
    ],
)
def test_criteria_have_the_least_fields_that_the_solver_proves(cell, least, before):
    assert any_leaf(criteria(before, cell)) is None
    case = criteria(least, cell)
    assert conditions_of(case).accepts(any_leaf(case))


@pytest.mark.parametrize(
    ("case", "counts"),
    [
        (toeplitz(29, 8), (14, 351, 6871, 63720, 40680, 0)),
        (toeplitz(19, 5, 1, 2), (4, 64, 843, 5604, 18111, 3006, 0)),
        (toeplitz(16, 4, 3, 1), (2, 5, 60, 502, 2110, 845, 173, 0)),
        (toeplitz(9, 4, 2, 2), (2, 12, 72, 13, 45, 1, 0, 0, 0, 0, 0, 0)),
        (toeplitz(9, 2, 3, 3), (6, 2, 11, 6, 30, 33, 165, 26, 0, 0, 0, 0)),
        (toeplitz(8, 1, 4, 6), (2, 9, 1, 2, 5, 4, 6, 6, 0, 0, 0, 0, 0, 0, 0)),
        (toeplitz(13, 6, reverse=True), (11, 100, 409, 14)),
        (criteria(9, (3, 1, 4)), (4, 5, 40, 190, 337, 1685, 609, 0, 0, 0, 0)),
        (criteria(7, (3, 2, 3)), (1, 6, 10, 70, 372, 692, 452, 104, 0, 0)),
        (criteria(3, (5, 3, 2)), (2, 4, 8, 8, 2, 6, 18, 30, 90, 90, 270, 0, 0, 0, 0, 0, 0, 0)),
        (coded(4, (3, 2, 2), (2, 0), properties=(), column=1), (2, 4, 6, 12, 48, 192)),
        (coded(4, (3, 1, 2), column=1), (1, 1, 3, 9, 27)),
    ],
)
def test_the_trees_stay_as_stored_certificates_know_them(case, counts):
    assert MinorEngine(case).walk((), None, inf, lambda code: False).counts == counts
