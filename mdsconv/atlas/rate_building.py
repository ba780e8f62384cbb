"""Filling the table `rates`: each profile as deep as its budget reaches."""

import time
import warnings
from collections.abc import Sequence
from functools import partial
from math import inf
from pathlib import Path

from mdsconv.atlas import rate_table
from mdsconv.atlas.folder import Atlas, read_rates
from mdsconv.atlas.rates import Rate
from mdsconv.certificates.writing import write_certificate
from mdsconv.model.trees.series_tree import Blocks
from mdsconv.queries.least_field import open_pool
from mdsconv.queries.rate_profile import RateProfile
from mdsconv.queries.runner import Progress
from mdsconv.search.settings import Settings


def _report(progress: Progress, rate: Rate, status: str) -> None:
    progress(f"{rate}: {status}")


def fill_rates(
    root: Path,
    rates: Sequence[Rate],
    depth: int,
    budget: float,
    settings: Settings,
    progress: Progress | None,
) -> None:
    """If the budget ends before the depth, the depth that it reached is proved in a second run."""
    end = time.monotonic() + (settings.timeout or inf)
    try:
        with open_pool(settings) as pool:
            for rate in rates:
                stored = max((len(c.profile) for c in read_rates(root, rate.folder)), default=0)
                report, last = progress and partial(_report, progress, rate), depth
                while last >= 0 and Blocks(*rate).refusal(last):
                    last -= 1
                if last < 0:
                    warnings.warn(f"left open: {rate}: {Blocks(*rate).refusal(0)}", stacklevel=1)
                for deadline in (min(end, time.monotonic() + budget), end):
                    if last < stored:
                        break
                    query = RateProfile(Blocks(*rate), last, settings, report)
                    query.run(pool, deadline)
                    if query.found and query.refutation:
                        for evidence in (query.found, query.refutation):
                            write_certificate(evidence, root / rate_table.NAME / rate.folder)
                        break
                    last = len(query.proved) - 1
    finally:
        Atlas(root).publish()
