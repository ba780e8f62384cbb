"""Full rank of the two end matrices, and of G modulo every polynomial that is prime to z."""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import Any

from mdsconv import distance
from mdsconv.base.code import Code, Message, Polynomial
from mdsconv.search.conditions.base import MOST_STATED, Condition, points


class FullRankEnds(Condition):
    """G_0 (end 0) and the leading coefficients (end 1) have rank k: no vector kills them."""

    kind = "ranks"

    def whole(self) -> Iterable[Any] | None:
        if self._q ** (len(self._degrees) - 1) > MOST_STATED:
            return None
        return product((0, 1), points(self._q, len(self._degrees)))

    def violated(self, code: Code) -> Iterator[tuple[int, tuple[int, ...]]]:
        for end in (0, 1):
            block = [
                [[code.coefficient(row, column, end * degree)] for column in range(code.n)]
                for row, degree in enumerate(self._degrees)
            ]
            for message in distance.light_messages(Code(code.q, block), 1, limit=1):
                yield end, tuple(entry[0] for entry in message)


class Noncatastrophic(Condition):
    """If f(0) ≠ 0 and u ≢ 0 (mod f), then uG ≢ 0 (mod f)."""

    kind = "factors"

    def whole(self) -> Iterable[Any] | None:
        """For one row, every monic polynomial that could divide it."""
        q, (degree, *others) = self._q, self._degrees
        if others or q**degree > MOST_STATED:
            return None
        lower = (each for top in range(degree) for each in product(range(1, q), *[range(q)] * top))
        return (((*each, 1), ((1,),)) for each in lower)

    def violated(self, code: Code) -> list[tuple[Polynomial, Message]]:
        witness = distance.catastrophic_witness(code)
        return [witness] if witness else []
