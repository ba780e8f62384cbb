"""`best`: the largest free distance over a given field."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, Unpack

from mdsconv.api.results import HasVerdict, Result, field_table, result_of
from mdsconv.api.run import Run
from mdsconv.api.solving import FilePath
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.base.notation import field_size
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.evidence import Evidence
from mdsconv.certificates.ranges import DistanceRange, best_subject
from mdsconv.formats.octal import octal_rows
from mdsconv.model.asking import code_question
from mdsconv.model.question import Question
from mdsconv.queries.bound_tightening import BoundTightening
from mdsconv.queries.least_spectrum import LeastSpectrum, require_spectrum
from mdsconv.queries.maximising import Maximisation
from mdsconv.queries.objectives import Distance
from mdsconv.search.settings import SearchOptions, Settings


@dataclass(frozen=True, repr=False)
class BestCode(HasVerdict):
    """`best_distance` is None unless one more is refuted; the bounds hold either way."""

    best_distance: int | None
    lower_bound: int
    upper_bound: int
    code: Code
    """It is noncatastrophic, and its free distance is `lower_bound`."""
    statement: str
    found: Result
    """The code, with what the distance code measured."""
    refutation: Result
    """Why no code has the distance `upper_bound` + 1."""
    obstacle: str | None
    """Why the range is open, or the comparison of spectra unfinished, if so."""
    seconds: float
    spectrum_events: tuple[int, ...] | None = None
    spectrum_info_weight: tuple[int, ...] | None = None
    spectrum_is_least: bool | None = None
    """True only if the distance is the best, and all codes that have it were compared."""

    @property
    def octal(self) -> list[list[str]] | None:
        """A binary code's entries, with the top bit as z^0, as poly2trellis takes them."""
        return octal_rows(self.code) if self.code.q == 2 else None

    def to_json(self) -> dict[str, Any]:
        data = {key: list(v) if isinstance(v, tuple) else v for key, v in vars(self).items()}
        parts = {key: getattr(self, key).to_json() for key in ("code", "found", "refutation")}
        asked = {key: parts["found"][key] for key in ("q", "n", "k", "delta", "singleton_bound")}
        return (
            asked | data | parts | {"octal": self.octal, "cross_check": self.refutation.cross_check}
        )

    def _repr_html_(self) -> str:
        ends = (self.found, self.refutation)
        rows = [(f"d ≥ {each.question['distance']}", each.verdict, each.evidence) for each in ends]
        return field_table(self.statement, rows)


class _BestRun(Run):
    """Of the codes and bounds that it meets, only the last get a certificate."""

    def _store_search(self, evidence: Evidence) -> None:
        if evidence.confirmed is None and evidence.method != "bound":
            self.store(evidence)

    def _result(self, evidence: Evidence | None) -> Result:
        if evidence is None:
            raise CheckError("an end of the range of distances has no evidence")
        path = self._written.get(evidence.question) or self.store(evidence)
        return result_of(evidence, evidence.seconds, path)

    def _least_spectrum(self, stage: BoundTightening, terms: int | None) -> LeastSpectrum | None:
        found = stage.found
        if terms is None or found is None or found.confirmed is None:
            return None
        spectra = LeastSpectrum(stage.question_for(stage.lower), terms, self.settings)
        code, settled = found.confirmed.code, stage.lower == stage.upper
        try:
            spectra.run(code, self._pool, self._deadline, self._progress, compare=settled)
        finally:
            if spectra.least and spectra.least.confirmed.code != code:
                stage.found = replace(found, confirmed=spectra.least.confirmed, method="exact")
        return spectra

    def best(self, question: Question, terms: int | None) -> BestCode:
        start = time.monotonic()
        chain = Maximisation(
            question,
            [Distance()],
            self.settings,
            with_proofs=self._folder is not None,
            on_decided=self._store_search,
            progress=self._progress,
        )
        try:
            chain.run(self._pool, self._deadline)
            spectra = self._least_spectrum(stage := chain.stages[0], terms)
        except KeyboardInterrupt as interrupt:
            stage = chain.stages[0]
            for evidence in filter(None, (stage.found, stage.refutation)):
                self._result(evidence)
            known = DistanceRange(stage.lower, stage.upper)
            interrupt.add_note(f"So far {known}")
            if outlook := stage.outlook():
                interrupt.add_note(f"stopped{outlook}")
            raise
        found, refutation = self._result(stage.found), self._result(stage.refutation)
        if found.code is None:
            raise CheckError("the lower bound has no code")
        known, least = DistanceRange(stage.lower, stage.upper), spectra and spectra.least
        return BestCode(
            known.best,
            known.lower,
            known.upper,
            found.code,
            known.sentence(best_subject(question)),
            found,
            refutation,
            stage.obstacle or (spectra.obstacle if spectra else None),
            time.monotonic() - start,
            least.events if least else None,
            least.info_weights if least else None,
            spectra.complete if spectra else None,
        )


def best(
    q: int | str,
    n: int,
    k: int,
    delta: int,
    *,
    spectrum: int | None = None,
    certificate: FilePath | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> BestCode:
    """Find the largest free distance of a noncatastrophic (n, k, δ) code over GF(q).

    For k = 1, `spectrum` picks a code whose first so many information weights are least.

    >>> result = best(q=2, n=2, k=1, delta=2)
    >>> result.best_distance, sorted(*result.octal)
    (5, ['5', '7'])
    """
    parameters = Parameters(n, k, delta)
    question = code_question(field_size(q), parameters, noncatastrophic=True, distance=1)
    terms = None if spectrum is None else require_spectrum(parameters, spectrum)
    with _BestRun(Settings(**options), certificate, progress) as run:
        return run.best(question, terms)
