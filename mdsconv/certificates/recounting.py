"""Replaying enumerations, and comparing the counts."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from operator import call
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.certificates.allotting import Results, Work, allot
from mdsconv.certificates.checking import RULES
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.certificates.replay.cubes import ENUMERATORS, SubtreeRange
from mdsconv.model.cases import Case
from mdsconv.model.trees.choice import leaves_are_answers
from mdsconv.model.trees.nodes import Counts

_DEEPEST = 256
"""No tree has more counts. Those that a file leaves out are taken as 0."""


def is_answer(case: Case, tree: str, leaf: Code) -> bool:
    """By the plain checker. Raises CheckError if it rejects a leaf that must be one."""
    try:
        check_answer(case.question, leaf)
    except CheckError as error:
        if leaves_are_answers(case, tree):
            raise CheckError(f"a leaf passed all tests in the replay, but {error}") from None
        return False
    return True


def _reject_leaf(case: Case, tree: str, leaf: Code) -> None:
    if is_answer(case, tree, leaf):
        raise CheckError(f"the replay found a {case.question.subject()}: {leaf.generator}")


def replay_leaves(
    case: Case, tree: str, cube: SubtreeRange, on_leaf: Callable[[Code], None]
) -> None:
    """Raise CheckError unless the cube has its stated counts."""
    replay = import_module(ENUMERATORS[tree]).replay
    # It stops once it has passed the stated counts, so a false file cannot keep it for long.
    counts = tuple(replay(case, cube.start, cube.stop, on_leaf, cube.counts + (0,) * _DEEPEST))
    if counts != cube.counts:
        early = "at least " * any(a > b for a, b in zip(counts, cube.counts, strict=False))
        raise CheckError(
            f"the cube from {cube.start} has {early}{list(counts)} survivors, "
            f"not {list(cube.counts)}"
        )


def recount(case: Case, tree: str, cube: SubtreeRange) -> None:
    """Raise CheckError unless the cube has its stated counts, and no leaf that is an answer."""
    replay_leaves(case, tree, cube, partial(_reject_leaf, case, tree))


def _count_prefixes(case: Case, counts: Counts) -> int:
    from mdsconv.certificates.replay.prefix_counts import count_prefixes  # It loads numpy.

    return count_prefixes(case, counts)


def replay_all(
    results: Results, seconds: float, seed: int, run: Callable[[Callable[..., Any], list[Any]], Any]
) -> None:
    """Put an error in place of each result that a replay does not bear out.

    `run` calls a function with each list of arguments, and gives what each call returns or raises.
    """
    works = allot(results, seconds, seed)
    # The counts of prefixes cannot be split, so the longest of them start first.
    costs = {job: cost for work in works.values() for cost, job in work.prefixes}
    prefixes = sorted(costs, key=costs.__getitem__, reverse=True)
    cubes = [(path, job) for path, work in works.items() for _, job in work.cubes]
    calls = [(_count_prefixes, *job) for job in prefixes], [(recount, *job) for _, job in cubes]
    outcomes = run(call, [*calls[0], *calls[1]])
    counted = dict(zip(prefixes, outcomes, strict=False))
    errors = [
        (path, error) for (path, _), error in zip(cubes, outcomes[len(prefixes) :], strict=True)
    ]
    for path, work in works.items():
        errors += [(path, _report_prefixes(work, counted[job])) for _, job in work.prefixes]
        work.checked.steps += [f"the symmetry rules were not counted: {r}" for r in work.uncounted]
    for path, error in errors:
        if error and not isinstance(results[path], CheckError):
            results[path] = error


def _report_prefixes(work: Work, outcome: int | Exception) -> CheckError | None:
    """A count that could not be made leaves the rules trusted, and is no failure."""
    if isinstance(outcome, CheckError):
        return outcome
    if isinstance(outcome, Exception):
        work.uncounted.append(str(outcome) or "out of memory")
        return None
    for name in RULES:
        work.checked.trusted.remove(name)
    work.checked.steps.append(
        f"the symmetry rules were counted: they lose none of the {outcome:,} "
        "ways to fill the first blocks"
        if outcome
        else "a count with no symmetry rule found no matrix either"
    )
    return None
