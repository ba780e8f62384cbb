"""Whether a matrix answers a question, from the definitions."""

from mdsconv.base.code import Code
from mdsconv.certificates.plain.effort import Effort, PastReach, require
from mdsconv.certificates.plain.further_goals import check_goals
from mdsconv.certificates.plain.minor_goals import check_toeplitz, mds_by_criteria
from mdsconv.certificates.plain.strings import basis, flat_field, start, string
from mdsconv.certificates.plain.walk import lighter_than
from mdsconv.claims.code_question import CodeQuestion
from mdsconv.claims.questions import Question


def check_answer(question: Question, code: Code, *, by_criteria: bool = True) -> str:
    """Say how it was checked, or raise CheckError; PastReach only if all in reach has passed.

    With `by_criteria`, the criteria may stand in for a free distance that is past reach.
    """
    require(code.q == question.q, f"it is over GF({code.q}), not GF({question.q})")
    if not isinstance(question, CodeQuestion):
        return check_toeplitz(question, code)
    n, k, field = code.n, code.k, flat_field(code.q, code.modulus)
    Effort("row reduction", 200).spend((n * k * (max(code.row_degrees) + 1)) ** 2)
    reduced = basis(field, n, map(string, code.generator))
    require(len(reduced.rows) == k, f"its rank is {len(reduced.rows)}, not {k}")
    found, wanted = f"({n},{k},{sum(reduced.degrees)})", question.parameters
    require(found == str(wanted), f"its parameters are {found}, not {wanted}")
    require(all(start(row) < n for row in reduced.rows), "G_0 is singular")
    if question.noncatastrophic or question.complete_index >= 0:
        # Column operations keep the gcd of the k × k minors, and leave it as a determinant.
        columns = basis(field, k, map(string, zip(*code.generator, strict=True)))
        require(not any(columns.degrees), "it is catastrophic")

    def free_distance(share: int = 1) -> str:
        bound = question.least_distance
        light = lighter_than(Effort("its free distance", share), reduced, bound)
        require(not light, f"its free distance is less than {'S = ' * question.mds}{bound}")
        return "exact distance" if question.mds else f"no codeword is lighter than {bound}"

    if question.is_plain and not question.criteria and by_criteria:
        try:
            return free_distance()
        except PastReach as reason:
            return mds_by_criteria(wanted, code, reduced, reason)
    return check_goals(question, code, reduced, free_distance, by_criteria)
