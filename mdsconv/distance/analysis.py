"""Everything that can be said about one generator matrix within the limits."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError, LimitError, require_integer
from mdsconv.base.parameters import Parameters
from mdsconv.distance.basis import reverse
from mdsconv.distance.budget import WORK_LIMIT, Budget, OutOfReach
from mdsconv.distance.columns import LAST_COLUMN, Profile, checked_column
from mdsconv.distance.free import DistanceSearch, Lightest
from mdsconv.distance.invariants import Structure, structure
from mdsconv.distance.kernels.layout import UNBOUNDED
from mdsconv.distance.spectrum import Spectrum

MOST_TERMS = 1000
# Column distances that nobody asked for must not hold up the report.
_CHEAP_WORK = 10**8
_FREE_DISTANCE = "the search for the free distance ends early"
_COLUMNS = "the column distances end early"
_REVERSE_COLUMNS = "the reverse column distances end early"


@dataclass(frozen=True)
class Analysis:
    """None, or a list that ends early, means not decided; `notes` then gives the reason."""

    code: Code
    parameters: Parameters
    structure: Structure
    singleton_bound: int
    free_distance: int | None
    distance_bounds: tuple[int, int]
    """Proved bounds on the free distance."""
    lightest: Lightest | None
    """A codeword whose weight is the free distance, if that is known."""
    lightest_found: Lightest
    """The codeword that gives the upper bound."""
    mds: bool | None
    mdp: bool | None
    strongly_mds: bool | None
    column_distances: tuple[int, ...]
    reverse_column_distances: tuple[int, ...]
    spectrum_events: tuple[int, ...] | None
    """Events by weight, from the free distance on. Scalar multiples count separately."""
    spectrum_info_weight: tuple[int, ...] | None
    spectrum_infinite_at: int | None
    """The weight that has infinitely many events, where that ends the spectrum."""
    timed_out: bool
    notes: tuple[str, ...]


def _lower_bound(forward: list[int], backward: list[int], least_degree: int) -> int:
    """A codeword has more blocks than the least row degree, so short ends do not overlap."""
    both_ends = [
        distance + backward[min(least_degree - 1 - index, len(backward) - 1)]
        for index, distance in enumerate(forward[:least_degree])
        if backward
    ]
    return max([1, *forward, *backward, *both_ends])


def _is_mdp(parameters: Parameters, profile: Profile) -> bool | None:
    last = parameters.last_optimal_column
    if profile.first_suboptimal is not None and profile.first_suboptimal <= last:
        return False
    return True if len(profile.distances) > last else None


def _is_strongly_mds(parameters: Parameters, profile: Profile, mds: bool | None) -> bool | None:
    last, bound = parameters.first_singleton_column, parameters.singleton_bound
    known = profile.distances[: last + 1]
    if mds is False:
        return False
    if bound in known:
        return True
    # Each further block adds at most n − k.
    best = (known or [1])[-1] + (parameters.n - parameters.k) * (last + 1 - len(known))
    if profile.first_suboptimal is not None and profile.first_suboptimal <= last:
        best = min(best, parameters.column_bound(last) - 1)
    return False if best < bound else None


def _checked_structure(code: Code) -> Structure:
    facts = structure(code)
    if facts.rank < code.k:
        raise InputError(
            f"the matrix has rank {facts.rank}, less than its number of rows, {code.k}"
        )
    if code.k >= code.n:
        raise InputError(f"the matrix has rank {facts.rank}, but k must be less than n = {code.n}")
    return facts


class _Study:
    """The searches on one code, and for each that ended early, the reason."""

    def __init__(self, code: Code, deadline: float | None) -> None:
        self.deadline = deadline
        self.search = DistanceSearch(code)
        self.forward, self.backward = Profile(code), Profile(reverse(code))
        self.reasons: dict[str, str] = {}
        self.timed_out = False

    @contextmanager
    def attempt(self, subject: str, work: int = WORK_LIMIT) -> Iterator[Budget]:
        self.reasons.pop(subject, None)
        try:
            yield Budget(self.deadline, work)
        except TimeoutError as reason:
            self.timed_out = True
            self.reasons[subject] = str(reason)
        except OutOfReach as reason:
            self.reasons[subject] = str(reason)

    def free_distance(self, work: int) -> None:
        if self.search.lower < self.search.best.weight:
            with self.attempt(_FREE_DISTANCE, work) as budget:
                self.search.run(budget)

    def columns(self, profile: Profile, last: int, work: int) -> None:
        # Only with G₀ of full rank is each codeword a shift of one with v₀ ≠ 0.
        ceiling = self.search.best.weight if profile.first_rank == profile.code.k else UNBOUNDED
        subject = _COLUMNS if profile is self.forward else _REVERSE_COLUMNS
        if profile.first_rank and len(profile.distances) <= last:
            with self.attempt(subject, work) as budget:
                profile.find(last, budget, ceiling)

    def distance_bounds(self) -> tuple[int, int]:
        delay_free = self.forward.first_rank == self.forward.code.k
        starts = self.forward.distances if delay_free else []
        ends = _lower_bound(starts, self.backward.distances, self.search.basis.degrees[0])
        return max(self.search.lower, ends), self.search.best.weight


def analyse(
    code: Code, *, columns: int | None = None, spectrum: int = 0, deadline: float | None = None
) -> Analysis:
    """Analyse a code, with column distances 0 to `columns` and `spectrum` terms of the spectrum.

    By default the column distances go up to M, or as far as they are cheap. A deadline or a limit
    raises nothing: what was found by then is returned.

    >>> analyse(Code(3, [[[1, 1], [1, 2]]])).strongly_mds
    True
    """
    if columns is not None:
        checked_column(columns)
    if require_integer("the number of spectrum terms", spectrum, 0) > MOST_TERMS:
        raise LimitError(f"the spectrum is computed to {MOST_TERMS} terms, not {spectrum}")
    facts = _checked_structure(code)
    parameters = Parameters(code.n, code.k, facts.delta)
    default = min(parameters.first_singleton_column, LAST_COLUMN)
    last = default if columns is None else columns

    # Cheap work comes first, so that a deadline takes only the dear results. MDP and strongly
    # MDS need the column distances up to M, however few are shown.
    study = _Study(code, deadline)
    study.free_distance(_CHEAP_WORK)
    study.columns(study.forward, default, _CHEAP_WORK)
    study.columns(study.backward, min(default, last), _CHEAP_WORK)
    lower, upper = study.distance_bounds()
    if lower < upper:
        study.free_distance(WORK_LIMIT)
    if columns is not None:
        study.columns(study.forward, columns, WORK_LIMIT)
        study.columns(study.backward, columns, WORK_LIMIT)
    lower, upper = study.distance_bounds()
    if not lower <= upper <= parameters.singleton_bound:
        raise CheckError(f"the bounds {lower} and {upper} on the free distance cannot both hold")
    if lower == upper:
        study.reasons.pop(_FREE_DISTANCE, None)
    mds = upper == parameters.singleton_bound and (True if lower == upper else None)
    mdp = _is_mdp(parameters, study.forward)
    strongly_mds = _is_strongly_mds(parameters, study.forward, mds)
    # Columns past those that are shown were sought only for these two.
    if len(study.forward.distances) > last and (reason := study.reasons.pop(_COLUMNS, None)):
        for name, answer in (("MDP", mdp), ("strongly MDS", strongly_mds)):
            if answer is None:
                study.reasons[f"{name} is not decided, as it needs later column distances"] = reason

    counts = Spectrum(code, facts.catastrophic)
    if spectrum and lower == upper:
        with study.attempt("the spectrum ends early") as budget:
            counts.count(upper, spectrum, budget)
    elif spectrum:
        study.reasons["there is no spectrum"] = "it needs the free distance"
    if counts.infinite_at is not None:
        subject = f"the spectrum is infinite at weight {counts.infinite_at}"
        study.reasons[subject] = "the encoder is catastrophic"
    if not study.forward.first_rank:
        study.reasons["the column distances are not defined"] = "G₀ is zero"
    elif not facts.delay_free:
        study.reasons["the column distances may pass their bounds"] = "G₀ is singular"
    return Analysis(
        code=code,
        parameters=parameters,
        structure=facts,
        singleton_bound=parameters.singleton_bound,
        free_distance=upper if lower == upper else None,
        distance_bounds=(lower, upper),
        lightest=study.search.best if lower == upper else None,
        lightest_found=study.search.best,
        mds=mds,
        mdp=mdp,
        strongly_mds=strongly_mds,
        column_distances=tuple(study.forward.distances[: last + 1]),
        reverse_column_distances=tuple(study.backward.distances[: last + 1]),
        spectrum_events=tuple(counts.events) or None,
        spectrum_info_weight=tuple(counts.info_weights) or None,
        spectrum_infinite_at=counts.infinite_at,
        timed_out=study.timed_out,
        notes=tuple(f"{subject}: {reason}" for subject, reason in study.reasons.items()),
    )
