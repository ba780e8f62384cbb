"""What certificates show about the best profile of each rate. Such a cell is never finished."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from mdsconv.base.code import Code
from mdsconv.certificates.reading import Claim
from mdsconv.model.asking import rate_question
from mdsconv.model.constraints.profile import GreaterProfile, LeastRateProfile
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.weights import Profile

NAME, TITLE = "rates", "The best profile of a rate"
LEGEND = (
    "Each cell has the lexicographically greatest column distances of any code of rate k/n over "
    "GF(q), of any degree, as far as they are proved, and a systematic code that has them."
)


class Rate(NamedTuple):
    q: int
    n: int
    k: int

    @property
    def folder(self) -> str:
        return f"n{self.n}-k{self.k}-q{self.q}"

    def __str__(self) -> str:
        return f"rate {self.k}/{self.n} over GF({self.q})"


class RateCell(NamedTuple):
    rate: Rate
    profile: Profile
    """As far as it is proved."""
    code: Code
    certificates: tuple[Path, Path]
    """That of the code, and the refutation of any greater profile."""

    @property
    def question(self) -> Question:
        """The one that the code answers."""
        return rate_question(*self.rate, LeastRateProfile(self.profile))


def proofs(claims: Mapping[Path, Claim]) -> dict[Rate, list[RateCell]]:
    """Each way in which a code and a refutation prove a profile, the longest first."""
    codes, refuted = defaultdict(list), defaultdict(list)
    for path, claim in claims.items():
        question, space = claim.question, claim.question.space
        if isinstance(space, SystematicPrefixes):
            rate = Rate(question.q, space.n, space.k)
            if claim.code and (least := question.get(LeastRateProfile)):
                codes[rate].append((path, least.profile, claim.code))
            elif not claim.code and (greater := question.get(GreaterProfile)):
                refuted[rate].append((path, greater.profile))
    found = {
        rate: [
            RateCell(rate, reached[: len(bound)], code, (path, other))
            for path, reached, code in codes[rate]
            for other, bound in refuted[rate]
            if reached[: len(bound)] == bound[: len(reached)]
        ]
        for rate in sorted(codes)
    }
    return {
        rate: sorted(each, key=lambda c: -len(c.profile)) for rate, each in found.items() if each
    }


def rate_cells(claims: Mapping[Path, Claim]) -> list[RateCell]:
    return [each[0] for each in proofs(claims).values()]
