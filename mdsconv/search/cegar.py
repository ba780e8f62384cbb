"""The CEGAR loop: solve, add the constraints that the candidate breaks, and solve again."""

from collections.abc import Iterable, Mapping
from math import inf

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.model.cases import Case
from mdsconv.model.dominance import is_dominated
from mdsconv.model.lazy_constraints import LazyConstraint
from mdsconv.model.normal_form import Cube, name_of
from mdsconv.model.problem import Encoding, Problem
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv_solvers.backend import Status, Timings, backend_class

_CUBES_PER_SPLIT = 24
_LOOKAHEAD_WORK = 1


def decoded(problem: Problem, encoding: Encoding, values: Mapping[str, int]) -> Code:
    """The matrix that a solver's values describe."""
    known = {
        position: entry.offset if entry.is_constant else values[name_of(position)]
        for position in problem.form.order
        for entry in [encoding.generator.entries[position]]
    }
    return problem.code(known)


class CegarLoop:
    """One incremental solver on one cube. `code` is set once a candidate breaks no constraint."""

    def __init__(
        self, case: Case, cube: Cube, constraints: Iterable[LazyConstraint], backend: str, seed: int
    ) -> None:
        self._problem, self._conditions, self._cube = case.problem(), conditions_of(case), cube
        self.timings = Timings()
        with self.timings.measure("encoding"):
            self.encoding = Encoding(self._problem, cube)
            self.encoding.add(constraints)
        self.solver = backend_class(backend)(self.encoding.formula, seed, self.timings)
        self.code: Code | None = None

    def run(self, budget: float = inf) -> Status:
        solver = self.solver
        status = solver.solve(0)
        # A cube earns time in proportion to its formula, or its children would be all encoding.
        limit = budget + solver.work * (3 if self._cube else 1)
        while status is not Status.UNSATISFIABLE:
            if status is Status.SATISFIABLE and self._accept_or_refine():
                return status
            if solver.work >= limit:
                return Status.UNKNOWN
            status = solver.solve(limit - solver.work)
        return status

    def _accept_or_refine(self) -> bool:
        self.solver.work += 0.5
        candidate = decoded(self._problem, self.encoding, self.solver.values())
        with self.timings.measure("checking"):
            constraints = self._conditions.violated(candidate)
        if not constraints:
            self.code = candidate
            return True
        if any(constraint in self.encoding.constraints for constraint in constraints):
            raise CheckError(f"the solver's {candidate} breaks a constraint that was encoded")
        with self.timings.measure("encoding"):
            self.encoding.add(constraints)
        return False

    def split(self) -> list[Cube]:
        """Longer cubes outside which the formula has no solution, as a short look shows."""
        form, field = self._problem.form, self._problem.field
        free, start = form.free, len(self._cube)
        names = [name_of(position) for position in free]
        live: list[Cube] = [self._cube]
        dominated: list[Cube] = []
        for position in free[start:]:
            values = form.values(position, field.q)
            longer, live = [(*cube, value) for cube in live for value in values], []
            for cube in longer:
                # An unknown with one possible value is a constant, and has no name in the solver.
                assumed = {
                    names[place]: cube[place]
                    for place in range(start, len(cube))
                    if len(form.values(free[place], field.q)) > 1
                }
                if self.solver.solve(_LOOKAHEAD_WORK, assumed) is not Status.UNSATISFIABLE:
                    (dominated if is_dominated(form, field, cube) else live).append(cube)
            if not 0 < len(live) < _CUBES_PER_SPLIT:
                break
        return live + dominated
