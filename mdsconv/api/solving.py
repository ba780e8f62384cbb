"""`solve` and `minfield`."""

import os
import warnings
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from mdsconv.api.results import LeastField, Result
from mdsconv.api.run import Run
from mdsconv.base.errors import InputError
from mdsconv.base.files import write_atomically
from mdsconv.base.notation import field_size
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.evidence import Evidence
from mdsconv.criteria.families import require_family
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.relaxations import parity_relaxation
from mdsconv.search.emission import formula_text
from mdsconv.search.settings import SearchOptions, Settings

METHODS = ("auto", "criteria", "exact")
FilePath = str | os.PathLike[str]


def _families(method: str, criteria: str) -> tuple[str | None, str | None]:
    """The criteria that the question itself is about, and those that are only tried first."""
    if method not in METHODS:
        raise InputError(f"unknown method {method!r:.40}: use {', '.join(METHODS)}")
    require_family(criteria)
    return (criteria if method == "criteria" else None, criteria if method == "auto" else None)


def solve(
    q: int | str,
    n: int,
    k: int,
    delta: int,
    *,
    method: str = "auto",
    criteria: str = "relaxed",
    properties: str | Sequence[str] | None = None,
    column: int | None = None,
    reverse_column: int | None = None,
    complete: int | None = None,
    distance: int | None = None,
    noncatastrophic: bool = False,
    certificate: FilePath | None = None,
    emit: FilePath | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> Result:
    """Find an (n, k, δ) code over GF(q) with these properties, or prove that there is none.

    The property is "mds", unless `properties`, `complete` or `distance` is given. `distance` asks
    for a free distance of at least that, with any row degrees.

    >>> result = solve(q=7, n=3, k=1, delta=3)
    >>> result.verdict.value, result.free_distance
    ('exists', 12)
    """
    asked, tried = _families(method, criteria)
    question = code_question(
        field_size(q),
        Parameters(n, k, delta),
        properties,
        column=column,
        reverse_column=reverse_column,
        complete=complete,
        distance=distance,
        noncatastrophic=noncatastrophic,
        criteria=asked,
    )
    if emit is not None and (Path(emit).is_dir() or not Path(emit).parent.is_dir()):
        raise InputError(f"cannot write {emit}: it must be a file in a folder that exists")
    if emit is not None and not asked:
        # Only a solver's refutation of the code's own formula makes that file unsatisfiable.
        backend = options.get("backend", "auto")
        if backend == "enumerate" or (parity_relaxation(question) or question).unstated:
            raise InputError("emit needs a solver, but this question would be enumerated")
        options["backend"], options["relaxations"] = backend.replace("auto", "sat"), False
    with Run(Settings(**options), certificate, progress, tried) as run:
        # The formula of the criteria is known in advance, and is of use even if the time runs out.
        if emit is not None and asked:
            _emit(run, Evidence(question), Path(emit))
        result, evidence = run.decide(question)
        if emit is not None and not asked:
            _emit(run, evidence, Path(emit))
    return result


def _emit(run: Run, evidence: Evidence, path: Path) -> None:
    question, settings = parity_relaxation(evidence.question) or evidence.question, run.settings
    cases = [Case(question, degrees, settings.normal_form) for degrees in question.cases()]
    for number, case in enumerate([evidence.solved] if evidence.solved else cases, 1):
        case.require_encodable()
        refutation = evidence.refutations.get(case.degrees)
        try:
            text = run.call(formula_text, case, settings.solver or "sat", refutation)
        except TimeoutError:
            warnings.warn(f"the time ran out before {path} was written", stacklevel=3)
        else:
            write_atomically(path.with_stem(f"{path.stem}-{number}") if number > 1 else path, text)


def minfield(
    n: int,
    k: int,
    delta: int,
    *,
    max_q: int | None = None,
    method: str = "auto",
    criteria: str = "relaxed",
    properties: str | Sequence[str] | None = None,
    column: int | None = None,
    reverse_column: int | None = None,
    complete: int | None = None,
    distance: int | None = None,
    noncatastrophic: bool = False,
    certificate: FilePath | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> LeastField:
    """Find the least q for which `solve` has a code, refuting every smaller prime power.

    >>> minfield(n=3, k=1, delta=3).least_q
    4
    """
    asked, tried = _families(method, criteria)
    question = code_question(
        2,
        Parameters(n, k, delta),
        properties,
        column=column,
        reverse_column=reverse_column,
        complete=complete,
        distance=distance,
        noncatastrophic=noncatastrophic,
        criteria=asked,
    )
    with Run(Settings(**options), certificate, progress, tried) as run:
        if not question.is_past_singleton:
            return run.least_field(question, max_q)
        words = (
            f"No field will do: no {question.subject()} exists, "
            f"as the Singleton bound is {question.space.singleton_bound}."
        )
        return replace(run.least_field(question, 2), statement=words, impossible=True)
