"""The symmetries of the trees of rows lose no code, in cases past brute force."""

from itertools import permutations, product
from math import inf

import numpy as np
import pytest
import support
from row_cases import as_matrices, case_of, conjugation, leaves

from mdsconv.model.trees import entry_images
from mdsconv.model.trees.entry_tree import EntryTree
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.model.trees.row_tree import row_tree
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.rows import row_walk
from mdsconv.search.enumeration.rows.entry_branches import EntryBranches
from mdsconv.search.enumeration.rows.row_engine import RowEngine


def orbit_names(case, matrix):
    """For one short row: the echelon forms of the words of ν + 2 blocks, over an orbit."""
    q = case.question.q
    add, multiply = support.tables(q)
    inverse, negative = (multiply == 1).argmax(axis=1), add.argmin(axis=1)
    for _ in range(2):
        matrix = support.reversed_rows(matrix[None], case.degrees)[0]
        for _ in range(q.bit_length()):
            matrix = conjugation(q)[matrix]
            rows = multiply[matrix, inverse[matrix[-1, 0]]]
            rows = np.concatenate([rows, np.roll(rows[-1:], 1, axis=1)])
            for scalar, order in product(range(1, q), permutations(range(matrix.shape[2]))):
                image = rows[..., order]
                for power in range(1, image.shape[1]):
                    image[:, power:] = multiply[scalar, image[:, power:]]
                left, reduced = image.reshape(len(image), -1), 0
                for column in range(left.shape[1]):
                    if len(rest := np.flatnonzero(left[reduced:, column]) + reduced):
                        pivot = multiply[inverse[left[rest[0], column]], left[rest[0]]]
                        left[rest[0]] = left[reduced]
                        left = add[left, multiply[negative[left[:, column, None]], pivot]]
                        left[reduced], reduced = pivot, reduced + 1
                yield left.tobytes()


@pytest.mark.parametrize("cell", [(4, 3, 2, 3), (8, 3, 2, 1), (9, 3, 2, 1), (3, 4, 3, 2)], ids=str)
def test_both_trees_keep_the_same_orbits(cell):
    case = case_of(*cell)
    assert isinstance(row_tree(case), PointTree)
    by_entries = [
        leaf.code for leaf in row_walk.leaves(EntryBranches(EntryTree(case)), (), None, inf)
    ]

    def orbits(codes):
        names = set()
        for matrix in as_matrices(filter(conditions_of(case).accepts, codes), case):
            if next(orbit_names(case, matrix)) not in names:
                names.update(orbit_names(case, matrix))
        return names

    assert orbits(leaves(case)) == orbits(by_entries) != set()


def block_weights(case, code):
    """How the blocks of the words of two inputs weigh, which no symmetry but reversal changes."""
    (add, multiply), (matrix,) = support.tables(code.q), as_matrices([code], case)
    rows = np.pad(matrix, ((0, 0), (0, 1), (0, 0)))
    rows = [*rows, *np.roll(rows[np.array(case.degrees) == case.degrees[-1]], 1, axis=1)]
    words = 0 * rows[0][None]
    for row in rows:
        words = add[words[:, None], multiply[:, row]].reshape(-1, *row.shape)
    patterns = np.count_nonzero(words, axis=2) @ (code.n + 1) ** np.arange(words.shape[1])
    return np.bincount(patterns).tobytes()


@pytest.mark.parametrize(
    ("cell", "asked"),
    [
        *((cell, {}) for cell in ((5, 4, 3, 1), (7, 3, 2, 2), (8, 3, 1, 2), (5, 5, 3, 1))),
        ((4, 3, 2, 3), {"column": 0}),
        ((9, 4, 2, 1), {"column": 0, "reverse_column": 0}),
    ],
    ids=str,
)
def test_codes_found_without_symmetries_look_like_some_leaf(cell, asked):
    case = case_of(*cell, **asked)
    kept = {block_weights(case, code) for code in leaves(case)}
    free = RowEngine(case_of(*cell, False, **asked))
    for seed in range(10):
        assert block_weights(case, free.descend(seed, inf, lambda _: True)) in kept


@pytest.mark.parametrize("cell", [(9, 4, 1, 1), (8, 4, 2, 1), (8, 4, 2, 2), (5, 5, 3, 1)], ids=str)
def test_the_images_of_a_node_begin_equivalent_matrices_with_the_fixed_entries(cell):
    case = case_of(*cell, column=0)
    tree, code = row_tree(case), RowEngine(case).descend(0, inf, lambda _: True)
    q, n, k = cell[:3]
    leaf = tuple((q ** np.arange(k) @ as_matrices([code], case)[0].reshape(k, -1)).tolist())
    equivalent, weights = set(), block_weights(case, code)
    for image in entry_images.images(tree, leaf):
        assert block_weights(case, tree.code(image)) == weights
        for place, row in product(range(2 * n), range(k)):
            assert image[place] // q**row % q in tree.values(place, row)
        for rest in permutations(range(tree.held, n)):
            equivalent.add(tuple(image[t + c] for t in (0, n) for c in (*range(tree.held), *rest)))
    assert leaf in equivalent
    for length in range(n, 2 * n):
        found = set(entry_images.images(tree, leaf[:length]))
        assert found and found <= {each[:length] for each in equivalent}
