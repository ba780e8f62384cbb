"""The engine of columns, with an estimate for a tree that has leaves throughout."""

from collections.abc import Iterator
from typing import Any

from mdsconv.model.cases import Case
from mdsconv.model.trees.column_tree import column_tree
from mdsconv.search.enumeration.columns.column_engine import ColumnEngine
from mdsconv.search.enumeration.columns.walker import walker_of
from mdsconv.search.enumeration.estimating import Expansion

_SAMPLING_WORK, _LONGEST_SWEEP, _BATCH = 0.15, 2.0, 4096
_WORK_PER_COLUMN, _MOST_SAMPLES = 2e-3, 3


class DenseEngine(ColumnEngine):
    def __init__(self, case: Case, leaf_work: float) -> None:
        super().__init__(case)
        self._leaf_work = leaf_work

    def estimate(self, seed: int, budget: float) -> float:
        """A sample that dies out misses the deepest levels, which may have nearly all the work."""
        budget += _WORK_PER_COLUMN * column_tree(self.case).column_count
        most = 0.0
        for attempt in range(_MOST_SAMPLES):
            levels = [works.sum() for _, works in self._sample(seed + attempt, budget)]
            most = max(most, float(sum(levels)))
            if len(levels) > self.depth or most < budget / 4:
                break
            budget *= 2
        return most

    def expand(self, nodes: Any) -> Iterator[Expansion]:
        """A sweep of the last column that is cut short stands for the rest of it."""
        if nodes.shape[1] < self.depth:
            yield from super().expand(nodes)
            return
        walker = walker_of(column_tree(self.case))
        for *start, last in nodes.tolist():
            progress, share = walker.begin((*start, last)), 1.0
            batches = walker.batches(progress, (*start, last + 1), _LONGEST_SWEEP, _BATCH)
            leaves = sum(map(len, batches))
            if len(progress.reached or ()) > self.depth:
                first, reached = last * self.case.normal_form, (progress.reached or (0,))[-1]
                share = (reached + 1 - first) / (len(walker.order.columns) + 1 - first)
            work = (progress.swept + leaves * self._leaf_work) / share
            yield Expansion([work], [0], [], progress.work + _SAMPLING_WORK)
