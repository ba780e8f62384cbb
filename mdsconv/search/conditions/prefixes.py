"""Column distances that are not optimal, as one weight constraint for each message's prefix."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any

from mdsconv import distance
from mdsconv.base.code import Code, Message, trimmed
from mdsconv.model.cases import Case
from mdsconv.model.weights import Profile, suboptimal_bounds
from mdsconv.search.conditions.base import MOST_STATED, Condition, points

MOST_INPUTS = 2**18
_PREFIXES_PER_ROUND = 8


class ColumnDistances(Condition):
    """Every message with u_0 ≠ 0 gains enough weight within the first blocks."""

    kind = "prefixes"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._bounds = suboptimal_bounds(self._profile(), case.question.redundancy)

    def _profile(self) -> Profile:
        return self._case.question.weights.columns

    def _end(self, code: Code) -> Code:
        return code

    def _first_failure(self, code: Code) -> int | None:
        reached = distance.column_distances(self._end(code), max(self._bounds))
        return next((j for j, least in self._bounds.items() if reached[j] < least), None)

    def whole(self) -> Iterator[Message] | None:
        q, k, last = self._q, len(self._degrees), max(self._bounds)
        if q ** (k * (last + 1) - 1) > MOST_STATED:
            return None
        inputs = product(points(q, k), *[list(product(range(q), repeat=k))] * last)
        return (tuple(map(trimmed, zip(*each, strict=True))) for each in inputs)

    def holds(self, code: Code) -> bool:
        return self._first_failure(code) is None

    def violated(self, code: Code) -> Iterator[Message]:
        # The compiled search names no message, but spares this one where there is none.
        if (index := self._first_failure(code)) is not None:
            light = self._light_prefixes(self._end(code), index + 1, self._bounds[index])
            for inputs in islice(light, _PREFIXES_PER_ROUND):
                yield tuple(trimmed(row) for row in zip(*inputs, strict=True))

    def _light_prefixes(self, code: Code, blocks: int, least: int) -> Iterator[list[Sequence[int]]]:
        """Depth first and lightest first, weighing all q^k inputs of a block at once."""
        import numpy as np

        from mdsconv.model.field_arrays import field_arrays

        add, times, *_ = field_arrays(code.q)
        inputs = list(product(range(code.q), repeat=code.k))
        # outputs[x, i] is the block that the input x adds i steps later.
        outputs = np.zeros((len(inputs), blocks, code.n), np.uint8)
        for row, factors in enumerate(np.array(inputs).T):
            columns, powers = range(code.n), range(blocks)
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

        return extend([], outputs[0], least - 1)


class ReverseColumnDistances(ColumnDistances):
    kind = "reverse prefixes"

    def _profile(self) -> Profile:
        return self._case.question.weights.reverse_columns

    def _end(self, code: Code) -> Code:
        """Each row as it stands, since the messages must be those of the formula's rows."""
        rows = [
            [[code.coefficient(row, c, top - i) for i in range(top + 1)] for c in range(code.n)]
            for row, top in enumerate(self._degrees)
        ]
        return Code(code.q, rows)
