"""Nonzero minors: stated at once where they are few, and as they vanish where they are many."""

from collections.abc import Iterator
from math import inf
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.minor_constraints import MOST_CLAUSES
from mdsconv.model.minor_families import MinorFamily
from mdsconv.search.conditions.base import Condition, points

_MINORS_PER_ROUND = 8
_MOST_BLOCK_MESSAGES = 300


class NonzeroMinors(Condition):
    """Each is (family, rows, columns), or (family, vector) for a word of an MDS block code."""

    kind = "minors"

    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._families = case.question.families(case.degrees)

    def _by_messages(self, family: MinorFamily) -> bool:
        # One cardinality constraint for each message counts, where minors only compare.
        rows = family.shape[0]
        return rows <= 2 and self._q ** (rows - 1) <= _MOST_BLOCK_MESSAGES and family.is_block

    def _clauses(self, family: MinorFamily) -> int:
        if self._by_messages(family):
            return family.shape[1] * self._q ** min(family.shape[0], 2)
        return family.count * (min(family.shape) - 1) * self._q**2

    def clauses(self) -> int:
        """An estimate for stating every minor."""
        return sum(map(self._clauses, self._families))

    def initial(self, clauses: float = inf) -> Iterator[Any]:
        for index, family in sorted(enumerate(self._families), key=lambda f: self._clauses(f[1])):
            clauses -= self._clauses(family)
            if clauses < 0:
                return
            if self._by_messages(family):
                yield from ((index, vector) for vector in points(self._q, family.shape[0]))
            else:
                yield from ((index, *minor) for minor in family.minors())

    def whole(self) -> Iterator[Any]:
        if (clauses := self.clauses()) > MOST_CLAUSES:
            raise LimitError(
                f"the whole formula has about {clauses:,} clauses, "
                f"past the limit of {MOST_CLAUSES:,}"
            )
        return self.initial()

    def violated(self, code: Code) -> list[Any]:
        for index, family in sorted(enumerate(self._families), key=lambda f: f[1].shape):
            if vanishing := family.vanishing(code, _MINORS_PER_ROUND):
                return [(index, *minor) for minor in vanishing]
        return []
