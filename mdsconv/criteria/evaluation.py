"""Whether a given code meets the criteria, with the minors recomputed apart from the formula."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.parameters import Parameters
from mdsconv.criteria.families import FAMILIES, conditions, require_family
from mdsconv.criteria.matrices import Matrix, Minor, minor_count, minors, positions

MOST_ENTRIES = 2_000_000
"""The default limit on the entries of all minors together: an r×r minor has r² of them."""


@dataclass(frozen=True)
class Evaluation:
    """`holds` is None if the question was not settled. True proves the code MDS; False does not
    disprove it."""

    family: str
    holds: bool | None
    reason: str


def until(deadline: float | None, items: Iterable[Minor]) -> Iterator[Minor]:
    """The items, with a `TimeoutError` once `time.monotonic()` passes the deadline."""
    for item in items:
        if deadline is not None and time.monotonic() >= deadline:
            raise TimeoutError("the time limit was reached")
        yield item


def vanishing_minor(
    code: Code, parameters: Parameters, matrices: Iterable[Matrix], deadline: float | None = None
) -> str | None:
    """A required minor that is zero, in words. The code's rows must come longest first."""
    # Imported here, so that the conditions alone stay light.
    from mdsconv.distance import vanishing_minors

    for matrix in matrices:
        values = [
            [0 if position is None else code.coefficient(*position) for position in line]
            for line in positions(matrix, parameters)
        ]
        required = until(deadline, minors(matrix, parameters))
        for found in vanishing_minors(code.q, code.modulus, values, required, limit=1):
            rows, columns = (", ".join(str(index + 1) for index in part) for part in found)
            place = f"rows {rows} and columns" if matrix.all_sizes else "columns"
            return f"the minor of {matrix.name} on {place} {columns} is zero"
    return None


def _minimal(code: Code) -> tuple[Code, str]:
    """A row-reduced generator with its longest rows first, and what was done to get it."""
    from mdsconv.distance.basis import full_rank_basis

    basis = full_rank_basis(code)
    if sum(basis.degrees) < sum(code.row_degrees):
        return Code(code.q, basis.rows[::-1], code.modulus), ", after row reduction"
    rows = sorted(code.generator, key=lambda row: -max(map(len, row)))
    change = "" if tuple(rows) == code.generator else ", with the rows sorted by degree"
    return Code(code.q, rows, code.modulus), change


def evaluate_family(
    code: Code, family: str, *, deadline: float | None = None, most_entries: int = MOST_ENTRIES
) -> Evaluation:
    """Whether the code's generator, row reduced if it is not, meets one family's conditions.

    >>> evaluate_family(Code(3, [[[1, 1], [1, 2]]]), "relaxed")
    Evaluation(family='relaxed', holds=True, reason='all 4 minors are nonzero')
    """
    require_family(family)
    try:
        minimal, change = _minimal(code)
        parameters = Parameters(code.n, code.k, sum(minimal.row_degrees))
        matrices = conditions(parameters, family).matrices
    except InputError as reason:
        return Evaluation(family, None, str(reason))
    if minimal.row_degrees != parameters.row_degrees:
        reason_text = f"the row degrees {minimal.row_degrees} are not {parameters.row_degrees}"
        return Evaluation(family, False, f"{reason_text}, the generic ones{change}")
    counts = [minor_count(matrix, parameters) for matrix in matrices]
    entries = sum(count * len(m.rows) ** 2 for count, m in zip(counts, matrices, strict=True))
    if entries > most_entries:
        excess = f"{sum(counts):,} minors are past the limit of {most_entries:,} entries in all"
        return Evaluation(family, None, excess)
    try:
        zero = vanishing_minor(minimal, parameters, matrices, deadline)
    except TimeoutError:
        return Evaluation(family, None, "time ran out before all minors were computed")
    finding = zero or f"all {sum(counts):,} minors are nonzero"
    return Evaluation(family, zero is None, finding + change)


def evaluate(code: Code, *, deadline: float | None = None) -> list[Evaluation]:
    """`evaluate_family` for every family."""
    return [evaluate_family(code, family, deadline=deadline) for family in FAMILIES]
