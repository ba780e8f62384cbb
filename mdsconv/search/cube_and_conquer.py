"""Refuting a case with a solver: the whole formula, then cubes of it."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from typing import cast

from mdsconv.base.errors import InputError
from mdsconv.certificates.evidence import SolverRefutation
from mdsconv.certificates.naming import part_to_json
from mdsconv.certificates.parts import ENCODING, Part, branches
from mdsconv.model.cases import Case
from mdsconv.search.conditions.lazy import base_clauses, require_solvable
from mdsconv.search.conditions.minors import NonzeroMinors
from mdsconv.search.enumeration.fillings.strategies import has_few_fillings
from mdsconv.search.solver_step import EAGER_CLAUSES, Solve
from mdsconv.search.store import Store
from mdsconv.search.strategy import ENOUGH_CUBES, Options, Prover, Strategy
from mdsconv.search.tasks import Outcome, Step

_FEW_CLAUSES, _FEW_STATES = 20_000, 1024
# The rest are in units of work. Cubes cannot share what they learn, so the whole gets longer.
_FIRST_TRY, _CUBE, _WHOLE = 60, 1000, 3000
_GROWTH = 5
_SHORT_SOLVING = 2 * _WHOLE
_CUBES_PER_CHECK = 10


def _is_small(case: Case) -> bool:
    """Whether the formula is built, and candidates are weighed, faster than numba loads."""
    states = case.question.q ** sum(case.degrees) if "messages" in case.kinds() else 1
    return base_clauses(case) <= _FEW_CLAUSES and states <= _FEW_STATES


class CubeAndConquer(Prover):
    """Ever longer tries of the whole formula. The last of them hands back cubes."""

    def __init__(self, case: Case, options: Options, backend: str) -> None:
        self.name, self._case, self._settings = backend, case, options.settings
        with_proofs = options.with_proofs and backend == "sat"
        self._mode = "full" if with_proofs else options.settings.cross_check
        self._template = Solve(case, options.settings.seed, _CUBE, backend, with_proof=with_proofs)
        self._store = Store(
            (ENCODING, case, backend, with_proofs, self._mode == "full"), options.settings
        )
        kept = [(Part.from_json(*record), record[0]) for record in self._store.records.values()]
        self._parts = {part.cube: part for part, _ in kept}
        self._checked_by = {part.cube: data["checked_by"] for part, data in kept}
        """Each part's "proof", the "sample" of the run that made it, or None."""
        needed = list(branches(case.problem(), self._parts))
        trusted = {c for c, check in self._checked_by.items() if check or self._mode == "off"}
        self._pending = [each for each in reversed(needed) if each.cube not in trusted]
        self._open = {branch.cube: branch.share for branch in self._pending}
        self._cube_work = 0.0
        self._take_stock()
        self._resumed = len(self._parts), self.share_done
        # A solver wins by counting the zeros of short words, or else only where minors are few.
        counts = "messages" in case.kinds() or case.question.is_mds
        has_chance = _is_small(case) and (counts or NonzeroMinors(case).clauses() <= EAGER_CLAUSES)
        # Few fillings are walked sooner than a solver is loaded and its proof is checked.
        is_outrun = self._settings.enumerates and has_few_fillings(case)
        self.is_presolve = bool(has_chance) and not (self._parts or is_outrun)
        self.is_fallback = not (has_chance and counts)
        self.budget = _CUBE if self._parts else _FIRST_TRY if self.is_presolve else _WHOLE

    @property
    def _proofs(self) -> int:
        return list(self._checked_by.values()).count("proof")

    def next_step(self, seed: int) -> Step | None:
        if not self._pending:
            return None
        step = replace(self._template, branch=self._pending.pop(), budget=self.budget)
        if step.branch.cube in self._parts:
            return replace(step, resumed=self._parts[step.branch.cube])
        is_sample = self._proofs * _CUBES_PER_CHECK <= len(self._parts)
        if self._mode == "full" or (self._mode == "auto" and is_sample):
            step = replace(step, checked_within=inf if self._mode == "full" else _SHORT_SOLVING)
        if self.is_presolve:
            self.is_presolve = False
            return replace(step, eager_clauses=_FEW_CLAUSES)
        if self._settings.cubes and (self._parts or self.budget >= _WHOLE):
            return replace(step, split=True)
        return replace(step, seed=seed)

    def accept(self, step: Step, outcome: Outcome) -> None:
        self.work += outcome.work
        branch = cast(Solve, step).branch
        if outcome.progress is None:
            self._pending.append(branch)
            # With no rival to give way to, tries in between would only be lost.
            grown = (
                _GROWTH * self.budget if self._settings.enumerates else max(_WHOLE, 3 * self.work)
            )
            self.budget = min(grown, _WHOLE) if self._settings.cubes else grown
            return
        part, checked = outcome.progress
        check = "proof" if checked else "sample" if self._proofs and self._mode != "off" else None
        if part.cube or part.children:
            data = part_to_json(part) | {"checked_by": check}
            part = replace(part, proof=self._store.put(repr(part.cube), data, part.proof))
        below = [] if part.cube in self._parts else branch.below(self._case.problem(), part)
        self._parts[part.cube], self._checked_by[part.cube] = part, check
        del self._open[part.cube]
        self._open |= {each.cube: each.share for each in below}
        self._pending += reversed(below)
        # The whole formula has had longer than any cube, and says nothing about them.
        self._cube_work += outcome.work if part.cube else 0
        self.budget = _CUBE
        self._take_stock()
        cubes, done = len(self._parts) - self._resumed[0], self.share_done - self._resumed[1]
        if cubes >= ENOUGH_CUBES and done > 1e-12:
            self.work_left = self._cube_work * (1 - self.share_done) / done

    def _take_stock(self) -> None:
        self.share_done = max(1 - sum(self._open.values()), 0)
        self.is_kept = self._store.is_kept
        if not self._open:
            tree = [self._parts[each.cube] for each in branches(self._case.problem(), self._parts)]
            self.refutation = SolverRefutation(self._case, self.name, tree)
            proofs = [self._checked_by[part.cube] for part in tree].count("proof")
            self.cross_check = "full" if proofs == len(tree) else "sample" if proofs else None

    def close(self, *, discard: bool) -> None:
        self._store.close(discard=discard)


def solver(case: Case, options: Options) -> Iterator[Strategy]:
    question, settings = case.question, options.settings
    if question.unstated and not question.template:
        if not settings.enumerates:
            raise InputError(
                f"no formula states a {question.subject()}: it needs the back end enumerate"
            )
    elif backend := settings.solver:
        require_solvable(case)
        yield CubeAndConquer(case, options, backend)
