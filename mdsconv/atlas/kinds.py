"""The five tables of goals: which each holds, and how its cells are keyed and laid out."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from mdsconv.atlas.goals import DistanceGoal, Goal
from mdsconv.base.errors import InputError, require_integer
from mdsconv.base.parameters import Parameters
from mdsconv.model.searched_fields import search_sizes


class Scope(NamedTuple):
    """A variant of a cell's goal, which has keys of its own in the index."""

    name: str
    suffix: str
    heading: str
    demand: str | None = None

    def of(self, goal: Goal) -> Goal:
        demands: dict[str, Any] = {self.demand: True} if self.demand else {}
        return replace(goal, **demands)


ALL = Scope("all", "", "least q")
NONCATASTROPHIC = Scope("noncatastrophic", "_noncatastrophic", "noncatastrophic", "noncatastrophic")
CRITERIA = Scope("criteria", "_criteria", "relaxed criteria", "criteria")
BINARY = Scope("characteristic 2", "_characteristic_2", "characteristic 2", "binary")


def require_size(parameters: Parameters) -> None:
    """Refuse at once what no search would take."""
    Goal.for_code(parameters, mds=True).question(2)


class Table(ABC):
    name: str
    scopes: tuple[Scope, ...] = (ALL,)
    sources: tuple[str, ...] = ()
    """The other tables whose certificates count for this one."""
    answer = "least_q"
    """The key of a settled cell's value."""
    format_version = 1

    @property
    def folder(self) -> str:
        return self.name

    @property
    def format(self) -> str:
        return f"mdsconv-atlas-{self.name}"

    @abstractmethod
    def goals(self, parameters: Parameters) -> list[Goal]:
        """The cells that concern codes with these parameters."""

    @abstractmethod
    def place(self, goal: Goal) -> tuple[dict[str, str], str]:
        """The labels of the cell's row in the grid, and the heading of its column."""

    def keys(self, goal: Goal) -> dict[str, Any]:
        return dict(vars(goal.parameters))

    def goal(self, entry: Mapping[str, Any]) -> Goal:
        """The cell that has these keys."""
        parameters = Parameters(entry["n"], entry["k"], entry["delta"])
        require_size(parameters)
        for goal in self.goals(parameters):
            if all(entry[key] == value for key, value in self.keys(goal).items()):
                return goal
        raise InputError(f"the table {self.name} can have no such cell")

    def holds(self, goal: Goal) -> bool:
        cells = self.goals(goal.parameters) if goal.parameters else []
        return any(goal == scope.of(goal.plain) for scope in self.scopes) and goal.plain in cells


def _row(goal: Goal) -> dict[str, str]:
    code = vars(goal.parameters)
    return {"k": str(code["k"]), "n": str(code["n"]), "δ": str(code["delta"])}


class _Mds(Table):
    name, folder, format = "mds", "", "mdsconv-atlas"
    scopes = (ALL, NONCATASTROPHIC, CRITERIA)
    sources = ("columns",)

    def goals(self, parameters: Parameters) -> list[Goal]:
        return [Goal.for_code(parameters, mds=True)]

    def place(self, goal: Goal) -> tuple[dict[str, str], str]:
        row = _row(goal)
        return row, f"δ = {row.pop('δ')}"


class _Columns(Table):
    name = "columns"
    scopes = (ALL, BINARY)

    def goals(self, parameters: Parameters) -> list[Goal]:
        shape = Goal.for_code(parameters).shape
        return [Goal(shape, column=index) for index in range(parameters.last_optimal_column + 1)]

    def place(self, goal: Goal) -> tuple[dict[str, str], str]:
        return {"{k, n − k}": "{{{}, {}}}".format(*goal.shape)}, f"J = {goal.column}"

    def keys(self, goal: Goal) -> dict[str, Any]:
        return {"block_rows": goal.shape[0], "block_columns": goal.shape[1], "column": goal.column}

    def goal(self, entry: Mapping[str, Any]) -> Goal:
        low = require_integer("block_rows", entry["block_rows"], 1)
        high = require_integer("block_columns", entry["block_columns"], low)
        return Goal((low, high), column=require_integer("column", entry["column"], 0))

    def holds(self, goal: Goal) -> bool:
        return goal.parameters is None


class _TradeOff(Table):
    name = "tradeoff"
    sources = ("mds", "columns")

    def goals(self, parameters: Parameters) -> list[Goal]:
        indexes = range(-1, parameters.last_optimal_column + 1)
        columns = [Goal.for_code(parameters, mds=True, column=index) for index in indexes]
        return [*columns, Goal.for_code(parameters, mds=True, strongly=True)]

    def place(self, goal: Goal) -> tuple[dict[str, str], str]:
        heading = "MDS" if goal.column < 0 else f"J = {goal.column}"
        return _row(goal), "strongly" if goal.strongly else heading

    def keys(self, goal: Goal) -> dict[str, Any]:
        column = None if goal.column < 0 else goal.column
        return super().keys(goal) | {"column": column, "strongly_mds": goal.strongly}


class _Complete(Table):
    name = "complete"
    scopes = (ALL, BINARY)
    sources = ("columns",)

    def goals(self, parameters: Parameters) -> list[Goal]:
        if parameters.delta % (parameters.n - parameters.k):
            return []
        indexes = range(parameters.last_optimal_column + 1)
        return [Goal.for_code(parameters, complete=index) for index in indexes]

    def place(self, goal: Goal) -> tuple[dict[str, str], str]:
        return _row(goal), f"J = {goal.complete}"

    def keys(self, goal: Goal) -> dict[str, Any]:
        return super().keys(goal) | {"complete": goal.complete}


class _Best(Table):
    name, answer, format_version = "best", "best_distance", 2

    def goals(self, parameters: Parameters) -> list[Goal]:
        return [DistanceGoal.over(q, parameters) for q in search_sizes()]

    def place(self, goal: Goal) -> tuple[dict[str, str], str]:
        row, heading = MDS.place(goal)
        return {"q": str(_field(goal))} | row, heading

    def keys(self, goal: Goal) -> dict[str, Any]:
        return {"q": _field(goal)} | super().keys(goal)

    def goal(self, entry: Mapping[str, Any]) -> Goal:
        return DistanceGoal.over(entry["q"], Parameters(entry["n"], entry["k"], entry["delta"]))

    def holds(self, goal: Goal) -> bool:
        return isinstance(goal, DistanceGoal)


def _field(goal: Goal) -> int:
    return goal.field if isinstance(goal, DistanceGoal) else 0


MDS, COLUMNS, TRADE_OFF, COMPLETE, BEST = _Mds(), _Columns(), _TradeOff(), _Complete(), _Best()
TABLES: dict[str, Table] = {each.name: each for each in (MDS, COLUMNS, TRADE_OFF, COMPLETE, BEST)}


def home(goal: Goal) -> Table | None:
    """The table that stores the certificates of this goal."""
    return next((table for table in TABLES.values() if table.holds(goal)), None)


def order(goal: Goal) -> tuple[int, ...]:
    """Row by row, and within a row from the weakest goal to the strongest."""
    code = goal.parameters
    row = (code.k, code.n, code.delta) if code else goal.shape
    return (_field(goal), *row, goal.strongly, goal.column, goal.complete)
