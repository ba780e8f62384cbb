"""What a collection of certificates shows about each cell."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, cast

from mdsconv.atlas.distances import KnownDistances
from mdsconv.atlas.goals import Goal
from mdsconv.atlas.kinds import ALL, BEST, CRITERIA, MDS, Scope, Table, home, order
from mdsconv.atlas.known import Known, Record
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.ranges import FieldRange
from mdsconv.certificates.reading import Claim
from mdsconv.model.constraints.profile import profile_text
from mdsconv.model.verdicts import Verdict


class Line(NamedTuple):
    """What a certificate says about a cell."""

    q: int
    scope: str
    """What it was made for: a scope in `mds`, a distance in `best`, and elsewhere a cell."""
    verdict: Verdict
    evidence: str


@dataclass(frozen=True)
class Cell:
    table: Table
    goal: Goal
    scopes: dict[Scope, Known]

    @property
    def range(self) -> FieldRange:
        return self.scopes[ALL].range

    @property
    def distances(self) -> KnownDistances:
        """For a cell of the table `best`."""
        return cast(KnownDistances, self.scopes[ALL])

    @property
    def anchor(self) -> str:
        """Its name on the page."""
        return self.goal.name if self.table is MDS else f"{self.table.name}-{self.goal.name}"

    def evidence(self) -> list[Record]:
        records = {r.path: r for known in self.scopes.values() for r in known.evidence()}
        return sorted(
            records.values(), key=lambda record: (record.value, record.profile, record.path.stem)
        )

    def records(self) -> dict[Path, Record]:
        return {record.path: record for known in self.scopes.values() for record in known.records}

    def line(self, record: Record) -> Line:
        claim = record.claim
        if self.table is BEST:
            profile = f", profile ≥ {profile_text(record.profile)}" * bool(record.profile)
            return Line(
                record.q, f"distance ≥ {record.value}{profile}", claim.verdict, claim.reason()
            )
        if self.table is not MDS:
            return Line(record.q, record.goal.name, claim.verdict, claim.reason())
        if record.table is MDS:
            scope = next(each for each in self.scopes if each.of(self.goal) == record.goal)
            return Line(record.q, scope.name, claim.verdict, claim.reason())
        # A missing Toeplitz matrix rules out the criteria here, and no MDS code.
        reason = f"it needs a {claim.question.subject()}: {claim.reason()}"
        return Line(record.q, CRITERIA.name, Verdict.CRITERIA_UNSATISFIABLE, reason)


class Shelf:
    """Certificates by goal. It leaves out other questions, and what is an uncertified UNSAT."""

    def __init__(self, claims: Mapping[Path, Claim]) -> None:
        self._records: dict[Parameters | None, dict[Path, Record]] = defaultdict(dict)
        for path, claim in claims.items():
            self.add(path, claim)

    def add(self, path: Path, claim: Claim) -> None:
        goal = Goal.of(claim.question)
        if goal and (table := home(goal)) and "z3's word" not in claim.evidence():
            self._records[goal.parameters][path] = Record(path, claim, goal, table)

    def goals(self, table: Table) -> set[Goal]:
        groups = self._records.values()
        return {r.goal.plain for group in groups for r in group.values() if r.table is table}

    def known(self, table: Table, goal: Goal) -> Known:
        keys = {goal.parameters, None} if goal.optimal >= 0 or goal.criteria else {goal.parameters}
        records = [
            record
            for key in keys
            for record in self._records[key].values()
            if record.table.name in (table.name, *table.sources) and record.decides(goal)
        ]
        return (KnownDistances if table is BEST else Known).of(goal, records)

    def cell(self, table: Table, goal: Goal) -> Cell:
        scopes = {scope: self.known(table, scope.of(goal)) for scope in table.scopes}
        return Cell(table, goal, scopes)

    def cells(self, table: Table, goals: Iterable[Goal]) -> list[Cell]:
        return [self.cell(table, goal) for goal in sorted(goals, key=order)]
