"""Runs the compiled walk over a range, and hands out its leaves."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from operator import lt
from typing import Any

import numpy as np

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.model.trees.column_symmetry import column_order
from mdsconv.model.trees.column_tree import ColumnTree
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.columns import column_walk
from mdsconv.search.enumeration.columns.examining import UNDECIDED, examination
from mdsconv.search.enumeration.columns.levels import levels_of
from mdsconv.search.enumeration.columns.packed import arithmetic_of
from mdsconv.search.enumeration.columns.tables import tables_of

_CALL_WORK = 0.03
_UNDECIDED_WORK = 10.0
_STABILISER_WORK_PER_COLUMN = 3e-4
_NO_RULE = np.zeros(0, np.int64)


@dataclass
class Progress:
    reached: Node | None
    counts: Any
    work: float = 0.0
    calls: int = 0

    @property
    def swept(self) -> float:
        """The work that the same nodes would take within a long walk."""
        return self.work - _CALL_WORK * self.calls


class Walker:
    def __init__(self, tree: ColumnTree) -> None:
        self.tree, self.order, arithmetic = tree, column_order(tree), arithmetic_of(tree.q)
        tables, messages = tables_of(tree.layout)
        self.levels = levels_of(tree, tables, messages.demands(tree), arithmetic.packing)
        self._arguments = tables, self.levels, examination(tree), arithmetic
        self.firsts = self.candidates(0)
        """The children of the root."""
        self._stabilised = self.firsts[np.isin(self.firsts, self.order.stabilised)]
        self._rule = -1, _NO_RULE

    def candidates(self, depth: int) -> Any:
        """The columns in the bit set that the last walk left at this depth."""
        filled = self.levels.filled[depth]
        bits = self.levels.bits[depth, :filled].astype("<i8").view(np.uint8)
        places = np.flatnonzero(np.unpackbits(bits, bitorder="little"))
        return 64 * self.levels.words[depth, places // 64].astype(np.int64) + places % 64

    def code(self, leaf: Node) -> Code:
        return self.tree.code(self.order.columns[list(leaf)].tolist())

    def begin(self, start: Node) -> Progress:
        return Progress(start, np.zeros(self.tree.n + 1, np.int64))

    def leaves(self, progress: Progress, stop: Node | None, budget: float) -> Iterator[Node]:
        """One at a time, so that the walk goes no further than its caller."""
        return (tuple(batch[0].tolist()) for batch in self.batches(progress, stop, budget, 1))

    def batches(
        self, progress: Progress, stop: Node | None, budget: float, size: int
    ) -> Iterator[Any]:
        """Arrays of 1 to `size` leaves, from `progress.reached` on, which is kept up to date."""
        found = np.empty((size, self.tree.n), np.int64)
        end = (len(self.order.columns),)
        stop = end if stop is None else min(stop, end)
        while (start := progress.reached) is not None and start < stop:
            leaders, until = self._rule_from(start[0] if start else 0, progress)
            until = min(until, stop)
            ending, length, nanoseconds, listed = column_walk.walk(
                *self._arguments,
                leaders,
                np.array(start, np.int64),
                np.array(until, np.int64),
                1e6 * max(budget - progress.work, 0.0),
                progress.counts,
                found,
            )
            progress.work += _CALL_WORK + 1e-6 * nanoseconds
            progress.calls += 1
            node = tuple(self.levels.node[:length].tolist())
            if ending == column_walk.FINISHED:
                progress.reached = until
            elif ending == column_walk.PAUSED:
                progress.reached = node
            else:
                progress.reached = (*node[:-1], node[-1] + 1)
            if ending == UNDECIDED:
                progress.work += _UNDECIDED_WORK
                listed -= not self._is_heavy(self.code(node))
            if listed:
                progress.counts[-1] += listed
                yield found[:listed].copy()
            is_spent = ending == column_walk.PAUSED or progress.work >= budget
            if is_spent and progress.reached < stop:
                return
        progress.reached = None

    def _is_heavy(self, code: Code) -> bool:
        """By the distance code, for a matrix that the kernel has left undecided."""
        for end, profile in enumerate(self.tree.profiles):
            if profile:
                reached = distance.column_distances(
                    distance.reverse(code) if end else code, len(profile) - 1
                )
                if any(map(lt, reached, profile)):
                    return False
        return self.tree.distance_follows or distance.reaches(code, self.tree.distance)

    def _rule_from(self, first: int, progress: Progress) -> tuple[Any, Node]:
        """The rule for the columns after this first one, and the node up to which it holds."""
        following = self._stabilised[np.searchsorted(self._stabilised, first) :]
        if not len(following) or following[0] > first:
            return _NO_RULE, (int(following[0]) if len(following) else len(self.order.columns),)
        if self._rule[0] != first:
            self._rule = first, self.order.leaders_after(first)
        if progress.reached in ((), (first,)):
            progress.work += 0.2 + _STABILISER_WORK_PER_COLUMN * len(self.order.columns)
        return self._rule[1], (first + 1,)

    def children(self, node: Node, progress: Progress) -> Any:
        """Of a survivor, not the root, that lacks two columns or more. `progress` gets its work."""
        progress.reached = node
        for _ in self.leaves(progress, (*node, 0), np.inf):
            pass
        places = self.candidates(len(node))
        if node[0] == self._rule[0]:
            leaders = self._rule[1][places]
            places = places[leaders >= (node[1] if len(node) > 1 else places)]
        return places


@lru_cache(maxsize=1)
def walker_of(tree: ColumnTree) -> Walker:
    return Walker(tree)
