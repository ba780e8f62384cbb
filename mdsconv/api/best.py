"""`best`: the largest free distance, or the best profile, over a given field."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Unpack

from mdsconv.api.asking import asked_question, chosen_modulus
from mdsconv.api.best_rate import RateRun, asked_rate
from mdsconv.api.best_result import BestCode, best_code
from mdsconv.api.parameters import explained
from mdsconv.api.results import Result, result_of
from mdsconv.api.run import FilePath, Run
from mdsconv.base.errors import InputError, LimitError, require_integer
from mdsconv.base.notation import Modulus
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.constraints.profile import LONGEST_PROFILE
from mdsconv.model.profiles import ProfileOrder
from mdsconv.model.question import Question
from mdsconv.queries.bound_tightening import BoundTightening
from mdsconv.queries.least_spectrum import LeastSpectrum, require_spectrum
from mdsconv.queries.maximising import Maximisation, Objective
from mdsconv.search.settings import SearchOptions, Settings

OBJECTIVES = ("distance", "profile", "bidirectional-profile")


class _BestRun(Run):
    """Of the codes that it meets only the last gets a certificate, and so for bounds on d."""

    def _store_search(self, evidence: Evidence) -> None:
        if evidence.confirmed is None and evidence.method != "bound":
            self.store(evidence)

    def _result(self, evidence: Evidence) -> Result:
        path = self._written.get(evidence.question) or self.store(evidence)
        return result_of(evidence, evidence.seconds, path, self.modulus)

    def _least_spectrum(self, chain: Maximisation, terms: int | None) -> LeastSpectrum | None:
        found, stage = chain.found, chain.stages[0]
        if (
            terms is None
            or not isinstance(stage, BoundTightening)
            or not (found and found.confirmed)
        ):
            return None
        spectra, code = (
            LeastSpectrum(stage.best_question, terms, self.settings),
            found.confirmed.code,
        )
        try:
            spectra.run(code, self._pool, self._deadline, self._progress, compare=stage.is_settled)
        finally:
            if spectra.least and spectra.least.confirmed.code != code:
                chain.found = replace(found, confirmed=spectra.least.confirmed, method="exact")
        return spectra

    def best(self, question: Question, objectives: list[Objective], terms: int | None) -> BestCode:
        start = time.monotonic()
        chain = Maximisation(
            question,
            objectives,
            self.settings,
            with_proofs=self._folder is not None,
            on_decided=self._store_search,
            progress=self._progress,
        )
        try:
            chain.run(self._pool, self._deadline)
            spectra = self._least_spectrum(chain, terms)
        except KeyboardInterrupt as interrupt:
            best_code(chain, self._result)
            for note in chain.stages[-1].notes():
                interrupt.add_note(note)
            raise
        result = replace(best_code(chain, self._result), seconds=time.monotonic() - start)
        if spectra is None:
            return result
        return replace(
            result,
            obstacle=result.obstacle or spectra.obstacle,
            spectrum_events=spectra.least.events if spectra.least else None,
            spectrum_info_weight=spectra.least.info_weights if spectra.least else None,
            spectrum_is_least=spectra.complete,
        )


def _objectives(maximize: str | Sequence[str], depth: int | None) -> list[Objective]:
    names = (
        [name.strip() for name in maximize.split(",")] if isinstance(maximize, str) else maximize
    )
    for place, name in enumerate(names or [""]):
        if name not in OBJECTIVES or name in names[:place]:
            cause = "is repeated" if name in OBJECTIVES else f"is none of {', '.join(OBJECTIVES)}"
            raise InputError(f"the objective {name!r:.40} {cause}")
    if depth is not None:
        if list(names) == ["distance"]:
            raise InputError("a depth belongs to a profile: give --maximize profile")
        if (depth := require_integer("the depth", depth, 0)) >= LONGEST_PROFILE:
            raise LimitError(f"the depth {depth} is past the limit of {LONGEST_PROFILE - 1}")
    return ["distance" if x == "distance" else ProfileOrder(depth, x != "profile") for x in names]


@explained(
    maximize='Of "distance", "profile" and "bidirectional-profile", as a list or with commas. The '
    "first decides, and the next breaks ties.",
    depth="J: compare d_0 … d_J only. By default the whole profile, up to the free distance.",
    spectrum="For k = 1 and the distance alone: of the best codes, give one whose first so many "
    "information weights are least.",
)
def best(
    q: int | str,
    n: int | None = None,
    k: int | None = None,
    delta: int | None = None,
    *,
    maximize: str | Sequence[str] = "distance",
    depth: int | None = None,
    spectrum: int | None = None,
    properties: str | Sequence[str] = "none",
    column: int | None = None,
    reverse_column: int | None = None,
    complete: int | None = None,
    distance: int | None = None,
    profile: str | Sequence[int] | None = None,
    reverse_profile: str | Sequence[int] | None = None,
    template: FilePath | Sequence[Any] | None = None,
    entries: str | Sequence[int | str] | None = None,
    where: str | Sequence[str] | None = None,
    nonzero_minors: FilePath | Sequence[Any] | None = None,
    modulus: Modulus | None = None,
    certificate: FilePath | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> BestCode:
    """Find the best noncatastrophic (n, k, δ) code over GF(q), and prove that none is better.

    With goals or a template, only the codes that meet them are compared. With no `delta`, a profile
    is maximised over all codes of rate k/n, and the code is systematic.

    >>> result = best(q=2, n=2, k=1, delta=2)
    >>> result.best_distance, sorted(*result.octal)
    (5, ['5', '7'])
    >>> best(q=2, n=2, k=1, delta=2, maximize="profile").best_profile
    (2, 3, 3, 4, 4, 5)
    >>> best(q=2, n=2, k=1, maximize="profile", depth=7).best_profile
    (2, 3, 3, 4, 4, 5, 5, 6)
    """
    keywords = locals() | {"noncatastrophic": True, "distance": 1 if distance is None else distance}
    objectives = _objectives(maximize, depth)
    if delta is None and template is None and objectives != ["distance"]:
        size, rate = asked_rate(keywords | {"distance": distance}, objectives)
        chosen = chosen_modulus(q, modulus)
        with RateRun(Settings(**options), certificate, progress, modulus=chosen) as rate_run:
            return rate_run.best(size, rate)
    question = asked_question(keywords)
    if distance is not None and "distance" in objectives:
        raise InputError("the distance is maximised, so it cannot be given too")
    if spectrum is not None and (objectives != ["distance"] or len(question.constraints) > 2):
        raise InputError("spectra are compared for the distance alone, with no further goal")
    terms = None if spectrum is None else require_spectrum(question.space.parameters, spectrum)
    chosen = chosen_modulus(q, modulus)
    with _BestRun(Settings(**options), certificate, progress, modulus=chosen) as run:
        return run.best(question, objectives, terms)
