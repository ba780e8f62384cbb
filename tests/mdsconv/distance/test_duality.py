"""Parity-check matrices and complete MDP codes, against their definitions."""

from itertools import combinations, permutations, product
from random import Random

import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.distance import OutOfReach, structure, vanishing_minors
from mdsconv.distance.complete import is_complete
from mdsconv.distance.duality import parity_check
from mdsconv.distance.field import field_of
from mdsconv.distance.polynomials import encode, weight


def random_code(random, q, n, degrees):
    return Code(q, [[random.choices(range(q), k=d + 1) for _ in range(n)] for d in degrees])


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9])
def test_parity_check_is_a_minimal_basis_of_the_kernel(q):
    random, full_rank = Random(q), 0
    for _ in range(60):
        n = random.randint(2, 5)
        code = random_code(random, q, n, random.choices(range(4), k=random.randint(1, n - 1)))
        given, dual = structure(code), parity_check(code)
        facts, columns = structure(dual), list(zip(*dual.generator, strict=True))
        assert (dual.k, facts.row_reduced, facts.common_factor) == (n - given.rank, True, (1,))
        field = field_of(q, code.modulus)
        assert not any(weight(encode(field, row, columns)) for row in code.generator)
        if given.rank == code.k:
            assert facts.delta == given.delta - len(given.common_factor) + 1
            full_rank += 1
    assert full_rank > 30


def test_dependent_rows_and_full_rank():
    assert parity_check(Code(2, [[[1], [1, 1]], [[0, 1], [0, 1, 1]]])).generator == (
        ((1, 1), (1,)),
    )
    assert parity_check(Code(2, [[[0], [0]]])).k == 2
    with pytest.raises(InputError, match="kernel is zero"):
        parity_check(Code(2, [[[1], [0]], [[0], [0, 1]]]))


def by_definition(dual, memory, index):
    """A minor counts if some term of its determinant avoids the zero blocks."""
    n, size = dual.n, dual.k * (index + 1)
    width = n * (memory + index + 1)
    power = [[memory + row // dual.k - c // n for c in range(width)] for row in range(size)]
    matrix = [
        [dual.coefficient(row % dual.k, c % n, power[row][c]) for c in range(width)]
        for row in range(size)
    ]
    minors = (
        (tuple(range(size)), columns)
        for columns in combinations(range(width), size)
        if any(
            all(0 <= power[row][c] <= memory for row, c in enumerate(order))
            for order in permutations(columns)
        )
    )
    return not vanishing_minors(dual.q, dual.modulus, matrix, minors, limit=1)


@pytest.mark.parametrize(
    ("q", "n", "checks", "memory", "index"),
    [(4, 2, 1, 1, 2), (16, 2, 1, 2, 1), (9, 3, 1, 1, 1), (9, 3, 2, 1, 0), (128, 3, 2, 1, 1)],
)
def test_complete_agrees_with_the_definition(q, n, checks, memory, index):
    random, answers = Random(q), set()
    for _ in range(60):
        dual = random_code(random, q, n, [memory] * checks)
        facts = structure(dual)
        if facts.common_factor == (1,) and facts.delta == checks * memory:
            answer = is_complete(parity_check(dual), index)
            assert answer == by_definition(dual, memory, index)
            answers.add(answer)
    assert answers == {True, False}


def has_complete_mdp_code(q):
    """Scaling the columns and z leaves three free coefficients of a (2,1,2) code."""
    codes = (Code(q, [[[1, 1, a], [1, b, c]]]) for a, b, c in product(range(1, q), repeat=3))
    return any(is_complete(code, 4) for code in codes)


def test_least_fields_of_almeida_and_lieb():
    assert [q for q in (2, 3, 4, 5, 7, 8, 9, 11, 13, 16) if has_complete_mdp_code(q)] == [13, 16]


@pytest.mark.parametrize(
    "generator",
    [
        [[[1, 2, 1], [1, 3, 2]]],  # 1 + z times a complete code
        [[[0, 1, 1], [0, 1, 2]]],  # z times the same
        [[[1, 1], [1, 2], [1, 3]]],  # n − k does not divide δ
        [[[1, 1, 1], [1, 2, 3], [2, 3, 4]]],  # H has row degrees 2 and 0
    ],
)
def test_complete_needs_a_parity_check_matrix_of_one_degree(generator):
    assert is_complete(Code(7, [[[1, 1], [1, 2]]]), 0)
    assert not is_complete(Code(7, generator), 0)


def test_limits():
    code = Code(7, [[[1, 1], [1, 2]]])
    with pytest.raises(OutOfReach):
        is_complete(code, 10**9)
    with pytest.raises(TimeoutError):
        is_complete(code, 2, deadline=0)
