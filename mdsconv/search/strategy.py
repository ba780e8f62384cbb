"""What the scheduler needs of each way to attack a case. `registry` lists them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from math import inf
from typing import NamedTuple

from mdsconv.certificates.evidence import CrossCheck, Refutation
from mdsconv.model.cases import Case
from mdsconv.search.settings import Settings
from mdsconv.search.tasks import Outcome, Step

ENOUGH_CUBES = 8
"""So many finished cubes are a fair sample of the rest."""
_FIRST_STEP, _LONGEST_STEP = 50, 3000


class Options(NamedTuple):
    """What the user wants of a search, beside the question."""

    settings: Settings
    with_proofs: bool = False
    try_family: str | None = None
    """Criteria whose codes are preferred. Their failure decides nothing."""


class Strategy(ABC):
    """Its work is counted and never timed, in units of about a millisecond."""

    name: str
    work = 0.0
    budget: float
    """The work of its next step."""
    is_presolve = False
    """Whether its next step is a presolve, which loads no compiled code."""

    @abstractmethod
    def next_step(self, seed: int) -> Step | None:
        """None while it has nothing to hand out. Each call gets a new seed."""

    def accept(self, step: Step, outcome: Outcome) -> None:  # noqa: B027
        """Take the outcome of one of its steps that found no code."""

    def close(self, *, discard: bool) -> None:  # noqa: B027
        """Let go of its files, and with `discard` remove them."""


class Prover(Strategy):
    """A strategy that can also refute the case."""

    refutation: Refutation | None = None
    cross_check: CrossCheck = None
    """How much of the refutation a second program has confirmed."""
    share_done = 0.0
    work_left = inf
    is_kept = False
    """Whether a later run would go on from here."""
    is_fallback = False
    """Whether, after its presolve, it should run only if no other prover can."""


class Heuristic(Strategy):
    """It can only find a code. Each step has a new seed, and is as long as all before it."""

    def __init__(self, name: str, case: Case, step: Callable[[Case, int, float], Step]) -> None:
        self.name, self._case, self._step, self.budget = name, case, step, _FIRST_STEP

    def next_step(self, seed: int) -> Step | None:
        step = self._step(self._case, seed, self.budget)
        self.work += self.budget
        self.budget = min(self.work, _LONGEST_STEP)
        return step


class Presolve(Strategy):
    """One step, before all others."""

    is_presolve = True

    def __init__(self, name: str, step: Step) -> None:
        self.name, self._step, self.budget = name, step, step.budget

    def next_step(self, seed: int) -> Step | None:
        step, self.is_presolve = self._step if self.is_presolve else None, False
        return step


Source = Callable[[Case, Options], Iterable[Strategy]]
"""Gives the strategies of one kind that apply. It raises LimitError for a case past its reach."""
