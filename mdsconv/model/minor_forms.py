"""The normal forms for a distance, for column goals and for superregular matrices.

docs/proofs/best.md argues the first, and docs/proofs/soundness.md the others.
"""

from collections.abc import Sequence
from itertools import pairwise, product

from mdsconv.model.forms import by_power, free_form
from mdsconv.model.minor_families import MinorFamily
from mdsconv.model.normal_form import NormalForm, Position
from mdsconv.model.symmetry import Symmetry


def distance_form(n: int, degrees: Sequence[int]) -> NormalForm:
    """For any row degrees, longest first, when all that is known of G_0 is that it has rank k."""
    k = len(degrees)
    form = NormalForm(by_power(n, degrees, range(k)), frobenius=True)
    for row, other in product(range(k), repeat=2):
        for power in range(degrees[row] - degrees[other] + 1):
            form.fixed[row, other, power] = int(row == other)
    free = form.free
    form.monic += [[(r, c, i) for r, c, i in free if c == column] for column in range(k, n)]
    # A row is scaled together with its pivot column, which leaves their common entry as it is.
    form.monic += [
        [(r, c, i) for r, c, i in free if (r == row) != (c == row)] for row in range(1, k)
    ]
    form.monic.append([(r, c, i) for r, c, i in free if i == 1])
    for columns in pairwise(range(k, n)):
        form.add_swap(columns=columns)
    for pair in pairwise(range(k)):
        if degrees[pair[0]] == degrees[pair[1]]:
            form.add_swap(rows=pair, columns=pair)
    return form


def column_form(n: int, degrees: Sequence[int], *, mirrored: bool) -> NormalForm:
    """For any row degrees, longest first, when G_0 is an MDS block code.

    With `mirrored` it is the form of the reverse matrix, whose G_0 is the leading coefficients.
    """
    k = len(degrees)

    def at(row: int, column: int, power: int) -> Position:
        return (row, column, degrees[row] - power if mirrored else power)

    cells = by_power(n, degrees, range(k))
    form = NormalForm([at(*cell) for cell in cells], frobenius=True)
    for row, other in product(range(k), repeat=2):
        for power in range(degrees[row] - degrees[other] + 1):
            form.fixed[at(row, other, power)] = int(row == other)
    form.fixed |= {at(0, column, 0): 1 for column in range(k, n)}
    for row in range(1, k):
        if degrees[row] == degrees[0]:
            form.fixed[at(row, k, 0)] = 1
            form.nonzero |= {at(row, column, 0) for column in range(k, n)}
        else:
            line = [at(row, column, 0) for column in range(n)]
            form.monic.append([position for position in line if position not in form.fixed])
    form.monic.append([at(*cell) for cell in cells if cell[2] == 1])
    for columns in pairwise(range(k + (k > 1), n)):
        form.add_swap(columns=columns)
    return form


def scaling_form(
    n: int, degrees: Sequence[int], has: Symmetry, minors: Sequence[MinorFamily]
) -> NormalForm:
    """With no row addition. It needs every entry to be a minor of its own, and so nonzero."""
    form = free_form(n, degrees)
    # The first block row of the last family has every entry of a Toeplitz matrix.
    lines = (line for family in reversed(minors) if family.all_sizes for line in family.cells)
    unseen = set(form.order)
    while unseen and (line := next(lines, None)):
        unseen.difference_update(line)
    if unseen:
        return form
    form.nonzero, form.frobenius = set(form.order), True
    form.fixed = {(r, c, 0): 1 for r, c, _ in form.order if not (r and c)}
    if degrees[0]:
        form.fixed[0, 0, 1] = 1
    for columns in pairwise(range(1, n)):
        form.add_swap(columns=columns)
    for first, second in pairwise(range(1, len(degrees))):
        if degrees[first] == degrees[second] and Symmetry.ROW_EXCHANGES in has:
            form.add_swap(rows=(first, second))
    return form
