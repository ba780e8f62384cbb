"""What `best` returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from mdsconv.api.results import HasVerdict, Result, field_table
from mdsconv.base.code import Code
from mdsconv.certificates.evidence import Evidence
from mdsconv.certificates.ranges import DistanceRange, best_subject
from mdsconv.model.constraints.profile import profile_text
from mdsconv.model.profiles import ProfileOrder
from mdsconv.model.verdicts import Verdict, statement
from mdsconv.queries.bound_tightening import BoundTightening
from mdsconv.queries.maximising import Maximisation, Stage
from mdsconv.queries.profile_improvement import ProfileImprovement
from mdsconv.writing.octal import octal_rows

_OF_DISTANCE = ("best_distance", "lower_bound", "upper_bound", "refutation")
_OF_PROFILE = ("best_profile", "profile", "proved_profile", "profile_refutations", "depth")


@dataclass(frozen=True, repr=False)
class BestCode(HasVerdict):
    """A best value is None unless all better ones are refuted; the bounds hold either way."""

    best_distance: int | None
    lower_bound: int
    upper_bound: int
    code: Code | None
    """It is noncatastrophic, and has `lower_bound` and `profile`. Only goals can leave none."""
    statement: str
    found: Result | None
    """The code, with what the distance code measured."""
    refutation: Result | None
    """Why no code has the distance `upper_bound` + 1, if the distance was maximised."""
    obstacle: str | None
    """Why something is open, or the comparison of spectra unfinished, if so."""
    seconds: float = 0.0
    spectrum_events: tuple[int, ...] | None = None
    spectrum_info_weight: tuple[int, ...] | None = None
    spectrum_is_least: bool | None = None
    """True only if the distance is the best, and all codes that have it were compared."""
    maximize: tuple[str, ...] = ("distance",)
    depth: int | None = None
    best_profile: tuple[int, ...] | None = None
    profile: tuple[int, ...] | None = None
    """That of the code, of the kind that was maximised."""
    proved_profile: tuple[int, ...] | None = None
    """The start of the best profile, as far as it is proved."""
    profile_refutations: tuple[Result, ...] = ()
    """Why no profile is better: one for each run of equal distances that could be greater."""
    cell: dict[str, int | None] = field(default_factory=dict)
    """q, n, k, δ and the Singleton bound."""

    @property
    def octal(self) -> list[list[str]] | None:
        """A binary code's entries, with the top bit as z^0, as poly2trellis takes them."""
        return octal_rows(self.code) if self.code and self.code.q == 2 else None

    @property
    def cross_check(self) -> str | None:
        """How much of the refutations a second program confirmed."""
        refutations = (self.refutation, *self.profile_refutations)
        checks = {each.cross_check for each in refutations if each is not None} or {"full"}
        return "sample" if len(checks) > 1 else checks.pop()

    def to_json(self) -> dict[str, Any]:
        """It has the keys of a distance or of a profile only if that was maximised."""
        unasked = ["cell", *(() if "distance" in self.maximize else _OF_DISTANCE)]
        unasked += _OF_PROFILE if self.maximize == ("distance",) else ()
        data = {key: _plain(value) for key, value in vars(self).items() if key not in unasked}
        values = None if self.found is None else self.found.values
        return (
            self.cell
            | data
            | {"octal": self.octal, "cross_check": self.cross_check, "values": values}
        )

    def evidence(self) -> list[tuple[str, Result]]:
        """Each verdict that it rests on, after a few words for its question."""
        rows = []
        if self.found is not None:
            rows.append(
                (
                    f"d ≥ {self.lower_bound}" if self.maximize == ("distance",) else "code",
                    self.found,
                )
            )
        for each in self.profile_refutations:
            asked = each.question.get("profile", ())
            is_last = not asked or (
                each.question.get("distance", 1) > asked[-1] and asked == self.profile
            )
            words = (
                f"d ≥ {each.question.get('distance')}"
                if is_last
                else f"d_{len(asked) - 1} ≥ {asked[-1]}"
            )
            rows.append(("greater" if "greater_profile" in each.question else words, each))
        if self.refutation is not None and self.refutation not in self.profile_refutations:
            rows.append((f"d ≥ {self.upper_bound + 1}", self.refutation))
        return rows

    def _repr_html_(self) -> str:
        rows = [(words, each.verdict, each.evidence) for words, each in self.evidence()]
        return field_table(self.statement, rows)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return list(map(_plain, value))
    return value.to_json() if isinstance(value, Result | Code) else value


def _sentence(stage: Stage, subject: str | None) -> str:
    """With no subject, it is about the codes that are best in the earlier objectives."""
    if isinstance(stage, BoundTightening):
        known = DistanceRange(max(stage.lower, 1), stage.upper)
        name, answer = (
            "free distance",
            str(stage.lower if stage.is_settled else f"not settled: {known}"),
        )
    else:
        name, answer = stage.order.name, profile_text(stage.profile)
        if not stage.is_settled:
            start = profile_text(stage.profile[: stage.proved])
            answer = f"not settled: it starts with {start}" if start else "not settled"
    return (
        f"The best {name} of a {subject} is {answer}."
        if subject
        else f"Among those, the best {name} is {answer}."
    )


def _name(objective: str | ProfileOrder) -> str:
    if isinstance(objective, str):
        return objective
    return "bidirectional-profile" if objective.is_bidirectional else "profile"


def best_code(chain: Maximisation, result: Callable[[Evidence], Result]) -> BestCode:
    """`result` stores a piece of evidence, and gives it as a result."""
    question, found = chain.question, None if chain.found is None else result(chain.found)
    distance = next((each for each in chain.stages if isinstance(each, BoundTightening)), None)
    profiles = [each for each in chain.stages if isinstance(each, ProfileImprovement)]
    subject, singleton = best_subject(question), question.space.parameters.singleton_bound
    words = " ".join(_sentence(each, None if i else subject) for i, each in enumerate(chain.stages))
    if found is None and chain.obstacle is None:
        words = statement(question, Verdict.NONE).replace(" with free distance at least 1 ", " ")
    reached = 0 if found is None else found.free_distance or 0
    first = profiles[0] if profiles and found is not None else None
    return BestCode(
        distance.lower or None if distance and distance.is_settled else None,
        distance.lower if distance else reached,
        distance.upper if distance else singleton,
        None if found is None else found.code,
        words,
        found,
        result(distance.refutation) if distance and distance.refutation else None,
        chain.obstacle,
        maximize=tuple(map(_name, chain.objectives)),
        depth=next((each.depth for each in chain.objectives if not isinstance(each, str)), None),
        best_profile=first.profile if first and first.is_settled else None,
        profile=(first.profile or None) if first else None,
        proved_profile=first.profile[: first.proved] if first else (),
        profile_refutations=tuple(result(each) for stage in profiles for each in stage.refutations),
        cell={"q": question.q, **question.space.to_json(), "singleton_bound": singleton},
    )
