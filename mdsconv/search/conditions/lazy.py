"""All the conditions of one case, as the CEGAR loop and the heuristics use them."""

from collections.abc import Collection
from functools import lru_cache

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, LimitError
from mdsconv.model.answers import is_in_domains
from mdsconv.model.cases import Case
from mdsconv.model.lazy_constraints import LazyConstraint
from mdsconv.search.conditions.base import Condition
from mdsconv.search.conditions.exclusions import Exclusions
from mdsconv.search.conditions.minors import NonzeroMinors
from mdsconv.search.conditions.prefixes import MOST_INPUTS, ColumnDistances, ReverseColumnDistances
from mdsconv.search.conditions.rank import FullRankEnds, Noncatastrophic
from mdsconv.search.conditions.weights import FreeDistance

# In the order of testing: a later one may assume the earlier.
_CONDITIONS = (
    FullRankEnds,
    NonzeroMinors,
    FreeDistance,
    ColumnDistances,
    ReverseColumnDistances,
    Noncatastrophic,
    Exclusions,
)


class Conditions(list[Condition]):
    def __init__(self, case: Case) -> None:
        kinds = case.kinds()
        super().__init__(each(case) for each in _CONDITIONS if each.kind in kinds)
        self._question = case.question

    def initial(self, clauses: float) -> list[LazyConstraint]:
        return [(each.kind, constraint) for each in self for constraint in each.initial(clauses)]

    def violated(self, code: Code) -> list[LazyConstraint]:
        """Lazy constraints of the first condition that fails."""
        for condition in self:
            if constraints := [
                (condition.kind, constraint) for constraint in condition.violated(code)
            ]:
                return constraints
        return []

    def accepts(self, matrix: Code, tested: Collection[str] = ()) -> bool:
        """`tested` names the kinds of condition that its maker claims to have met already."""
        question = self._question
        if not is_in_domains(question, matrix):
            return False
        for condition in sorted(self, key=lambda each: each.kind not in tested):
            if not condition.holds(matrix):
                if condition.kind in tested:
                    raise CheckError(
                        f"the engine's {matrix.generator} breaks {condition.kind} that it tested"
                    )
                return False
        return all(each.holds(question.space, matrix) for each in question.unstated)


conditions_of = lru_cache(maxsize=8)(Conditions)


def base_clauses(case: Case) -> int:
    """About how many clauses the unknowns alone take."""
    return len(case.problem().form.free) * case.question.q**2 // 2


def require_solvable(case: Case) -> None:
    """The limits of the CEGAR loop."""
    case.require_encodable()
    has_prefixes = case.kinds().keys() & {"prefixes", "reverse prefixes"}
    if has_prefixes and case.question.q ** len(case.degrees) > MOST_INPUTS:
        raise LimitError(
            f"for column distances that are not optimal, q^k is limited to {MOST_INPUTS:,}"
        )
