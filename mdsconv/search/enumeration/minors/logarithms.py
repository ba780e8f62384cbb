"""Field arithmetic in byte lanes. An element is held as its logarithm, so all fields are alike.

The functions on lanes run only inside a kernel. Their `period` is q − 1 in every lane.
"""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mdsconv.model.searched_fields import search_field
from mdsconv.search.enumeration.minors.lanes import every, if_equal, if_less

Bytes = NDArray[np.uint8]
ZERO = 255
"""What stands for the logarithm of zero."""
LOGARITHM, NEGATIVE_LOGARITHM, ZECH, ELEMENT, BIT, BITS_BELOW = range(6)
"""The rows of `tables_of`. ELEMENT undoes a logarithm, and takes q − 1 to 0."""


@cache
def powers_of(q: int) -> list[int]:
    """The nonzero elements, as the powers of the first one that generates them."""
    field = search_field(q)
    for generator in range(1, q):
        powers = [1]
        while (power := field.product[powers[-1]][generator]) != 1:
            powers.append(power)
        if len(powers) == q - 1:
            break
    return powers


@cache
def tables_of(q: int) -> Bytes:
    field, powers = search_field(q), powers_of(q)
    tables = np.full((6, 256), ZERO, np.uint8)
    tables[LOGARITHM, powers] = range(q - 1)
    tables[NEGATIVE_LOGARITHM, :q] = tables[LOGARITHM, field.negative]
    # The logarithm of 1/(1 + x): to subtract it takes less than to add that of 1 + x.
    tables[ZECH, : q - 1] = tables[LOGARITHM, [field.inverse[field.sum[1][x]] for x in powers]]
    tables[ELEMENT, :q] = (*powers, 0)
    tables[BIT, :8] = [1 << index for index in range(8)]
    tables[BITS_BELOW, :9] = [(1 << count) - 1 for count in range(9)]
    return tables


def lesser(a: Any, b: Any) -> Any:
    return if_less(a, b, a, b)


def greater(a: Any, b: Any) -> Any:
    return if_less(a, b, b, a)


def quotient(a: Any, b: Any, period: Any) -> Any:
    """Of two nonzero elements."""
    return if_less(a, b, a - b + period, a - b)


def product(a: Any, b: Any, period: Any) -> Any:
    zero = every(ZERO)
    return if_equal(greater(a, b), zero, zero, quotient(a, period - b, period))


def total(low: Any, high: Any, zech: Any, period: Any) -> Any:
    """low + high, given the table's entry for their quotient. `low` is the lesser byte."""
    zero = every(ZERO)
    return if_equal(high, zero, low, if_equal(zech, zero, zero, quotient(low, zech, period)))
