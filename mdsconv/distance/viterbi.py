"""Column distances from the whole trellis. Late in a long profile, most states are light."""

from collections.abc import Iterator
from math import inf
from typing import Any

from mdsconv.distance.basis import Basis
from mdsconv.distance.budget import Budget

_MOST_EDGES = 2**22
_STEPS_PER_EDGE = 2
_UNREACHED = 2**30


def cost(basis: Basis, last: int) -> float:
    """In steps, or infinite if the trellis is too large."""
    q = basis.field.q
    edges = q ** sum(degree + 1 for degree in basis.degrees)
    fits = edges <= _MOST_EDGES and q <= 256
    return _STEPS_PER_EDGE * edges * (last + 1 + basis.code.n) if fits else inf


def _edge_weights(basis: Basis) -> Any:
    """An edge's digits to base q are the inputs that it depends on: row after row, oldest first."""
    import numpy as np

    field, elements = basis.field, range(basis.field.q)
    sums = np.array([[field.add(a, b) for b in elements] for a in elements], np.uint8)
    weights: Any = 0
    for column in zip(*basis.rows, strict=True):
        symbols = np.zeros(1, np.uint8)
        for entry, degree in zip(column[::-1], basis.degrees[::-1], strict=True):
            for tap in entry + (0,) * (degree + 1 - len(entry)):
                terms = (field.multiply(digit, tap) for digit in elements)
                symbols = np.concatenate([sums[term].take(symbols) for term in terms])
        weights = np.add(weights, symbols != 0, dtype=np.int32)
    return weights.reshape([field.q ** (degree + 1) for degree in basis.degrees])


def column_distances(basis: Basis, last: int, budget: Budget) -> Iterator[int]:
    """d₀ to d_last."""
    import numpy as np

    q, weights = basis.field.q, _edge_weights(basis)
    # A path starts in the zero state, with a block that is not zero.
    paths, first = np.full_like(weights, _UNREACHED), (slice(q),) * weights.ndim
    paths[first] = np.where(weights[first], weights[first], _UNREACHED)
    for _ in range(last + 1):
        budget.spend(_STEPS_PER_EDGE * weights.size)
        yield int(paths.min())
        # Each row forgets its oldest input, and takes a new one.
        for row in range(weights.ndim):
            paths = np.minimum.reduce(np.split(paths, q, row)).repeat(q, row)
        paths += weights
