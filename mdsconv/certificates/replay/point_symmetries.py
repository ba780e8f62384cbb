"""Whether a list of points is the least of its images, by trying them all.

A frame is an affine map φ of the long coordinates that sends some points of block 0 to 0, e_1,
e_2, …. With a point (0, 1, o) of the last block and a scalar m, it gives the symmetry
(1, 0, h) → (1, 0, φ(h)) and (r, 1, h) → (mr, 1, m·(φ(h) − φ(o) + r·φ(0))).
"""

from functools import lru_cache, reduce
from itertools import permutations
from typing import Any

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.base.fields import prime_power
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.point_tree import PointTree


@kernel
def _frames(bases: Any, plus: Any, times: Any, minus: Any) -> Any:
    """φ as a table for each list of points, skipping any dependent one; −1 outside their hull."""
    frames = np.full((len(bases), len(plus)), -1, np.int16)
    hull = np.zeros(len(plus), np.int64)
    for index in range(len(bases)):
        origin, size, frame = bases[index, 0], 1, frames[index]
        hull[0], frame[origin] = origin, 0
        for point in bases[index]:
            if frame[point] < 0:
                step = plus[point, minus[origin]]
                for number in range(size, size * len(times)):
                    hull[number] = plus[hull[number % size], times[number // size, step]]
                    frame[hull[number]] = number
                size *= len(times)
    return frames


@kernel
def _has_earlier_image(source: Any, target: Any, frames: Any, tables: Any) -> bool:
    """For the points past block 0, both in order."""
    plus, times, minus = tables
    sheet, image = len(plus), np.zeros(len(source), np.int64)
    for frame in frames:
        for origin in source:
            if origin >= 2 * sheet:
                break
            shift = minus[frame[origin - sheet]]
            for scalar in range(1, len(times)):
                for count, point in enumerate(source):
                    ratio, long = point // sheet - 1, point % sheet
                    moved = plus[plus[frame[long], shift], times[ratio, frame[0]]]
                    number, at = (1 + times[scalar, ratio]) * sheet + times[scalar, moved], count
                    while at and image[at - 1] > number:
                        image[at], at = image[at - 1], at - 1
                    image[at] = number
                at = 0
                while at + 1 < len(image) and image[at] == target[at]:
                    at += 1
                if image[at] < target[at]:
                    return True
    return False


class Symmetries:
    def __init__(self, tree: PointTree) -> None:
        self._tree, q, (prime, degree) = tree, tree.q, prime_power(tree.q)
        add, multiply, negative, _ = field_tables(q)
        points = [tree.coordinates(point) for point in range(tree.points)]
        long, powers = np.array(points)[: tree.sheet, 2:], q ** np.arange(tree.k - 1)
        # An element is also the vector that has it in front, so `times` multiplies elements too.
        self._tables = (
            np.array(add)[long[:, None], long] @ powers,
            np.array(multiply)[:, long] @ powers,
            np.array(negative)[long] @ powers,
        )
        numbers = {
            tuple(multiply[scalar][x] for x in point): number
            for number, point in enumerate(points)
            for scalar in range(1, q)
        }
        power = [reduce(lambda a, b: multiply[a][b], [x] * prime) for x in range(q)]
        frobenius = [numbers[tuple(power[x] for x in point)] for point in points]
        self._conjugates = [list(range(tree.points))]
        while len(self._conjugates) < degree:
            self._conjugates.append([frobenius[point] for point in self._conjugates[-1]])
        self._reversed = [numbers[y, x, *h] for x, y, *h in points]
        self._best = lru_cache(2048)(self._best_frames)

    def _best_frames(self, block: Node) -> tuple[Node, Any]:
        """The least image of block 0, and the frames that give it."""
        distinct = sorted(set(block))
        bases = np.array(list(permutations(distinct, min(len(distinct), self._tree.k))))
        frames = _frames(bases, *self._tables)
        frames = frames[(frames[:, block] >= 0).all(axis=1)]
        images = np.sort(frames[:, block])
        least = min(images.tolist())
        return tuple(least), frames[(images == least).all(axis=1)]

    def is_least(self, node: Node) -> bool:
        n, sources = self._tree.n, [node]
        if len(node) == self._tree.size:
            sources.append(tuple(self._reversed[point] for point in node))
        for source in (sorted(c[p] for p in each) for each in sources for c in self._conjugates):
            least, frames = self._best(tuple(source[:n]))
            if least < node[:n]:
                return False
            if least == node[:n] and len(node) > n:
                rest = np.array((source[n:], node[n:]))
                if _has_earlier_image(rest[0], rest[1], frames, self._tables):
                    return False
        return True
