"""The free distance, as one weight constraint for each message."""

from collections.abc import Iterator
from itertools import count, islice
from math import inf

from mdsconv import distance
from mdsconv.base.code import Code, Message, trimmed
from mdsconv.model.cases import Case
from mdsconv.search.conditions.base import MOST_STATED, Condition, points

_MESSAGES_PER_ROUND = 8


class FreeDistance(Condition):
    """Every nonzero message has a codeword of weight at least S, or the distance asked for."""

    kind = "messages"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._bound = case.question.weights.free

    def initial(self, clauses: float) -> Iterator[Message]:
        return self.short_messages(clauses, inf)

    def whole(self) -> Iterator[Message] | None:
        """Some lightest word meets no state twice, nor a multiple of it: that bounds its length."""
        q, degrees = self._q, self._degrees
        blocks = (q ** sum(degrees) - 1) // (q - 1) + 1
        dimension = sum(blocks - degree for degree in degrees)
        if q ** min(dimension - 1, MOST_STATED) > MOST_STATED:
            return None
        return self.short_messages(inf, self._case.n * blocks)

    def short_messages(self, clauses: float, symbols: float) -> Iterator[Message]:
        """All messages whose codewords have degree at most i, for the largest i within both."""
        q, degrees = self._q, self._degrees
        for degree in count(min(degrees)):
            lengths = [max(0, degree + 1 - row) for row in degrees]
            dimension = sum(lengths)
            per_symbol = q + 3 * degree * self._case.n + (q * q if dimension > 4 else 0)
            clauses -= q ** (dimension - 1) * self._case.n * (degree + 1) * per_symbol
            if clauses < 0 or self._case.n * (degree + 1) > symbols:
                return
            for point in points(q, dimension):
                digits = iter(point)
                rows = [tuple(islice(digits, length)) for length in lengths]
                # Shifts and shorter messages have had their turn.
                if any(row[0] for row in rows if row) and any(row[-1] for row in rows if row):
                    yield tuple(trimmed(row) for row in rows)

    def holds(self, code: Code) -> bool:
        return distance.reaches(code, self._bound)

    def violated(self, code: Code) -> list[Message]:
        return distance.light_messages(code, self._bound, limit=_MESSAGES_PER_ROUND)
