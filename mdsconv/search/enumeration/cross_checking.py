"""What is checked before an enumeration may say `none`. docs/proofs/running.md has the rule."""

from collections.abc import Iterable, Mapping
from math import inf
from random import Random

from mdsconv.certificates.evidence import CrossCheck
from mdsconv.certificates.replay.cubes import SubtreeRange
from mdsconv.certificates.replay.prefixes import has_prefixes
from mdsconv.model.cases import Case
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.check_steps import (
    CheckStep,
    CountSymmetries,
    PositiveControl,
    Replay,
    Sample,
    WalkAgain,
)
from mdsconv.search.enumeration.steps import SHORTEST_SAMPLE, Enumerator
from mdsconv.search.settings import Settings

# In units of work, about milliseconds.
_WHOLE_REPLAY = 5000
_QUICK_COUNT = 1000
_CONTROL_WALK = 20
_RESUMED_PER_REPLAY = 32

REPLAYED, CONTROLLED = "replay", "control"
"""What checked a cube. The second says only that its engine passed a positive control."""


class CrossChecking:
    """Hands out the checks of one enumeration. `kept` is what checked each resumed cube."""

    def __init__(
        self,
        case: Case,
        settings: Settings,
        enumerator: Enumerator,
        kept: Mapping[Node, str | None],
    ) -> None:
        self._case, self._enumerator, self._mode = case, enumerator, settings.cross_check
        self._random, self._kept = Random(settings.seed), dict(kept)
        self._cubes: tuple[SubtreeRange, ...] = ()
        self._walked: set[Node] = set()
        self._waiting: list[CheckStep] = []
        self._unfinished = 0
        self._control_is_asked = self._control_has_passed = self._control_has_no_leaf = False
        self._is_long = False
        self.is_sampled = self.is_counted = False

    def checked_by(self, start: Node) -> str | None:
        """For a cube that has been walked, at least in part."""
        kept = self._kept.get(start, CONTROLLED)
        is_uncontrolled = start in self._walked and not self._control_has_passed
        return None if is_uncontrolled and kept != REPLAYED else kept

    def note_walk(self, start: Node) -> None:
        self._walked.add(start)

    def ask_for_control(self) -> None:
        if self._mode != "off" and not self._control_is_asked:
            self._control_is_asked = True
            self._ask(PositiveControl, _CONTROL_WALK)

    def begin(self, cubes: tuple[SubtreeRange, ...], work: float) -> None:
        """The walk is over, after so much work."""
        self._cubes = cubes
        if self._mode == "off":
            return
        if self._mode == "full":
            self._ask_for_replays(self._unreplayed())
        else:
            self._ask(Replay, _WHOLE_REPLAY, self._unreplayed())
        if self._enumerator.tree == "minors" and has_prefixes(self._case):
            budget = inf if self._mode == "full" else max(_QUICK_COUNT, work / 10)
            self._ask(CountSymmetries, budget, cubes)

    @property
    def is_done(self) -> bool:
        return bool(self._cubes) and not self._unfinished

    @property
    def extent(self) -> CrossCheck:
        return None if self._mode == "off" else "sample" if self._unreplayed() else "full"

    def next_step(self) -> CheckStep | None:
        return self._waiting.pop(0) if self._waiting else None

    def accept(self, step: CheckStep, has_run: bool) -> None:
        self._unfinished -= 1
        starts = [cube.start for cube in step.cubes]
        if isinstance(step, CountSymmetries):
            self.is_counted = has_run
        elif isinstance(step, PositiveControl):
            self._control_has_passed, self._control_has_no_leaf = has_run, not has_run
            if self._is_long:
                self._ask_for_samples()
        elif isinstance(step, WalkAgain):
            self._kept |= dict.fromkeys(starts, CONTROLLED)
        elif isinstance(step, Replay) and has_run:
            self._kept |= dict.fromkeys(starts, REPLAYED)
        elif isinstance(step, Replay):
            self._is_long = True
            self.ask_for_control()
            if self._control_has_passed or self._control_has_no_leaf:
                self._ask_for_samples()

    def _unreplayed(self) -> list[SubtreeRange]:
        return [cube for cube in self._cubes if self._kept.get(cube.start) != REPLAYED]

    def _ask_for_samples(self) -> None:
        cubes = self._unreplayed()
        if self._control_has_no_leaf:
            return self._ask_for_replays(cubes)
        resumed = [cube for cube in cubes if cube.start in self._kept]
        for cube in resumed:
            if self._kept[cube.start] is None:
                self._ask(WalkAgain, inf, [cube])
        self._ask_for_replays(self._random.sample(resumed, len(resumed))[::_RESUMED_PER_REPLAY])
        if not self.is_sampled:
            self._ask(Sample, SHORTEST_SAMPLE, [self._random.choice(cubes)])

    def _ask_for_replays(self, cubes: Iterable[SubtreeRange]) -> None:
        for cube in cubes:
            self._ask(Replay, inf, [cube])

    def _ask(
        self, kind: type[CheckStep], budget: float, cubes: Iterable[SubtreeRange] = ()
    ) -> None:
        self._waiting.append(kind(self._case, 0, budget, self._enumerator, tuple(cubes)))
        self._unfinished += 1
