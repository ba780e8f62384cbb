"""The gate between a candidate and the user: the distance code, and then the plain checker.

The search tests its candidates with the distance code too, so only the second is independent.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations

from mdsconv import criteria, distance
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.certificates.plain.effort import PastReach, within
from mdsconv.claims.questions import PROPERTIES, CodeQuestion, Question, ToeplitzQuestion
from mdsconv.distance.complete import is_complete

_SECONDS_FOR_COLUMNS = 1.0
# Enough for every question within the limits of a search.
_MOST_ENTRIES = 500_000_000
_PLAIN_STEPS_PER_WORK = 500_000


@dataclass(frozen=True)
class Confirmed:
    """A matrix that has passed the distance code, and what that measured."""

    code: Code
    verified_by: str
    """"exact distance", "criteria" (the trellis is out of reach) or "minors" (no MDS claim)."""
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


def confirm(
    question: Question, code: Code, plain_work: float = 0, *, describe: bool = True
) -> Confirmed:
    """Raise CheckError unless `code` answers the question. `describe` measures more than that.

    The plain checker gives up after `plain_work`, in about milliseconds, for one property.
    """
    confirmed = _measured(question, code, describe)
    if isinstance(question, CodeQuestion) and question.distance is not None:
        # A best distance rests on what was measured, which may be more than was asked.
        question = replace(question, distance=confirmed.free_distance)
    if plain_work:
        with suppress(PastReach), within(plain_work * _PLAIN_STEPS_PER_WORK):
            # The criteria's matrices are the search's too, so they prove nothing here.
            check_answer(question, code, by_criteria=False)
            return replace(confirmed, cross_check="full")
    return confirmed


def _measured(question: Question, code: Code, describe: bool) -> Confirmed:
    _require(code.q == question.q, f"it is over GF({code.q}), not GF({question.q})")
    if isinstance(question, ToeplitzQuestion):
        _confirm_toeplitz(question, code)
        return Confirmed(code, "minors")
    parameters, structure = question.parameters, distance.structure(code)
    _require(structure.rank == code.k, f"its rank is {structure.rank}, not {code.k}")
    found = f"({code.n},{code.k},{structure.delta})"
    _require(found == str(parameters), f"its parameters are {found}, not {parameters}")
    _require(structure.delay_free, "G_0 is singular")
    _require(not (question.noncatastrophic and structure.catastrophic), "it is catastrophic")
    _confirm_columns(question, code)
    if question.criteria is not None:
        evaluation = criteria.evaluate_family(code, question.criteria, most_entries=_MOST_ENTRIES)
        _require(bool(evaluation.holds), evaluation.reason)
    # The estimate is for an MDS code. A lower distance is cheaper, and no criteria stand in for it.
    other_distance = question.least_distance > 0 and not question.mds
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
    elif in_reach and question.mds:
        with suppress(distance.OutOfReach):
            weight = distance.free_distance(code).weight
    if other_distance:
        least = question.least_distance
        weight = weight or _free_distance(code, least)
        _require(weight >= least, f"its free distance is {weight}, less than {least}")
    families = [question.criteria] if question.criteria else []
    may_be_mds = not other_distance or weight == parameters.singleton_bound
    if (describe and may_be_mds) or (weight is None and question.mds):
        families = _families_met(code, question.criteria, needed=weight is None and question.mds)
    bound = parameters.singleton_bound
    if question.mds or families:
        _require(weight in (None, bound), f"its free distance is {weight}, not S = {bound}")
    if question.mds and weight is None and not families:
        raise distance.OutOfReach("neither the trellis nor the minors of the code are in reach")
    met["mds"] = weight == bound or bool(families)
    names = [name for name, holds in met.items() if holds or name in question.properties]
    names += [] if question.complete is None else [f"complete-{question.complete}-mdp"]
    return Confirmed(
        code,
        "exact distance" if weight is not None else "criteria" if families else "minors",
        bound if families else weight,
        structure.catastrophic,
        forward,
        backward,
        (*names, *(f"criteria:{family}" for family in families)),
    )


def _free_distance(code: Code, expected: int) -> int:
    """If a row has the weight expected, a search below that settles it, and is often tiny."""
    weights = (sum(len(entry) - entry.count(0) for entry in row) for row in code.generator)
    if expected in weights and distance.reaches(code, expected):
        return expected
    return distance.free_distance(code).weight


def _families_met(code: Code, known: str | None, *, needed: bool) -> list[str]:
    """The criteria that hold. Only where the MDS claim rests on them is no effort spared."""
    limit = {"most_entries": _MOST_ENTRIES} if needed and known is None else {}
    return [
        family
        for family in criteria.FAMILIES
        if family == known or criteria.evaluate_family(code, family, **limit).holds
    ]


def _confirm_columns(question: CodeQuestion, code: Code) -> None:
    if (index := question.forward) >= 0:
        _require(distance.optimal_column(code, index), f"column distance {index} is not optimal")
    if (index := question.backward) >= 0:
        optimal = distance.optimal_column(distance.reverse(code), index)
        _require(optimal, f"reverse column distance {index} is not optimal")
    if (index := question.complete_index) >= 0:
        _require(is_complete(code, index), f"it is not complete {index}-MDP")
    if "strongly-mds" in question.properties:
        index = question.parameters.first_singleton_column
        reached = distance.column_distances(code, index)[index]
        _require(
            reached == question.parameters.singleton_bound,
            f"column distance {index} is {reached}, so it is not strongly MDS",
        )


def _cheap_columns(measure: Callable[..., list[int]], code: Code, last: int) -> tuple[int, ...]:
    distances: list[int] = []
    deadline = time.monotonic() + _SECONDS_FOR_COLUMNS
    with suppress(TimeoutError, distance.OutOfReach):
        for index in range(last + 1):
            distances = measure(code, index, deadline=deadline)
    return tuple(distances)


def _confirm_toeplitz(question: ToeplitzQuestion, code: Code) -> None:
    """Every minor that is not trivially zero, with none of the search's shortcuts."""
    size, height, width = question.size, question.block_rows, question.block_columns
    _require(
        (code.k, code.n) == (height, width) and max(code.row_degrees) < size,
        f"it does not consist of {size} blocks of {height} × {width}",
    )
    for reverse in (False, True) if question.reverse else (False,):
        matrix = [
            [
                code.coefficient(row, column, size - 1 - power if reverse else power)
                for power in range(-shift, size - shift)
                for column in range(width)
            ]
            for shift in range(size)
            for row in range(height)
        ]
        minors = (
            (rows, columns)
            for order in range(1, size * min(height, width) + 1)
            for rows in combinations(range(size * height), order)
            for columns in combinations(range(rows[0] // height * width, size * width), order)
            if all(r // height <= c // width for r, c in zip(rows, columns, strict=True))
        )
        vanishing = distance.vanishing_minors(code.q, code.modulus, matrix, minors, limit=1)
        which = "reversed " if reverse else ""
        _require(not vanishing, f"the {which}minor with (rows, columns) in {vanishing} is zero")
