"""The formula of a case as a file for other solvers. docs/formulas.md describes its header."""

import json
from itertools import chain

from mdsconv.certificates.evidence import Refutation, SolverRefutation
from mdsconv.model.asking import question_to_json
from mdsconv.model.bounds import Bound
from mdsconv.model.cases import Case
from mdsconv.model.lazy_constraints import LazyConstraint
from mdsconv.model.minor_constraints import MOST_CLAUSES
from mdsconv.model.normal_form import Cube
from mdsconv.model.problem import stated_formula
from mdsconv.model.question import Question
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.conditions.weights import FreeDistance
from mdsconv.search.solver_step import EAGER_CLAUSES
from mdsconv_solvers.backend import backend_class

FORMAT, FORMAT_VERSION = "mdsconv-formula", 1


def _constraints(case: Case) -> tuple[list[LazyConstraint], list[str]]:
    """Each condition whole, or else its short constraints; and the kinds that are not whole."""
    constraints: list[LazyConstraint] = []
    partial = []
    for condition in conditions_of(case):
        if (stated := condition.whole()) is None:
            stated = condition.initial(EAGER_CLAUSES)
            partial.append(condition.kind)
        constraints += [(condition.kind, each) for each in stated]
    return constraints, partial


def _of_refutation(case: Case, refutation: Refutation) -> tuple[list[LazyConstraint], list[Cube]]:
    """What makes the formula unsatisfiable: constraints, and the cubes that are dominated."""
    if isinstance(refutation, SolverRefutation):
        parts = refutation.parts
        children = set(chain.from_iterable(part.children for part in parts))
        constraints = [each for part in parts for each in part.constraints]
        return constraints, sorted(children - {part.cube for part in parts})
    return [
        (condition.kind, message)
        for condition in conditions_of(case)
        if isinstance(refutation, Bound) and isinstance(condition, FreeDistance)
        for message in condition.short_messages(MOST_CLAUSES, refutation.block.length)
    ], []


def _header(asked: Question, case: Case, partial: list[str]) -> list[str]:
    question, problem = case.question, case.problem()
    partial += ["the further goals"] * bool(question.unstated and not question.template)
    lines = [f"mdsconv: a {question.subject()} over GF({question.q})"]
    if partial:
        lines.append(
            f"relaxation: of {', '.join(partial)}, only some constraints are stated; if it is "
            "unsatisfiable no such matrix exists, but a model may be none"
        )
    else:
        lines.append("exact: it is satisfiable if and only if such a matrix exists")
    lines.append(
        f"row degrees {list(case.degrees)}; modulus {list(problem.field.modulus)}, lowest first"
    )
    if (count := len(question.cases())) > 1:
        lines.append(f"this is one of {count} choices of row degrees, and says nothing of the rest")
    if question.template:
        names = enumerate(question.template.names, 1)
        lines.append("uN is the Nth unknown: " + " ".join(f"u{i}=?{name}" for i, name in names))
    else:
        lines.append("gI_R_C is the entry of G_I in row R, column C")
        lines.append(f"fixed by the normal form: {problem.form.fixed_text() or 'nothing'}")
    stated = {"format": FORMAT, "format_version": FORMAT_VERSION, **question_to_json(asked)}
    stated |= {"row_degrees": case.degrees, "normal_form": case.normal_form}
    stated |= {"is_exact": not partial}
    return [*lines, "`mdsconv decode` turns a model into a checked matrix", json.dumps(stated)]


def formula_text(
    asked: Question, case: Case, backend: str, refutation: Refutation | None = None
) -> str:
    """The case is one of the question that was asked, or of its parity-check matrix."""
    constraints, partial = _constraints(case)
    needed, excluded = _of_refutation(case, refutation) if refutation else ([], [])
    formula = stated_formula(case.problem(), (), constraints + needed, excluded)
    return backend_class(backend).script(formula, _header(asked, case, partial))
