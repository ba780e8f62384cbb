"""Refuting a case by arithmetic alone."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from mdsconv.base.errors import LimitError
from mdsconv.certificates.plain.block_codes import check_bound_plainly
from mdsconv.claims.block_codes import singleton
from mdsconv.claims.bounds import Bound, all_bounds, bound_to_json
from mdsconv.claims.cases import Case
from mdsconv.claims.parity import ParityQuestion
from mdsconv.claims.questions import CodeQuestion, Degrees, Question
from mdsconv.search.delsarte import linear_bound
from mdsconv.search.strategy import Brief, Prover, Strategy


@lru_cache(maxsize=256)
def find_bound(
    question: Question | ParityQuestion, degrees: Degrees, *, counting: bool = True
) -> Bound | None:
    """The simplest bound that rules out these row degrees, if any does.

    Without `counting`, only a distance past the Singleton bound is ruled out.
    """
    q = question.q
    if isinstance(question, CodeQuestion) and question.past_singleton:
        return singleton(next(question.block_codes(degrees)), q)
    blocks = list(question.block_codes(degrees)) if counting else []
    return next(all_bounds(blocks, q), None) or linear_bound(blocks, q)


def is_bounded(question: CodeQuestion, *, counting: bool = True) -> bool:
    """Whether bounds refute every case. With too many cases to list, they do not."""
    with suppress(LimitError):
        return all(find_bound(question, each, counting=counting) for each in question.cases())
    return False


class _Bounded(Prover):
    name, budget, share_done = "bound", 0, 1.0

    def next_step(self, seed: int) -> None:
        """It is done as soon as it is made."""


def bound(case: Case, brief: Brief) -> Iterator[Strategy]:
    question, prover = case.question, _Bounded()
    if found := find_bound(question, case.degrees, counting=brief.settings.bounds):
        prover.refutation = found
        if brief.settings.cross_check != "off":
            check_bound_plainly(question, case.degrees, bound_to_json(found))
            prover.cross_check = "full"
        yield prover
