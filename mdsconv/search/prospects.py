"""First-moment estimates of where a question stands. They steer the search, and prove nothing."""

from collections.abc import Iterator
from math import log

from mdsconv.model.cases import Case
from mdsconv.model.constraints.superregular import Superregular
from mdsconv.model.minor_families import ToeplitzMinors
from mdsconv.model.question import Question
from mdsconv.model.relaxations import Shape, arc_shapes, column_shape

# Both are logarithms of a number of matrices.
_FEW_SOLUTIONS = 4
_SMALL_TREE = 13
_MOST_MINORS = 10**6


def _new_minors(size: int, rows: int, columns: int) -> int:
    degrees = (size - 1,) * rows
    return ToeplitzMinors(columns, degrees, size - 1, reverse=False, all_sizes=True).count


def _log_solutions(q: int, size: int, rows: int, columns: int) -> Iterator[float]:
    """For each size in turn, up to scalings, while the minors can be counted."""
    total = -(rows + columns) * log(q)
    for blocks in range(1, size + 1):
        if (minors := _new_minors(blocks, rows, columns)) > _MOST_MINORS:
            return
        total += rows * columns * log(q) + minors * log(1 - 1 / q)
        yield total


def uncountable(case: Case) -> str | None:
    """A Toeplitz tree lists its minors as it gets deeper, so only those that it may reach count."""
    if case.question.get(Superregular):
        size, block = case.degrees[0] + 1, (len(case.degrees), case.n)
        expected = list(_log_solutions(case.question.q, size, *block))
        dies = expected and min(expected) < -_FEW_SOLUTIONS and max(expected) < 2 * _SMALL_TREE
        if len(expected) < size > 1 and not dies:
            return f"block {len(expected) + 1} is past the limit of {_MOST_MINORS:,} new minors"
    return None


def hopeless(question: Question) -> list[Question]:
    """A relaxation that is all but sure not to exist, and has a small tree, if there is one."""
    size, rows, columns = column_shape(question)
    expected = list(_log_solutions(question.q, size, rows, columns))
    sizes = [each for each, solutions in enumerate(expected, 1) if solutions < -_FEW_SOLUTIONS]
    small = max(expected, default=0) <= _SMALL_TREE
    return [Shape(each, rows, columns).question(question.q) for each in sizes[:small]]


def doubtful(question: Question) -> list[Question]:
    """Relaxations that may well not exist, the smallest first."""
    q, (size, rows, columns) = question.q, column_shape(question)
    expected = list(_log_solutions(q, size, rows, columns))
    # Reed–Solomon codes give every arc of up to q + 1 points.
    arcs = {*arc_shapes(question), Shape(min(size, 1), rows, columns)}
    shapes = sorted(
        arc for arc in arcs if arc.size and arc.block_rows > 1 and sum(arc[1:]) > q + 1
    )[:1]
    for blocks, solutions in enumerate(expected[1:], 2):
        # The first moment is too hopeful for wide blocks, so the largest is tried unless easy.
        is_dense = blocks == len(expected) and _new_minors(blocks, rows, columns) > 2 * q
        shapes += [Shape(blocks, rows, columns)] * (is_dense or solutions < _FEW_SOLUTIONS)
    return [shape.question(q) for shape in shapes]
