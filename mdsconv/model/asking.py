"""Questions from the library's keywords, which are also their keys in JSON, and back."""

from collections.abc import Sequence
from typing import Any

from mdsconv.base.errors import InputError
from mdsconv.base.parameters import Parameters
from mdsconv.model.constraint import Constraint
from mdsconv.model.constraints import column_distances as columns
from mdsconv.model.constraints.complete import CompleteMdp, CompleteUpTo
from mdsconv.model.constraints.criteria import Criteria
from mdsconv.model.constraints.filling import Filling
from mdsconv.model.constraints.free_distance import FreeDistance, Mds
from mdsconv.model.constraints.noncatastrophic import Noncatastrophic
from mdsconv.model.constraints.profile import (
    GreaterProfile,
    LeastProfile,
    LeastRateProfile,
    LeastReverseProfile,
)
from mdsconv.model.constraints.superregular import Superregular
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.spaces import ConstantMatrices, Generators, ToeplitzMatrices

CONSTRAINTS: list[type[Constraint]] = [
    Criteria,
    Mds,
    columns.Mdp,
    columns.StronglyMds,
    columns.ReverseMdp,
    CompleteMdp,
    CompleteUpTo,
    FreeDistance,
    columns.OptimalColumns,
    columns.OptimalReverseColumns,
    LeastProfile,
    LeastReverseProfile,
    Noncatastrophic,
    Filling,
]
"""Those on generators, in the order in which a question lists them."""
PROPERTIES = tuple(kind.key for kind in CONSTRAINTS if kind.is_property)
# The first format has these keys even where they ask nothing.
_ALWAYS = {"column": None, "reverse_column": None, "noncatastrophic": False, "criteria": None}


def goal_keys() -> list[str]:
    return ["properties", *(kind.key for kind in CONSTRAINTS if not kind.is_property)]


def code_question(
    q: int, parameters: Parameters, properties: str | Sequence[str] | None = None, **goals: Any
) -> Question:
    """The default property is MDS, unless `complete` or `distance` is given. "none" names none.

    >>> code_question(7, Parameters(3, 1, 3), column=1, noncatastrophic=True).subject()
    'noncatastrophic (3,1,3) MDS code with optimal column distances up to j = 1'
    """
    if unknown := sorted(goals.keys() - goal_keys()):
        raise InputError(f"unknown constraint {unknown[0]!r:.40}: use {', '.join(goal_keys())}")
    # Only a flag is switched off by False: elsewhere it is a wrong number.
    asked = {
        key: value
        for key, value in goals.items()
        if value is not None and (_ALWAYS.get(key) is not False or value)
    }
    if properties is None:
        properties = () if asked.keys() & {"complete", "distance"} else "mds"
    for name in [properties] if isinstance(properties, str) else properties:
        if name not in (*PROPERTIES, "none"):
            raise InputError(f"unknown property {name!r:.40}: use {', '.join(PROPERTIES)}")
        asked[name] = True
    constraints = (kind.from_json(asked[kind.key]) for kind in CONSTRAINTS if kind.key in asked)
    question = Question(q, Generators(parameters), tuple(constraints))
    _require_sense(question)
    return question


def _require_sense(question: Question) -> None:
    generic = question.space.parameters.row_degrees
    if question.get(Criteria) and question.cases() != [generic]:
        raise InputError(
            f"the criteria need the row degrees {generic}, in that order, "
            f"and the template has {question.cases()[0]}"
        )
    rest = question.without(Criteria) if question.get(Criteria) else question
    if rest.constraints in ((), (Noncatastrophic(),)):
        raise InputError("nothing is asked for: give a property, a column index or a distance")
    if rest is not question and (asked := rest.get(FreeDistance)) and not rest.is_mds:
        raise InputError(
            f"the criteria are for MDS codes, of distance S = {question.space.singleton_bound}"
            f", and cannot be asked together with the distance {asked.distance}"
        )
    if rest is not question and any(each.is_basic for each in rest.constraints):
        raise InputError("the criteria cannot be asked together with complete MDP")


def toeplitz_question(
    q: int, size: int, block_rows: int = 1, block_columns: int = 1, reverse: bool = False
) -> Question:
    return Question(q, ToeplitzMatrices(size, block_rows, block_columns), (Superregular(reverse),))


def matrix_question(q: int, template: Any) -> Question:
    """For a template of a constant matrix, or its JSON."""
    filling = Filling.from_json(template)
    rows = filling.template.rows
    return Question(q, ConstantMatrices(len(rows), len(rows[0])), (filling,))


def rate_question(
    q: int, n: int, k: int, constraint: LeastRateProfile | GreaterProfile
) -> Question:
    """For a code of any degree. The length of the profile gives the depth."""
    return Question(q, SystematicPrefixes(n, k, len(constraint.profile) - 1), (constraint,))


def question_to_json(question: Question) -> dict[str, Any]:
    data: dict[str, Any] = {"question": question.space.key, "q": question.q}
    data |= question.space.to_json()
    if question.space.key == Generators.key:
        names = tuple(each.key for each in question.constraints if each.is_property)
        data |= {"properties": names, **_ALWAYS}
    return data | {
        each.key: each.to_json() for each in question.constraints if not each.is_property
    }


def changed(question: Question, **goals: Any) -> Question:
    """A question for a code, with some of its keywords replaced."""
    data = question_to_json(question)
    kept = {key: data[key] for key in data.keys() - {"question", "q", "n", "k", "delta"}}
    kept["parameters"] = question.space.parameters
    return code_question(question.q, **kept | goals)
