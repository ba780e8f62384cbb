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
from mdsconv.certificates.plain.strings import basis, flat_field, string
from mdsconv.certificates.replay.cubes import ENUMERATORS, Stretch
from mdsconv.claims.cases import Case
from mdsconv.claims.questions import CodeQuestion, ToeplitzQuestion
from mdsconv.claims.trees.nodes import Counts

_DEEPEST = 256
"""No tree has more counts. Those that a file leaves out are taken as 0."""


def _code_checked_by(checks: Code) -> Code:
    """Reduce the rows (e_c | z^far · column c of H). Those that stay short have no right part."""
    n, far = checks.n, sum(checks.row_degrees) + 1
    width = n + checks.k
    rows = (
        string((*((int(unit == column),) for unit in range(n)), *((0,) * far + e for e in entries)))
        for column, entries in enumerate(zip(*checks.generator, strict=True))
    )
    reduced = basis(flat_field(checks.q, checks.modulus), width, rows).rows
    short = [row for row in reduced if len(row) <= far * width]
    return Code(checks.q, [[list(row[column::width]) for column in range(n)] for row in short])


def is_answer(case: Case, tree: str, leaf: Code) -> bool:
    """By the plain checker. Raises CheckError if it rejects a leaf that must be one."""
    question = case.question
    if not isinstance(question, CodeQuestion | ToeplitzQuestion):
        question, leaf = question.whole, _code_checked_by(leaf)
    try:
        check_answer(question, leaf)
    except CheckError as error:
        if isinstance(question, ToeplitzQuestion):
            raise CheckError(f"a leaf passed all minors in the replay, but {error}") from None
        if tree == "columns" and not question.has_column_goal:
            raise CheckError(f"a leaf passed all tests in the replay, but {error}") from None
        return False
    return True


def _reject_leaf(case: Case, tree: str, leaf: Code) -> None:
    if is_answer(case, tree, leaf):
        raise CheckError(f"the replay found a {case.question.subject(True)}: {leaf.generator}")


def replay_leaves(case: Case, tree: str, cube: Stretch, on_leaf: Callable[[Code], None]) -> None:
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


def recount(case: Case, tree: str, cube: Stretch) -> None:
    """Raise CheckError unless the cube has its stated counts, and no leaf that is an answer."""
    replay_leaves(case, tree, cube, partial(_reject_leaf, case, tree))


def _count_heads(case: Case, counts: Counts) -> int:
    from mdsconv.certificates.replay.head_counts import count_heads  # It loads numpy.

    return count_heads(case, counts)


def replay_all(
    results: Results, seconds: float, seed: int, run: Callable[[Callable[..., Any], list[Any]], Any]
) -> None:
    """Put an error in place of each result that a replay does not bear out.

    `run` calls a function with each list of arguments, and gives what each call returns or raises.
    """
    works = allot(results, seconds, seed)
    # The counts of heads cannot be split, so the longest of them start first.
    costs = {job: cost for work in works.values() for cost, job in work.heads}
    heads = sorted(costs, key=costs.__getitem__, reverse=True)
    cubes = [(path, job) for path, work in works.items() for _, job in work.cubes]
    calls = [(_count_heads, *job) for job in heads], [(recount, *job) for _, job in cubes]
    outcomes = run(call, [*calls[0], *calls[1]])
    counted = dict(zip(heads, outcomes, strict=False))
    errors = [(path, error) for (path, _), error in zip(cubes, outcomes[len(heads) :], strict=True)]
    for path, work in works.items():
        errors += [(path, _report_heads(work, counted[job])) for _, job in work.heads]
        work.checked.steps += [f"the symmetry rules were not counted: {r}" for r in work.uncounted]
    for path, error in errors:
        if error and not isinstance(results[path], CheckError):
            results[path] = error


def _report_heads(work: Work, outcome: int | Exception) -> CheckError | None:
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
