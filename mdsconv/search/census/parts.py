"""The trees of a census, and what a worker does with one. This loads neither NumPy nor numba."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from math import comb, log10
from pkgutil import resolve_name
from typing import Any, NamedTuple

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.base.parameters import Parameters
from mdsconv.model.cases import Case
from mdsconv.model.census import Counted, Tally, demands, generators_per_code
from mdsconv.model.constraints.profile import LeastProfile, LeastReverseProfile
from mdsconv.model.question import Question
from mdsconv.model.spaces import Degrees, Generators
from mdsconv.model.trees import column_tree
from mdsconv.model.trees.nodes import Node
from mdsconv.model.weights import Profile

_LARGEST_GROUP = 2**62
_ESTIMATING_WORK = 60.0
_WORK_PER_CUBE, _MOST_CUBES = 500, 256


@dataclass(frozen=True)
class CodeClass:
    """One class of codes, and a code that stands for it."""

    code: Code
    size: int
    """Its number of codes. With a template, only those that a filling spans count."""
    free_distance: int
    column_distances: Profile
    """Up to the first that equals the free distance."""

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {
            "code": self.code.to_json(),
            "column_distances": list(self.column_distances),
        }


@dataclass
class Found:
    """What one step found, from its start up to `reached`."""

    reached: Node | None = None
    tally: Tally = field(default_factory=Tally)
    examples: dict[int, Code] = field(default_factory=dict)
    """The first code of each free distance."""
    classes: list[CodeClass] = field(default_factory=list)
    spans: list[Any] = field(default_factory=list)
    """For a template: each filling, with what it spans."""


class Part(NamedTuple):
    """The codes that have these row degrees and `length` columns in the tree. The rest are zero."""

    question: Question
    degrees: Degrees
    length: int
    normal_form: bool

    @property
    def case(self) -> Case:
        question = self.question
        if not question.template:
            shorter = Parameters(self.length, len(self.degrees), sum(self.degrees))
            least = demands(question)
            ends = (LeastProfile, least.columns), (LeastReverseProfile, least.reverse_columns)
            # The tree prunes by column distances only if they are asked for as profiles.
            profiles = (kind(profile) for kind, profile in ends if profile)
            question = Question(question.q, Generators(shorter), (Counted(least), *profiles))
        return Case(question, self.degrees, self.normal_form)


def _is_possible(question: Question, length: int) -> bool:
    shorter, least = (
        Parameters(length, question.space.rows, question.space.degree),
        demands(question),
    )
    return least.free <= shorter.singleton_bound and all(
        distance <= shorter.column_bound(index)
        for profile in (least.columns, least.reverse_columns)
        for index, distance in enumerate(profile)
    )


def _require_reach(part: Part) -> None:
    q, n = part.question.q, part.length
    order = generators_per_code(q, part.degrees) * q.bit_length()
    reason = column_tree.refusal(part.case)
    if reason or order > _LARGEST_GROUP:
        columns = (q ** (sum(part.degrees) + len(part.degrees)) - 1) // (q - 1)
        digits = max(0, round(log10(comb(columns + n - 1, n)) - log10(order / q.bit_length())))
        raise LimitError(
            f"the census is out of reach, with an estimated 10^{digits} classes to sift: "
            + (reason or "the group of row operations is past the limit of 2^62 maps")
        )


def parts_of(question: Question, normal_form: bool) -> Iterator[Part]:
    """Raises LimitError for a census that no tree can hold."""
    n, k = question.space.columns, question.space.rows
    # Only a tree in normal form leaves out the zero column.
    lengths = range(n, k, -1) if normal_form and not question.template else [n]
    for degrees in question.cases():
        for length in filter(lambda length: _is_possible(question, length), lengths):
            part = Part(question, degrees, length, normal_form)
            if not question.template:
                _require_reach(part)
            yield part


@lru_cache(maxsize=1)
def _counter(part: Part) -> Any:
    home = "spans:FillingCounter" if part.question.template else "leaders:ColumnCounter"
    return resolve_name(f"{__package__}.{home}")(part)


def plan(part: Part, listing: str | None, is_split: bool) -> tuple[float, list[Node]]:
    """The estimated work, and the starts of the cubes. They are the same in every run."""
    engine = _counter(part).engine(listing)
    work = min(engine.estimate(0, _ESTIMATING_WORK), 1e30)
    wanted = int(min(1 + work / _WORK_PER_CUBE, _MOST_CUBES))
    return work, engine.split_points(wanted) if is_split and wanted > 1 else [()]


def count(part: Part, start: Node, stop: Node | None, budget: float, listing: str | None) -> Found:
    """Walk on from `start`. `listing` is the group whose classes are wanted one by one."""
    found: Found = _counter(part).count(start, stop, budget, listing)
    if found.reached is not None and stop is not None and found.reached >= stop:
        found.reached = None
    return found
