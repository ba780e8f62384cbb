"""Assign a list of points to the columns, counting the zeros of many words in byte lanes.

Where slot b follows slot a in a column, a word has a zero if prefixes[b] and tails[a] agree for it.
"""

from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.search.enumeration.rows.branches import arithmetic
from mdsconv.search.enumeration.rows.flats import all_vectors, inner_products, monic_vectors

_LANES = 128
_BYTE_WORK = 4e-8
_STEP_BYTES, _COPY_BYTES = 400, 20


def _add_zeros(before: Any, after: Any, prefix: Any, tail: Any, width: int) -> Any:
    most = np.uint8(0)
    for word in range(np.uint64(width)):
        zeros = np.uint8(before[word] + np.uint8(prefix[word] == tail[word]))
        after[word] = zeros
        most = max(most, zeros)
    return most


@kernel(_nrt=False)
def _watch(wide: Any, narrow: Any, chosen: Any, n: int, least: int) -> int:
    """Copy the words that have enough zeros after block 1, and pad them to whole lanes."""
    (prefixes, tails, zeros), (few_prefixes, few_tails, few_zeros), count = wide, narrow, 0
    for word in range(zeros.shape[1]):
        chosen[count] = word
        count += zeros[n, word] >= least
    width = -(-count // _LANES) * _LANES
    for slot in range(n, len(prefixes)):
        for at in range(count):
            few_prefixes[slot, at] = prefixes[slot, chosen[at]]
            few_tails[slot, at] = tails[slot, chosen[at]]
        for at in range(count, width):
            few_prefixes[slot, at], few_tails[slot, at] = 0, 1
    for at in range(width):
        few_zeros[n, at] = zeros[n, chosen[at]] if at < count else 0
    return width


@kernel(_nrt=False)
def _arrange(
    path: Any,
    given: int,
    budget: int,
    counts: Any,
    rules: Any,
    wide: Any,
    narrow: Any,
    workspace: Any,
) -> tuple[int, int, int]:
    """Follow the given slots, then count what extends them. The rest of `path` is −1.

    Stop at a leaf, or when the budget is spent. Give that node's length, or 0 if there is none,
    and the work before and after the given slots. A negative budget only marks the children.
    """
    (n, least, repeated), (used, marks, chosen) = rules, workspace
    step, width, work, prefix = 0, 0, 0, 0
    while True:
        slot = path[step]
        if step >= given:
            first, end = (n, 2 * n) if step >= len(path) - n else (2 * n, len(used))
            if slot >= 0:
                used[slot], slot = False, slot + 1
            else:
                slot = path[step - 1] + 1 if step < n and repeated[step] else first
            while slot < end and (used[slot] or (repeated[slot] and not used[slot - 1])):
                slot += 1
            if slot >= end:
                if step == given:
                    return 0, prefix, work
                path[step], step = -1, step - 1
                continue
            path[step] = slot
        used[slot] = True
        if step < n:
            prefixes, tails, zeros = wide
            above, size = step, zeros.shape[1]
        else:
            prefixes, tails, zeros = narrow
            above, size = path[step - n], width
        work += size + _STEP_BYTES
        if _add_zeros(zeros[step], zeros[step + 1], prefixes[slot], tails[above], size) > 2 * n:
            continue
        if step >= given:
            if budget < 0:
                marks[slot] = True
                continue
            if step + 1 == len(path) or work >= budget:
                return step + 1, prefix, work
            counts[step] += 1
        step += 1
        if step == given:
            prefix, work = work, 0
        if step == n:
            width = _watch(wide, narrow, chosen, n, least)
            work += _COPY_BYTES * (size + 2 * width * (len(used) - n))


class Arranger:
    def __init__(self, tree: PointTree, coordinates: Any) -> None:
        self._tree, q = tree, tree.q
        self._prefixes = inner_products(q, coordinates, monic_vectors(q, tree.k + 1))
        self._later = inner_products(q, coordinates[:, 1:], all_vectors(q, tree.k))
        self._tails = arithmetic(q).cancel[self._later, coordinates[:, :1]]
        self._shape = self._prefixes.shape[1], self._later.shape[1]
        words = self._shape[0] * self._shape[1]
        self.list_work = 0.05 + 4 * _BYTE_WORK * tree.size * words
        heights = tree.size, tree.size
        self._wide = tuple(np.zeros((rows, words), np.uint8) for rows in (*heights, tree.n + 1))
        self._narrow = tuple(
            np.zeros((rows, words + _LANES), np.uint8) for rows in (*heights, tree.bound + 1)
        )
        self._chosen = np.zeros(words + 1, np.uint32)
        self._points: Node = ()

    def words(self, points: Node) -> tuple[Any, ...]:
        """Prefixes and tails by slot, and zeros by step. Row 0 has the zeros of the end blocks."""
        n, (prefixes, tails, zeros) = self._tree.n, self._wide
        if points == self._points:
            return self._wide
        self._points, at = points, np.array(points)
        self._repeated = np.diff(at, prepend=-1) == 0
        prefixes.reshape(-1, *self._shape)[:] = self._prefixes[at, :, None]
        tails.reshape(-1, *self._shape)[:] = self._tails[at, None]
        first, last = (self._prefixes[at[:n]] == 0).sum(0), (self._later[at[n : 2 * n]] == 0).sum(0)
        zeros[0] = np.add.outer(first, last).ravel()
        return self._wide

    def _run(self, node: Node, budget: int, counts: Any) -> tuple[Node, Any, float, float]:
        tree, size = self._tree, self._tree.size
        wide = self.words(node[:size])
        path, given = np.full(tree.bound, -1), len(node) - size
        path[:given] = node[size:]
        used, marks = np.zeros((2, size), np.bool_)
        rules, workspace = (tree.n, tree.watched_zeros, self._repeated), (used, marks, self._chosen)
        length, prefix, work = _arrange(
            path, given, budget, counts[size:], rules, wide, self._narrow, workspace
        )
        reached = node[:size] + tuple(path[:length].tolist()) if length else ()
        return reached, marks, prefix * _BYTE_WORK, work * _BYTE_WORK

    def following(self, node: Node) -> tuple[list[int], float, float]:
        """The slots that may come next, the work of reaching the node, and that of trying them."""
        _, marks, prefix, work = self._run(node, -1, np.zeros(0, np.int64))
        return np.flatnonzero(marks).tolist(), prefix, work

    def sweep(self, node: Node, budget: float, counts: Any) -> tuple[Node, float]:
        """Count what extends the node, up to the first leaf."""
        reached, _, prefix, work = self._run(node, int(min(budget / _BYTE_WORK, 2**62)), counts)
        return reached, prefix + work
