"""Sharing the time for replays: which cubes are walked again, and whose prefixes are counted."""

from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from mdsconv.base.durations import duration
from mdsconv.base.errors import CheckError
from mdsconv.certificates.checking import Checked
from mdsconv.certificates.reading import malformed_as_failure
from mdsconv.certificates.replay.cubes import Enumeration, SubtreeRange
from mdsconv.certificates.replay.prefixes import NotCounted, has_prefixes
from mdsconv.model.cases import Case
from mdsconv.model.trees.nodes import Counts

Results = dict[Path, Checked | Exception]
CubeJob = tuple[Case, str, SubtreeRange]
PrefixJob = tuple[Case, Counts]


@dataclass
class Work:
    """What there is to do for one certificate, each job with its estimated seconds."""

    checked: Checked
    cubes: list[tuple[float, CubeJob]] = field(default_factory=list)
    prefixes: list[tuple[float, PrefixJob]] = field(default_factory=list)
    uncounted: list[str] = field(default_factory=list)
    """Why some prefixes are not counted."""

    def add(self, each: Enumeration) -> None:
        self.cubes += [(each.seconds(cube), (each.case, each.tree, cube)) for cube in each.cubes]
        if each.tree == "minors" and has_prefixes(each.case):
            from mdsconv.certificates.replay import prefix_counts  # It loads numpy.

            counts = each.counts
            try:
                self.prefixes.append(
                    (prefix_counts.seconds(each.case, counts), (each.case, counts))
                )
            except NotCounted as reason:
                self.uncounted.append(str(reason))

    @property
    def whole(self) -> float:
        return sum(cost for cost, _ in self.cubes)


class _Budget:
    def __init__(self, seconds: float) -> None:
        self.left = seconds
        # One cube of each certificate is worth a small overrun, of this much in all.
        self._spare = seconds / 5
        self._largest_overrun = seconds / 20
        self._counted: set[PrefixJob] = set()

    def cut(self, work: Work, sharers: int, seed: int) -> None:
        """Strike out the jobs that do not fit, and say in the report what is left."""
        checked, whole = work.checked, work.whole
        what = "; ".join(map(str, checked.replays))
        checked.trusted.append("the plain enumerator")
        if any(cube.counts[-1:] != (0,) for _, (_, _, cube) in work.cubes):
            checked.trusted.append("the plain checker")
        # Some time is kept back, so that each of the dearer ones gets a sample.
        most = self.left * (1 if sharers == 1 else 0.75)
        if self.left > 0 and whole <= most:
            self.left -= whole
            self._cut_prefixes(work, most - whole)
            checked.steps.append(f"the plain enumerator replayed {what}, with the same counts")
            return
        self._cut_prefixes(work, self.left / sharers / 2)
        self._sample(work, self.left / sharers, seed)
        checked.proved = False
        checked.steps.append(
            f"{len(work.cubes)} of the cubes were replayed, for {what}; "
            f"the whole replay takes about {duration(whole)} on one core (--replay all)"
        )

    def _cut_prefixes(self, work: Work, share: float) -> None:
        """Certificates that need the same count share it."""
        for cost, job in work.prefixes:
            if job in self._counted:
                continue
            if cost <= share:
                self._counted.add(job)
                share, self.left = share - cost, self.left - cost
            else:
                work.uncounted.append(f"that takes about {duration(cost)} more (--replay all)")
        work.prefixes = [(cost, job) for cost, job in work.prefixes if job in self._counted]

    def _sample(self, work: Work, share: float, seed: int) -> None:
        cubes, work.cubes = work.cubes, []
        Random(seed).shuffle(cubes)
        for cost, job in cubes:
            if share > 0 and cost <= share:
                share, self.left = share - cost, self.left - cost
            elif not work.cubes and 0 < min(self._spare, self._largest_overrun) >= cost:
                share, self._spare = 0, self._spare - cost
            else:
                continue
            work.cubes.append((cost, job))


def allot(results: Results, seconds: float, seed: int) -> dict[Path, Work]:
    """Cheap certificates go whole; the others share what time is left.

    Each result is told what it will rest on, if its cubes pass.
    """
    works = {}
    for path, result in results.items():
        try:
            with malformed_as_failure():
                if isinstance(result, Checked) and result.replays:
                    work = Work(result)
                    for each in result.replays:
                        work.add(each)
                    works[path] = work
        except CheckError as error:
            results[path] = error
    budget = _Budget(seconds)
    for place, work in enumerate(sorted(works.values(), key=lambda work: work.whole)):
        budget.cut(work, len(works) - place, seed)
    return works
