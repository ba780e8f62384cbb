"""Filling a table's open fields, from its weakest goals to its strongest."""

import time
import warnings
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf
from typing import Any

from mdsconv import distance
from mdsconv.atlas import neighbours
from mdsconv.atlas.finding import realised
from mdsconv.atlas.folder import Atlas
from mdsconv.atlas.goals import FAMILY, DistanceGoal, Goal
from mdsconv.atlas.kinds import COLUMNS, CRITERIA, MDS, TRADE_OFF, Table, order
from mdsconv.atlas.known import Known
from mdsconv.atlas.summary import applies
from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.constructions import concatenate
from mdsconv.model.profiles import ProfileOrder
from mdsconv.model.question import Question
from mdsconv.model.verdicts import Verdict
from mdsconv.queries.least_field import Sweep, open_pool
from mdsconv.queries.maximising import Maximisation
from mdsconv.queries.profile_improvement import ProfileImprovement
from mdsconv.queries.runner import Progress
from mdsconv.search.settings import Settings

_SECONDS_BETWEEN_WRITES = 60
_SECONDS_FOR_FIRST_CODE = 20
_NARROW = 8


@dataclass
class Builder:
    atlas: Atlas
    table: Table
    settings: Settings
    fields: Container[int]
    """The sizes that a search for a least field may try."""
    budget: float
    """Seconds for each question of each cell."""
    criteria_budget: float = 0
    concatenation: bool = True
    progress: Progress | None = None
    profile_budget: float = 0
    _explained: set[Goal] = field(default_factory=set)

    def fill(self, goals: Iterable[Goal]) -> list[Goal]:
        """Returns the goals that it took up: a row of columns ends at the first with no code."""
        ordered, taken = sorted(goals, key=order), list[Goal]()
        written = time.monotonic()
        end = written + (self.settings.timeout or inf)
        if self.table is not COLUMNS:
            self.atlas.list_cells(self.table, ordered)
        try:
            with open_pool(self.settings) as self._pool:
                for number, goal in enumerate(ordered, 1):
                    if not (self.table is COLUMNS and taken and self._ends_row(taken[-1], goal)):
                        taken.append(goal)
                        self.atlas.list_cells(self.table, [goal])
                        self._fill_cell(goal, end, f"cell {number} of {len(ordered)}")
                    if time.monotonic() > written + _SECONDS_BETWEEN_WRITES:
                        self.atlas.publish()
                        written = time.monotonic()
        finally:
            self.atlas.publish()
        return taken

    def _known(self, goal: Goal) -> Known:
        return self.atlas.shelf.known(self.table, goal)

    def _ends_row(self, last: Goal, goal: Goal) -> bool:
        return last.shape == goal.shape and self._known(last).range.upper is None

    def _fill_cell(self, goal: Goal, end: float, label: str) -> None:
        if isinstance(goal, DistanceGoal):
            self._label = f"{label}, {goal}"
            self._fill_distances(goal, min(end, time.monotonic() + self.budget))
            return self._fill_profile(goal, min(end, time.monotonic() + self.profile_budget))
        cell = self.atlas.shelf.cell(self.table, goal)
        for scope in self.table.scopes:
            seconds = self.criteria_budget if scope is CRITERIA else self.budget
            deadline = min(end, time.monotonic() + seconds)
            if self.concatenation and self.table is MDS and scope is not CRITERIA:
                self._concatenate(scope.of(goal), deadline)
            if seconds and time.monotonic() < end and applies(cell, scope):
                if self.table is TRADE_OFF and goal.optimal >= 0:
                    self._realise(goal, deadline)
                self._label = f"{label}, {goal}, {scope.name}"
                self._search(scope.of(goal), deadline)

    def _fill_distances(self, goal: DistanceGoal, deadline: float) -> None:
        if self._known(goal).range.least or time.monotonic() >= deadline:
            return
        if self.concatenation:
            self._borrow(goal, deadline)
        known = self._known(goal)
        with self._keeping() as keep:
            chain = Maximisation(
                goal.question(1),
                ["distance"],
                self.settings,
                known=(known.range.lower if known.codes() else 0, (known.range.upper or 0) + 1),
                with_proofs=True,
                on_decided=keep,
                progress=self._report(),
            )
            chain.run(self._pool, deadline)
        if (obstacle := chain.obstacle) and not obstacle.startswith(Evidence.obstacle):
            warnings.warn(f"left open: {goal}: {obstacle}", stacklevel=1)

    def _fill_profile(self, goal: DistanceGoal, deadline: float) -> None:
        """Among the codes of the best distance that is known, from the stored one on."""
        known = self.atlas.shelf.cell(self.table, goal).distances
        if known.best_profile or not known.codes() or time.monotonic() >= deadline:
            return
        question, order = goal.question(known.range.lower), ProfileOrder()
        refuted = [record.claim.question for record in known.refutations]
        # The search for a greater distance has had its own budget.
        refuted.append(goal.question(known.range.lower + 1))
        with self._keeping() as keep, suppress(TimeoutError, LimitError):
            options: dict[str, Any] = {
                "with_proofs": True,
                "on_decided": keep,
                "progress": self._report(),
            }
            stage = ProfileImprovement(question, order, self.settings, refuted, **options)
            stored = self._pool.call(deadline, confirm, question, known.codes()[0])
            stage.take_code(Evidence(question, Verdict.EXISTS, stored), self._pool, deadline)
            stage.run(self._pool, deadline)

    @contextmanager
    def _keeping(self) -> Iterator[Callable[[Evidence], None]]:
        """Store each refutation as it falls, and of the codes only the last."""
        codes: list[Evidence] = []
        try:
            yield lambda each: (codes.append if each.confirmed else self.atlas.store)(each)
        finally:
            if codes:
                self.atlas.store(codes[-1])

    def _borrow(self, goal: DistanceGoal, deadline: float) -> None:
        """Start from the best code that the neighbouring cells give."""
        codes = list(neighbours.candidates(self.atlas.shelf, goal))
        reached = self._known(goal).range.lower
        with suppress(TimeoutError):
            code, weight = self._pool.call(deadline, neighbours.best_of, goal, codes, reached)
            if code is not None:
                self._keep(goal.question(weight), code, deadline)

    def _report(self) -> Progress | None:
        progress = self.progress
        return progress and (lambda status: progress(f"{self._label}: {status}"))

    def _halves(self, goal: Goal) -> Iterator[tuple[Code, Code]]:
        whole = goal.parameters
        if whole is None or (whole.delta + 1) % whole.k:
            return
        for length in range(whole.k + 1, whole.n - whole.k):
            left, right = (MDS.goals(replace(whole, n=n))[0] for n in (length, whole.n - length))
            lefts = self._known(replace(left, noncatastrophic=goal.noncatastrophic)).codes()
            pairs = ((a, b) for b in self._known(right).codes() for a in lefts)
            yield from ((a, b) for a, b in pairs if (a.q, a.modulus) == (b.q, b.modulus))

    def _concatenate(self, goal: Goal, deadline: float) -> None:
        halves = min(self._halves(goal), key=lambda pair: pair[0].q, default=None)
        if halves and halves[0].q < (self._known(goal).range.upper or inf):
            self._keep(goal.question(halves[0].q), concatenate(*halves), deadline)

    def _realise(self, goal: Goal, deadline: float) -> None:
        """The column table's matrices took long to find, and their codes are often MDS."""
        columns = self.atlas.shelf.known(COLUMNS, Goal(goal.shape, column=goal.optimal))
        for matrix in columns.codes():
            if matrix.q in self._known(goal).undecided():
                question = goal.question(matrix.q)
                with suppress(TimeoutError, LimitError):
                    if code := self._pool.call(deadline, realised, question, matrix):
                        self._keep(question, code, deadline)

    def _keep(self, question: Question, code: Code, deadline: float) -> None:
        with suppress(TimeoutError, distance.OutOfReach):
            check = partial(confirm, plain_work=self.settings.plain_work(), describe=False)
            confirmed = self._pool.call(deadline, check, question, code)
            self.atlas.store(Evidence(question, Verdict.EXISTS, confirmed))

    def _open_fields(self, goal: Goal) -> list[int]:
        # Below the best code of any kind, the general question is the one to work on.
        start = (self._known(goal.plain).range.upper or inf) if goal.noncatastrophic else 2
        return [q for q in self._known(goal).undecided() if q >= start and q in self.fields]

    def _is_wide_open(self, goal: Goal) -> bool:
        return not self._known(goal).range.upper and len(self._open_fields(goal)) > _NARROW

    def _search(self, goal: Goal, deadline: float) -> None:
        """A sweep takes seconds to cross a wide range, so a first code is sought by halving it."""
        start = time.monotonic()
        seconds = min(deadline - start, _SECONDS_FOR_FIRST_CODE)
        if self._is_wide_open(goal):
            self._sweep(goal, self._open_fields(goal), start + seconds / 4, self.atlas.store)
        if self._is_wide_open(goal):
            self._bisect(goal, self._open_fields(goal), seconds / 5, start + seconds * 0.85)
        self._sweep(goal, self._open_fields(goal), deadline, self.atlas.store)

    def _bisect(self, goal: Goal, fields: list[int], seconds: float, end: float) -> None:
        """Give single fields so many seconds, and store the code over the smallest."""
        with self._keeping() as keep:
            while fields and time.monotonic() < end:
                middle = len(fields) // 2
                until = min(end, time.monotonic() + seconds)
                has_code = self._sweep(goal, [fields[middle]], until, keep)
                fields = fields[:middle] if has_code else fields[middle + 1 :]

    def _sweep(
        self, goal: Goal, fields: list[int], deadline: float, keep: Callable[[Evidence], None]
    ) -> bool:
        """Returns whether it found a code."""
        sweep = Sweep(
            map(goal.question, fields),
            self.settings,
            try_family=FAMILY if goal.mds and not goal.criteria else None,
            with_proofs=True,
            on_decided=keep,
            progress=self._report(),
        )
        sweep.run(self._pool, deadline)
        if better := sweep.noncatastrophic(self._pool, deadline):
            keep(better)
        # That the time ran out needs no word; a limit or a failure of the machine does.
        for each in sweep.evidence:
            if each.obstacle != Evidence.obstacle and goal not in self._explained:
                self._explained.add(goal)
                where = f"{each.question.subject()}, GF({each.question.q})"
                warnings.warn(f"left open: {where}: {each.obstacle}", stacklevel=1)
        return any(each.confirmed for each in sweep.evidence)
