"""One census on a pool of workers. Each finished step is kept, so that a stopped run resumes."""

import json
import logging
import time
import warnings
import zlib
from collections import deque
from collections.abc import Callable, Generator, Hashable, Iterator
from dataclasses import replace
from math import inf
from typing import TYPE_CHECKING, Any, NamedTuple

from mdsconv.base.code import Code
from mdsconv.base.durations import duration
from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.parts import proof_bytes
from mdsconv.model.census import Tally, generators_per_code, totals
from mdsconv.model.question import Question
from mdsconv.model.trees.nodes import Node
from mdsconv.queries.runner import Progress
from mdsconv.search.census.parts import CodeClass, Found, count, parts_of, plan
from mdsconv.search.settings import Settings
from mdsconv.search.store import Store
from mdsconv_solvers.pool import Pool

if TYPE_CHECKING:
    from mdsconv.search.census.spans import Spans

_LOG = logging.getLogger("mdsconv.steps")
_FIRST_STEP, _LONGEST_STEP = 250.0, 3000.0
_WORK_WORTH_A_WARNING, _WORK_OUT_OF_REACH = 600_000, 86_400_000
_SECONDS_BETWEEN_REPORTS, _SECONDS_OF_GRACE = 0.25, 60


class _Rest(NamedTuple):
    """What is left of a cube."""

    part: int
    start: Node
    stop: Node | None


