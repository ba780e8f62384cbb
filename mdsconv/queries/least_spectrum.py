"""Of the codes with the best distance, one whose information weights are least."""

from dataclasses import dataclass, replace

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError, LimitError, require_integer
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.confirmation import Confirmed, confirm
from mdsconv.distance.analysis import MOST_TERMS
from mdsconv.model.cases import Case
from mdsconv.model.question import Question
from mdsconv.queries.runner import Progress
from mdsconv.search.enumeration.columns.spectra import Comparison, compare_spectra
from mdsconv.search.settings import Settings
from mdsconv.search.store import Store
from mdsconv_solvers.faults import describe
from mdsconv_solvers.pool import Pool, WorkerLost

# In units of work, roughly milliseconds. At most this much is lost when a run is stopped.
_STEP = 1000


def require_spectrum(parameters: Parameters, terms: object) -> int:
    if (number := require_integer("the number of spectrum terms", terms, 1)) > MOST_TERMS:
        raise LimitError(f"the spectrum is computed to {MOST_TERMS} terms, not {number}")
    if parameters.k > 1:
        raise InputError(
            "spectra are compared only for k = 1, since with more rows the information weights "
            "depend on the encoder; `mdsconv check --spectrum` gives those of any one matrix"
        )
    return number


@dataclass(frozen=True)
class Measured:
    """A code that has been checked, with the spectrum that the distance code counted."""

    confirmed: Confirmed
    events: tuple[int, ...]
    info_weights: tuple[int, ...]


def _measure(question: Question, code: Code, terms: int, settings: Settings) -> Measured:
    confirmed = confirm(question, code, settings.plain_work())
    analysis = distance.analyse(code, spectrum=terms)
    events, info_weights = analysis.spectrum_events or (), analysis.spectrum_info_weight or ()
    if len(info_weights) < terms:
        raise LimitError("; ".join(analysis.notes))
    return Measured(confirmed, events, info_weights)


class LeastSpectrum:
    """`question` is for the distance that the codes share."""

    def __init__(self, question: Question, terms: int, settings: Settings) -> None:
        self._question, self._terms, self._settings = question, terms, settings
        self.least: Measured | None = None
        """The best so far."""
        self.complete = False
        self.obstacle: str | None = None

    def run(
        self, code: Code, pool: Pool, deadline: float, progress: Progress | None, *, compare: bool
    ) -> None:
        """Measure `code`, and if `compare`, look for a better one."""
        try:
            self.least = pool.call(
                deadline, _measure, self._question, code, self._terms, self._settings
            )
            if compare and self.least:
                self._compare(self.least, pool, deadline, progress)
        except (TimeoutError, LimitError) as error:
            self.obstacle = str(error)
        except WorkerLost as error:
            self.obstacle = describe(error)

    def _compare(
        self, least: Measured, pool: Pool, deadline: float, progress: Progress | None
    ) -> None:
        question, terms = self._question, self._terms
        case = Case(question, question.space.parameters.row_degrees, self._settings.normal_form)
        so_far = Comparison(least.confirmed.code, least.info_weights)
        kept = Store(("spectrum", case, terms), self._settings)
        try:
            for data, _ in kept.records.values():
                code, weights = Code.from_json(data["code"]), tuple(data["weights"])
                so_far = replace(so_far, reached=tuple(data["reached"]))
                if weights < so_far.info_weights:
                    so_far = replace(so_far, code=code, info_weights=weights)
            while not self.complete:
                if progress:
                    progress(f"comparing spectra; the least so far is {least.info_weights}")
                so_far = pool.call(deadline, compare_spectra, case, terms, _STEP, so_far)
                if so_far.code != least.confirmed.code:
                    least = pool.call(
                        deadline, _measure, question, so_far.code, terms, self._settings
                    )
                if least.info_weights != so_far.info_weights:
                    raise CheckError(
                        f"the search gave {so_far.code} the information weights "
                        f"{so_far.info_weights}, and the distance code {least.info_weights}"
                    )
                self.least, self.complete = least, so_far.complete
                if not self.complete:
                    state = {"weights": least.info_weights, "reached": so_far.reached}
                    kept.put("comparison", state | {"code": least.confirmed.code.to_json()})
        finally:
            kept.close(discard=self.complete)
