"""The best prefixes of a rate, level by level on a pool of workers, and their counts as cubes."""

import time
from bisect import bisect_left, bisect_right
from collections.abc import Hashable
from itertools import pairwise
from operator import eq
from typing import Any

from mdsconv.base.code import Code
from mdsconv.certificates.replay.cubes import SubtreeRange
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.series_tree import Blocks
from mdsconv.model.weights import Profile
from mdsconv.queries.runner import Progress
from mdsconv.search.enumeration.series.levels import Level, Piece, extend, merged
from mdsconv.search.settings import Settings
from mdsconv.search.store import Store
from mdsconv_solvers.pool import Pool

# A round goes on for no more levels than give a prefix so many descendants.
_MOST_DESCENDANTS = 64
_WORK_PER_PIECE, _WORK_PER_CUBE, _WORTH_KEEPING = 2000, 200, 20
_MOST_CUBES = 64
# Where prefixes are few, the distance code needs so many seconds for each unit of work so far.
_FEW_NODES, _MEASURING = 1000, 7e-4
_SECONDS_BETWEEN_REPORTS = 0.25

Extended = tuple[list[Level], float]


def _from_json(data: dict[str, Any]) -> Extended:
    levels = [
        Level(distance, list(map(tuple, nodes)), [(tuple(node), size) for node, size in families])
        for distance, nodes, families in data["levels"]
    ]
    return levels, data["work"]


def _parts(nodes: list[Node], number: int) -> list[list[Node]]:
    """About so many runs, cut where two neighbours have the least in common."""

    def shared(place: int) -> int:
        return list(map(eq, nodes[place - 1], nodes[place])).index(False)

    places, size = range(len(nodes)), -(-len(nodes) // number)
    firsts = places[1 + size // 2 :: size][: number - 1]
    cuts = [min(places[first : first + size], key=shared) for first in firsts]
    return [nodes[start:end] for start, end in pairwise([0, *cuts, len(nodes)])]


class RateLevels:
    """While no level is too wide to keep, this is the whole proof. After that it only guesses."""

    def __init__(
        self, blocks: Blocks, depth: int, settings: Settings, progress: Progress | None
    ) -> None:
        self._blocks, self._depth, self._settings = blocks, depth, settings
        self._progress = progress
        self._store = Store(("rate", blocks, depth, settings.normal_form), settings)
        self._levels: list[Level] = []
        self._node_works: list[float] = []
        """For each level, the work of extending one of its parents."""
        self._round_work = self.work = 0.0
        self.proved = 0
        """So many levels came from all the best prefixes before them."""

    @property
    def profile(self) -> Profile:
        return tuple(level.distance for level in self._levels)

    @property
    def code(self) -> Code:
        return self._blocks.code(self._levels[-1].nodes[0])

    @property
    def is_kept(self) -> bool:
        return self._store.is_kept

    def go_on_from(self, code: Code, profile: Profile) -> None:
        """From where a code that was missed is better."""
        length = 1 + next(j for j, known in enumerate(self.profile) if profile[j] != known)
        node = self._blocks.node(code, length)
        self._levels = [Level(profile[j], [node[: j + 1]], []) for j in range(length)]

    def run(self, pool: Pool, deadline: float) -> None:
        """Raises TimeoutError by the deadline, with some time left to measure the best code."""
        most_spared = (deadline - time.monotonic()) / 3
        ahead = max(i for i in range(1, 7) if i == 1 or self._blocks.size**i <= _MOST_DESCENDANTS)
        while (first := len(self._levels)) <= self._depth:
            distance, nodes, _ = self._levels[-1] if first else Level(1, [()], [])
            number = int(1 + self._settings.cubes * self._round_work / _WORK_PER_PIECE)
            rate = self._blocks, self._depth, self._settings.normal_form
            last = min(first + ahead - 1, self._depth)
            pieces = [Piece(*rate, each, distance, last) for each in _parts(nodes, number)]
            spared = min(_MEASURING * self.work * (len(nodes) < _FEW_NODES), most_spared)
            results = self._extend(pieces, pool, deadline - spared)
            self._round_work = sum(work for _, work in results)
            self.work += self._round_work
            for level in merged(levels for levels, _ in results):
                is_exact = self.proved == len(self._levels)
                self.proved += is_exact and all(each.is_whole for each in self._levels[-1:])
                self._levels.append(level)
            parents = len(nodes) + sum(len(each.nodes) for each in self._levels[first:-1])
            self._node_works[first:] = [self._round_work / parents] * (len(self._levels) - first)

    def _extend(self, pieces: list[Piece], pool: Pool, deadline: float) -> list[Extended]:
        names = [repr((each.nodes[0], each.nodes[-1], len(each.nodes))) for each in pieces]
        records = self._store.records
        done = {name: _from_json(records[name][0]) for name in names if name in records}
        waiting = [pair for pair in zip(names, pieces, strict=True) if pair[0] not in done]
        running: dict[Hashable, str] = {}
        while waiting or running:
            if (left := deadline - time.monotonic()) <= 0:
                for ticket in running:
                    pool.cancel(ticket)
                raise TimeoutError("the time ran out")
            while waiting and len(running) < pool.slots:
                name, piece = waiting.pop(0)
                running[pool.submit(extend, piece)] = name
            if self._progress:
                self._progress(
                    f"{self.proved} of {self._depth + 1} column distances are proved; "
                    f"{sum(len(each.nodes) for each in pieces):,} prefixes, "
                    f"{len(done) / len(pieces):.0%} extended"
                )
            for finished in pool.wait(min(left, _SECONDS_BETWEEN_REPORTS)):
                name = running.pop(finished.ticket)
                levels, work = done[name] = finished.result()
                if work >= _WORTH_KEEPING:
                    self._store.put(name, {"levels": levels, "work": work})
        return [done[name] for name in names]

    def cubes(self) -> list[SubtreeRange]:
        """Ranges of about equal work, with their counts. It needs all levels to be proved."""
        *inner, last = self._levels
        wanted = min(int(1 + self._settings.cubes * self.work / _WORK_PER_CUBE), _MOST_CUBES)
        starts, since = list[Node]([()]), 0.0
        for node in sorted(node for level in inner for node in level.nodes):
            if since >= self.work / wanted and len(starts) < wanted:
                starts, since = [*starts, node], 0.0
            since += self._node_works[len(node)]
        last_counts = [0] * len(starts)
        for parent, size in last.families:
            last_counts[bisect_right(starts, parent) - 1] += size
        places = [
            [*(bisect_left(each.nodes, s) for s in starts), len(each.nodes)] for each in inner
        ]
        counts = [[end - begin for begin, end in pairwise(each)] for each in places]
        return [
            SubtreeRange(start, stop, (*sizes, 0))
            for start, stop, *sizes in zip(
                starts, [*starts[1:], None], *counts, last_counts, strict=True
            )
        ]

    def close(self, *, discard: bool) -> None:
        self._store.close(discard=discard)
