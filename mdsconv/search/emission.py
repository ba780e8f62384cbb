"""The formula of a question as a file for other solvers."""

from itertools import chain
from math import inf

from mdsconv.base.errors import LimitError
from mdsconv.certificates.evidence import Refutation, SolverRefutation
from mdsconv.model.bounds import Bound
from mdsconv.model.cases import Case
from mdsconv.model.lazy_constraints import LazyConstraint
from mdsconv.model.minor_constraints import MOST_CLAUSES
from mdsconv.model.normal_form import Cube
from mdsconv.model.problem import stated_formula
from mdsconv.search.conditions.lazy import (
    Conditions,
    conditions_of,
)
from mdsconv.search.conditions.minors import NonzeroMinors
from mdsconv.search.conditions.weights import FreeDistance
from mdsconv.search.solver_step import EAGER_CLAUSES
from mdsconv_solvers.backend import backend_class


def _all_minors(conditions: Conditions) -> list[LazyConstraint]:
    constraints: list[LazyConstraint] = []
    for condition in conditions:
        if isinstance(condition, NonzeroMinors):
            if (clauses := condition.clauses()) > MOST_CLAUSES:
                raise LimitError(
                    f"the whole formula has about {clauses:,} clauses, "
                    f"past the limit of {MOST_CLAUSES:,}"
                )
            constraints += [(condition.kind, constraint) for constraint in condition.initial(inf)]
    return constraints


def formula_text(case: Case, backend: str, refutation: Refutation | None = None) -> str:
    """Every minor, and of the infinitely many messages the short ones and a refutation's."""
    problem, question, conditions = case.problem(), case.question, conditions_of(case)
    constraints = _all_minors(conditions) + conditions.initial(EAGER_CLAUSES)
    excluded: list[Cube] = []
    if isinstance(refutation, SolverRefutation):
        constraints += chain.from_iterable(part.constraints for part in refutation.parts)
        children = chain.from_iterable(part.children for part in refutation.parts)
        excluded = sorted(set(children) - {part.cube for part in refutation.parts})
    for condition in conditions:
        if isinstance(refutation, Bound) and isinstance(condition, FreeDistance):
            messages = condition.short_messages(MOST_CLAUSES, refutation.block.length)
            constraints += [(condition.kind, message) for message in messages]
    complete = all(isinstance(condition, NonzeroMinors) for condition in conditions)
    comments = [
        f"mdsconv: a {question.subject()} over GF({question.q})",
        f"row degrees {list(case.degrees)}; modulus {list(problem.field.modulus)}, lowest first",
        "gI_R_C is the entry of G_I in row R, column C",
        f"fixed by the normal form: {problem.form.fixed_text() or 'nothing'}",
        "every solution is such a matrix"
        if complete
        else "the constraints are necessary only: a solution still needs its distance checked",
    ]
    return backend_class(backend).script(
        stated_formula(problem, (), constraints, excluded), comments
    )
