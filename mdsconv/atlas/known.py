"""What the certificates that decide one goal show about it."""

from dataclasses import dataclass, replace
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple

from mdsconv.atlas.goals import Goal
from mdsconv.atlas.kinds import BEST, Table
from mdsconv.base.code import Code
from mdsconv.base.fields import prime_powers
from mdsconv.certificates.plain.strings import basis, flat_field, string
from mdsconv.certificates.ranges import FieldRange
from mdsconv.certificates.reading import Claim
from mdsconv.model.constraints.profile import LeastProfile
from mdsconv.model.weights import Profile


@cache
def catastrophic(code: Code) -> bool:
    """The columns of a delay-free matrix span everything exactly if its minors are coprime."""
    columns = map(string, zip(*code.generator, strict=True))
    return any(basis(flat_field(code.q, code.modulus), code.k, columns).degrees)


class Record(NamedTuple):
    """A certificate, with the goal that it decides and the table that stores it."""

    path: Path
    claim: Claim
    goal: Goal
    table: Table

    @property
    def q(self) -> int:
        return self.claim.question.q

    @property
    def value(self) -> int:
        """The field size that it decides, or in the table `best` the distance."""
        return self.goal.value_of(self.claim.question)

    @property
    def profile(self) -> Profile:
        """The least column distances that it is about. Only the table `best` has any."""
        least = self.claim.question.get(LeastProfile)
        return least.profile if least else ()

    def decides(self, goal: Goal) -> bool:
        """A refutation holds for every stronger goal, and a code for every weaker one."""
        code = self.claim.code
        if self.table is BEST:
            return goal == self.goal and not (code and catastrophic(code))
        if not goal.admits(self.q):
            return False
        if code is None:
            return goal.implies(self.goal)
        if goal.noncatastrophic and not catastrophic(code):
            goal = replace(goal, noncatastrophic=False)
        return self.goal.implies(goal)

    def code_for(self, goal: Goal) -> Code | None:
        """For a Toeplitz goal this is [I | P(z)], with the stored blocks cut to the goal's."""
        code = self.claim.code
        if code is None or goal.parameters is not None:
            return code
        height, width = goal.shape
        rows = [
            [[int(row == column)] for column in range(height)]
            + [entry[: goal.column + 1] for entry in code.generator[row][:width]]
            for row in range(height)
        ]
        return Code(code.q, rows, code.modulus)


@dataclass(frozen=True)
class Known:
    goal: Goal
    records: list[Record]
    """All that decide the goal, by q, and for each q the noncatastrophic and most direct first."""

    @classmethod
    def of(cls, goal: Goal, records: list[Record]) -> "Known":
        own = replace(goal, binary=False)

        def rank(record: Record) -> tuple[object, ...]:
            code, direct = record.claim.code, (record.goal != own, record.goal.optimal)
            is_catastrophic = bool(code and goal.parameters and catastrophic(code))
            return record.q, is_catastrophic, *direct, record.goal.shape, record.path

        return cls(goal, sorted(records, key=rank))

    @cached_property
    def range(self) -> FieldRange:
        refuted = {record.q for record in self.records if record.claim.code is None}
        lower = next(q for q in prime_powers() if self.goal.admits(q) and q not in refuted)
        return FieldRange(lower, next((r.q for r in self.records if r.claim.code), None))

    def codes(self) -> list[Code]:
        """Those over the smallest field first."""
        return [code for record in self.records if (code := record.code_for(self.goal))]

    def evidence(self) -> list[Record]:
        """One certificate for each decided field, up to the first that has a code."""
        first = {record.q: record for record in reversed(self.records)}
        return [first[q] for q in sorted(first) if q <= (self.range.upper or q)]

    def unmet(self) -> list[int]:
        """The values of the goal that have no code."""
        met = {code.q for code in self.codes()}
        return [q for q in self.goal.values() if q not in met]

    def undecided(self) -> list[int]:
        decided, upper = {record.q for record in self.records}, self.range.upper
        return [q for q in self.goal.values() if q not in decided and q <= (upper or q)]
