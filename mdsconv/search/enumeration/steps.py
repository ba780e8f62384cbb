"""The steps that run an engine in a worker."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pkgutil import resolve_name
from typing import NamedTuple

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.certificates.recounting import recount
from mdsconv.certificates.replay.cubes import Enumeration, SubtreeRange
from mdsconv.model.cases import Case
from mdsconv.model.trees.choice import tested_by
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Engine, Walk
from mdsconv.search.enumeration.controls import smaller_cases
from mdsconv.search.heuristics import HeuristicStep
from mdsconv.search.tasks import Outcome, Step
from mdsconv_solvers.backend import Timings

_WORK_PER_CUBE = 200
_MOST_CUBES = 256
SHORTEST_SAMPLE = 20


class Enumerator(NamedTuple):
    """An engine by name, since only a worker should load it and numba."""

    tree: str
    home: str
    """As "module:class", below this package."""
    is_exact: bool = True
    """Whether its matrices must meet all that the tree tests, or else it is at fault."""
    easier: Callable[[Case], Iterable[Case]] = smaller_cases
    """Cases for a positive control, the most alike first. It must be a top-level function."""


@lru_cache(maxsize=3)
def _engine(case: Case, home: str) -> Engine:
    engine: Engine = resolve_name(f"{__package__}.{home}")(case)
    return engine


@dataclass(frozen=True)
class EngineStep(Step):
    enumerator: Enumerator

    @property
    def _engine(self) -> Engine:
        return _engine(self.case, self.enumerator.home)

    @cached_property
    def _tested(self) -> set[str]:
        return tested_by(self.case, self.enumerator.tree) if self.enumerator.is_exact else set()

    def _accepts_leaf(self, leaf: Code) -> bool:
        return self.accepts(leaf, self._tested)

    def _walk(self, start: Node, stop: Node | None, budget: float, timings: Timings) -> Walk:
        with timings.measure("solving"):
            walk = self._engine.walk(start, stop, budget, self._accepts_leaf)
        ended = walk.reached is not None and stop is not None and walk.reached >= stop
        return replace(walk, reached=None) if ended else walk

    def _work_to_replay(self, cube: SubtreeRange) -> float:
        return 1000 * Enumeration(self.case, self.enumerator.tree, ()).seconds(cube)

    def _replay(self, cube: SubtreeRange, timings: Timings) -> float:
        """Raise CheckError unless the plain enumerator agrees. Return the work that it took."""
        try:
            with timings.measure("checking"):
                recount(self.case, self.enumerator.tree, cube)
        except CheckError as error:
            raise CheckError(f"the replay disagrees with the engine: {error}") from None
        return self._work_to_replay(cube)

    def _sample(
        self, start: Node, stop: Node | None, budget: float, timings: Timings
    ) -> tuple[Walk, float]:
        """A short walk, and the work of its replay."""
        walk = self._walk(start, stop, budget, timings)
        cube = SubtreeRange(start, stop if walk.reached is None else walk.reached, walk.counts)
        return walk, 0 if walk.code else max(self._replay(cube, timings), budget)


class Descend(EngineStep, HeuristicStep):
    def candidates(self) -> Iterator[Code]:
        if code := self._engine.descend(self.seed, self.budget, self._accepts_leaf):
            yield code


class Estimate(EngineStep):
    """Its progress is the estimated work of the whole tree, and where to cut it."""

    activity = "estimating"

    def run(self) -> Outcome:
        timings = Timings()
        with timings.measure("solving"):
            # The same seed for every run, so that a certificate does not depend on it.
            estimate = min(self._engine.estimate(0, self.budget), 1e30)
            starts = self._engine.split_points(int(min(2 + estimate / _WORK_PER_CUBE, _MOST_CUBES)))
        return Outcome(self.budget, timings, progress=(estimate, starts))


@dataclass(frozen=True)
class Walks(EngineStep):
    """Its progress is the walks of each cube that it got to, and the work of its replay."""

    ranges: tuple[SubtreeRange, ...]
    sample: float
    """So much work, from the first start on, is replayed."""
    activity = "walking"

    def run(self) -> Outcome:
        timings, work, replayed = Timings(), 0.0, 0.0
        walks: list[list[Walk]] = [[] for _ in self.ranges]
        for (start, stop, _), done in zip(self.ranges, walks, strict=True):
            reached: Node | None = start
            if self.sample and not replayed:
                walk, replayed = self._sample(start, stop, self.sample, timings)
                done.append(walk)
                reached = None if walk.code else walk.reached
            if reached is not None:
                done.append(self._walk(reached, stop, self.budget - work, timings))
            work += sum(each.work for each in done)
            if (code := done[-1].code) or work >= self.budget:
                break
        return Outcome(work, timings, code, (walks, replayed))
