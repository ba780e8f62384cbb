"""Semilinear maps v → Tσ(v) whose power of a given order is a scalar."""

from collections import defaultdict
from functools import cache
from random import Random

import numpy as np

from mdsconv.model.field_arrays import Elements, field_arrays
from mdsconv.model.searched_fields import search_field
from mdsconv.search.local_search.arithmetic import field_tables, sample_vectors

_LARGEST_BLOCK = 4
_MOST_POLYNOMIALS = 16_000


@cache
def companion_columns(q: int, twist: int, order: int, size: int) -> dict[int, Elements]:
    """The last columns of companion matrices T with (Tσ)^order = b, for each scalar b.

    σ is the `twist`-th power of Frobenius.
    """
    add, multiply, _ = field_tables(q)
    conjugate = field_arrays(q).automorphisms[twist]
    columns = sample_vectors(q, size, _MOST_POLYNOMIALS)
    if len(columns) < q**size:
        # Too many to try, but most small cyclotomic polynomials have coefficients 0 and ±1.
        signs = np.array([0, 1, search_field(q).negative[1]], np.uint8)
        columns = signs[sample_vectors(3, size, _MOST_POLYNOMIALS)]
    images = np.zeros_like(columns)
    images[:, 0] = 1
    for _ in range(order):
        shifted = np.roll(conjugate[images], 1, axis=1)
        carried = multiply[shifted[:, :1], columns]
        shifted[:, 0] = 0
        images = add[shifted, carried]
    scalars = images[:, 0]
    closes = (scalars != 0) & (conjugate[scalars] == scalars) & ~images[:, 1:].any(axis=1)
    groups = defaultdict(list)
    for scalar, column in zip(scalars[closes].tolist(), columns[closes], strict=True):
        groups[scalar].append(column)
    return {scalar: np.array(group) for scalar, group in groups.items()}


def draw_matrix(
    q: int, twist: int, order: int, size: int, scalar: int | None, random: Random
) -> tuple[Elements, int] | None:
    """A direct sum T of companion matrices and the scalar (Tσ)^order, which may be prescribed."""
    matrix, corner = np.zeros((size, size), np.uint8), 0
    while corner < size:
        choices = [
            (block, groups)
            for block in range(1, min(size - corner, order, _LARGEST_BLOCK) + 1)
            if (groups := companion_columns(q, twist, order, block))
            and (scalar is None or scalar in groups)
        ]
        if not choices:
            return None
        # Large blocks repeat fewer eigenvalues, and repeats tend to give light words.
        block, groups = random.choices(choices, [3**block for block, _ in choices])[0]
        scalar = scalar or random.choice(list(groups))
        columns = groups[scalar]
        matrix[corner : corner + block, corner + block - 1] = columns[
            random.randrange(len(columns))
        ]
        for index in range(corner + 1, corner + block):
            matrix[index, index - 1] = 1
        corner += block
    return matrix, scalar or 1
