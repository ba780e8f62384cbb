"""The criteria as a way to an MDS code, whose column distances are then better than most."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from mdsconv.base.errors import LimitError
from mdsconv.criteria import NotCovered
from mdsconv.model.bounds import all_bounds
from mdsconv.model.cases import Case
from mdsconv.model.constraints.criteria import Criteria
from mdsconv.model.question import Question
from mdsconv.search.conditions.lazy import base_clauses
from mdsconv.search.conditions.minors import NonzeroMinors
from mdsconv.search.heuristics import Drawn
from mdsconv.search.solver_step import Solve
from mdsconv.search.strategy import Options, Presolve, Strategy

_WORK = 20
_CLAUSES = 50_000
_ORDER = 6
_MINORS = 2000


def with_criteria(question: Question, options: Options) -> Question | None:
    """The same question with the preferred criteria added, if they apply."""
    if options.try_family and question.is_mds and not question.template:
        with suppress(NotCovered, LimitError):
            constraints = Criteria(options.try_family), *question.constraints
            return replace(question, constraints=constraints)
    return None


def criteria_try(own: Case, options: Options) -> Iterator[Strategy]:
    """A step for the criteria, if they have a chance and it costs next to nothing."""
    if (stricter := with_criteria(own.question, options)) is None:
        return
    case = replace(own, question=stricter)
    question, settings = case.question, options.settings
    families = question.families(case.degrees)
    if (
        max(min(family.shape) for family in families) > _ORDER
        or sum(family.count for family in families) > _MINORS
        or next(all_bounds(question.block_codes(case.degrees), question.q), None)
    ):
        return
    if settings.solver and NonzeroMinors(case).clauses() + base_clauses(case) <= _CLAUSES:
        yield Presolve("the criteria", Solve(case, settings.seed, _WORK, settings.solver))
    elif settings.guesses:
        yield Presolve("the criteria", Drawn(case, settings.seed, 2 * _WORK))
