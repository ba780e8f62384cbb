"""Whether a bound refutes a case: its block code must follow from the claim, and not exist."""

from collections.abc import Mapping
from typing import Any

from mdsconv.base.errors import CheckError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.bounds import rules_out
from mdsconv.criteria import conditions
from mdsconv.model.constraints.criteria import family_of
from mdsconv.model.constraints.superregular import Superregular
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.spaces import Degrees, ParityChecks


def _is_subcode(n: int, degrees: Degrees, length: int, dimension: int) -> bool:
    """The words of some number of blocks are spanned by the shifted rows that fit into them."""
    blocks = length // n
    shifts = sum(shift + degree < blocks for degree in degrees for shift in range(blocks))
    return length == n * blocks and 0 < dimension <= shifts


def _criteria_give(parameters: Parameters, family: str, length: int, dimension: int) -> bool:
    """Whether the criteria make an MDS code of this size."""
    degrees, blocks = parameters.row_degrees, []
    for matrix in conditions(parameters, family).matrices:
        rows = [(row, [time - shift for time in matrix.times]) for row, shift in matrix.rows]
        full = all(0 <= power <= degrees[row] for row, powers in rows for power in powers)
        if full and not matrix.all_sizes and len(rows) <= parameters.n * len(matrix.times):
            blocks.append(rows)
    for rows in blocks:
        width = parameters.n * len(rows[0][1])
        extends = any(rows[:row] + rows[row + 1 :] in blocks for row in range(len(rows)))
        if len(rows) == dimension and (length == width or (extends and length == width + 1)):
            return True
    return False


def _contains(
    question: Question, degrees: Degrees, length: int, dimension: int, least: int
) -> bool:
    """Whether each answer with these row degrees gives a [length, dimension, ≥ least] code."""
    n, k, mds_suffices = question.space.columns, len(degrees), dimension + least <= length + 1
    if isinstance(question.space, SystematicPrefixes):
        return False
    if isinstance(question.space, ParityChecks):
        return mds_suffices and (length, dimension) == (n * (degrees[0] + 1), k)
    if question.get(Superregular):
        # A corner of so many block rows and block columns has no structural zero.
        high, wide = -(-dimension // k), -(-(length - dimension) // n)
        return mds_suffices and high + wide <= degrees[0] + 2
    weights, family = question.weights, family_of(question)
    ends = [*enumerate(weights.columns), *enumerate(weights.reverse_columns)]
    if least <= max([1, weights.free, *(weight for _, weight in ends)]) and _is_subcode(
        n, degrees, length, dimension
    ):
        return True
    optimal = [j for j, weight in ends if weight == (n - k) * (j + 1) + 1]
    if mds_suffices and length == n and dimension in [k * (j + 1) for j in optimal]:
        return True
    code = question.space.parameters
    return bool(mds_suffices and family and _criteria_give(code, family, length, dimension))


def check_bound_plainly(question: Question, degrees: Degrees, stored: Mapping[str, Any]) -> None:
    """Raise CheckError unless the stored bound refutes these row degrees."""
    block = [stored[key] for key in ("length", "dimension", "distance")]
    if not _contains(question, degrees, *block):
        raise CheckError(f"the plain checker finds no {block} block code in a {question.subject()}")
    if not rules_out(stored, question.q):
        raise CheckError(f"by the plain checker, the {stored['rule']} bound allows a {block} code")
