"""What the cells ask: questions without their field, or without their distance."""

from collections.abc import Mapping, Sequence
from dataclasses import astuple, dataclass, fields, replace
from functools import cache
from typing import Any, ClassVar, cast

from mdsconv.base.errors import LimitError
from mdsconv.base.parameters import Parameters
from mdsconv.criteria import NotCovered, conditions
from mdsconv.model.asking import code_question, question_to_json, toeplitz_question
from mdsconv.model.question import Question
from mdsconv.model.relaxations import Shape, implies
from mdsconv.model.searched_fields import search_sizes

FAMILY = "relaxed"
_SIZES = tuple(search_sizes())


@dataclass(frozen=True)
class Goal:
    """With no `parameters`, a superregular Toeplitz matrix of `column` + 1 blocks of `shape`."""

    shape: tuple[int, int]
    """k and n − k, the smaller first."""
    parameters: Parameters | None = None
    column: int = -1
    mds: bool = False
    strongly: bool = False
    complete: int = -1
    noncatastrophic: bool = False
    criteria: bool = False
    binary: bool = False
    """Only fields of characteristic 2 count."""
    variable: ClassVar[str] = "q"
    """The key of a question that the goal leaves open."""

    @staticmethod
    def for_code(parameters: Parameters, **demands: Any) -> "Goal":
        low, high = sorted((parameters.k, parameters.n - parameters.k))
        return Goal((low, high), parameters, **demands)

    @staticmethod
    def of(question: Question) -> "Goal | None":
        """None unless some goal asks exactly this question."""
        asked = question_to_json(question)
        if question.template or asked["question"] not in ("code", "toeplitz"):
            return None
        if asked["question"] == "toeplitz":
            size, low, high = Shape.of(question.space)
            goal = Goal((low, high), column=size - 1)
        elif "distance" in asked:
            goal = DistanceGoal.over(question.q, question.space.parameters)
            # A refutation that admits catastrophic codes says more, and a code is looked at.
            stated = question_to_json(goal.question(asked["distance"]))
            asked.pop("profile", None)
            return goal if stated == asked | {"noncatastrophic": True} else None
        else:
            goal = Goal.for_code(
                question.space.parameters,
                column=-1 if asked["column"] is None else asked["column"],
                mds=question.is_mds,
                strongly="strongly-mds" in asked["properties"],
                complete=asked.get("complete", -1),
                noncatastrophic=asked["noncatastrophic"],
                criteria=asked["criteria"] == FAMILY,
            )
            if not goal.mds and goal.optimal < 0:
                return None
        return goal if goal.question(question.q) == question else None

    def value_of(self, question: Question) -> int:
        """What one of its questions has put in for the variable."""
        return int(question_to_json(question)[self.variable])

    def to_json(self) -> dict[str, Any]:
        """Only what it demands."""
        data = {each.name: getattr(self, each.name) for each in fields(self)[2:]}
        data = {key: value for key, value in data.items() if value != getattr(type(self), key)}
        code = self.parameters
        return ({"parameters": astuple(code)} if code else {"shape": self.shape}) | data

    @staticmethod
    def from_json(data: Mapping[str, Any]) -> "Goal":
        demands = dict(data)
        if "shape" in demands:
            low, high = demands.pop("shape")
            return Goal((low, high), **demands)
        parameters = Parameters(*demands.pop("parameters"))
        if "field" in demands:
            return DistanceGoal.over(demands["field"], parameters)
        return Goal.for_code(parameters, **demands)

    def question(self, q: int) -> Question:
        if self.parameters is None:
            return toeplitz_question(q, self.column + 1, *self.shape)
        return code_question(
            q,
            self.parameters,
            ("strongly-mds",) if self.strongly else ("mds",) * self.mds,
            column=None if self.column < 0 else self.column,
            noncatastrophic=self.noncatastrophic,
            criteria=FAMILY if self.criteria else None,
            complete=None if self.complete < 0 else self.complete,
        )

    @property
    def plain(self) -> "Goal":
        """The goal of the cell that this one is a variant of."""
        return replace(self, noncatastrophic=False, criteria=False, binary=False)

    def admits(self, q: int) -> bool:
        return q % 2 == 0 or not self.binary

    def values(self) -> list[int]:
        """What `question` may be given."""
        return [q for q in _SIZES if self.admits(q)]

    @property
    def optimal(self) -> int:
        """The last column distance that the goal makes optimal, or −1."""
        code = self.parameters
        if code and self.strongly and code.first_singleton_column == code.last_optimal_column:
            return code.last_optimal_column
        return max(self.column, self.complete)

    def implies(self, other: "Goal") -> bool:
        """Whether an answer to this goal gives one to `other`, over the same field."""
        own, asked = _fieldless(self), _fieldless(other)
        return own is not None and asked is not None and _implies(own, asked)

    @property
    def folder(self) -> str:
        if (code := self.parameters) is None:
            return "{}x{}".format(*self.shape)
        return f"n{code.n}-k{code.k}-delta{code.delta}"

    @property
    def name(self) -> str:
        """Tells cells apart, as in 1x2-column3."""
        column = f"-column{self.column}" * (self.column >= 0)
        complete = f"-complete{self.complete}" * (self.complete >= 0)
        return self.folder + column + complete + "-strongly-mds" * self.strongly

    def __str__(self) -> str:
        if self.parameters is None:
            return "{{{}, {}}}, J = {}".format(*self.shape, self.column)
        if self.complete >= 0:
            return f"{self.parameters} complete {self.complete}-MDP"
        columns = f", J = {self.column}" * (self.column >= 0)
        return f"{self.parameters}{' strongly' * self.strongly} MDS{columns}"

    @property
    def flags(self) -> str:
        """The flags that ask for this goal on the command line."""
        if (code := self.parameters) is None:
            return "--size {} --block {}x{}".format(self.column + 1, *self.shape)
        words = [
            f"--n {code.n} --k {code.k} --delta {code.delta}",
            "--property strongly-mds" * self.strongly,
            f"--column {self.column}" * (self.column >= 0),
            f"--complete {self.complete}" * (self.complete >= 0),
            "--noncatastrophic" * self.noncatastrophic,
            "--method criteria" * self.criteria,
        ]
        return " ".join(filter(None, words))

    def command(self, q: int | None, folder: str) -> str:
        """The command that decides GF(q), or with no q the least field, and keeps the evidence."""
        verb = "superregular" if self.parameters is None else "solve" if q else "minfield"
        return f"mdsconv {verb}{f' --q {q}' * bool(q)} {self.flags} --certificate {folder}"


