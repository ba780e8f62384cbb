"""Prune the lists of points that a symmetry maps to an earlier list."""

from functools import lru_cache
from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.searched_fields import search_field
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.search.enumeration.rows.branches import arithmetic
from mdsconv.search.enumeration.rows.flats import all_vectors, point_numbers

_STEP_WORK = 4e-6


@kernel(_nrt=False)
def _prune_dominated(
    lists: Any, alive: Any, start: int, maps: Any, shifted: Any, sheet: int, images: Any
) -> int:
    """Try each map, and after it each shift that brings a point of the last block to the origin.

    The maps keep block 0 as it is, so its `start` points are left out of the comparison.
    """
    length, steps = lists.shape[1], 0
    for index in range(len(lists)):
        for which in range(len(maps)):
            if not alive[index]:
                break
            count = 0
            for at in range(length):
                images[0, count] = maps[which, lists[index, at]]
                count += images[0, count] >= sheet
            for origin in range(count):
                if images[0, origin] >= 2 * sheet:
                    continue
                for at in range(count):
                    images[1, at] = shifted[images[0, origin] - sheet, images[0, at]]
                # A selection sort can stop at the first difference, which comes early.
                for at in range(count):
                    least = at
                    for other in range(at + 1, count):
                        least = other if images[1, other] < images[1, least] else least
                    steps += count
                    if images[1, least] != lists[index, start + at]:
                        alive[index] &= images[1, least] > lists[index, start + at]
                        break
                    images[1, least] = images[1, at]
    return steps


class PointImages:
    def __init__(self, tree: PointTree, coordinates: Any) -> None:
        self._tree, q, sheet = tree, tree.q, tree.sheet
        field, vectors = arithmetic(q), all_vectors(q, tree.k - 1)
        powers = q ** np.arange(tree.k - 1)
        self._plus = (field.sum[vectors[:, None], vectors] @ powers).astype(np.int16)
        self._times = (field.product[:, vectors] @ powers).astype(np.int16)
        self._minus = self._plus[self._plus.argmin(axis=1)].T
        self._ratios, self._longs = np.divmod(np.arange(q * sheet), sheet)
        layers, longs = np.divmod(np.arange(tree.points), sheet)
        self._shifted = np.ascontiguousarray(layers * sheet + self._minus[longs].T, np.int16)
        conjugates = [np.array(table)[coordinates] for table in search_field(q).automorphisms()]
        swap = [1, 0, *range(2, tree.k + 1)]
        self._forward = len(conjugates)
        self._twists = [point_numbers(tree, each) for each in conjugates]
        self._twists += [point_numbers(tree, each[:, swap]) for each in conjugates]
        self._least = lru_cache(2048)(self._least_image)
        self._maps = lru_cache(len(self._twists))(self._maps_of)
        self._images = np.zeros((2, tree.size + 1), np.int64)

    def _least_image(self, block: Node) -> tuple[Node, Any, float]:
        """The least affine image of some points, the maps that give it, and the work."""
        distinct = np.unique(block)
        hulls = distinct[:, None].astype(np.int16)
        while not (inside := (hulls[:, :, None] == distinct).any(axis=1)).all():
            which, added = np.nonzero(~inside)
            steps = self._times[:, self._minus[distinct[added], hulls[which, 0]]]
            hulls = self._plus[hulls[which, None], steps.T[:, :, None]].reshape(len(which), -1)
        maps = np.zeros((len(hulls), self._tree.sheet), np.int16)
        np.put_along_axis(maps, hulls, np.arange(hulls.shape[1], dtype=np.int16), axis=1)
        images = np.sort(maps[:, block])
        least = images[np.lexsort(images.T[::-1])[0]]
        return tuple(least.tolist()), maps[(images == least).all(axis=1)], 0.1 + 3e-5 * hulls.size

    def _maps_of(self, twist: int, block: Node) -> Any:
        """The twist, then each best map of block 0 with each z → az, as tables on all points."""
        affine, sheet, times = self._least(block)[1], self._tree.sheet, self._times
        offsets = affine[:, :1]
        linear = self._minus[affine, offsets]
        moved = self._plus[linear[:, self._longs], times[self._ratios, offsets]]
        later = ((1 + times[1:, None, self._ratios]) * sheet + times[1:, moved]).reshape(
            -1, len(self._longs)
        )
        maps = np.hstack([np.tile(affine, (len(times) - 1, 1)), later])
        return maps.take(self._twists[twist], 1)

    def least_among(self, node: Node, points: Any) -> tuple[list[int], float]:
        """The points that extend the node to the least list of its orbit, and the work."""
        n, length = self._tree.n, len(node) + 1
        lists = np.empty((len(points), length), np.int64)
        lists[:, :-1], lists[:, -1] = node, points
        alive, work = np.ones(len(points), np.bool_), 0.0
        for twist in range(len(self._twists) if length == self._tree.size else self._forward):
            # Mostly the new point is not mapped into block 0, and one group holds all lists.
            apart = length <= n or (twist >= self._forward and length == 2 * n)
            groups = [slice(i, i + 1) for i in np.flatnonzero(alive)] if apart else [slice(None)]
            for group in groups if alive.any() else ():
                first = lists[group][0]
                block = tuple(np.sort(self._twists[twist][first])[:n].tolist())
                (least, _, spent), own = self._least(block), tuple(first[:n].tolist())
                work += 0.015 + (spent if apart or twist >= self._forward else 0)
                if least < own:
                    alive[group] = False
                elif least == own and length > n:
                    tables = self._maps(twist, block), self._shifted, self._tree.sheet, self._images
                    work += _STEP_WORK * _prune_dominated(lists[group], alive[group], n, *tables)
        return points[alive].tolist(), work
