import pytest

from mdsconv import solve
from mdsconv.model.bounds import BlockCode, all_bounds
from mdsconv.model.searched_fields import search_field
from mdsconv.search.conditions.base import points


def rules(length, dimension, distance, q):
    return [bound.rule for bound in all_bounds([BlockCode(length, dimension, distance)], q)]


def largest_arc(q, per_line, best=0):
    """By backtracking over sets of points that hold three in general position."""
    field, plane = search_field(q), list(points(q, 3))

    def dot(a, b):
        total = 0
        for x, y in zip(a, b, strict=True):
            total = field.sum[total][field.product[x][y]]
        return total

    lines = [sum(1 << i for i, point in enumerate(plane) if not dot(point, n)) for n in plane]

    def extend(chosen, free):
        nonlocal best
        best = max(best, chosen.bit_count())
        for line in lines:
            if (line & chosen).bit_count() == per_line:
                free &= ~line
        while chosen.bit_count() + free.bit_count() > best:
            point = free & -free
            free ^= point
            extend(chosen | point, free)

    frame = sum(1 << plane.index(p) for p in [(1, 0, 0), (0, 1, 0), (0, 0, 1)])
    extend(frame, (1 << len(plane)) - 1 - frame)
    return best


@pytest.mark.parametrize(("q", "per_line"), [(3, 2), (3, 3), (4, 2), (4, 3), (5, 2), (7, 2)])
def test_the_bounds_are_sharp_for_small_arcs(q, per_line):
    size = largest_arc(q, per_line)
    assert not rules(size, 3, size - per_line, q)
    assert rules(size + 1, 3, size + 1 - per_line, q)


def test_the_arc_count_refutes_what_griesmer_misses():
    assert rules(12, 3, 9, 5) == ["plane-arc"]
    assert solve(5, 3, 2, 5).method == "bound"
    assert rules(10, 4, 7, 7)[0] == "plane-arc"


def test_the_dual_bound():
    assert rules(7, 5, 3, 5) == ["dual-griesmer"]
    assert not rules(6, 4, 3, 5)


@pytest.mark.parametrize("q", [2, 3, 4, 5, 7, 8, 9, 11, 16])
def test_no_bound_refutes_a_code_that_exists(q):
    """Reed–Solomon codes, parity codes, the affine plane, and hyperovals with their dual arcs."""
    for length in range(2, q + 2):
        for dimension in range(1, length + 1):
            assert not rules(length, dimension, length - dimension + 1, q)
    assert not rules(3 * q, 3 * q - 1, 2, q)
    assert not rules(q * q, 3, q * q - q, q)
    if q % 2 == 0 and q > 2:
        assert not rules(q + 2, 3, q, q)
        assert not rules(q * (q - 1) // 2, 3, q * (q - 2) // 2, q)


# The d for which the shortest [n, 3, d] code is one longer than Griesmer's bound. Source:
# T. Maruta, "Griesmer Bound", tables of n_q(k, d), Osaka Prefecture University.
ONE_LONGER = {
    3: [3],
    4: [7, 8],
    5: [5, 9, 10, 13, 14, 15],
    7: [7, 13, 14, *range(19, 22), *range(25, 29), *range(31, 36)],
    8: [*range(13, 17), *range(29, 33), *range(37, 41), *range(43, 49)],
    9: [
        9,
        *range(15, 19),
        *range(25, 28),
        *range(33, 37),
        *range(43, 46),
        *range(49, 55),
        *range(58, 64),
    ],
}


@pytest.mark.parametrize("q", ONE_LONGER)
def test_the_arc_count_refutes_only_what_the_tables_do(q):
    refuted = set()
    for distance in range(1, q * q + 1):
        length = sum(-(-distance // q**power) for power in range(3))
        assert not rules(length + 1, 3, distance, q)
        if rules(length, 3, distance, q):
            refuted.add(distance)
    assert refuted and refuted <= set(ONE_LONGER[q])
