"""The normal form of MDS codes. docs/proofs/soundness.md argues each step."""

from collections.abc import Iterable, Sequence
from itertools import pairwise, product

from mdsconv.model.normal_form import NormalForm, Position
from mdsconv.model.symmetry import Symmetry


def by_power(n: int, degrees: Sequence[int], rows: Iterable[int]) -> list[Position]:
    cells = [(r, c, power) for r in rows for power in range(degrees[r] + 1) for c in range(n)]
    return sorted(cells, key=lambda position: position[2])


def free_form(n: int, degrees: Sequence[int]) -> NormalForm:
    """No symmetry is used."""
    return NormalForm(by_power(n, degrees, range(len(degrees))))


def mds_form(n: int, degrees: Sequence[int], has: Symmetry) -> NormalForm:
    """For MDS codes. It needs the scalings and the mixing of rows, and uses what else there is."""
    memory = min(degrees)
    short = [row for row, degree in enumerate(degrees) if degree == memory]
    long = [row for row, degree in enumerate(degrees) if degree > memory]
    pivots = len(short)
    block = by_power(n, degrees, short)
    form = NormalForm(
        block + by_power(n, degrees, long),
        nonzero=set(block),
        frobenius=True,
        short_rows=tuple(short),
        reversible=Symmetry.REVERSAL in has,
    )
    for index, row in enumerate(short):
        form.fixed |= {(row, column, 0): int(column == index) for column in range(pivots)}
        form.fixed[row, pivots, 0] = 1
    form.fixed |= {(short[0], column, 0): 1 for column in range(pivots, n)}
    if memory:
        form.fixed[short[0], 0, 1] = 1
    elif long:
        form.monic.append([(row, column, 1) for row in long for column in range(n)])
    for row, column in product(long, range(pivots)):
        if Symmetry.SHORTER_ROWS in has:
            form.fixed[row, column, 0] = 0
        if Symmetry.SHIFTED_ROWS in has:
            form.fixed[row, column, memory + 1] = 0
    form.echelon = [[(row, column, 0) for column in range(n)] for row in long]
    for columns in pairwise(range(pivots + (pivots > 1), n)):
        form.add_swap(columns=columns)
    for first, second in pairwise(range(1, pivots)):
        form.add_swap(rows=(short[first], short[second]), columns=(first, second))
    for rows in pairwise(long):
        form.add_swap(rows=rows)
    return form
