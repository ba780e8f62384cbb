"""What each heuristic, and each part of one, is worth: python benchmarks/heuristics.py [PART ...]

The whole portfolio looks for a code that the part is meant for, with the part and without it.
Times are CPU seconds with the kernels loaded and no cross-check, one for each seed.
"""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import cache, partial
from math import inf
from typing import Any
from unittest.mock import patch

from measuring import heading, row

from mdsconv.base.parameters import Parameters
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.model.field_arrays import FieldArrays, field_arrays
from mdsconv.model.question import Question
from mdsconv.model.verdicts import Verdict
from mdsconv.queries.decision import Decision
from mdsconv.search import registry
from mdsconv.search.local_search.symmetry import Symmetry, draw_symmetry
from mdsconv.search.settings import Settings
from mdsconv.search.strategy import Options, Source, Strategy

LIMIT = 5
# The questions were picked with seeds 0 and 1, which may flatter the parts.
SEEDS = (2, 3)
SOURCES = list(registry.sources())

Patches = dict[str, Any]
"""New values for names below `mdsconv.search`."""


def code(n: int, k: int, delta: int, q: int, **goals: Any) -> Question:
    return code_question(q, Parameters(n, k, delta), **goals)


def without_strategy(name: str) -> Patches:
    def others(source: Source, case: Case, options: Options) -> Iterator[Strategy]:
        return (each for each in source(case, options) if each.name != name)

    return {"registry.sources": lambda: [partial(others, source) for source in SOURCES]}


def symmetries_with(is_allowed: Callable[[Symmetry], bool]) -> Patches:
    def draw(*arguments: Any, trivial: bool) -> Symmetry | None:
        while (symmetry := draw_symmetry(*arguments, trivial=trivial)) and not is_allowed(symmetry):
            pass
        return symmetry

    return {"local_search.race.draw_symmetry": draw}


def without_frobenius(q: int) -> FieldArrays:
    return field_arrays(q)._replace(automorphisms=field_arrays(q).automorphisms[:1])


def returning(value: object) -> Callable[..., object]:
    return lambda *_: value


PARTS: dict[str, tuple[Patches, Question]] = {
    # Without the local search, the row engine's descents would take its place.
    "local-search": (
        without_strategy("local search")
        | {"enumeration.rows.strategies.asks_only_mds": returning(False)},
        code(2, 1, 8, 9),
    ),
    "symmetry": (
        {"local_search.race.draw_symmetry": lambda *some, **_: draw_symmetry(*some, trivial=True)},
        code(2, 1, 8, 9),
    ),
    "frobenius": (symmetries_with(lambda each: not each.substitution.twist), code(6, 4, 7, 8)),
    "reversal": (symmetries_with(lambda each: not each.substitution.reverses), code(6, 4, 7, 8)),
    # Every symmetry gets one run, ten times as long as a first run is now.
    "halving": (
        {
            "local_search.race.Race._promotion": returning(None),
            "local_search.race._FIRST_ROUND_STEPS": 3_000_000,
        },
        code(6, 4, 7, 8),
    ),
    "curve": ({"local_search.symmetry.curve_points": returning(())}, code(7, 4, 6, 13)),
    "row-descents": (
        without_strategy("descent of rows"),
        code(4, 2, 3, 11, properties="strongly-mds"),
    ),
    "arcs": (
        {"enumeration.rows.point_branches.PointBranches.structured_leaves": returning(())},
        code(8, 3, 8, 5),
    ),
    "minor-descents": (without_strategy("descent of minors"), toeplitz_question(32, 2, 3, 4)),
    "reciprocal": (
        {"enumeration.minors.invariant._reciprocal_rules": returning({})},
        toeplitz_question(121, 10),
    ),
    "cyclic": (
        {"enumeration.minors.invariant._cyclic_leaves": returning(())},
        toeplitz_question(89, 4, 1, 7),
    ),
    "conjugates": (
        {"enumeration.minors.invariant.field_arrays": without_frobenius},
        toeplitz_question(32, 2, 3, 4),
    ),
    "lifting": (
        {"enumeration.minors.local_search._optimal_blocks": returning(0)},
        code(5, 2, 5, 32, criteria="relaxed"),
    ),
    "tabu": (without_strategy("tabu search"), code(4, 2, 6, 5, distance=13, noncatastrophic=True)),
    "tabu-symmetry": (
        {"enumeration.columns.local_search._SYMMETRIC_SHARE": 0},
        code(5, 3, 7, 4, distance=12, noncatastrophic=True),
    ),
}


def options_for(seed: int) -> Options:
    return Options(Settings(seed=seed, cross_check="off", resume=False), try_family="relaxed")


def load_kernels() -> None:
    decide(code(2, 1, 8, 9), {}, 0)
    for question in (
        code(4, 3, 5, 5),
        code(4, 2, 3, 4),
        code(3, 1, 3, 4, distance=11),
        toeplitz_question(16, 3, 2, 2),
    ):
        case = Case(question, question.cases()[0], True)
        for source in SOURCES:
            for strategy in source(case, options_for(0)):
                if step := strategy.next_step(0):
                    step.run()
                strategy.close(discard=True)


def decide(question: Question, patches: Patches, seed: int) -> Verdict:
    with ExitStack() as stack:
        for name, value in patches.items():
            stack.enter_context(patch(f"mdsconv.search.{name}", value))
        decision = Decision(question, options_for(seed))
        while not decision.finished and (turn := decision.next_turn()):
            decision.accept(turn, turn.task.run(), 0)
        return decision.evidence.verdict


def seconds(question: Question, patches: Patches, seed: int, limit: float = LIMIT) -> float:
    """Infinite if no code is found. Each run has a child process, so that they share no caches."""
    if not (child := os.fork()):
        signal.setitimer(signal.ITIMER_PROF, limit)
        verdict = decide(question, patches, seed)
        os._exit({Verdict.EXISTS: 0, Verdict.UNKNOWN: 3}[verdict])
    _, status, usage = os.wait4(child, 0)
    if (ending := os.waitstatus_to_exitcode(status)) not in (0, 3, -signal.SIGPROF):
        raise RuntimeError(f"the search for a {question.subject()} failed with {ending}")
    return inf if ending else usage.ru_utime + usage.ru_stime


def times(question: Question, patches: Patches) -> str:
    found = (seconds(question, patches, seed) for seed in SEEDS)
    return ", ".join(f"{each:.2f}" if each < inf else f"> {LIMIT}" for each in found)


def main(names: list[str]) -> None:
    if unknown := [name for name in names if name not in PARTS]:
        sys.exit(f"unknown part {unknown[0]!r}: use {', '.join(PARTS)}")
    load_kernels()
    complete = cache(partial(times, patches={}))
    heading("Part", "Question", "With it", "Without it")
    for name in names or PARTS:
        patches, asked = PARTS[name]
        row(name, f"{asked.subject()}, GF({asked.q})", complete(asked), times(asked, patches))


if __name__ == "__main__":
    main(sys.argv[1:])
