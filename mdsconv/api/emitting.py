"""Writing a question's formulas, before a search and again after it."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from mdsconv.api.results import Result, result_of
from mdsconv.api.run import FilePath, Run
from mdsconv.base.errors import InputError
from mdsconv.base.files import write_atomically
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.cases import Case
from mdsconv.model.constraints.criteria import family_of
from mdsconv.model.question import Question
from mdsconv.model.relaxations import parity_relaxation
from mdsconv.model.spaces import Degrees
from mdsconv.model.verdicts import Verdict
from mdsconv.search.settings import Settings


def settings_for(
    question: Question, settings: Settings, emit: FilePath | None, solve: bool
) -> Settings:
    """Only a solver's refutation of the question's own formula makes that file unsatisfiable."""
    if emit is None and not solve:
        raise InputError("--no-solve needs --emit, or nothing would be done")
    if emit is not None and (Path(emit).is_dir() or not Path(emit).parent.is_dir()):
        raise InputError(f"cannot write {emit}: it must be a file in a folder that exists")
    if emit is None or family_of(question) or not solve:
        return settings
    own = parity_relaxation(question) or question
    if settings.backend == "enumerate" or (own.unstated and not own.template):
        raise InputError("emit needs a solver, but this question would be enumerated")
    return replace(settings, backend=settings.solver or "sat", relaxations=False)


def _write(run: Run, evidence: Evidence, path: Path, cases: Iterable[Degrees]) -> list[Path]:
    """The first case goes to `path`, and each other to a file with its number."""
    from mdsconv.search.emission import formula_text  # Most runs start sooner without it.

    asked, settings, written = evidence.question, run.settings, []
    for number, degrees in enumerate(cases, 1):
        case = Case(parity_relaxation(asked) or asked, degrees, settings.normal_form)
        case.require_encodable()
        refutation = (
            None
            if evidence.relaxation not in (None, case.question)
            else evidence.refutations.get(degrees)
        )
        text = run.call(formula_text, asked, case, settings.solver or "sat", refutation)
        written.append(path.with_stem(f"{path.stem}-{number}") if number > 1 else path)
        write_atomically(written[-1], text)
    return written


def decide(run: Run, question: Question, emit: FilePath | None, solve: bool) -> Result:
    """The files are written at once, so that they are there even if the time runs out."""
    if emit is None:
        return run.decide(question)[0]
    path, cases = Path(emit), (parity_relaxation(question) or question).cases()
    try:
        written = _write(run, Evidence(question), path, cases)
    except TimeoutError:
        if not solve:
            raise
        warnings.warn(f"the time ran out before {path} was written", stacklevel=3)
        return run.decide(question)[0]
    if not solve:
        names = ", ".join(map(str, written))
        unsolved = Evidence(question, obstacle=f"nothing was solved; the formula is in {names}")
        return replace(result_of(unsolved, 0.0, None), formulas=tuple(written))
    result, evidence = run.decide(question)
    first = evidence.solved.degrees if evidence.solved else cases[0]
    if result.verdict is Verdict.NONE or first in cases[1:]:
        try:
            _write(run, evidence, path, sorted(cases, key=lambda each: each != first))
        except TimeoutError:
            warnings.warn(f"the time ran out before {path} was brought up to date", stacklevel=3)
    return replace(result, formulas=tuple(written))
