"""What certificates show about a cell of the table `best`, where the distance varies, not q."""

from dataclasses import dataclass
from functools import cached_property

from mdsconv.atlas.goals import Goal
from mdsconv.atlas.known import Known, Record
from mdsconv.certificates.ranges import DistanceRange, FieldRange
from mdsconv.model.constraints.profile import LONGEST_PROFILE, continued
from mdsconv.model.profiles import ProfileOrder, is_profile
from mdsconv.model.relaxations import implies
from mdsconv.model.weights import Profile


@dataclass(frozen=True)
class _Distances(FieldRange):
    """A range of distances, in the shape that the other tables' ranges have."""

    upper: int

    def __str__(self) -> str:
        return str(DistanceRange(self.lower, self.upper))

    def sentence(self, subject: str) -> str:
        return DistanceRange(self.lower, self.upper).sentence(subject)


@dataclass(frozen=True)
class KnownDistances(Known):
    """Its records are the codes from the best down, then the refutations from the least up."""

    @classmethod
    def of(cls, goal: Goal, records: list[Record]) -> "KnownDistances":
        def rank(record: Record) -> tuple[object, ...]:
            if record.claim.code is None:
                return True, bool(record.profile), record.value, record.path
            worse = [-each for each in continued(record.profile, LONGEST_PROFILE)]
            return False, -record.value, worse, record.path

        return cls(goal, sorted(records, key=rank))

    @cached_property
    def refutations(self) -> list[Record]:
        return [record for record in self.records if record.claim.code is None]

    @cached_property
    def range(self) -> FieldRange:
        """With no certificate, it is that of any code: from 1 to the Singleton bound."""
        reached = (record.value for record in self.records if record.claim.code)
        short = (record.value - 1 for record in self.refutations if not record.profile)
        return _Distances(max(reached, default=1), min([*short, self.goal.values()[-1]]))

    @property
    def profile(self) -> Profile:
        """What the best code's certificate says of its column distances."""
        return self.records[0].profile if self.codes() else ()

    @cached_property
    def _profile_proof(self) -> list[Record] | None:
        """The refutations which show that no code of the best distance has a better profile."""
        question, profile = self.goal.question(self.range.lower), self.profile
        if profile[-1:] != (self.range.least,) or not is_profile(profile, question.redundancy):
            return None
        proof = []
        for _, better in ProfileOrder().improvements(question, profile):
            if better is not None:
                refuting = (r for r in self.refutations if implies(better, r.claim.question))
                if (record := next(refuting, None)) is None:
                    return None
                proof.append(record)
        return proof

    @property
    def best_profile(self) -> Profile | None:
        return None if self._profile_proof is None else self.profile

    def evidence(self) -> list[Record]:
        """The best code, and the refutations of the least distance and of all better profiles."""
        codes = [record for record in self.records if record.claim.code]
        distances = [record for record in self.refutations if not record.profile]
        return codes[:1] + distances[:1] + [r for r in self._profile_proof or () if r.profile]

    def unmet(self) -> list[int]:
        return [distance for distance in self.goal.values() if distance > self.range.lower]

    def undecided(self) -> list[int]:
        return [distance for distance in self.unmet() if distance <= (self.range.upper or 0)]
