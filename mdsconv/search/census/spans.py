"""What the fillings of a template span. No symmetry keeps a template, so classes go by their names.

The name of a code is its Popov form, and that of a class is its canonical form.
"""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from typing import Any

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.distance.canonical import canonical_form
from mdsconv.distance.echelon import popov_form
from mdsconv.model.answers import answers
from mdsconv.model.census import FIGURES, Tally
from mdsconv.model.spaces import Degrees
from mdsconv.model.trees.nodes import Node
from mdsconv.search.census.parts import CodeClass, Found, Part
from mdsconv.search.enumeration.estimating import Expansion
from mdsconv.search.enumeration.fillings.filling_engine import FillingEngine

_WORK_PER_FILLING = 3.0


class _CountedFillings(FillingEngine):
    """Its estimate has the work of naming each leaf."""

    def expand(self, nodes: Any) -> Iterator[Expansion]:
        for each in super().expand(nodes):
            is_leaf = nodes.shape[1] == self.depth
            yield each._replace(works=[w + _WORK_PER_FILLING * is_leaf for w in each.works])


class FillingCounter:
    def __init__(self, part: Part) -> None:
        self._part, self._engine = part, _CountedFillings(part.case)

    def engine(self, listing: str | None) -> FillingEngine:
        return self._engine

    def count(self, start: Node, stop: Node | None, budget: float, listing: str | None) -> Found:
        found, leaves, work = Found(), self._engine.leaves(start, stop, budget), 0.0
        while True:
            try:
                node, code, _ = next(leaves)
            except StopIteration as end:
                found.reached = end.value.reached
                return found
            if work > budget:
                found.reached = node
                return found
            work += _WORK_PER_FILLING
            if answers(self._part.question, code):
                free = distance.free_distance(code).weight
                found.tally[tuple(sorted(code.row_degrees))[::-1], free, "fillings"] += 1
                monomial = canonical_form(code)
                extended = monomial if code.q == 2 else canonical_form(code, extended=True)
                names = (popov_form(code), monomial, extended, code)
                found.spans.append([*(json.dumps(each.generator) for each in names), free])


def whole_profile(code: Code, free: int) -> tuple[int, ...]:
    last = 8
    while free not in (profile := distance.column_distances(code, last)):
        last *= 2
    return tuple(profile[: profile.index(free) + 1])


class Spans:
    """A table of the codes, in a temporary database that spills to the disk."""

    def __init__(self, q: int, degrees: Degrees) -> None:
        self._q, self._degrees = q, tuple(sorted(degrees, reverse=True))
        self._base = sqlite3.connect("", check_same_thread=False)
        self._base.execute(
            "CREATE TABLE codes (code PRIMARY KEY, monomial, extended, filling, free)"
        )

    def add(self, spans: Iterable[Any]) -> None:
        self._base.executemany(
            "INSERT INTO codes VALUES (?, ?, ?, ?, ?) "
            "ON CONFLICT (code) DO UPDATE SET filling = min(filling, excluded.filling)",
            spans,
        )

    def tally(self) -> Tally:
        rows = self._base.execute(
            "SELECT free, count(*), count(DISTINCT monomial), count(DISTINCT extended) "
            "FROM codes GROUP BY free"
        )
        return Tally(
            {
                (self._degrees, free, name): number
                for free, *numbers in rows
                for name, number in zip(FIGURES, numbers, strict=True)
            }
        )

    def examples(self) -> dict[int, Code]:
        rows = self._base.execute("SELECT free, min(filling) FROM codes GROUP BY free")
        return {free: Code(self._q, json.loads(filling)) for free, filling in rows}

    def classes(self, group: str) -> Iterator[CodeClass]:
        for filling, size, free in self._base.execute(
            "SELECT min(filling), count(*), free FROM codes "
            "GROUP BY CASE WHEN ? THEN extended ELSE monomial END ORDER BY 1",
            [group == "extended"],
        ):
            code = Code(self._q, json.loads(filling))
            yield CodeClass(code, size, free, whole_profile(code, free))

    def close(self) -> None:
        self._base.close()
