"""The values that one orbit of coefficient vectors may take."""

from functools import cache

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.field_arrays import Elements, field_arrays
from mdsconv.search.local_search.arithmetic import Integers, Tables, field_tables, sample_vectors
from mdsconv.search.local_search.curve import curve_points
from mdsconv.search.local_search.symmetry import Band, Substitution

_MOST_VECTORS = 512
_MOST_CURVE_VECTORS = 4096
NO_POINT = -1


@kernel(_nrt=False)
def _follow(orbits: Elements, matrix: Elements, conjugate: Elements, tables: Tables) -> None:
    count, length, size = orbits.shape
    for index in range(count):
        for step in range(length - 1):
            for row in range(size):
                total = np.uint8(0)
                for column in range(size):
                    entry = conjugate[orbits[index, step, column]]
                    total = tables.sum[total, tables.product[matrix[row, column], entry]]
                orbits[index, step + 1, row] = total


def _orbits(
    vectors: Elements, matrix: Elements, conjugate: Elements, steps: int, tables: Tables
) -> Elements:
    """Entry [i, j] is vector i after j steps v → Tσ(v)."""
    orbits = np.empty((len(vectors), steps + 1, len(matrix)), np.uint8)
    orbits[:, 0] = vectors
    _follow(orbits, matrix, conjugate, tables)
    return orbits


@cache
def _curve_vectors(q: int, dimension: int) -> Elements:
    points = curve_points(q, dimension)
    scalars = np.arange(1, min(q, _MOST_CURVE_VECTORS // len(points) + 1))
    return field_tables(q).product[scalars[:, None, None], points].reshape(-1, dimension)


def _point_numbers(q: int, vectors: Elements) -> Integers:
    """Give two vectors on the curve the same number exactly when they are proportional."""
    first = vectors[..., 0]
    finite = field_tables(q).root[vectors[..., 1], first]
    return np.where(first, finite, q + (vectors[..., -1] == 0)).astype(np.int64)


def closed_orbits(
    band: Band, substitution: Substitution, order: int, length: int, closing: int
) -> tuple[Elements, Integers]:
    """The orbits of the vectors v with `closing` · (Tσ)^length(v) = v, and their labels.

    On the curve an orbit must not repeat a point, and it is labelled by its least one.
    """
    q, size = substitution.q, len(band.matrix)
    tables = field_tables(q)
    conjugate = field_arrays(q).automorphisms[substitution.twist]
    vectors = _curve_vectors(q, size) if band.on_curve else sample_vectors(q, size, _MOST_VECTORS)
    if not band.on_curve and len(vectors) < q**size:
        # A sample would miss the vectors that return, but the sum of a cycle is always one.
        term = vectors
        for _ in range(order // length - 1):
            moved = _orbits(term, band.matrix, conjugate, length, tables)[:, length]
            term = tables.product[closing][moved]
            vectors = tables.sum[vectors, term]
    orbits = _orbits(vectors, band.matrix, conjugate, length, tables)
    returns = (tables.product[closing][orbits[:, length]] == vectors).all(axis=1)
    orbits = orbits[returns, :length]
    if not band.on_curve:
        return orbits, np.full(len(orbits), NO_POINT)
    points = _point_numbers(q, orbits)
    distinct = (points[:, 1:] != points[:, :1]).all(axis=1)
    return orbits[distinct], points[distinct].min(axis=1)
