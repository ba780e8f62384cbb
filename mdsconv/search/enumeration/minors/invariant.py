"""A search for superregular Toeplitz matrices that are invariant under a symmetry.

The symmetry ties the minors together in orbits, so far fewer of them can vanish by themselves.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from mdsconv.model.field_arrays import FieldArrays, field_arrays
from mdsconv.model.trees.frames import beside_identity
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.minors.descents import Descents, Rule
from mdsconv.search.enumeration.minors.logarithms import Bytes, powers_of
from mdsconv.search.enumeration.minors.minor_levels import Levels, Nodes, node_at

_LOOK_UP = 8e-6


def invariant_leaves(levels: Levels, random: np.random.Generator, budget: float) -> Iterator[Node]:
    case = levels.tree.case
    if len(case.degrees) + case.n > 2:
        return _cyclic_leaves(levels, random, budget)
    rules = _reciprocal_rules(levels)
    return Descents(levels, random, rules).leaves(budget if rules else 0)


def _reciprocal_rules(levels: Levels) -> dict[int, Rule]:
    """For 1 × 1 blocks and odd q, a(z)·a(−z) = 1 settles each even coefficient."""
    tree, field = levels.tree, field_arrays(levels.tree.q)
    if tree.q % 2 == 0 or len(tree.fixed) < 2:
        return {}
    half = field.inverse[[2]]

    def even(nodes: Nodes) -> Bytes:
        a = np.vstack([np.ones((2, nodes.shape[1]), np.uint8), nodes])
        power = len(a)
        total = field.times(half, field.times(a[power // 2], a[power // 2]))
        for index in range(power // 2 - 1, 0, -1):
            total = field.plus(field.times(a[index], a[power - index]), field.negative[total])
        return total

    return dict.fromkeys(range(0, len(tree.order), 2), even)


def _cyclic_leaves(levels: Levels, random: np.random.Generator, budget: float) -> Iterator[Node]:
    """Draw matrices G whose columns a symmetry permutes, bring them to [I | P], and test P."""
    tree, end = levels.tree, levels.work + budget
    k, blocks = len(tree.case.degrees), tree.case.degrees[0] + 1
    n, field = k + tree.case.n, field_arrays(tree.q)
    count = max(64, min(4096, 400_000 // (k * k * n * blocks)))
    kinds = [
        partial(_turned, tree.q, order) for order in range(2, tree.q) if (tree.q - 1) % order == 0
    ]
    kinds += [partial(_conjugated, tree.q, table) for table in field.automorphisms[1:]]
    while kinds and levels.work < end:
        columns = kinds[random.integers(len(kinds))](random, n, (k, blocks, count))
        series = _scaled(field, beside_identity(field, random.permutation(columns)))
        levels.work += _LOOK_UP * count * k * n * blocks * (k * blocks + 4)
        candidates = np.stack([series[column, row, power] for row, column, power in tree.order])
        leaves = levels.leaves_among(candidates)
        yield from (node_at(leaves, column) for column in range(min(4, leaves.shape[1])))


Shape = tuple[int, int, int]
"""The array of one column of G has an axis for its rows, its powers, and the samples."""


def _turned(q: int, order: int, random: np.random.Generator, n: int, shape: Shape) -> Bytes:
    """Each column is the last with z → ωz, and its rows scaled by powers of ω."""
    field, roots = field_arrays(q), np.array(powers_of(q)[:: (q - 1) // order], np.uint8)
    exponents = random.integers(order, size=(shape[0], 1, shape[2])) + np.arange(shape[1])[:, None]
    factors = roots[exponents % order]
    columns = []
    for row in range(min(shape[0], n % order) if random.random() < 0.6 and n % order < 3 else 0):
        columns.append(random.integers(1, q, shape, np.uint8) * (factors == factors[row, 0]))
    for index in range(n - len(columns)):
        fresh = index % order == 0
        columns.append(
            random.integers(q, size=shape, dtype=np.uint8)
            if fresh
            else field.times(columns[-1], factors)
        )
    return np.stack(columns)


def _conjugated(q: int, table: Bytes, random: np.random.Generator, n: int, shape: Shape) -> Bytes:
    """Each column is the last one's conjugate. Those that are left over lie in the fixed field."""
    subfield = np.flatnonzero(table == np.arange(q)).astype(np.uint8)
    order = round(np.log(q) / np.log(len(subfield)))
    columns = [random.choice(subfield, shape) for _ in range(n % order if n > order else 0)]
    for index in range(n - len(columns)):
        fresh = index % order == 0
        columns.append(
            random.integers(q, size=shape, dtype=np.uint8) if fresh else table[columns[-1]]
        )
    return np.stack(columns)


def _scaled(field: FieldArrays, series: Bytes) -> Bytes:
    """Scale rows, columns and z, so that the entries that the tree fixes are 1."""
    series = field.over(series, series[:, :1, :1])
    series = field.over(series, series[:1, :, :1])
    if series.shape[2] > 1:
        step = field.inverse[series[0, 0, 1]]
        for power in range(1, series.shape[2]):
            series[:, :, power:] = field.times(series[:, :, power:], step)
    return series
