"""Counting in the tree of columns. A leaf stands for its class if it is the least of its images."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from math import factorial, perm
from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.distance.batches import distances
from mdsconv.model.census import FIGURES, demands, generators_per_code
from mdsconv.model.trees.column_symmetry import column_order
from mdsconv.model.trees.column_tree import column_tree
from mdsconv.model.trees.nodes import Node
from mdsconv.search.census.column_groups import ColumnGroups, group_orders
from mdsconv.search.census.dense_engine import DenseEngine
from mdsconv.search.census.parts import CodeClass, Found, Part

_WORK_PER_COLUMN, _WORK_PER_EDGE, _WORK_PER_LINE, _WORK_PER_TEST = 3e-4, 1.2e-5, 0.1, 1.0
_MOST_IMAGES, _MOST_LINES, _MOST_EDGES = 2**19, 2**13, 2**27
_DEEPEST = 4096


class ColumnCounter:
    def __init__(self, part: Part) -> None:
        self._part, self._tree, question = part, column_tree(part.case), part.question
        self._q, self._n, self._least = question.q, question.space.columns, demands(question)
        self._singleton = question.space.parameters.singleton_bound
        monomial, extended = group_orders(self._q, part.degrees)
        self._twists, self._edges = extended // monomial, self._q ** len(self._tree.digits)
        self._work = 0.0

    @cached_property
    def _groups(self) -> ColumnGroups:
        return ColumnGroups(self._q, self._part.degrees, column_order(self._tree).columns)

    def engine(self, listing: str | None) -> DenseEngine:
        measuring = _WORK_PER_EDGE * self._edges
        lines = {None: 0, "extended": 1, "monomial": self._twists}[listing]
        work = _WORK_PER_COLUMN * self._n * self._tree.k + lines * (_WORK_PER_LINE + measuring)
        work += measuring * (self._least.free < self._singleton)
        return DenseEngine(self._part.case, work)

    def count(self, start: Node, stop: Node | None, budget: float, listing: str | None) -> Found:
        found, self._work, k = Found(), 0.0, self._tree.k
        size = min(_MOST_IMAGES // perm(self._n, k), _MOST_EDGES // self._edges)
        size = max(1, min(size, _MOST_LINES // self._twists) if listing == "monomial" else size)
        if not start and self._is_beside_the_whole_space():
            units = self._groups.points[self._padded(self._q ** np.arange(k)[None])]
            whole_space = self._groups.columns[self._groups.extended.least_images(units)[0]]
            self._take(whole_space, found, listing)
        batches = self.engine(listing).leaf_batches(start, stop, budget)
        while True:
            try:
                batch = next(batches)
            except StopIteration as end:
                found.reached = end.value.reached
                return found
            for leaves in np.split(batch, range(size, len(batch), size)):
                if self._work > budget:
                    columns = column_order(self._tree).columns
                    found.reached = tuple(int((columns == each).argmax()) for each in leaves[0])
                    return found
                self._take(self._padded(leaves), found, listing)

    def _is_beside_the_whole_space(self) -> bool:
        """Whether the code with only k nonzero columns, which no tree has, is counted here."""
        part = self._part
        is_shortest = part.normal_form and part.length == self._tree.k + 1
        return is_shortest and not any(part.degrees) and self._least.free == 1

    def _padded(self, leaves: Any) -> Any:
        return np.pad(leaves, ((0, 0), (0, self._n - leaves.shape[1])))

    def _code(self, columns: Any) -> Code:
        return self._tree.code(columns.tolist())

    def _distances(self, digits: Any, depth: int, ceiling: int, *, free: bool = True) -> Any:
        found, edges = distances(self._q, self._part.degrees, digits, depth, ceiling, free=free)
        self._work += _WORK_PER_EDGE * edges
        return found

    def _free_distances(self, leaves: Any) -> Any:
        """0 for those that miss a goal."""
        digits, least, question = self._groups.digits(leaves), self._least, self._part.question
        kept, free = np.arange(len(leaves)), np.zeros(len(leaves), np.int64)
        ends = digits, self._groups.reversed_digits(digits)
        for end, profile in zip(ends, (least.columns, least.reverse_columns), strict=True):
            if profile and len(kept):
                reached = self._distances(end[kept], len(profile), max(profile), free=False)
                kept = kept[(reached >= profile).all(axis=1)]
        for constraint in question.unstated:
            self._work += _WORK_PER_TEST * len(kept)
            holds = [constraint.holds(question.space, self._code(each)) for each in leaves[kept]]
            kept = kept[np.array(holds, bool)]
        if least.free == self._singleton:
            free[kept] = least.free
        elif len(kept):
            free[kept] = self._distances(digits[kept], 0, self._singleton)[:, 0]
        if (free[kept] < least.free).any():
            raise CheckError("the distance code rejects a leaf of the tree of columns")
        return free

    def _take(self, leaves: Any, found: Found, listing: str | None) -> None:
        groups, degrees = self._groups, self._part.degrees
        self._work += _WORK_PER_COLUMN * leaves.size * self._tree.k
        if not self._part.normal_form:
            for free, number in Counter(self._free_distances(leaves).tolist()).items():
                found.tally[degrees, free, "generators"] += number * (free > 0)
        sets = groups.points[leaves]
        sets = sets[(sets >= 0).all(axis=1) & (sets[:, 1:] >= sets[:, :-1]).all(axis=1)]
        orders = groups.extended.orders_of_least(sets)
        sets, orders = sets[orders > 0], orders[orders > 0]
        free = self._free_distances(groups.columns[sets])
        sets, orders, free = sets[free > 0], orders[free > 0], free[free > 0]
        monomial_orders = np.ones_like(orders)
        monomial_orders[orders > 1] = groups.monomial.least_images(sets[orders > 1])[1]
        monomial_classes = self._twists * monomial_orders // orders
        # With the order of its stabiliser, a class's size depends only on its repeated columns.
        repeats = (sets[:, 1:] == sets[:, :-1]) @ (1 << np.arange(self._n - 1))
        shapes = repeats, (groups.columns[sets] > 0).sum(axis=1), monomial_orders
        kinds = list(zip(*(each.tolist() for each in shapes), strict=True))
        sizes = {kind: self._monomial_size(*kind) for kind in set(kinds)}
        keys = zip(free.tolist(), monomial_classes.tolist(), kinds, strict=True)
        for (distance, classes, kind), number in Counter(keys).items():
            for name, each in zip(FIGURES, (classes * sizes[kind], classes, 1), strict=True):
                found.tally[degrees, distance, name] += number * each
        for distance, first in zip(*np.unique(free, return_index=True), strict=True):
            found.examples.setdefault(int(distance), self._code(groups.columns[sets[first]]))
        if listing and len(sets):
            lines = self._lines(sets, free, listing)
            for owner, code, profile in lines:
                classes = 1 if listing == "monomial" else int(monomial_classes[owner])
                size = classes * sizes[kinds[owner]]
                found.classes.append(CodeClass(code, size, profile[-1], profile))

    def _monomial_size(self, repeats: int, nonzero: int, order: int) -> int:
        """The number of codes in a monomial class, by its number of generators."""
        q, degrees, arrangements, run = self._q, self._part.degrees, factorial(self._n), 1
        for place in range(self._n - 1):
            run = run + 1 if repeats >> place & 1 else 1
            arrangements //= run
        generators = group_orders(q, degrees)[0] // order * arrangements * (q - 1) ** nonzero
        size, rest = divmod(generators, generators_per_code(q, degrees))
        if rest:
            raise CheckError("the generators of a class do not make a whole number of codes")
        return int(size)

    def _lines(self, sets: Any, free: Any, listing: str) -> Iterator[tuple[int, Code, Any]]:
        """For each class that is listed: the extended class that it lies in, and its profile."""
        groups, owners, depth = self._groups, np.arange(len(sets)), 4
        if listing == "monomial":
            images = groups.monomial.least_images(groups.twisted(sets).reshape(-1, self._n))[0]
            rows = np.unique(np.column_stack([owners.repeat(self._twists), images]), axis=0)
            owners, sets = rows[:, 0], rows[:, 1:]
        self._work += _WORK_PER_LINE * len(sets)
        leaves, wanted, profiles = groups.columns[sets], free[owners], {}
        waiting = np.arange(len(sets))
        while len(waiting):
            digits = groups.digits(leaves[waiting])
            found = self._distances(digits, depth := 4 * depth, int(wanted.max()) + 1)
            if (found[:, -1] != wanted[waiting]).any() or depth > _DEEPEST:
                raise CheckError("the distance code rejects a code of the list")
            is_whole = found[:, -2] == found[:, -1]
            for place, row in zip(waiting[is_whole], found[is_whole].tolist(), strict=True):
                profiles[place] = tuple(row[: row.index(row[-1]) + 1])
            waiting = waiting[~is_whole]
        for place, owner in enumerate(owners.tolist()):
            yield owner, self._code(leaves[place]), profiles[place]
