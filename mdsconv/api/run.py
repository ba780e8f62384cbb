"""One call of the library: a deadline, a pool of workers, and a folder for certificates."""

import os
import time
from collections.abc import Callable, Iterable
from math import inf
from pathlib import Path
from typing import Any, Self

from mdsconv.api.results import LeastField, Result, least_field_of, result_of
from mdsconv.base.errors import InputError, LimitError, require_integer
from mdsconv.base.files import make_writable_folder
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.question import Question
from mdsconv.model.searched_fields import LARGEST_SEARCH_FIELD, search_sizes
from mdsconv.model.verdicts import Verdict
from mdsconv.queries.least_field import Sweep, open_pool
from mdsconv.queries.runner import Progress
from mdsconv.search.settings import Settings

FilePath = str | os.PathLike[str]


def certificate_folder(certificate: FilePath | None) -> Path | None:
    """Better to learn now than after the search that nothing can be written."""
    if certificate is None:
        return None
    if (folder := Path(certificate)).exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, but certificates need a folder")
    make_writable_folder(folder)
    return folder


class Run:
    def __init__(
        self,
        settings: Settings,
        certificate: FilePath | None,
        progress: Progress | None,
        try_family: str | None = None,
        modulus: tuple[int, ...] | None = None,
    ) -> None:
        self.modulus = modulus
        """Of the results. A search and its certificates have Conway's."""
        self.settings, self._progress, self._try_family = settings, progress, try_family
        self._deadline = time.monotonic() + (settings.timeout or inf)
        self._folder = certificate_folder(certificate)
        self._written: dict[Question, Path] = {}

    def __enter__(self) -> Self:
        self._pool = open_pool(self.settings)
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.close()

    def call(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Run one function in a worker. Raises TimeoutError at the deadline."""
        return self._pool.call(self._deadline, function, *arguments)

    def store(self, evidence: Evidence) -> Path | None:
        if self._folder is not None and evidence.verdict is not Verdict.UNKNOWN:
            # Most runs store nothing, and start sooner without it.
            from mdsconv.certificates.writing import write_certificate

            self._written[evidence.question] = write_certificate(evidence, self._folder)
        return self._written.get(evidence.question)

    def _sweep(self, questions: Iterable[Question]) -> tuple[Sweep, float]:
        start = time.monotonic()
        sweep = Sweep(
            questions,
            self.settings,
            try_family=self._try_family,
            with_proofs=self._folder is not None,
            on_decided=self.store,
            progress=self._progress,
        )
        try:
            sweep.run(self._pool, self._deadline)
        except KeyboardInterrupt as interrupt:
            for each in sweep.evidence:
                interrupt.add_note(f"GF({each.question.q}): {each.verdict}{each.outlook()}")
            raise
        if better := sweep.noncatastrophic(self._pool, self._deadline):
            self.store(better)
        return sweep, time.monotonic() - start

    def decide(self, question: Question) -> tuple[Result, Evidence]:
        sweep, seconds = self._sweep([question])
        if sweep.refusal:
            raise sweep.refusal
        evidence = sweep.evidence[0]
        return result_of(evidence, seconds, self._written.get(question), self.modulus), evidence

    def least_field(
        self, question: Question, max_q: int | None, *, characteristic_2: bool = False
    ) -> LeastField:
        largest = LARGEST_SEARCH_FIELD if max_q is None else require_integer("max q", max_q, 2)
        if largest > LARGEST_SEARCH_FIELD:
            raise LimitError(f"max q = {largest} is past the limit of {LARGEST_SEARCH_FIELD}")
        sizes = (q for q in search_sizes(largest) if q % 2 == 0 or not characteristic_2)
        sweep, seconds = self._sweep(map(question.over, sizes))
        if sweep.refusal and not sweep.searched:
            q = sweep.evidence[-1].question.q
            raise LimitError(
                f"no bound rules out GF({q}), the first field to search: {sweep.refusal}"
            )
        fields = [result_of(e, e.seconds, self._written.get(e.question)) for e in sweep.evidence]
        return least_field_of(fields, question.subject(), seconds, characteristic_2)