@dataclass(frozen=True)
class DistanceGoal(Goal):
    """A noncatastrophic code over GF(`field`). Its questions differ in the distance, not in q."""

    field: int = 0
    variable: ClassVar[str] = "distance"

    @staticmethod
    def over(q: int, parameters: Parameters) -> "DistanceGoal":
        goal = DistanceGoal(Goal.for_code(parameters).shape, parameters, field=q)
        goal.question(1)
        return goal

    @property
    def code(self) -> Parameters:
        return cast(Parameters, self.parameters)

    def question(self, distance: int, profile: Sequence[int] = ()) -> Question:
        goals = {"noncatastrophic": True, "distance": distance, "profile": profile or None}
        return code_question(self.field, self.code, (), **goals)

    def values(self) -> list[int]:
        return list(range(1, self.code.singleton_bound + 1))

    @property
    def name(self) -> str:
        return f"{self.folder}-q{self.field}"

    def __str__(self) -> str:
        return f"{self.code} over GF({self.field})"

    @property
    def flags(self) -> str:
        return f"--q {self.field} {super().flags}"

    def command(self, distance: int | None, folder: str) -> str:
        goal = f" --distance {distance} --noncatastrophic" * bool(distance)
        return f"mdsconv {'solve' if goal else 'best'} {self.flags}{goal} --certificate {folder}"


@cache
def paper_covers(parameters: Parameters) -> bool:
    """Outside the theorems' bounds on n, the relaxed criteria are ours and not the paper's."""
    try:
        conditions(parameters, "theorem")
    except (NotCovered, LimitError):
        return False
    return True


@cache
def _fieldless(goal: Goal) -> Question | None:
    """None for criteria that do not cover the parameters."""
    try:
        return goal.question(2)
    except (NotCovered, LimitError):
        return None


_implies = cache(implies)
