"""Short messages and truncated ones. The first of them prune the tree of columns."""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.model.trees.column_tree import LONGEST_WORD, ColumnTree

WHOLE = -1


class Messages(NamedTuple):
    coefficients: Any
    """By message, row and power."""
    spans: Any
    """How many blocks each codeword can have: the most that one column can weigh."""


class TreeMessages(NamedTuple):
    """Only the first `spans` blocks of each codeword count."""

    coefficients: Any
    spans: Any
    ends: Any
    """WHOLE for a whole codeword, 0 for a truncated one, 1 for one of the reverse code."""
    indices: Any
    """For a truncated codeword, the j of the column distance that bounds its weight."""

    def demands(self, tree: ColumnTree) -> Any:
        """The weight that each message must have. A profile goes on with its last distance."""
        demands = np.full(len(self.spans), tree.distance, np.int64)
        for end, profile in enumerate(tree.profiles):
            own = self.ends == end
            demands[own] = np.take(profile, self.indices[own], mode="clip")
        return demands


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


def truncated_messages(q: int, degrees: tuple[int, ...], most: int) -> tuple[Messages, Any]:
    """Those of j + 1 blocks with u_0 ≠ 0, up to scalars, for j = 0, 1, …; and the j of each."""
    k = len(degrees)
    # Each is a number to base q again, block after block. The top digit of u_0 is 1.
    firsts = np.concatenate([q**row + np.arange(q**row) for row in range(k)])
    counts: list[int] = []
    while sum(counts) < most:
        counts.append(min(len(firsts) * q ** (k * len(counts)), most - sum(counts)))
    later, first = np.divmod(np.concatenate(list(map(np.arange, counts))), len(firsts))
    numbers, powers = firsts[first] + later * q**k, np.arange(len(counts))
    places = k * powers + np.arange(k)[:, None]
    coefficients = (numbers[:, None, None] // q**places % q).astype(np.uint8)
    reaches = (coefficients != 0) * (powers + np.array(degrees)[:, None] + 1)
    indices = np.repeat(powers, counts)
    return Messages(coefficients, np.minimum(reaches.max(axis=(1, 2)), indices + 1)), indices


def tree_messages(tree: ColumnTree, most: int) -> TreeMessages:
    """Whole messages take turns with truncated ones for each end that has a profile."""
    whole = short_messages(tree.q, tree.degrees, most)
    kinds = [TreeMessages(*whole, np.full_like(whole.spans, WHOLE), np.zeros_like(whole.spans))]
    for end in (end for end, profile in enumerate(tree.profiles) if profile):
        truncated, indices = truncated_messages(tree.q, tree.degrees, most)
        kinds.append(TreeMessages(*truncated, np.full_like(indices, end), indices))
    powers = max(kind.coefficients.shape[2] for kind in kinds)
    for place, (coefficients, *rest) in enumerate(kinds):
        padding = (0, 0), (0, 0), (0, powers - coefficients.shape[2])
        kinds[place] = TreeMessages(np.pad(coefficients, padding), *rest)
    turns = np.concatenate([np.arange(len(kind.spans)) for kind in kinds])
    order = np.argsort(turns, kind="stable")[:most]
    return TreeMessages(*(np.concatenate(parts)[order] for parts in zip(*kinds, strict=True)))
