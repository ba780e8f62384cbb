"""The constraints that say that a minor is nonzero."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from mdsconv.base.errors import LimitError
from mdsconv.model.lazy_constraints import Generator, is_integers, require_valid
from mdsconv.model.minor_families import MinorFamily
from mdsconv_encoder.minors import Minors, submatrix

MOST_MINORS = 1_000_000
MOST_CLAUSES = 20_000_000


def require_within_limits(q: int, families: Sequence[MinorFamily]) -> None:
    order = max((min(family.shape) for family in families), default=0)
    if 2 ** min(order, 64) * q * q > MOST_CLAUSES:
        raise LimitError(
            f"one minor of order {order} over GF({q}) may need 2^{order}·{q}² clauses, "
            f"past the limit of {MOST_CLAUSES:,}"
        )
    if (total := sum(family.count for family in families)) > MOST_MINORS:
        raise LimitError(f"the question has {total:,} minors, past the limit of {MOST_MINORS:,}")


def require_minor(families: Sequence[MinorFamily], generator: Generator, constraint: Any) -> None:
    """`minors`: (family, rows, columns), or (family, vector) for a word of an MDS block code."""
    what = "a minor or block message that the question requires"
    valid = isinstance(constraint, tuple) and len(constraint) in (2, 3)
    require_valid(valid and is_integers(constraint[:1], len(families)), what, constraint)
    family, formula = families[constraint[0]], generator.formula
    height, width = family.shape
    minors = generator.kept.setdefault("minors", Minors(formula))
    if family not in generator.kept:
        generator.kept[family] = family.expressions(generator)
    matrix = generator.kept[family]
    if len(constraint) == 2:
        vector = constraint[1]
        require_valid(
            family.is_block and is_integers(vector, formula.field.q, height) and any(vector),
            what,
            constraint,
        )
        columns = zip(*matrix, strict=True)
        symbols = [formula.combination(zip(vector, column, strict=True)) for column in columns]
        formula.require_weight(symbols, width - height + 1)
        return
    _, rows, columns = constraint
    require_valid(
        is_integers(rows, height)
        and is_integers(columns, width, len(rows))
        and all(a < b for indices in (rows, columns) for a, b in pairwise(indices))
        and family.is_required(rows, columns),
        what,
        constraint,
    )
    if len(rows) == height:
        matrix = minors.reduced(matrix)
    minors.require_nonsingular(submatrix(matrix, rows, columns))
