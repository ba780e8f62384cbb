"""The cubes of an enumeration: that they cover its tree, and that each one's counts are right."""

from collections.abc import Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple

from mdsconv.base.errors import CheckError
from mdsconv.model.cases import Case
from mdsconv.model.lazy_constraints import is_integers
from mdsconv.model.trees.choice import trees_of
from mdsconv.model.trees.nodes import Counts, Node

ENUMERATORS = {
    "columns": "mdsconv.certificates.replay.column_replay",
    "fillings": "mdsconv.certificates.replay.filling_replay",
    "series": "mdsconv.certificates.replay.series_replay",
    "minors": "mdsconv.certificates.replay.minor_replay",
    "rows": "mdsconv.certificates.replay.row_replay",
}
_LARGEST_NUMBER = 2**63


class SubtreeRange(NamedTuple):
    """A cube: the nodes with start ≤ node < stop, of which `counts` survive."""

    start: Node
    stop: Node | None
    counts: Counts = ()

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "SubtreeRange":
        start, stop, counts = (data[key] for key in cls._fields)
        cube = cls(tuple(start), None if stop is None else tuple(stop), tuple(counts))
        if not all(is_integers(each or (), _LARGEST_NUMBER) for each in cube):
            raise CheckError(f"the cube {data!r:.80} does not consist of natural numbers")
        return cube


@dataclass(frozen=True)
class Enumeration:
    case: Case
    tree: str
    cubes: tuple[SubtreeRange, ...]
    counted: bool = False
    """Whether the search has checked the symmetry rules by counting."""

    @property
    def counts(self) -> Counts:
        return tuple(map(sum, zip(*(cube.counts for cube in self.cubes), strict=True)))

    def seconds(self, cube: SubtreeRange) -> float:
        """About how long the cube's replay takes."""
        return float(import_module(ENUMERATORS[self.tree]).seconds(self.case, cube.counts))

    def __str__(self) -> str:
        nodes = sum(sum(cube.counts) for cube in self.cubes)
        cubes = f" in {len(self.cubes)} cubes" * (len(self.cubes) > 1)
        return f"an enumeration of {nodes:,} partial matrices{cubes}"


def read_enumeration(case: Case, stored: Mapping[str, Any]) -> Enumeration:
    if stored["tree"] not in trees_of(case):
        raise CheckError(f"this question has no tree {stored['tree']!r:.40}")
    cubes = tuple(map(SubtreeRange.from_json, stored["cubes"]))
    reached: Node | None = ()
    for cube in cubes:
        if cube.start != reached or (cube.stop is not None and cube.stop <= cube.start):
            raise CheckError(f"the cubes do not cover everything: none goes on from {reached}")
        reached = cube.stop
    if reached is not None:
        raise CheckError(f"the cubes do not cover everything: none goes on from {reached}")
    return Enumeration(case, stored["tree"], cubes)
