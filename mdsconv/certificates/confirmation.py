"""The gate between a candidate and the user: the distance code, and then the plain checker.

The search tests its candidates with the distance code too, so only the second is independent.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

from mdsconv import criteria, distance
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, LimitError
from mdsconv.certificates.plain.answers import check_answer, require_checks
from mdsconv.certificates.plain.effort import PastReach, within
from mdsconv.model.answers import flaws, measured_columns
from mdsconv.model.asking import PROPERTIES, changed, question_to_json
from mdsconv.model.constraints.complete import CompleteUpTo
from mdsconv.model.constraints.criteria import MOST_ENTRIES, family_of
from mdsconv.model.constraints.free_distance import FreeDistance
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.weights import Profile

__all__ = ["Confirmed", "confirm", "require_checks", "require_confirmable"]

_SECONDS_FOR_COLUMNS = 1.0
_PLAIN_STEPS_PER_WORK = 500_000


@dataclass(frozen=True)
class Confirmed:
    """A matrix that has passed the distance code, and what that measured."""

    code: Code
    verified_by: str
    """"exact distance", "criteria" (the trellis is out of reach), "minors" (no MDS claim), or
    "column distances" (a code of a rate)."""
    free_distance: int | None = None
    catastrophic: bool | None = None
    column_distances: tuple[int, ...] = ()
    reverse_column_distances: tuple[int, ...] = ()
    conditions_met: tuple[str, ...] = ()
    cross_check: str | None = None
    """It is "full" if the plain checker has confirmed the matrix too."""


def _require(holds: bool, failure: str) -> None:
    if not holds:
        raise CheckError(f"the distance code rejects the matrix: {failure}")


def require_confirmable(question: Question) -> None:
    """No search helps if the distance code could not confirm what it finds."""
    needs_trellis = question.is_mds and not family_of(question)
    if needs_trellis and (
        reason := distance.trellis_refusal(question.space.parameters, question.q)
    ):
        raise LimitError(reason)


def confirm(
    question: Question, code: Code, plain_work: float = 0, *, describe: bool = True
) -> Confirmed:
    """Raise CheckError unless `code` answers the question. `describe` measures more than that.

    The plain checker gives up after `plain_work`, in about milliseconds, for one property.
    """
    if flaw := next(flaws(question, code), None):
        _require(False, flaw)
    is_code = question.space.singleton_bound is not None
    confirmed = _measured(question, code, describe) if is_code else Confirmed(code, "minors")
    if isinstance(question.space, SystematicPrefixes):
        measured = measured_columns(code, question.space.depth) if describe else ()
        confirmed = Confirmed(code, "column distances", column_distances=measured)
    if question.get(FreeDistance):
        # A best distance rests on what was measured, which may be more than was asked.
        question = changed(question, distance=confirmed.free_distance)
    if plain_work:
        with suppress(PastReach), within(plain_work * _PLAIN_STEPS_PER_WORK):
            # The criteria's matrices are the search's too, so they prove nothing here.
            check_answer(question, code, by_criteria=False)
            return replace(confirmed, cross_check="full")
    return confirmed


def _measured(question: Question, code: Code, describe: bool) -> Confirmed:
    parameters, least, family = (
        question.space.parameters,
        question.weights.free,
        family_of(question),
    )
    # The estimate is for an MDS code. A lower distance is cheaper, and no criteria stand in for it.
    other_distance = least > 0 and not question.is_mds
    in_reach = other_distance or distance.trellis_refusal(parameters, code.q) is None
    met: dict[str, bool | None] = dict.fromkeys(PROPERTIES)
    weight = None
    forward: tuple[int, ...] = ()
    backward: tuple[int, ...] = ()
    if describe and in_reach:
        analysis = distance.analyse(code)
        weight = analysis.free_distance
        forward, backward = analysis.column_distances, analysis.reverse_column_distances
        met |= {"mdp": analysis.mdp, "strongly-mds": analysis.strongly_mds}
        last = parameters.last_optimal_column
        met["reverse-mdp"] = analysis.mdp and parameters.column_bound(last) in backward[last:][:1]
    elif describe:
        forward = _cheap_columns(distance.column_distances, code, parameters.memory)
        backward = _cheap_columns(distance.reverse_column_distances, code, parameters.memory)
    elif in_reach and question.is_mds:
        with suppress(distance.OutOfReach):
            weight = distance.free_distance(code).weight
    if describe:
        forward = _as_asked(code, forward, question, "profile")
        backward = _as_asked(distance.reverse(code), backward, question, "reverse_profile")
    if other_distance:
        weight = weight or _free_distance(code, least)
        _require(weight >= least, f"its free distance is {weight}, less than {least}")
    families = [family] if family else []
    may_be_mds = not other_distance or weight == parameters.singleton_bound
    if (describe and may_be_mds) or (weight is None and question.is_mds):
        families = _families_met(code, family, needed=weight is None and question.is_mds)
    bound = parameters.singleton_bound
    if question.is_mds or families:
        _require(weight in (None, bound), f"its free distance is {weight}, not S = {bound}")
    if question.is_mds and weight is None and not families:
        raise distance.OutOfReach("neither the trellis nor the minors of the code are in reach")
    met["mds"] = weight == bound or bool(families)
    asked = [each.key for each in question.constraints]
    names = [name for name, holds in met.items() if holds or name in asked]
    if complete := question.get(CompleteUpTo):
        names.append(f"complete-{complete.complete}-mdp")
    return Confirmed(
        code,
        "exact distance" if weight is not None else "criteria" if families else "minors",
        bound if families else weight,
        distance.structure(code).catastrophic,
        forward,
        backward,
        (*names, *(f"criteria:{name}" for name in families)),
    )


def _free_distance(code: Code, expected: int) -> int:
    """If a row has the weight expected, a search below that settles it, and is often tiny."""
    weights = (sum(len(entry) - entry.count(0) for entry in row) for row in code.generator)
    if expected in weights and distance.reaches(code, expected):
        return expected
    return distance.free_distance(code).weight


def _families_met(code: Code, known: str | None, *, needed: bool) -> list[str]:
    """The criteria that hold. Only where the MDS claim rests on them is no effort spared."""
    limit = {"most_entries": MOST_ENTRIES} if needed and known is None else {}
    return [
        family
        for family in criteria.FAMILIES
        if family == known or criteria.evaluate_family(code, family, **limit).holds
    ]


def _as_asked(code: Code, known: Profile, question: Question, key: str) -> Profile:
    """The column distances, at least as far as a profile asks for them."""
    asked = question_to_json(question).get(key, ())
    return measured_columns(code, len(asked) - 1) if len(asked) > len(known) else known


def _cheap_columns(measure: Callable[..., list[int]], code: Code, last: int) -> tuple[int, ...]:
    distances: list[int] = []
    deadline = time.monotonic() + _SECONDS_FOR_COLUMNS
    with suppress(TimeoutError, distance.OutOfReach):
        for index in range(last + 1):
            distances = measure(code, index, deadline=deadline)
    return tuple(distances)
