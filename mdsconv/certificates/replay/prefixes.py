"""The prefix of a tree of minors: the first blocks, within which all its symmetry rules act.

See docs/proofs/counting.md. A prefix is handled as the first blocks of a matrix whose block 0
starts with I: that is [I | P] for a Toeplitz matrix P, or the parity-check matrix H itself.
"""

from dataclasses import dataclass
from itertools import product

from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.constraints.complete import Kernel
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees.minor_choice import is_one_way_toeplitz
from mdsconv.model.trees.minor_tree import MinorTree, Square

Cell = tuple[int, int, int]
"""(power, row, column)."""


class NotCounted(LimitError):
    """The scheme does not fit this tree, whose rules then stay trusted. The message says why."""


@dataclass(frozen=True)
class Prefix:
    """All that the count depends on, but for the rules."""

    q: int
    shape: tuple[int, int, int]
    """Blocks, rows and columns."""
    systematic: bool
    """Whether the matrix is [I | P]. Its row operations may then involve z."""
    reversible: bool
    free: tuple[Cell, ...]
    """The cells that a node lists, in its order."""
    minors: tuple[tuple[Square, ...], ...]
    """Those that each of these cells completes."""


def fixed_cells(shape: tuple[int, int, int], systematic: bool) -> dict[Cell, int]:
    """What row operations and scalings settle. A matrix with these entries is *scaled*."""
    blocks, rows, columns = shape
    unit = product(range(blocks if systematic else 1), range(rows), range(rows))
    fixed = {(power, row, column): int(not power and row == column) for power, row, column in unit}
    fixed |= {(0, row, rows): 1 for row in range(rows)}
    fixed |= {(0, 0, column): 1 for column in range(rows, columns)}
    return fixed | ({(1, 0, rows if systematic else 0): 1} if blocks > 1 else {})


def has_prefixes(case: Case) -> bool:
    """Whether the case has symmetry rules, and is of a kind whose symmetries the count knows."""
    return case.normal_form and (is_one_way_toeplitz(case) or bool(case.question.get(Kernel)))


def prefix_of(tree: MinorTree) -> Prefix:
    """Raises NotCounted unless the tree, past some first blocks, prunes by minors alone."""
    if not has_prefixes(tree.case):
        raise NotCounted("the count does not know this question's symmetries")
    question, degrees = tree.case.question, tree.case.degrees
    systematic = not question.get(Kernel)
    reversible = Symmetry.REVERSAL in question.symmetries
    rows, size = len(degrees), degrees[0] + 1
    shift = rows if systematic else 0
    whole = size, rows, shift + tree.case.n
    order = [(power, row, shift + column) for row, column, power in tree.order]
    fixed = {(power, row, shift + column): v for (row, column, power), v in tree.fixed.items()}
    scaled = {cell: v for cell, v in fixed_cells(whole, systematic).items() if cell[2] >= shift}
    cells = product(range(size), range(rows), range(shift, whole[2]))
    if fixed != scaled or sorted([*order, *fixed]) != list(cells):
        raise NotCounted("the tree does not fix just the entries that scalings settle")
    # Outside I, a zero is a zero minor. So leaving out that one value is no rule.
    ruled = [
        entry + 1
        for entry in range(len(order))
        if entry in tree.floors or not set(tree.values(entry)) >= set(range(1, tree.q))
    ]
    blocks = 1 + max(power for power, _, _ in order[: max([1, *ruled, *tree.tested])])
    free = tuple(cell for cell in order if cell[0] < blocks)
    if list(free) != order[: len(free)]:
        raise NotCounted("a rule acts past the blocks that are filled first")
    minors = tuple(map(tree.minors, range(len(free))))
    shape = blocks, rows, whole[2]
    return Prefix(tree.q, shape, systematic, reversible and blocks == size, free, minors)
