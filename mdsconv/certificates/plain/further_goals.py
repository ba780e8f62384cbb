"""Questions other than MDS alone: each goal in turn, within its own limit on work."""

from collections.abc import Callable
from contextlib import suppress

from mdsconv.base.code import Code
from mdsconv.certificates.plain.effort import Effort, PastReach, require
from mdsconv.certificates.plain.minor_goals import check_complete, check_criteria, mds_by_criteria
from mdsconv.certificates.plain.strings import Basis
from mdsconv.certificates.plain.walk import light_word
from mdsconv.claims.questions import CodeQuestion

# Once the criteria have shown a code to be MDS, the walk is only a second opinion.
_SHARE_AFTER_CRITERIA = 20


def _column_reaches(effort: Effort, reduced: Basis, index: int, distance: int) -> bool:
    return not light_word(effort, reduced, [distance - 1] * (reduced.n * (index + 1) + 1))


def check_goals(
    question: CodeQuestion,
    code: Code,
    reduced: Basis,
    free_distance: Callable[[int], str],
    by_criteria: bool,
) -> str:
    """`free_distance` checks the distance asked for, with one such share of the limit on work."""
    parameters, bound = question.parameters, question.parameters.singleton_bound

    def columns(name: str, rows: Basis, last: int) -> str:
        effort = Effort(f"{name} {last}")
        # An optimal distance makes the earlier ones optimal, and those fail more quickly.
        for index in range(last + 1):
            optimal = _column_reaches(effort, rows, index, parameters.column_bound(index))
            require(optimal, f"{name} {last} is not optimal")
        return f"{name}s"

    def mds() -> str:
        if not by_criteria:
            words = free_distance(1)
            family = question.criteria
            return check_criteria(parameters, code, reduced, family) if family else words
        if question.criteria is None:
            try:
                return free_distance(1)
            except PastReach as reason:
                return mds_by_criteria(parameters, code, reduced, reason)
        try:
            words = check_criteria(parameters, code, reduced, question.criteria)
        except PastReach:
            with suppress(PastReach):
                free_distance(1)
            raise
        try:
            return f"{words}, {free_distance(_SHARE_AFTER_CRITERIA)}"
        except PastReach:
            return f"{words}, and MDS by those criteria"

    def strong() -> str:
        name = f"column distance {(index := parameters.first_singleton_column)}"
        reached = index == question.forward or _column_reaches(Effort(name), reduced, index, bound)
        require(reached, f"{name} is less than S = {bound}, so it is not strongly MDS")
        return name

    forward, backward, complete = (question.forward, question.backward, question.complete_index)
    goals: list[tuple[bool, Callable[[], str]]] = [
        (forward >= 0, lambda: columns("column distance", reduced, forward)),
        (backward >= 0, lambda: columns("reverse column distance", reduced.reverse(), backward)),
        (complete >= 0, lambda: check_complete(parameters, reduced, complete)),
        (question.least_distance > 0, mds if question.mds else lambda: free_distance(1)),
        ("strongly-mds" in question.properties, strong),
    ]
    checked, unreached = [], []
    for check in (check for asked, check in goals if asked):
        try:
            checked.append(check())
        except PastReach as reason:
            unreached.append(str(reason))
    if unreached:
        raise PastReach("; ".join(unreached))
    return ", ".join(checked)
