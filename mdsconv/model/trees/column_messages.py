"""The messages whose codewords are shortest. The first of them prune the tree of columns."""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.model.trees.column_tree import LONGEST_WORD


class Messages(NamedTuple):
    coefficients: Any
    """By message, row and power."""
    spans: Any
    """How many blocks each codeword can have: the most that one column can weigh."""


def short_messages(q: int, degrees: tuple[int, ...], most: int) -> Messages:
    """Up to scalars and shifts, in the order of their spans."""
    longest = max(span for span in range(64) if q**span <= LONGEST_WORD)
    # A message is a number to base q. Each digit is the coefficient of one power in one row.
    digits = [
        (row, span - 1 - degree, span)
        for span in range(1, longest + 1)
        for row, degree in enumerate(degrees)
        if degree < span
    ]
    found: list[Any] = []
    for top in range(len(digits)):
        if sum(map(len, found)) >= most:
            break
        numbers = q**top + np.arange(min(q**top, 2 * most))
        coefficients = np.zeros((len(numbers), len(degrees), digits[-1][2]), np.uint8)
        for place, (row, power, _) in enumerate(digits[: top + 1]):
            coefficients[:, row, power] = numbers // q**place % q
        found.append(coefficients[coefficients[:, :, 0].any(axis=1)])
    spans = np.repeat([span for _, _, span in digits[: len(found)]], list(map(len, found)))[:most]
    return Messages(np.concatenate(found)[:most, :, : spans[-1] - degrees[-1]], spans)
