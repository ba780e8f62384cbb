"""Whether a matrix answers a question, by the distance code. `verify` does not load this."""

from collections.abc import Iterator
from functools import lru_cache

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.templates.fillings import fits
from mdsconv.model.weights import suboptimal_bounds


def is_in_domains(question: Question, matrix: Code) -> bool:
    if question.template and not fits(question.template, matrix):
        return False
    return all(matrix.coefficient(*place) in values for place, values in question.domains)


def _structural_flaws(question: Question, code: Code) -> Iterator[str]:
    structure, wanted = distance.structure(code), question.space.parameters
    if structure.rank < code.k:
        yield f"its rank is {structure.rank}, not {code.k}"
    if (found := f"({code.n},{code.k},{structure.delta})") != str(wanted):
        yield f"its parameters are {found}, not {wanted}"
    if not structure.delay_free:
        yield "G_0 is singular"
    if question.forbids_factors and structure.catastrophic:
        yield "it is catastrophic"


@lru_cache(maxsize=1)
def measured_columns(code: Code, last: int) -> tuple[int, ...]:
    """Kept, as a long profile is dear, and is shown after it has been checked."""
    return tuple(distance.column_distances(code, last))


def _column_flaws(question: Question, code: Code) -> Iterator[str]:
    weights, redundancy = question.weights, question.redundancy
    ends = ("column", weights.columns), ("reverse column", weights.reverse_columns)
    for (name, profile), last in zip(ends, weights.last_optimal(redundancy), strict=True):
        end = distance.reverse(code) if profile and name != "column" else code
        if last >= 0 and not distance.optimal_column(end, last):
            yield f"{name} distance {last} is not optimal"
        if bounds := suboptimal_bounds(profile, redundancy):
            reached = measured_columns(end, getattr(question.space, "depth", max(bounds)))
            for index, least in bounds.items():
                if reached[index] < least:
                    yield f"{name} distance {index} is {reached[index]}, less than {least}"


def flaws(question: Question, matrix: Code) -> Iterator[str]:
    """Why it is no answer, leaving out its free distance. Each test assumes the earlier ones."""
    space = question.space
    if matrix.q != question.q:
        yield f"it is over GF({matrix.q}), not GF({question.q})"
    if space.singleton_bound:
        yield from _structural_flaws(question, matrix)
    elif (matrix.k, matrix.n) != (space.rows, space.columns):
        yield f"it is {matrix.k} × {matrix.n}, not {space.rows} × {space.columns}"
    elif max(matrix.row_degrees) > space.degrees_of(matrix)[0]:
        yield "it has too many blocks"
    if isinstance(space, SystematicPrefixes) and not space.is_systematic(matrix):
        yield "it does not start with the identity matrix"
    if not is_in_domains(question, matrix):
        yield "a coefficient has a value that is not allowed"
    yield from _column_flaws(question, matrix)
    for constraint in question.constraints:
        if not constraint.holds(space, matrix):
            yield f"it is no {Question(question.q, space, (constraint,)).subject()}"


def answers(question: Question, matrix: Code) -> bool:
    least = question.weights.free
    return not any(flaws(question, matrix)) and (not least or distance.reaches(matrix, least))
