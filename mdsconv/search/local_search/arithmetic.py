"""The tables that the local search's kernels take, and the vectors that it samples."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsconv.model.field_arrays import Elements, field_arrays

Integers = NDArray[np.int64]


class Tables(NamedTuple):
    sum: Elements
    product: Elements
    root: NDArray[np.uint16]
    """root[a, b] is the x with a + xb = 0; it is q if there is none, and q + 1 if every x is."""


@cache
def field_tables(q: int) -> Tables:
    field = field_arrays(q)
    root = field.roots().astype(np.uint16)
    root[:, 0] = q
    root[0, 0] = q + 1
    return Tables(field.sum, field.product, root)


@cache
def sample_vectors(q: int, dimension: int, limit: int) -> Elements:
    """All of GF(q)^dimension if it has at most `limit` vectors, and otherwise a fixed sample."""
    if q**dimension <= limit:
        return np.indices((q,) * dimension, np.uint8).reshape(dimension, -1).T.copy()
    return np.random.default_rng(0).integers(q, size=(limit, dimension), dtype=np.uint8)
