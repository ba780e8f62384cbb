"""Race many families by successive halving, so that most work goes to those that come closest."""

from bisect import insort
from collections import defaultdict
from dataclasses import dataclass, field
from math import prod
from random import Random

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.search.local_search.annealing import UNCOUNTED, Schedule, anneal
from mdsconv.search.local_search.arithmetic import Integers, field_tables
from mdsconv.search.local_search.confirming import confirmation_steps, is_confirmed
from mdsconv.search.local_search.counting import scratch_for
from mdsconv.search.local_search.family import Family, build_family, draw_member
from mdsconv.search.local_search.levels import Level, counting_steps, short_rows
from mdsconv.search.local_search.symmetry import draw_symmetry

# What the Python around the kernels costs, in their steps.
_DRAW_STEPS = 50_000
_STEPS_PER_VARIABLE = 8_000
_BUILD_STEPS = 100_000
_CALL_STEPS = 30_000

_FIRST_ROUND_STEPS = 300_000
_GROWTH = 3
_MOST_WAITING = 16
_TEMPERATURES = (0.25, 0.5)
_MOST_MOVES = 2**60


@dataclass
class _Runner:
    """The state of the annealing in one family."""

    family: Family
    member: Integers
    schedule: Schedule
    orbit: float
    """How many of the words counted are images of one another."""
    moves_left: int
    cost: int = UNCOUNTED
    score: float = UNCOUNTED


@dataclass
class _Round:
    """The runners that have finished a round and wait for the next, the best last."""

    waiting: list[_Runner] = field(default_factory=list)
    finished: int = 0
    promoted: int = 0


class Race:
    """Successive halving over annealing runs. Each call of `step` makes one run."""

    def __init__(
        self, parameters: Parameters, q: int, noncatastrophic: bool, random: Random, last_level: int
    ) -> None:
        self.steps = 0
        self._parameters, self._q, self._noncatastrophic = parameters, q, noncatastrophic
        self._random, self._last_level = random, last_level
        self._rounds: dict[int, _Round] = defaultdict(_Round)
        self._generator = np.zeros((parameters.k, parameters.n, parameters.memory + 1), np.uint8)
        self._scratch = scratch_for(Level(parameters, last_level), q)
        self._confirmation_steps = confirmation_steps(parameters, q)
        self._first_round_steps = max(
            _FIRST_ROUND_STEPS, 2 * counting_steps(Level(parameters, min(last_level, 1)))
        )

    def step(self, most_steps: int) -> Code | None:
        """Promote the best runner of a round that has earned a promotion, or start a new one."""
        number, runner = self._promotion() or (0, self._draw_runner())
        if runner is None:
            return None
        allowance = min(self._first_round_steps * _GROWTH**number, most_steps)
        code = self._advance(runner, self.steps + allowance)
        current = self._rounds[number]
        current.finished += 1
        if runner.moves_left > 0:
            insort(current.waiting, runner, key=lambda each: -each.score)
            del current.waiting[:-_MOST_WAITING]
        return code

    def _promotion(self) -> tuple[int, _Runner] | None:
        for number, each in reversed(self._rounds.items()):
            if each.waiting and each.promoted < each.finished // _GROWTH:
                each.promoted += 1
                return number + 1, each.waiting.pop()
        return None

    def _draw_runner(self) -> _Runner | None:
        # Where codes are plentiful the first runner wins, and a generic code is quickest to check.
        symmetry = draw_symmetry(self._parameters, self._q, self._random, trivial=not self.steps)
        self.steps += _DRAW_STEPS
        if symmetry is None:
            return None
        self.steps += _BUILD_STEPS
        family = build_family(symmetry, self._random)
        if family is None:
            return None
        self.steps += _STEPS_PER_VARIABLE * len(family.variables)
        self.steps += (self._parameters.k + 4) * family.choices.size
        member = draw_member(family, self._random)
        if member is None:
            return None
        sizes = (family.variables[:, 5] - family.variables[:, 4]).tolist()
        orbit = symmetry.order * family.period / self._parameters.n
        schedule = Schedule(
            # Neither the curve nor a single row without zeros has a light word at level 0.
            first_level=int(symmetry.bands[0].on_curve or short_rows(self._parameters) == 1),
            last_level=self._last_level,
            temperature=orbit * self._random.choice(_TEMPERATURES),
            patience=sum(sizes),
        )
        # A small family is soon exhausted, the more so as scaling a cycle of columns is no change.
        members = prod(sizes) // (self._q - 1) ** len(symmetry.cycles)
        return _Runner(family, member, schedule, orbit, min(2 * members + 2, _MOST_MOVES))

    def _advance(self, runner: _Runner, until: int) -> Code | None:
        score = UNCOUNTED
        while self.steps < until and runner.moves_left > 0:
            passed, runner.cost, best, steps, moves = anneal(
                runner.family,
                runner.member,
                np.empty_like(runner.member),
                self._generator,
                np.array(self._parameters.row_degrees),
                runner.schedule,
                field_tables(self._q),
                self._scratch,
                runner.cost,
                until - self.steps,
                runner.moves_left,
                self._random.getrandbits(32),
            )
            self.steps += _CALL_STEPS + steps
            runner.moves_left -= moves
            score = min(score, best)
            if passed:
                self.steps += self._confirmation_steps
                code = Code(self._q, self._generator.tolist())
                if is_confirmed(code, self._parameters, self._noncatastrophic):
                    return code
                # The symmetry itself may be at fault, as when it forces a common factor.
                runner.moves_left //= 2
        runner.score = score / runner.orbit if score > 0 else score
        return None
