"""What a finished search has in hand."""

from dataclasses import dataclass, field
from typing import Literal

from mdsconv.certificates.confirmation import Confirmed
from mdsconv.certificates.parts import Part
from mdsconv.certificates.replay.cubes import Enumeration
from mdsconv.model.bounds import Bound
from mdsconv.model.cases import Case
from mdsconv.model.question import Question
from mdsconv.model.spaces import Degrees
from mdsconv.model.verdicts import Verdict
from mdsconv_solvers.backend import Timings


@dataclass(frozen=True)
class SolverRefutation:
    case: Case
    backend: str
    parts: list[Part]

    def __str__(self) -> str:
        constraints = sum(len(part.constraints) for part in self.parts)
        cubes = f" in {len(self.parts)} cubes" if len(self.parts) > 1 else ""
        solver = "CaDiCaL" if self.backend == "sat" else self.backend.capitalize()
        return f"{solver} refuted {constraints} necessary constraints{cubes}"


Refutation = Bound | SolverRefutation | Enumeration
CrossCheck = Literal["full", "sample"] | None

_CODES: dict[CrossCheck, str] = {
    "full": "the plain checker confirmed it",
    None: "the plain checker has not confirmed it, and `--cross-check full` gives that minutes",
}
_REPLAYS = {
    "full": "a second program replayed all of it",
    "sample": "a second program replayed a sample, the engine passed a positive control, "
    "and `--cross-check full` replays all",
    None: "no second program has replayed it",
}
_PROOFS = {
    "full": "its DRAT proof was checked",
    "sample": "a sample of the cubes had DRAT proofs checked, and `--cross-check full` does all",
    None: "this is an uncertified UNSAT, and `--cross-check full` has a proof checked",
}


def _words(refutation: Refutation, check: CrossCheck) -> str:
    if isinstance(refutation, Enumeration):
        counted = "; its symmetry rules were counted" if refutation.counted else ""
        return f"{refutation} found none; {_REPLAYS[check]}{counted}"
    if not isinstance(refutation, SolverRefutation):
        return str(refutation)
    if refutation.backend == "sat" or check is None:
        return f"{refutation}; {_PROOFS[check]}"
    second = f"so did CaDiCaL, and {_PROOFS[check]}"
    return f"{refutation}; {second}; a certificate holds only the uncertified UNSAT"


@dataclass
class Evidence:
    question: Question
    verdict: Verdict = Verdict.UNKNOWN
    confirmed: Confirmed | None = None
    method: str | None = None
    """"bound", "criteria", "exact" or "guess"; None while undecided."""
    solved: Case | None = None
    """The case whose formula the code satisfies."""
    refutations: dict[Degrees, Refutation] = field(default_factory=dict)
    checks: dict[Degrees, CrossCheck] = field(default_factory=dict)
    """How much of each refutation a second program has confirmed."""
    relaxation: Question | None = None
    """The question that the refutations are of, if it is one that the code would need."""
    obstacle: str = "the time ran out"
    """Why the verdict is unknown, if it is."""
    share_done: float | None = None
    """Of a refutation, if the search was stopped."""
    is_kept: bool = False
    """Whether a later run would go on from there."""
    compiling: str = ""
    """What to do next, if the time went to compiling."""
    seconds: float = 0.0
    timings: Timings = field(default_factory=Timings)

    @property
    def cross_check(self) -> CrossCheck:
        if self.confirmed is not None:
            return "full" if self.confirmed.cross_check else None
        checks = set(self.checks.values())
        return "sample" if len(checks) > 1 else next(iter(checks), None)

    def outlook(self) -> str:
        """For a search that was stopped: how far it got, and what to do next."""
        if self.share_done is None:
            return ""
        share = min(self.share_done, 0.99)
        amount = f"about {share:.0%}" if share >= 0.01 else "under 1%"
        advice = self.compiling or (
            "running the command again goes on from there"
            if self.is_kept
            else "nothing is kept, so allow more time"
        )
        return f", with {amount} of a refutation done; {advice}"

    def reason(self) -> str:
        """The evidence in one line."""
        if self.confirmed is not None:
            origin = {"criteria": "from the criteria", "guess": "by a heuristic"}
            origin["outside solver"] = "by an outside solver"
            check = {
                "exact distance": f"its exact free distance is {self.confirmed.free_distance}",
                "criteria": "it is MDS by the criteria, whose minors were recomputed apart from "
                "the formula; its trellis is out of reach",
                "column distances": "its column distances were measured apart from the search",
                "minors": "its minors were recomputed apart from the formula",
            }
            found = origin.get(self.method or "", "by the exact method")
            return f"found {found}; {check[self.confirmed.verified_by]}; {_CODES[self.cross_check]}"
        if self.verdict is Verdict.UNKNOWN:
            return self.obstacle + self.outlook()
        cases = sorted(self.refutations.items())
        words = {degrees: _words(why, self.checks.get(degrees)) for degrees, why in cases}
        if len(words) == 1:
            need = "" if self.relaxation is None else f"it needs a {self.relaxation.subject()}: "
            return need + words[cases[0][0]]
        return "; ".join(f"row degrees {degrees}: {why}" for degrees, why in words.items())
