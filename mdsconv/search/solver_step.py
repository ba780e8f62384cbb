"""One run of the CEGAR loop in a worker, with its proof."""

import lzma
from dataclasses import dataclass, field, replace
from math import inf

from mdsconv.base.errors import CheckError
from mdsconv.certificates.parts import Branch, Part, digest
from mdsconv.model.problem import stated_formula
from mdsconv.search.cegar import CegarLoop
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.tasks import Outcome, Step
from mdsconv_encoder.dimacs import dimacs
from mdsconv_solvers.backend import Status

EAGER_CLAUSES = 100_000


@dataclass(frozen=True)
class Solve(Step):
    """Its progress is the part that it refuted, and whether a proof of that was checked."""

    backend: str
    branch: Branch = field(default_factory=Branch)
    split: bool = False
    """When the budget runs out, hand back cubes."""
    with_proof: bool = False
    checked_within: float = -1
    """After at most this much work, a proof is made and checked even if none is kept."""
    eager_clauses: float = EAGER_CLAUSES
    resumed: Part | None = None
    """A part that an earlier run refuted. All that is left is to check a proof of it."""
    activity = "solving"

    def run(self) -> Outcome:
        if self.resumed is not None:
            self._proved(self.resumed)
            return Outcome(self.budget, progress=(self.resumed, True))
        problem, cube, inherited = self.case.problem(), self.branch.cube, self.branch.inherited
        constraints = inherited if cube else conditions_of(self.case).initial(self.eager_clauses)
        search = CegarLoop(self.case, cube, constraints, self.backend, self.seed)
        status = search.run(self.budget if len(cube) < len(problem.form.free) else inf)
        timings = search.timings
        if search.code is not None or (status is Status.UNKNOWN and not self.split):
            return Outcome(search.solver.work, timings, search.code)
        children = tuple(search.split()) if status is Status.UNKNOWN else ()
        part = Part(cube, tuple(search.encoding.constraints)[len(inherited) :], children)
        checked = self.with_proof or search.solver.work <= self.checked_within
        if checked:
            with timings.measure("proving"):
                proved = self._proved(part)
            part = proved if self.with_proof else part
        return Outcome(search.solver.work, timings, progress=(part, checked))

    def _proved(self, part: Part) -> Part:
        # These load python-sat.
        from mdsconv.certificates.formulas import check_exclusions
        from mdsconv_solvers.proofs import ProofError
        from mdsconv_solvers.proving import checked_proof

        constraints = self.branch.inherited + part.constraints
        formula = stated_formula(self.case.problem(), part.cube, constraints, part.children)
        check_exclusions(self.case, part)
        text = dimacs(formula, names=False)
        try:
            proof = checked_proof(formula, text)
        except ProofError as error:
            raise CheckError(f"the solver's refutation did not stand: {error}") from None
        return replace(
            part, formula_digest=digest(text), proof=lzma.compress(proof.encode(), preset=1)
        )
