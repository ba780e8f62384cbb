"""`lookup`: what the atlas knows of a question, with no search."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mdsconv import __version__
from mdsconv.api.parameters import explained
from mdsconv.api.results import HasVerdict, Result, field_table, result_of
from mdsconv.atlas import packed
from mdsconv.atlas.cells import Shelf
from mdsconv.atlas.citations import BEST_DISTANCES
from mdsconv.atlas.finding import checked_code, place
from mdsconv.atlas.folder import holds_atlas, read_rates, read_shelf
from mdsconv.atlas.goals import DistanceGoal, Goal
from mdsconv.atlas.kinds import BEST
from mdsconv.atlas.known import Known, Record
from mdsconv.atlas.rates import Rate
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.notation import field_size
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.certificates.ranges import best_subject
from mdsconv.model.asking import code_question
from mdsconv.model.constraints.profile import profile_text
from mdsconv.model.question import Question
from mdsconv.model.verdicts import Verdict


@dataclass(frozen=True, repr=False)
class Lookup(HasVerdict):
    """The code has just passed the distance code. The refutations are taken as stored."""

    statement: str
    q: int | None
    """The field that was given. With one, the bounds are on the best distance, not on q."""
    lower_bound: int
    upper_bound: int | None
    published_distance: int | None
    """What a printed table gives for this field. It is only shown, and no bound rests on it."""
    code_result: Result | None
    """The code, with what the check measured."""
    evidence: tuple[tuple[str, str, str], ...]
    """Of each certificate: its question, such as "GF(4)" or "d ≥ 7", its verdict and its path."""
    atlas: Path | None
    """The folder that was read; None for the values that came with the package."""
    best_profile: tuple[int, ...] | None = None
    """Among the codes of the best distance, if proved. For a rate, as far as it is proved."""

    @property
    def least_q(self) -> int | None:
        """None unless every smaller field is refuted; the bounds hold either way."""
        return self.lower_bound if self.q is None and self.settled else None

    @property
    def best_distance(self) -> int | None:
        """None unless a field was given, and one more is impossible over it."""
        return self.lower_bound if self.q is not None and self.settled else None

    @property
    def settled(self) -> bool:
        return self.lower_bound == self.upper_bound

    @property
    def code(self) -> Code | None:
        return None if self.code_result is None else self.code_result.code

    @property
    def certificates(self) -> tuple[Path, ...]:
        return tuple(Path(path) for _, _, path in self.evidence)

    @property
    def note(self) -> str:
        """Where the certificates are."""
        if not self.evidence:
            command = "minfield" if self.q is None else "best"
            return f"The atlas has no certificate on this: `mdsconv {command}` makes the search."
        if self.atlas is not None:
            return "The refutations are taken as stored: `mdsconv verify` checks them."
        return (
            "The refutations are taken as stored. Their certificates are not installed: they are\n"
            f"in the source of mdsconv {__version__}, where `mdsconv verify PATH` checks them."
        )

    def to_json(self) -> dict[str, Any]:
        keys = (
            ["least_q"]
            if self.q is None
            else ["q", "best_distance", "published_distance", "best_profile"]
        )
        keys += ["lower_bound", "upper_bound", "statement", "note"]
        data = {key: getattr(self, key) for key in keys}
        return {key: list(v) if isinstance(v, tuple) else v for key, v in data.items()} | {
            "code": self.code and self.code.to_json(),
            "certificates": list(map(str, self.certificates)),
            "atlas": self.atlas and str(self.atlas),
        }

    def _repr_html_(self) -> str:
        return field_table(f"{self.statement} {self.note}", self.evidence)


def _shelf(atlas: Path | None, goal: Goal, parameters: Parameters) -> Shelf:
    if atlas is None:
        return packed.installed(parameters)
    if not holds_atlas(atlas):
        raise InputError(f"{atlas} holds no atlas: name another, or none for the package's own")
    return read_shelf(atlas, goal.folder)


def _code_result(known: Known, question: Question) -> Result | None:
    evidence = checked_code(known, question)
    return None if evidence is None else result_of(evidence, 0.0, None)


def _least_field(question: Question, binary: bool, atlas: Path | None) -> Lookup:
    table, goal = place(question, binary)
    known = _shelf(atlas, goal, question.space.parameters).known(table, goal)
    return Lookup(
        known.range.sentence(question.subject() + " in characteristic 2" * binary),
        None,
        known.range.lower,
        known.range.upper,
        None,
        _code_result(known, question),
        tuple((f"GF({r.q})", r.claim.verdict, str(r.path)) for r in known.evidence()),
        atlas,
    )


def _asked(record: Record) -> str:
    if record.profile and record.claim.code is None:
        return f"d_{len(record.profile) - 1} ≥ {record.profile[-1]}"
    return f"d ≥ {record.value}"


def _best_distance(goal: DistanceGoal, atlas: Path | None) -> Lookup:
    known = _shelf(atlas, goal, goal.code).cell(BEST, goal).distances
    words = known.range.sentence(best_subject(goal.question(1)))
    if known.best_profile:
        words += f" Among those, the best profile is {profile_text(known.best_profile)}."
    return Lookup(
        words,
        goal.field,
        known.range.lower,
        known.range.upper,
        BEST_DISTANCES.get(goal),
        _code_result(known, goal.question(1)),
        tuple((_asked(r), r.claim.verdict, str(r.path)) for r in known.evidence()),
        atlas,
        known.best_profile,
    )


def _best_of_rate(rate: Rate, atlas: Path | None) -> Lookup:
    """No distance is the best of a rate, so its range stays open."""
    cells = packed.installed_rates() if atlas is None else read_rates(atlas, rate.folder)
    if (cell := next((each for each in cells if each.rate == rate), None)) is None:
        words = f"The best profile of {rate} is not in the atlas."
        return Lookup(words, rate.q, 1, None, None, None, (), atlas)
    question = cell.question
    found = result_of(Evidence(question, Verdict.EXISTS, confirm(question, cell.code)), 0.0, None)
    words = f"The best profile of {rate} starts with {profile_text(cell.profile)}."
    evidence = zip(
        ("code", "greater"), ("exists", "none"), map(str, cell.certificates), strict=True
    )
    return Lookup(
        words, rate.q, cell.profile[-1], None, None, found, (*evidence,), atlas, cell.profile
    )


@explained(
    q="A field. With it, the answer is the best code over that field, and not a least field.",
    atlas="The folder of an atlas; by default the values that came with the package.",
)
def lookup(
    n: int,
    k: int,
    delta: int | None = None,
    *,
    q: int | str | None = None,
    properties: str | Sequence[str] | None = None,
    column: int | None = None,
    complete: int | None = None,
    noncatastrophic: bool = False,
    criteria: str | None = None,
    characteristic_2: bool = False,
    atlas: str | os.PathLike[str] | None = None,
) -> Lookup:
    """The least field that `minfield` would give, and a code over it, from the atlas.

    With `q`, the code that `best` would give over GF(q) instead; with no `delta` too, the best
    profile of the rate. With `criteria="relaxed"`, the least field in which those can be met.

    >>> found = lookup(5, 2, 2, properties="mdp")
    >>> found.least_q, found.code.q
    (9, 9)
    """
    if delta is None and q is None:
        raise InputError("give --delta, or --q for the best profile of a rate")
    parameters = Parameters(n, k, 0 if delta is None else delta)
    folder = None if atlas is None else Path(atlas)
    if q is not None:
        if characteristic_2 or (properties, column, complete, criteria) != (None,) * 4:
            raise InputError("with q, the atlas has only the best distance: ask for no other goal")
        goal = DistanceGoal.over(field_size(q), parameters)
        if delta is None:
            return _best_of_rate(Rate(goal.field, parameters.n, parameters.k), folder)
        return _best_distance(goal, folder)
    goals = {"column": column, "complete": complete, "criteria": criteria}
    question = code_question(2, parameters, properties, noncatastrophic=noncatastrophic, **goals)
    return _least_field(question, bool(characteristic_2), folder)
