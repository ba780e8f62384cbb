"""Cubes that need no refutation, because a symmetry maps them to an earlier one.

This covers what is awkward in clauses: reversal, and column moves that need renormalising.
"""

from collections.abc import Sequence
from itertools import islice, permutations

from mdsconv.model.normal_form import Cube, NormalForm
from mdsconv_encoder.field import Field

Block = list[list[int]]
_COLUMN_CHOICES = 120


def is_dominated(form: NormalForm, field: Field, cube: Cube) -> bool:
    """Whether the short rows' blocks that the cube fixes have an earlier image."""
    if not form.short_rows:
        return False
    known = form.fixed | dict(zip(form.free, cube, strict=False))
    n = 1 + max(column for _, column, _ in form.order)
    memory = max(power for row, _, power in form.order if row == form.short_rows[0])
    blocks: list[Block] = []
    for power in range(memory + 1):
        if any((row, column, power) not in known for row in form.short_rows for column in range(n)):
            break
        blocks.append([[known[row, c, power] for c in range(n)] for row in form.short_rows])
    if not blocks:
        return False
    ends = [blocks, blocks[::-1]] if form.reversible and len(blocks) > memory else [blocks]
    pivots = len(form.short_rows)
    held = pivots + (pivots > 1)
    for source in ends:
        for front in islice(permutations(range(n), held), _COLUMN_CHOICES):
            image = _normalised(field, source, [*front, *(c for c in range(n) if c not in front)])
            if image and any(
                _conjugate(image, table, held) < blocks for table in field.automorphisms()
            ):
                return True
    return False


def _conjugate(blocks: list[Block], table: Sequence[int], held: int) -> list[Block]:
    """Apply a field automorphism, and sort the columns that the fixed entries leave free."""
    rows = [[table[entry] for entry in row] for block in blocks for row in block]
    columns = list(zip(*rows, strict=True))
    rows = [list(row) for row in zip(*columns[:held], *sorted(columns[held:]), strict=True)]
    height = len(blocks[0])
    return [rows[start : start + height] for start in range(0, len(rows), height)]


def _normalised(field: Field, blocks: list[Block], columns: Sequence[int]) -> list[Block] | None:
    """Permute the columns and restore the fixed entries. None if a zero shows it is not MDS."""
    times, inverse, n = field.product, field.inverse, len(columns)
    rows = [[block[r][c] for block in blocks for c in columns] for r in range(len(blocks[0]))]
    pivots = len(rows)
    for index in range(pivots):
        if not rows[index][index]:
            return None
        pivot = [times[inverse[rows[index][index]]][entry] for entry in rows[index]]
        rows = [
            [
                field.sum[a][times[field.negative[row[index]]][b]]
                for a, b in zip(row, pivot, strict=True)
            ]
            for row in rows
        ]
        rows[index] = pivot
    if not all(all(row[pivots:]) for row in rows):
        return None
    row_scales = [times[rows[0][pivots]][inverse[row[pivots]]] for row in rows]
    scales = [inverse[entry] for entry in row_scales + rows[0][pivots:n]]
    step = inverse[rows[0][n]] if len(blocks) > 1 else 1
    image = []
    for start in range(0, len(rows[0]), n):
        image.append(
            [
                [times[row_scale][times[scales[c]][row[start + c]]] for c in range(n)]
                for row_scale, row in zip(row_scales, rows, strict=True)
            ]
        )
        scales = [times[step][scale] for scale in scales]
    return image
