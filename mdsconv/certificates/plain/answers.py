"""Whether a matrix answers a question, from the definitions: one function for each constraint.

Each reads only the constraint's fields, and returns how it was checked.
"""

from collections.abc import Callable
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError
from mdsconv.certificates.plain import minor_goals
from mdsconv.certificates.plain.candidate import Candidate
from mdsconv.certificates.plain.effort import Effort, PastReach, require
from mdsconv.certificates.plain.strings import basis, flat_field, string
from mdsconv.certificates.plain.templates import check_filling
from mdsconv.model.constraint import Constraint
from mdsconv.model.constraints import column_distances as columns
from mdsconv.model.constraints.complete import CompleteMdp, CompleteUpTo, Kernel
from mdsconv.model.constraints.criteria import Criteria
from mdsconv.model.constraints.filling import Filling
from mdsconv.model.constraints.free_distance import FreeDistance, Mds
from mdsconv.model.constraints.noncatastrophic import Noncatastrophic
from mdsconv.model.constraints.profile import (
    GreaterProfile,
    LeastProfile,
    LeastRateProfile,
    LeastReverseProfile,
)
from mdsconv.model.constraints.superregular import Superregular
from mdsconv.model.question import Question


def _noncatastrophic(constraint: Noncatastrophic, matrix: Candidate) -> str:
    matrix.require_noncatastrophic()
    return ""


def _optimal_columns(constraint: columns.OptimalColumns, matrix: Candidate) -> str:
    return matrix.require_optimal(constraint.column)


def _optimal_reverse_columns(constraint: columns.OptimalReverseColumns, matrix: Candidate) -> str:
    return matrix.require_optimal(constraint.reverse_column, reverse=True)


def _profile(constraint: LeastProfile | LeastRateProfile, matrix: Candidate) -> str:
    return matrix.require_profile(constraint.profile, reverse=False)


def _reverse_profile(constraint: LeastReverseProfile, matrix: Candidate) -> str:
    return matrix.require_profile(constraint.profile, reverse=True)


def _greater_profile(constraint: GreaterProfile, matrix: Candidate) -> str:
    effort = Effort(f"column distance {len(constraint.profile) - 1}")
    for index, value in enumerate(constraint.profile):
        if matrix.column_reaches(effort, index, value + 1, reverse=False):
            return "column distances"
        if not matrix.column_reaches(effort, index, value, reverse=False):
            break
    raise CheckError("the plain checker rejects the matrix: its profile is not greater")


def _filling(constraint: Filling, matrix: Candidate) -> str:
    return check_filling(constraint.template, matrix.code)


def _mdp(constraint: columns.Mdp, matrix: Candidate) -> str:
    return matrix.require_optimal(matrix.space.parameters.last_optimal_column)


def _reverse_mdp(constraint: columns.ReverseMdp, matrix: Candidate) -> str:
    last = matrix.space.parameters.last_optimal_column
    return ", ".join(matrix.require_optimal(last, reverse=end) for end in (False, True))


def _complete(constraint: CompleteUpTo, matrix: Candidate) -> str:
    matrix.require_noncatastrophic()
    return minor_goals.check_complete(matrix.space.parameters, matrix.reduced, constraint.complete)


def _complete_mdp(constraint: CompleteMdp, matrix: Candidate) -> str:
    return _complete(CompleteUpTo(matrix.space.parameters.last_optimal_column), matrix)


def _criteria(constraint: Criteria, matrix: Candidate) -> str:
    parameters = matrix.space.parameters
    words = minor_goals.check_criteria(parameters, matrix.code, matrix.reduced, constraint.family)
    matrix.meets_criteria = True
    return f"{words}, {matrix.mds}"


def _mds(constraint: Mds, matrix: Candidate) -> str:
    return matrix.mds


def _free_distance(constraint: FreeDistance, matrix: Candidate) -> str:
    if constraint.distance == matrix.space.parameters.singleton_bound:
        return matrix.mds
    matrix.require_distance(constraint.distance)
    return f"no codeword is lighter than {constraint.distance}"


def _strongly_mds(constraint: columns.StronglyMds, matrix: Candidate) -> str:
    """No codeword is lighter than its first blocks, so this shows MDS too."""
    parameters = matrix.space.parameters
    index, bound = parameters.first_singleton_column, parameters.singleton_bound
    name = f"column distance {index}"
    reached = matrix.column_reaches(Effort(name), index, bound, reverse=False)
    require(reached, f"{name} is less than S = {bound}, so it is not strongly MDS")
    return name


def _superregular(constraint: Superregular, matrix: Candidate) -> str:
    return minor_goals.check_toeplitz(
        matrix.code, **matrix.space.to_json(), reverse=constraint.reverse
    )


def kernel_of(checks: Code) -> Code:
    """Reduce the rows (e_c | z^far · column c of H). Those that stay short have no right part."""
    n, width, far = checks.n, checks.n + checks.k, sum(checks.row_degrees) + 1
    rows = (
        string((*((int(unit == column),) for unit in range(n)), *((0,) * far + e for e in entries)))
        for column, entries in enumerate(zip(*checks.generator, strict=True))
    )
    reduced = basis(flat_field(checks.q, checks.modulus), width, rows).rows
    short = [row for row in reduced if len(row) <= far * width]
    return Code(checks.q, [[list(row[column::width]) for column in range(n)] for row in short])


def _kernel(constraint: Kernel, matrix: Candidate) -> str:
    return check_answer(constraint.asked.over(matrix.code.q), kernel_of(matrix.code))


CHECKS: dict[type[Constraint], Callable[[Any, Candidate], str]] = {
    Filling: _filling,
    Noncatastrophic: _noncatastrophic,
    columns.OptimalColumns: _optimal_columns,
    columns.Mdp: _mdp,
    columns.ReverseMdp: _reverse_mdp,
    columns.OptimalReverseColumns: _optimal_reverse_columns,
    LeastProfile: _profile,
    LeastReverseProfile: _reverse_profile,
    LeastRateProfile: _profile,
    GreaterProfile: _greater_profile,
    CompleteUpTo: _complete,
    CompleteMdp: _complete_mdp,
    Criteria: _criteria,
    Mds: _mds,
    FreeDistance: _free_distance,
    columns.StronglyMds: _strongly_mds,
    Superregular: _superregular,
    Kernel: _kernel,
}
"""By exact class, since a subclass may ask more. They run in this order, the quickest first."""


def require_checks(question: Question) -> None:
    for constraint in question.constraints:
        if type(constraint) not in CHECKS:
            raise InputError(f"the plain checker has no function for {constraint!r:.80}")


def check_answer(question: Question, code: Code, *, by_criteria: bool = True) -> str:
    """Say how it was checked, or raise CheckError; PastReach only if all in reach has passed.

    With `by_criteria`, the criteria may stand in for a free distance that is past reach.
    """
    require_checks(question)
    require(code.q == question.q, f"it is over GF({code.q}), not GF({question.q})")
    matrix, checked, unreached = Candidate(question.space, code, by_criteria), [], []
    for constraint in sorted(question.constraints, key=lambda each: list(CHECKS).index(type(each))):
        try:
            checked += CHECKS[type(constraint)](constraint, matrix).split(", ")
        except PastReach as reason:
            unreached.append(str(reason))
    if unreached:
        raise PastReach("; ".join(dict.fromkeys(unreached)))
    return ", ".join(filter(None, dict.fromkeys(checked)))
