"""What `solve` and `minfield` return."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from mdsconv.base.code import Code
from mdsconv.certificates.evidence import Evidence
from mdsconv.certificates.ranges import FieldRange
from mdsconv.distance.isomorphisms import over_modulus, to_conway
from mdsconv.model.asking import question_to_json
from mdsconv.model.constraints.criteria import Criteria
from mdsconv.model.templates.fillings import values_in
from mdsconv.model.verdicts import Verdict, statement

_MOST_ROWS = 12


class HasVerdict:
    """A dataclass that inherits from this needs `repr=False` to keep the short repr."""

    statement: str

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.statement}>"

    def __bool__(self) -> bool:
        raise TypeError("a result is not true or false: test its verdict, which may be unknown")


def field_table(caption: str, rows: Sequence[Iterable[str]]) -> str:
    """For Jupyter. A long table loses its middle, as the last fields are the telling ones."""
    from html import escape  # The command has no use for its tables of entities.

    if len(rows) > _MOST_ROWS:
        rows = [*rows[:2], ("…", "", ""), *rows[3 - _MOST_ROWS :]]

    def line(tag: str, texts: Iterable[str]) -> str:
        cells = (f'<{tag} style="text-align: left">{escape(text)}</{tag}>' for text in texts)
        return f"<tr>{''.join(cells)}</tr>"

    lines = [line("th", ("Question", "Verdict", "Evidence")), *(line("td", row) for row in rows)]
    return f"<p>{escape(caption)}</p><table>{''.join(lines)}</table>"


@dataclass(frozen=True, repr=False)
class Result(HasVerdict):
    """The answer for one field. The measurements are those of the distance code."""

    verdict: Verdict
    q: int
    statement: str
    """The verdict in words."""
    evidence: str
    method: str | None
    """What decided: "bound", "criteria", "exact" or "guess"."""
    singleton_bound: int | None
    seconds: float
    timings: dict[str, float]
    question: dict[str, Any]
    certificate: Path | None
    criteria_source: str | None
    """Where the criteria that were asked about, or that gave the code, come from."""
    code: Code | None = None
    verified_by: str | None = None
    free_distance: int | None = None
    catastrophic: bool | None = None
    column_distances: tuple[int, ...] | None = None
    reverse_column_distances: tuple[int, ...] | None = None
    conditions_met: tuple[str, ...] | None = None
    cross_check: str | None = None
    """How much a second program confirmed: "full", or of a long refutation a "sample"."""
    values: dict[str, int] | None = None
    """Those of a template's named unknowns, in the code."""
    formulas: tuple[Path, ...] = ()
    """The files that `emit` wrote: one for each choice of row degrees."""

    def to_json(self) -> dict[str, Any]:
        data = {key: list(v) if isinstance(v, tuple) else v for key, v in vars(self).items()}
        del data["question"]
        data["certificate"] = self.certificate and str(self.certificate)
        data["formulas"] = list(map(str, self.formulas))
        return data | self.question | {"code": self.code and self.code.to_json()}


def _measurements(evidence: Evidence, modulus: tuple[int, ...] | None) -> dict[str, Any]:
    if (found := evidence.confirmed) is None:
        return {"cross_check": evidence.cross_check}
    measured = vars(found) | {"code": over_modulus(found.code, modulus) if modulus else found.code}
    if template := evidence.question.template:
        values = map(to_conway(found.code.q, modulus).index, values_in(template, found.code))
        measured["values"] = {
            name: v for name, v in zip(template.names, values, strict=True) if name
        }
    return measured


def result_of(
    evidence: Evidence,
    seconds: float,
    certificate: Path | None,
    modulus: tuple[int, ...] | None = None,
) -> Result:
    question = evidence.question
    criteria = (evidence.solved.question if evidence.solved else question).get(Criteria)
    asked = {key: value for key, value in question_to_json(question).items() if key != "question"}
    words = statement(question, evidence.verdict)
    if question.template:
        asked["template"] = asked["template"]["text"]
        if question.template.field and to_conway(question.q, modulus) != list(range(question.q)):
            words += " The template is shown over Conway's modulus."
    return Result(
        evidence.verdict,
        question.q,
        words,
        evidence.reason(),
        evidence.method,
        question.space.singleton_bound,
        seconds,
        asdict(evidence.timings),
        asked,
        certificate,
        None if criteria is None else criteria.source(question.space),
        **_measurements(evidence, modulus),
    )


@dataclass(frozen=True, repr=False)
class LeastField(HasVerdict):
    """`least_q` is None unless every smaller field is refuted; the bounds hold either way."""

    least_q: int | None
    lower_bound: int
    upper_bound: int | None
    code: Code | None
    fields: tuple[Result, ...]
    statement: str
    criteria: str | None
    """If set, all of the above is about this family of criteria, and not about all codes."""
    seconds: float
    impossible: bool = False
    """Whether no field will do, as the distance asked for is past the Singleton bound."""
    values: dict[str, int] | None = None
    """Those of a template's named unknowns, in the code."""

    def to_json(self) -> dict[str, Any]:
        code = self.code and self.code.to_json()
        return vars(self) | {"code": code, "fields": [each.to_json() for each in self.fields]}

    def _repr_html_(self) -> str:
        return field_table(self.statement, field_rows(self.fields))


def field_rows(fields: Iterable[Result]) -> list[tuple[str, str, str]]:
    return [(f"GF({each.q})", each.verdict, each.evidence) for each in fields]


def least_field_of(
    fields: list[Result], subject: str, seconds: float, characteristic_2: bool
) -> LeastField:
    known = FieldRange.of(((each.q, each.verdict) for each in fields), characteristic_2)
    family = fields[0].question.get("criteria")
    words = known.sentence(subject)
    if characteristic_2:
        words = words.replace("least field", "least field of characteristic 2", 1)
    if family:
        words += " The criteria are only sufficient, so a smaller field may have an MDS code."
    code = next((each.code for each in fields if each.code), None)
    return LeastField(
        known.least,
        known.lower,
        known.upper,
        code,
        (*fields,),
        words,
        family,
        seconds,
        values=fields[-1].values,
    )