class Counting:
    """`listing` is the group whose classes `run` yields. Such a run keeps no finished steps."""

    def __init__(
        self, question: Question, settings: Settings, listing: str | None, progress: Progress | None
    ) -> None:
        self._question, self._listing, self._progress = question, listing, progress
        self._settings = replace(settings, resume=False) if listing else settings
        self._parts = list(parts_of(question, settings.normal_form))
        self.tally, self.is_whole, self.is_kept = Tally(), False, False
        self.work = 0.0
        """The estimate for all of it."""
        self.cubes = self.finished_cubes = 0
        self._firsts: dict[int, tuple[tuple[int, Node], Code]] = {}
        self._spans: Spans | None = None

    @property
    def examples(self) -> dict[int, Code]:
        """The first code of each free distance, however the steps fell."""
        return {free: code for free, (_, code) in sorted(self._firsts.items())}

    def run(self, pool: Pool, deadline: float) -> Generator[CodeClass, None, None]:
        """It ends at the deadline too."""
        key = "census", self._question, self._settings.normal_form
        self._store, is_suspect = Store(key, self._settings), False
        if self._question.template:
            from mdsconv.search.census.spans import Spans  # It loads NumPy.

            self._spans = Spans(self._question.q, self._question.cases()[0])
        try:
            try:
                yield from self._walk(pool, deadline, self._planned(pool, deadline))
                self._compare_generators()
                self.is_whole = True
            except TimeoutError:
                pass
            if self._spans:
                self.tally += self._spans.tally()
                self._firsts = {d: ((0, ()), code) for d, code in self._spans.examples().items()}
                yield from self._spans.classes(self._listing) if self._listing else ()
        except CheckError:
            is_suspect = True
            raise
        finally:
            self.is_kept = self._store.is_kept and not self.is_whole
            self._store.close(discard=self.is_whole or is_suspect)
            if self._spans:
                self._spans.close()

    def _results(
        self, pool: Pool, deadline: float, waiting: deque[Any], submit: Callable[[Any], Hashable]
    ) -> Iterator[tuple[Any, Any]]:
        """Each item with its result. The caller may add to those that wait."""
        running: dict[Hashable, Any] = {}
        try:
            while waiting or running:
                if (left := deadline - time.monotonic()) <= 0:
                    raise TimeoutError
                while waiting and len(running) < pool.slots:
                    item = waiting.popleft()
                    running[submit(item)] = item
                if self._progress:
                    self._progress(self._status())
                for finished in pool.wait(min(left, _SECONDS_BETWEEN_REPORTS)):
                    yield running.pop(finished.ticket), finished.result()
        finally:
            for ticket in running:
                pool.cancel(ticket)

    def _status(self) -> str:
        if not self.cubes:
            return "estimating the census"
        name = "fillings" if self._question.template else "extended_classes"
        return (
            f"{totals(self.tally, [name])[name]:,} {name.replace('_', ' ')} in "
            f"{self.finished_cubes} of {self.cubes} cubes, of about {duration(self.work / 1000)}"
        )

    def _planned(self, pool: Pool, deadline: float) -> list[_Rest]:
        def submit(part: int) -> Hashable:
            return pool.submit(plan, self._parts[part], self._listing, self._settings.cubes)

        cubes: list[_Rest] = []
        waiting = deque(range(len(self._parts)))
        for part, (work, starts) in self._results(pool, deadline, waiting, submit):
            self.work += work
            cubes += (_Rest(part, *ends) for ends in zip(starts, [*starts[1:], None], strict=True))
            if self.work > _WORK_OUT_OF_REACH * pool.slots and self._settings.timeout is None:
                raise LimitError(
                    f"the census is out of reach: it would take about {duration(self.work / 1000)} "
                    f"of one core{' or more' * bool(waiting)}. With a timeout it gives lower bounds"
                )
        if self.work > _WORK_WORTH_A_WARNING * pool.slots:
            estimate = duration(self.work / 1000)
            warnings.warn(f"the whole census takes about {estimate} of one core", stacklevel=2)
        self.cubes = len(cubes)
        return sorted(cubes, key=lambda cube: cube[:2])

    def _walk(self, pool: Pool, deadline: float, cubes: list[_Rest]) -> Iterator[CodeClass]:
        budget, overdue = _FIRST_STEP, time.monotonic() + _SECONDS_OF_GRACE + self.work / 100

        def submit(rest: _Rest) -> Hashable:
            return pool.submit(count, self._parts[rest.part], *rest[1:], budget, self._listing)

        waiting = deque(rest for rest in map(self._resumed, cubes) if rest)
        for rest, found in self._results(pool, deadline, waiting, submit):
            part = self._parts[rest.part]
            _LOG.debug("row degrees %s, %s columns: from %s", part.degrees, part.length, rest.start)
            self._keep(rest, found)
            if time.monotonic() > overdue and not self._listing:
                overdue, estimate = inf, duration(self.work / 1000)
                warnings.warn(f"the census is far past its estimate of {estimate}", stacklevel=2)
            if following := self._accept(rest, found):
                waiting.appendleft(following)
            # A list's lines wait in memory for the end of their step.
            budget = min(1.1 * budget, _FIRST_STEP if self._listing else _LONGEST_STEP)
            yield from found.classes

    def _accept(self, rest: _Rest, found: Found) -> _Rest | None:
        self.tally += found.tally
        for free, code in found.examples.items():
            if free not in self._firsts or rest[:2] < self._firsts[free][0]:
                self._firsts[free] = rest[:2], code
        if self._spans:
            self._spans.add(found.spans)
        self.finished_cubes += found.reached is None
        return None if found.reached is None else rest._replace(start=found.reached)

    def _keep(self, rest: _Rest, found: Found) -> None:
        examples = [(free, code.to_json()) for free, code in found.examples.items()]
        data = {"reached": found.reached, "tally": [*found.tally.items()], "examples": examples}
        spans = zlib.compress(json.dumps(found.spans).encode()) if found.spans else None
        self._store.put(json.dumps(rest), data, spans)
        if not self._store.is_kept:
            self._store.records.clear()

    def _resumed(self, cube: _Rest) -> _Rest | None:
        """Each kept step names the next, so one that is lost is walked again, with all after it."""
        rest: _Rest | None = cube
        while rest and (record := self._store.records.get(json.dumps(rest))):
            data, spans = record
            found = Found(
                None if data["reached"] is None else tuple(data["reached"]),
                Tally(
                    {(tuple(rows), d, name): number for (rows, d, name), number in data["tally"]}
                ),
                {free: Code.from_json(code) for free, code in data["examples"]},
                spans=json.loads(zlib.decompress(proof_bytes(spans))) if spans else [],
            )
            rest = self._accept(rest, found)
        return rest

    def _compare_generators(self) -> None:
        """With no normal form, every generator of every code is a leaf."""
        if not (self._settings.normal_form or self._question.template):
            for degrees, free in {key[:2] for key in self.tally}:
                each = generators_per_code(self._question.q, degrees)
                leaves = self.tally.pop((degrees, free, "generators"), 0)
                if leaves != each * self.tally[degrees, free, "codes"]:
                    raise CheckError("the sizes of the classes do not add up to the tree's leaves")
