"""Refuting a case by arithmetic alone."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from mdsconv.base.errors import LimitError
from mdsconv.certificates.plain.block_codes import check_bound_plainly
from mdsconv.model.block_codes import singleton
from mdsconv.model.bounds import Bound, all_bounds, bound_to_json
from mdsconv.model.cases import Case
from mdsconv.model.question import Question
from mdsconv.model.spaces import Degrees
from mdsconv.search.delsarte import linear_bound
from mdsconv.search.strategy import Options, Prover, Strategy


@lru_cache(maxsize=256)
def find_bound(question: Question, degrees: Degrees, *, counting: bool = True) -> Bound | None:
    """The simplest bound that rules out these row degrees, if any does.

    Without `counting`, only a distance past the Singleton bound is ruled out.
    """
    q = question.q
    if question.is_past_singleton:
        return singleton(next(question.block_codes(degrees)), q)
    blocks = list(question.block_codes(degrees)) if counting else []
    return next(all_bounds(blocks, q), None) or linear_bound(blocks, q)


def is_bounded(question: Question, *, counting: bool = True) -> bool:
    """Whether bounds refute every case. With too many cases to list, they do not."""
    with suppress(LimitError):
        return all(find_bound(question, each, counting=counting) for each in question.cases())
    return False


class _Bounded(Prover):
    name, budget, share_done = "bound", 0, 1.0

    def next_step(self, seed: int) -> None:
        """It is done as soon as it is made."""


def bound(case: Case, options: Options) -> Iterator[Strategy]:
    question, prover = case.question, _Bounded()
    if found := find_bound(question, case.degrees, counting=options.settings.bounds):
        prover.refutation = found
        if options.settings.cross_check != "off":
            check_bound_plainly(question, case.degrees, bound_to_json(found))
            prover.cross_check = "full"
        yield prover
