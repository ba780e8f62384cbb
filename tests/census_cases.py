"""What the tests of the census share."""

import json
from functools import cache
from math import inf
from pathlib import Path
from unittest.mock import patch

from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.census import recount  # noqa: F401  (forked workers inherit it)
from mdsconv.model.asking import code_question
from mdsconv.model.census import FIGURES
from mdsconv.search.census import parts, spans  # noqa: F401
from mdsconv_solvers.pool import Finished, Pool

INSTANCES = Path(__file__).parents[1] / "instances"


def known(name):
    return json.loads((INSTANCES / f"{name}.json").read_text())


def figures(census):
    data = census if isinstance(census, dict) else vars(census)
    return tuple(data[name] for name in FIGURES)


@cache
def load_kernels():
    """Forked workers inherit them, and need not each load them again."""
    question = code_question(3, Parameters(2, 1, 2), distance=3, noncatastrophic=True)
    part = next(parts.parts_of(question, True))
    parts.plan(part, None, True)
    parts.count(part, (), None, inf, "monomial")
    parts._counter.cache_clear()


class InlinePool(Pool):
    """It runs each task at once in this process, which spares hundreds of forks."""

    slots = 1

    def __init__(self, settings):
        self._finished = []

    def submit(self, function, *arguments):
        self._finished.append(Finished(object(), function(*arguments)))
        return self._finished[-1].ticket

    def wait(self, seconds):
        return [self._finished.pop()]

    def cancel(self, ticket):
        self._finished.clear()

    def close(self):
        parts._counter.cache_clear()


def inline():
    return patch("mdsconv.api.census_run.open_pool", InlinePool)


def random_code(random, q, n, degrees, density=1.0):
    def coefficient():
        return random.randrange(q) if random.random() < density else 0

    rows = [[[coefficient() for _ in range(top + 1)] for _ in range(n)] for top in degrees]
    rows[0][0][0] = 1
    return Code(q, rows)
