"""The room, the minors and the factors of the trees of minors, against their definitions."""

from functools import cache
from itertools import product
from math import isqrt
from random import Random

import pytest
from minor_cases import any_leaf, coded, is_regular, name, required_minors, toeplitz
from planting import planted
from row_cases import drawn

from mdsconv.model.trees import factors, toeplitz_tree
from mdsconv.model.trees.form_tree import necessary_families
from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.model.trees.toeplitz_tree import ToeplitzTree

# A line of each holds every nonzero element. They come from Reed–Solomon codes and hyperovals.
FULL = [
    *(toeplitz(q, 1, 2, q - 1) for q in (4, 5, 8, 9)),
    *(toeplitz(q, 2, 1, q - 1) for q in (4, 8, 9)),
    toeplitz(5, 2, 4, 1),
    toeplitz(4, 1, 3, 3),
]
ROOM_FAULTS = {
    "every entry": (ToeplitzTree.values, "self.q -", "self.q - 1 -"),
    "the first of a line": (ToeplitzTree._sort_lines, ": later", ": later + (entry == across[0])"),
    "the last of a line": (ToeplitzTree._sort_lines, ": later", ": max(later, 1)"),
    "from the other end": (ToeplitzTree._sort_lines, "reversed(across)", "across"),
    "no least value": (ToeplitzTree.values, "range(1,", "range(3,"),
}


@pytest.mark.parametrize("case", FULL, ids=name)
def test_a_line_that_needs_every_element_has_room(case):
    assert any_leaf(case) is not None


@pytest.mark.parametrize("fault", ROOM_FAULTS)
def test_less_room_loses_every_such_matrix(fault):
    with planted(*ROOM_FAULTS[fault]):
        assert not any(map(any_leaf, FULL))


def is_nonzero(q, square):
    order = isqrt(len(square))
    return is_regular(q, [list(square[row * order :][:order]) for row in range(order)])


@cache
def superregular_nodes(case):
    """For all nonzero values of the entries that scalings leave free, by the definition."""
    q, tree, minors, found = case.question.q, minor_tree(case), required_minors(case), {}
    for node in product(range(1, q), repeat=len(tree.order)):
        entries = {**tree.fixed, **dict(zip(tree.order, node, strict=True))}
        matrices = ([[entries.get(cell, 0) for cell in row] for row in each] for each in minors)
        found[node] = all(is_regular(q, matrix) for matrix in matrices)
    return found


def check_minors(case):
    q, tree, expected = case.question.q, minor_tree(case), superregular_nodes(case)
    squares = [square for entry in range(len(tree.order)) for square in tree.minors(entry)]
    for node, verdict in expected.items():
        values = (0, 1, *node)
        assert all(is_nonzero(q, [values[cell] for cell in each]) for each in squares) == verdict
    assert set(expected.values()) == {False, True}


SCALED = [toeplitz(9, 5), toeplitz(8, 3, 2, 1), toeplitz(4, 2, 1, 3), toeplitz(7, 2, 2, 2)]
minors, mirrored = toeplitz_tree._minors, toeplitz_tree._mirrored
MINOR_FAULTS = {
    "a fixed entry is zero": (minors, "fromkeys(places, 1)", "fromkeys(places, 0)"),
    "no zeros below": (minors, "cell[t - s, c, r] if t >= s else 0", "cell[abs(t - s), c, r]"),
    "blocks transposed": (minors, "cell[t - s, c, r]", "cell[(t - s, *sorted((c, r)))]"),
    "a false reflection": (mirrored, "[::-1]", "[::-1].replace(b'\\1', b'\\0')"),
}


@pytest.mark.parametrize("case", SCALED, ids=name)
def test_the_minors_of_a_scaled_matrix_pass_exactly_if_it_is_superregular(case):
    check_minors(case)


@pytest.mark.parametrize("fault", MINOR_FAULTS)
def test_a_false_minor_is_caught(fault):
    check_minors(case := SCALED[-1])
    with planted(*MINOR_FAULTS[fault]), pytest.raises(AssertionError):
        check_minors(case)


def check_added_minors():
    """The tree adds minors only to a question for MDS codes, and such codes have them nonzero."""
    case = coded(4, (3, 2, 3), properties=(), column=0)
    assert len(necessary_families(case)) == len(case.question.families(case.degrees))
    for q, cell in ((4, (3, 2, 3)), (8, (4, 2, 2)), (9, (4, 3, 1))):
        case = coded(q, cell, column=0)
        added = necessary_families(case)[-1]
        for matrix, (rows, columns) in product(drawn(case, 5), added.minors()):
            cells = [added.cells[row][column] for row in rows for column in columns]
            entries = matrix.swapaxes(1, 2)
            assert is_nonzero(q, [entries[cell] if cell else 0 for cell in cells])


def test_the_minors_of_the_short_rows_are_necessary():
    check_added_minors()


@pytest.mark.parametrize("condition", ["question.is_mds", "degree == memory"])
def test_minors_that_are_not_necessary_are_caught(condition):
    with planted(necessary_families, condition, "True"), pytest.raises(AssertionError):
        check_added_minors()


def check_pieces(q):
    """Elements stand in the squares for themselves."""
    random, split = Random(q), []
    for _ in range(1500):
        order, zeros = random.randint(2, 5), random.choice((0.2, 0.4))
        square = bytes(random.randrange(1, q) * (random.random() > zeros) for _ in range(order**2))
        if pieces := factors._pieces(square):
            assert sum(isqrt(len(piece)) for piece in pieces) == order
            split.append(is_nonzero(q, square))
            assert all(is_nonzero(q, piece) for piece in pieces) == split[-1]
    assert 100 < sum(split) < len(split) - 100


PIECE_FAULTS = {
    "a column with two entries": (">= order - 1", ">= order - 2"),
    "the first row for any": ("line.index(max(line))", "0"),
    "an entry below the cut": ("min(starts[cut:]) >= cut", "min(starts[cut:]) >= cut - 1"),
    "an entry above the cut": ("max(ends[:cut]) <= cut", "max(ends[:cut]) <= cut + 1"),
    "one row for all below": ("min(starts[cut:])", "starts[cut]"),
    "one row for all above": ("max(ends[:cut])", "ends[cut - 1]"),
}


@pytest.mark.parametrize("q", [4, 8, 9])
def test_a_minor_is_nonzero_exactly_if_its_factors_are(q):
    check_pieces(q)


@pytest.mark.parametrize("fault", PIECE_FAULTS)
def test_a_false_factor_is_caught(fault):
    with planted(factors._pieces, *PIECE_FAULTS[fault]), pytest.raises(AssertionError):
        check_pieces(4)
