"""Codes as numpy and galois arrays of shape (μ + 1, k, n), with G_i at index i."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdsconv.base.errors import InputError
from mdsconv.base.kernel_cache import import_galois
from mdsconv.base.notation import Modulus, given_modulus, require_agreement

Generator = Sequence[Sequence[Sequence[int]]]


def to_numpy(generator: Generator) -> NDArray[np.int64]:
    """The coefficient blocks; an element of GF(p^m) is the integer Σ cᵢpⁱ.

    >>> to_numpy([[[1, 1], [2]]]).tolist()
    [[[1, 2]], [[1, 0]]]
    """
    length = max(len(entry) for row in generator for entry in row)
    blocks = np.zeros((length, len(generator), len(generator[0])), dtype=np.int64)
    for row, column in np.ndindex(blocks.shape[1:]):
        entry = generator[row][column]
        blocks[: len(entry), row, column] = entry
    return blocks


def to_galois(generator: Generator, q: int, modulus: Sequence[int] | None) -> Any:
    """The coefficient blocks as a galois FieldArray, over the field with this modulus."""
    galois = import_galois()
    highest_first = None if modulus is None else list(modulus[::-1])
    # Code has checked the modulus, and galois's own check takes seconds to compile.
    return galois.GF(q, irreducible_poly=highest_first, verify=False)(to_numpy(generator))


def _collect(value: Any, fields: set[Any], depth: int = 0) -> Any:
    """Nested lists of what `value` holds; the galois fields met on the way go to `fields`."""
    # Whoever holds a galois object has imported galois; others are spared its start-up.
    galois = sys.modules.get("galois")
    if galois and isinstance(value, galois.Poly):
        fields.add(value.field)
        return value
    if galois and isinstance(value, galois.FieldArray):
        fields.add(type(value))
        return value.view(np.ndarray).tolist()
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, list | tuple) and depth < 3:
        return [_collect(item, fields, depth + 1) for item in value]
    return value


def _shape(value: Any) -> tuple[int, ...]:
    if not isinstance(value, list):
        return ()
    shapes = {_shape(item) for item in value}
    if len(shapes) != 1:
        raise InputError("the array is empty, or its rows differ in length")
    return (len(value), *shapes.pop())


def _generator(values: Any) -> list[list[list[int]]]:
    shape = _shape(values)
    if len(shape) == 3:
        return [
            [list(entry) for entry in zip(*rows, strict=True)] for rows in zip(*values, strict=True)
        ]
    rows = [values] if len(shape) == 1 else values
    if len(shape) in (1, 2) and all(hasattr(entry, "coeffs") for row in rows for entry in row):
        return [[[int(c) for c in entry.coeffs[::-1]] for entry in row] for row in rows]
    # A flat matrix might be one block, the blocks of one row, or lists of coefficients.
    raise InputError(
        f"expected coefficients of shape (μ + 1, k, n) or rows of galois.Poly, not shape {shape}"
    )


def from_array(
    array: Any, q: int | None = None, modulus: Modulus | None = None
) -> tuple[int, Generator, Sequence[int] | None]:
    """The field size, generator and modulus of these blocks, or of these rows of galois.Poly.

    galois objects bring their own field and modulus; plain integers need `q`.

    >>> from_array([[[1, 2]], [[1, 0]]], q=3)
    (3, [[[1, 1], [2, 0]]], None)
    """
    fields: set[Any] = set()
    generator = _generator(_collect(array, fields))
    stated = {
        (field.order, tuple(int(c) for c in field.irreducible_poly.coeffs[::-1]))
        for field in fields
    }
    if len(stated) > 1:
        raise InputError("the entries belong to different fields")
    if stated:
        size, own_modulus = stated.pop()
        # Every modulus of degree 1 gives the same prime field.
        require_agreement(size, own_modulus if len(own_modulus) > 2 else None, q, modulus, "")
        return size, generator, own_modulus
    if q is None:
        raise InputError("an array of integers does not state its field: give q")
    return q, generator, None if modulus is None else given_modulus(modulus, q)
