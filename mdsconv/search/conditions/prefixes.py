"""Strongly MDS, as one weight constraint for each beginning of a message."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any

from mdsconv import distance
from mdsconv.base.code import Code, Message, trimmed
from mdsconv.claims.cases import Case
from mdsconv.search.conditions.base import Condition

MOST_INPUTS = 2**18
_PREFIXES_PER_ROUND = 8


class StrongDistance(Condition):
    """Every message with u_0 ≠ 0 gains weight S within the first M + 1 blocks."""

    kind = "prefixes"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._bound = self._parameters.singleton_bound
        self._blocks = self._parameters.first_singleton_column + 1

    def holds(self, code: Code) -> bool:
        return distance.column_distances(code, self._blocks - 1)[-1] >= self._bound

    def violated(self, code: Code) -> Iterator[Message]:
        # The compiled search names no message, but spares this one where there is none.
        if not self.holds(code):
            for inputs in islice(self._light_prefixes(code), _PREFIXES_PER_ROUND):
                yield tuple(trimmed(row) for row in zip(*inputs, strict=True))

    def _light_prefixes(self, code: Code) -> Iterator[list[Sequence[int]]]:
        """Depth first and lightest first, weighing all q^k inputs of a block at once."""
        import numpy as np

        from mdsconv.claims.field_arrays import field_arrays

        add, times, *_ = field_arrays(code.q)
        inputs = list(product(range(code.q), repeat=code.k))
        # outputs[x, i] is the block that the input x adds i steps later.
        outputs = np.zeros((len(inputs), self._blocks, code.n), np.uint8)
        for row, factors in enumerate(np.array(inputs).T):
            columns, powers = range(code.n), range(self._blocks)
            entries = [[code.coefficient(row, c, power) for c in columns] for power in powers]
            outputs = add[outputs, times[factors[:, None, None], np.array(entries)]]

        def extend(chosen: list[int], pending: Any, spare: int) -> Iterator[list[Sequence[int]]]:
            if not len(pending):
                yield [inputs[index] for index in chosen]
                return
            weights = np.count_nonzero(add[pending[0], outputs[:, 0]], axis=1)
            light = np.flatnonzero(weights <= spare)
            for index in light[np.argsort(weights[light], kind="stable")].tolist():
                if chosen or next(filter(None, inputs[index]), 0) == 1:
                    later = add[pending[1:], outputs[index, 1 : len(pending)]]
                    yield from extend([*chosen, index], later, spare - weights[index])

        return extend([], outputs[0], self._bound - 1)
