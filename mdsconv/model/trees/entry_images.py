"""The symmetries that disturb the fixed entries of the tree of entries, tried on G_0 and G_1."""

from collections.abc import Iterator, Sequence
from itertools import islice, permutations

from mdsconv.model.searched_fields import search_field
from mdsconv.model.trees.entry_tree import EntryTree
from mdsconv.model.trees.nodes import Node

_MOST_ORDERS = 120
Rows = list[list[int]]


def images(tree: EntryTree, node: Node) -> Iterator[Node]:
    """How some equivalent matrices with the fixed entries start. None may be earlier than the node.

    The node must have passed its windows. Empty places stay empty, and are computed as zeros.
    """
    q, n, k, held, known = tree.q, tree.n, tree.k, tree.held, len(node) - tree.n
    if not tree.normal_form or not 0 <= known <= n:
        return
    # The rows in the order of their pivots.
    powers = [q ** ((pivot - tree.short) % k) for pivot in range(k)]
    rows = [[value // power % q for value in node] + [0] * (n - known) for power in powers]
    fronts = (
        (*filled, *empty)
        for filled in permutations(range(known), min(held, known))
        for empty in permutations(range(known, n), held - min(held, known))
    )
    conjugations = search_field(q).automorphisms()
    for front in islice(fronts, _MOST_ORDERS):
        order = [*front, *(column for column in range(n) if column not in front)]
        moved = _restored(tree, [[row[t + c] for t in (0, n) for c in order] for row in rows])
        for table in conjugations if moved else ():
            values = [
                sum(table[x] * power for x, power in zip(place, powers, strict=True))
                for place in zip(*moved, strict=True)
            ]
            columns, split = list(zip(values[:n], values[n:], strict=True)), max(held, known)
            columns[held:] = sorted(columns[held:split]) + sorted(columns[split:])
            yield tuple(column[block] for block in (0, 1) for column in columns)[: len(node)]


def _restored(tree: EntryTree, rows: Rows) -> Rows:
    """Bring back the fixed entries. Empty if the first k columns of G_0 are dependent."""
    field, n, short = search_field(tree.q), tree.n, tree.short
    times, inverse = field.product, field.inverse

    def less(row: Sequence[int], factor: int, other: Sequence[int]) -> list[int]:
        scaled = times[field.negative[factor]]
        return [field.sum[a][scaled[b]] for a, b in zip(row, other, strict=True)]

    for pivot in range(tree.k):
        # A long row is never added to a short one.
        group, end = (0, short) if pivot < short else (short, tree.k)
        source = next((row for row in range(pivot, end) if rows[row][pivot]), None)
        if source is None:
            return []
        unit = [times[inverse[rows[source][pivot]]][x] for x in rows[source]]
        rows[source] = rows[pivot]
        rows[group:] = [less(row, row[pivot], unit) for row in rows[group:]]
        rows[pivot] = unit
    for pivot in range(short):
        shifted = [0] * n + rows[pivot][:n]
        rows[short:] = [less(row, row[n + pivot], shifted) for row in rows[short:]]
    scales = [times[row[short]][inverse[rows[0][short]]] for row in rows[:short]]
    scales += [inverse[x] for x in rows[0][short:n]]
    step = inverse[rows[0][n] or 1]
    scales += [times[step][scale] for scale in scales]
    return [
        [
            times[inverse[scales[pivot]]][times[scale][x]]
            for x, scale in zip(row, scales, strict=True)
        ]
        for pivot, row in enumerate(rows)
    ]
