"""Refuting a case by enumeration: a short walk, cubes in random order, and a cross-check."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise, zip_longest
from math import inf
from random import Random

from mdsconv.base.errors import LimitError
from mdsconv.certificates.parts import ENCODING
from mdsconv.certificates.replay.cubes import Enumeration, SubtreeRange
from mdsconv.model.cases import Case
from mdsconv.model.trees.choice import trees_of
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Walk
from mdsconv.search.enumeration.check_steps import CheckStep
from mdsconv.search.enumeration.cross_checking import CONTROLLED, CrossChecking
from mdsconv.search.enumeration.steps import (
    SHORTEST_SAMPLE,
    Descend,
    Enumerator,
    Estimate,
    Walks,
)
from mdsconv.search.prospects import uncountable
from mdsconv.search.settings import Settings
from mdsconv.search.store import Store
from mdsconv.search.strategy import ENOUGH_CUBES, Heuristic, Options, Prover, Strategy
from mdsconv.search.tasks import Outcome, Step

_FIRST_WALK = 100
_ESTIMATE = 50
_WALK = 1000
_REPLAYED_SHARE = 0.1


class Walking(Prover):
    def __init__(self, case: Case, settings: Settings, enumerator: Enumerator) -> None:
        self.name, self.budget = f"enumeration of {enumerator.tree}", _FIRST_WALK
        self._case, self._settings, self._enumerator = case, settings, enumerator
        self._store = Store((ENCODING, case, enumerator.tree), settings)
        self._cubes: dict[Node, SubtreeRange] = {(): SubtreeRange((), None)}
        self._reached: dict[Node, Node] = {(): ()}
        """Where each unfinished cube goes on, by its start."""
        self._estimate: float | None = None
        self._earlier_work = self._sampled = self._replayed = 0.0
        checked_by = {}
        if record := self._store.records.get("cubes"):
            kept = record[0]
            self._cubes = {cube.start: cube for cube in map(SubtreeRange.from_json, kept["cubes"])}
            self._reached = {tuple(start): tuple(node) for start, node in kept["reached"]}
            self._estimate, self._earlier_work = kept["estimate"], kept["work"]
            checked_by = {tuple(start): check for start, check in kept["checked_by"]}
        self._pending = list(self._reached)
        self._checks = CrossChecking(case, settings, enumerator, checked_by)
        self._take_stock()

    def adopt(self, cubes: Sequence[SubtreeRange], work: float) -> None:
        """Take the counts of a walk in another order, so that only the cross-check is left."""
        if self._reached:
            self._cubes = {cube.start: cube for cube in cubes}
            self._reached, self._pending = {}, []
            self._estimate = self._earlier_work = work
            # The cube with the fewest deep nodes counts as resumed, and so is replayed whole.
            cheapest = sorted(cubes, key=lambda cube: cube.counts[::-1])[: self._settings.cubes]
            kept = {cube.start: CONTROLLED for cube in cheapest}
            self._checks = CrossChecking(self._case, self._settings, self._enumerator, kept)
            self._take_stock()

    def next_step(self, seed: int) -> Step | None:
        if (check := self._checks.next_step()) or not self._pending:
            return check
        if self.work and self._estimate is None:
            self._pending.clear()
            return Estimate(self._case, 0, _ESTIMATE, self._enumerator)
        # Cheap cubes go several to a step, but not all to one worker.
        each = self.work_left / len(self._reached)
        number = int(min(_WALK / max(each, 1), len(self._pending) / 4)) or 1
        taken, self._pending = self._pending[:number], self._pending[number:]
        ranges = tuple(
            SubtreeRange(self._reached[start], self._cubes[start].stop) for start in taken
        )
        return Walks(self._case, 0, self.budget, self._enumerator, ranges, self._sample())

    def _sample(self) -> float:
        """How much of the next walk to replay. A tree that is soon walked is checked at its end."""
        if not _FIRST_WALK < self.work_left < inf or self._settings.cross_check == "off":
            return 0
        if not self._replayed:
            return SHORTEST_SAMPLE
        due = (_REPLAYED_SHARE * self.work - self._replayed) * self._sampled / self._replayed
        return min(due, _REPLAYED_SHARE * _WALK) if due >= SHORTEST_SAMPLE else 0

    def accept(self, step: Step, outcome: Outcome) -> None:
        if isinstance(step, CheckStep):
            self._checks.accept(step, outcome.progress)
            self._keep()
            self._conclude()
            return
        if isinstance(step, Walks):
            walks, replayed = outcome.progress
            self.work += max(outcome.work, 1e-3)
            self._sampled, self._replayed = self._sampled + step.sample, self._replayed + replayed
            self._checks.is_sampled |= bool(replayed)
            starts = {node: start for start, node in self._reached.items()}
            for cube, done in zip(step.ranges, walks, strict=True):
                self._advance(starts[cube.start], done)
        else:
            self._estimate, split_points = outcome.progress
            self._cut([n for n in split_points if n > self._reached[()] and self._settings.cubes])
        self._keep()
        self._take_stock()

    def _keep(self) -> None:
        if self._estimate is not None:
            walked = [start for start, cube in self._cubes.items() if cube.counts]
            kept = {
                "cubes": [cube._asdict() for cube in self._cubes.values()],
                "reached": list(self._reached.items()),
                "checked_by": [(start, self._checks.checked_by(start)) for start in walked],
                "estimate": self._estimate,
                "work": self._earlier_work + self.work,
            }
            self._store.put("cubes", kept)

    def _cut(self, starts: list[Node]) -> None:
        for start, stop in pairwise([(), *starts, None]):
            if start is not None:
                self._cubes[start] = SubtreeRange(
                    start, stop, () if start else self._cubes[()].counts
                )
        Random(0).shuffle(starts)
        self._reached |= {start: start for start in starts}
        self._pending = list(self._reached)

    def _advance(self, start: Node, walks: list[Walk]) -> None:
        cube = self._cubes[start]
        if walks:
            self._checks.note_walk(start)
        levels = zip_longest(cube.counts, *(walk.counts for walk in walks), fillvalue=0)
        self._cubes[start] = cube._replace(counts=tuple(int(sum(level)) for level in levels))
        reached = walks[-1].reached if walks else self._reached[start]
        if reached is None:
            del self._reached[start]
        else:
            self._reached[start] = reached
            self._pending.insert(0, start)

    def _take_stock(self) -> None:
        """The estimate is by random paths at first; then by the cubes, which are a sample too."""
        self.is_kept, work = self._store.is_kept, self._earlier_work + self.work
        done = len(self._cubes) - len(self._reached)
        if done >= ENOUGH_CUBES or not self._reached:
            self.share_done = done / len(self._cubes)
        elif self._estimate is not None:
            by_paths = work / max(self._estimate, 1.25 * work)
            self.share_done = min(by_paths, (done + 1) / len(self._cubes))
        if self.share_done:
            self.work_left, self.budget = work * (1 - self.share_done) / self.share_done, _WALK
        if not self._reached:
            self._checks.begin(self._ordered_cubes(), work)
            self._conclude()
        elif self.work >= _WALK:
            # Early, so that a later run can trust the cubes that this one keeps.
            self._checks.ask_for_control()

    def _conclude(self) -> None:
        if self._checks.is_done:
            tree, counted = self._enumerator.tree, self._checks.is_counted
            self.refutation = Enumeration(self._case, tree, self._ordered_cubes(), counted)
            self.cross_check = self._checks.extent

    def _ordered_cubes(self) -> tuple[SubtreeRange, ...]:
        return tuple(cube for _, cube in sorted(self._cubes.items()))

    def close(self, *, discard: bool) -> None:
        self._store.close(discard=discard)


@dataclass(frozen=True)
class Enumerating:
    """The strategies of one engine: its walk, and its random descents."""

    enumerator: Enumerator
    refusal: Callable[[Case], str | None]
    """The limit that a case is past, if any. It must not load numba."""
    descends: Callable[[Case], bool] = lambda case: True

    def __call__(self, case: Case, options: Options) -> Iterator[Strategy]:
        tree = self.enumerator.tree
        if not options.settings.enumerates or tree not in trees_of(case):
            return
        if reason := self.refusal(case) or uncountable(case):
            raise LimitError(reason)
        yield Walking(case, options.settings, self.enumerator)
        if options.settings.guesses and self.descends(case):
            step = partial(Descend, enumerator=self.enumerator)
            yield Heuristic(f"descent of {tree}", case, step)
