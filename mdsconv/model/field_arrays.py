"""A searched field's tables as arrays, for NumPy and the kernels."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mdsconv.model.searched_fields import search_field

Elements = NDArray[np.uint8]


class FieldArrays(NamedTuple):
    """The methods work elementwise, and broadcast. The inverse of 0 is taken as 0."""

    sum: Elements
    product: Elements
    negative: Elements
    inverse: Elements
    automorphisms: Elements
    """Row i is the i-th power of Frobenius."""

    def plus(self, first: Any, second: Any) -> Elements:
        return self.sum.take(first.astype(np.uint16) * len(self.sum) + second)

    def times(self, first: Any, second: Any) -> Elements:
        return self.product.take(first.astype(np.uint16) * len(self.sum) + second)

    def over(self, first: Any, second: Any) -> Elements:
        return self.times(first, self.inverse[second])

    def roots(self) -> Elements:
        """A new table, whose entry [a, b] is −a/b: the x with a + xb = 0, and 0 for b = 0."""
        return self.over(self.negative[:, None], np.arange(len(self.sum)))


@cache
def field_arrays(q: int) -> FieldArrays:
    field = search_field(q)
    tables = field.sum, field.product, field.negative, field.inverse, field.automorphisms()
    return FieldArrays(*(np.array(table, np.uint8) for table in tables))
