"""The matrices that one symmetry keeps, as moves that lead from each of them to the others.

Under a symmetry of order m, light words come m at a time. So it is far more likely that there
are none. The map on columns is linear over GF(p), and is written as a matrix over that field.
"""

from functools import lru_cache
from random import Random
from typing import Any, NamedTuple

import numpy as np

from mdsconv.model.searched_fields import search_field
from mdsconv.model.trees.column_tree import ColumnTree

_MOST_MOVES = 600
_LARGEST_ORDER = 130


class Moves(NamedTuple):
    """A move adds a vector to each column of one cycle of the symmetry."""

    bounds: Any
    """Cycle c has the columns from bounds[c] up to bounds[c + 1]."""
    cycles: Any
    vectors: Any
    """By move, column within its cycle and digit."""
    sites: Any
    """Moves of one site are multiples of each other, and can undo each other."""


def draw_moves(tree: ColumnTree, random: Random, symmetric: bool) -> Moves:
    field, length = search_field(tree.q), len(tree.digits)
    prime, scalings = field.prime, _scalings(tree.q, length)
    powers = _symmetry(tree, random) if symmetric else [scalings[1]] * 2
    order, bounds, cycles, vectors, sites = len(powers) - 1, [0], [], [], []
    while (left := tree.n - bounds[-1]) > 0:
        size = max(each for each in range(1, left + 1) if order % each == 0)
        # After a cycle a column must come back to a multiple of itself. Most freedom is best.
        tried = random.sample(range(1, tree.q), min(tree.q - 1, 2))
        returns = [(powers[size] - scalings[each]) * (size < order) for each in tried]
        basis, back = max(
            ((_kernel(each, prime), each) for each in returns), key=lambda x: len(x[0])
        )
        multiples = (basis @ scalings[1:].swapaxes(1, 2)).reshape(-1, len(back)) % prime
        multiples = multiples[~(multiples @ back.T % prime).any(axis=1)]
        firsts = multiples[list({each.tobytes(): at for at, each in enumerate(multiples)}.values())]
        images = np.zeros((len(firsts), order, length * field.degree), np.int64)
        for step in range(size):
            images[:, step] = firsts @ powers[step].T % prime
        digits = images.reshape(-1, order, length, field.degree) @ prime ** np.arange(field.degree)
        vectors.append(digits)
        sites.append(bounds[-1] * length + (digits[:, 0] != 0).argmax(axis=1))
        cycles += [len(bounds) - 1] * len(firsts)
        bounds.append(bounds[-1] + size)
    kept = random.sample(range(len(cycles)), min(len(cycles), _MOST_MOVES))
    parts = np.array(cycles, np.int64), np.concatenate(vectors), np.concatenate(sites)
    return Moves(np.array(bounds), *(each[kept] for each in parts))


def _symmetry(tree: ColumnTree, random: Random) -> list[Any]:
    """The powers of a random map, up to the first that is a scalar. That is at most the n-th."""
    field, (scalars, automorphisms) = search_field(tree.q), _linear_maps(tree.q)
    size = len(tree.digits) * field.degree
    scalings = {each.tobytes() for each in _scalings(tree.q, len(tree.digits))[1:]}
    while True:
        mixing = [
            [random.randrange(tree.q) * (one == other) for other in tree.degrees]
            for one in tree.degrees
        ]
        scale, mirrored, factor = random.randrange(1, tree.q), random.random() < 0.4, [1]
        for _ in range(tree.degrees[0]):
            factor.append(field.product[scale][factor[-1]])
        entries = [
            [
                field.product[factor[power]][mixing[row][source]]
                * (old == (tree.degrees[row] - power if mirrored else power))
                for source, old in tree.digits
            ]
            for row, power in tree.digits
        ]
        step = (scalars[entries] @ random.choice(automorphisms)).swapaxes(1, 2).reshape(size, size)
        powers = [np.eye(size, dtype=np.int64)]
        seen: set[bytes] = set()
        # The powers of a singular map come round without meeting a scalar.
        while len(seen) == len(powers) - 1 < _LARGEST_ORDER:
            powers.append(step @ powers[-1] % field.prime)
            seen.add(power := powers[-1].tobytes())
            if power in scalings:
                fitting = [each for each in range(1, tree.n + 1) if len(seen) % each == 0]
                return powers[:: len(seen) // random.choice(fitting[1:] or fitting)]


@lru_cache(maxsize=2)
def _scalings(q: int, length: int) -> Any:
    """Multiplication of a column by each element."""
    return np.array([np.kron(np.eye(length, dtype=np.int64), each) for each in _linear_maps(q)[0]])


@lru_cache(maxsize=4)
def _linear_maps(q: int) -> tuple[Any, list[Any]]:
    """Multiplication by each element, and each automorphism, as matrices over GF(p)."""
    field = search_field(q)
    units = field.prime ** np.arange(field.degree)

    def matrix(table: list[int]) -> Any:
        return np.array(table)[units] // units[:, None] % field.prime

    return np.array(list(map(matrix, field.product))), list(map(matrix, field.automorphisms()))


def _kernel(matrix: Any, prime: int) -> Any:
    """A basis of the vectors that the square matrix sends to zero."""
    size = len(matrix)
    rows, free = np.hstack([matrix.T % prime, np.eye(size, dtype=np.int64)]), np.ones(size, bool)
    for column in np.flatnonzero(rows[:, :size].any(axis=0)):
        if len(found := np.flatnonzero(rows[:, column] * free)):
            pivot = rows[found[0]] * pow(int(rows[found[0], column]), -1, prime)
            rows, free[found[0]] = (rows - np.outer(rows[:, column], pivot)) % prime, False
    return rows[free, size:]
