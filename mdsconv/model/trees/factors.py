"""The minors of some families, as the smaller determinants that they are products of."""

from collections.abc import Iterable, Mapping
from math import isqrt

from mdsconv.model.minor_families import MinorFamily
from mdsconv.model.normal_form import Position
from mdsconv.model.trees.minor_tree import Square


def factors(families: Iterable[MinorFamily], cell: Mapping[Position | None, int]) -> set[Square]:
    """All of these are nonzero exactly when all the families' minors are."""
    waiting: set[Square] = set()
    for family in families:
        lines = [bytes(map(cell.__getitem__, line)) for line in zip(*family.cells, strict=True)]
        for rows, columns in family.minors():
            chosen = b"".join(lines[column] for column in columns)
            waiting.add(b"".join(chosen[row :: family.shape[0]] for row in rows))
    found = set()
    while waiting:
        minor = waiting.pop()
        if pieces := _pieces(minor):
            waiting.update(pieces)
        else:
            found.add(minor)
    return found - {b"\1"}


def _pieces(minor: Square) -> tuple[Square, ...]:
    """Two determinants whose product is ± this one, if its zeros show that at a glance."""
    order = isqrt(len(minor))
    if order == 1 or 0 not in minor:
        return ()
    rows = [minor[start : start + order] for start in range(0, len(minor), order)]
    for column in range(order):
        line = minor[column::order]
        if line.count(0) >= order - 1:
            row = line.index(max(line))
            others = rows[:row] + rows[row + 1 :]
            return line[row : row + 1], b"".join(r[:column] + r[column + 1 :] for r in others)
    starts = [order - len(row.lstrip(b"\0")) for row in rows]
    ends = [len(row.rstrip(b"\0")) for row in rows]
    for cut in range(1, order):
        if min(starts[cut:]) >= cut or max(ends[:cut]) <= cut:
            return b"".join(r[:cut] for r in rows[:cut]), b"".join(r[cut:] for r in rows[cut:])
    return ()
