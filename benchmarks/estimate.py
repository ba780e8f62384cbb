"""What one whole enumeration would cost, from a random sample of each level of its tree.

Usage: python benchmarks/estimate.py N K DELTA Q                        (an MDS code)
       python benchmarks/estimate.py --toeplitz SIZE ROWS COLUMNS Q     (so many blocks)

It prints the mean and the range of three samples, in the engine's nominal seconds of work.
"""

import sys
from collections.abc import Sequence
from statistics import mean

from mdsconv.base.durations import duration
from mdsconv.base.parameters import Parameters
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.search.enumeration.base_engine import Engine
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine
from mdsconv.search.enumeration.rows.row_engine import RowEngine


def estimate(cell: Sequence[int]) -> str:
    parameters = Parameters(*cell[:3])
    case = Case(code_question(cell[3], parameters), parameters.row_degrees, True)
    return _sampled(RowEngine(case))


def estimate_toeplitz(cell: Sequence[int]) -> str:
    question = toeplitz_question(cell[3], cell[0], cell[1], cell[2])
    return _sampled(MinorEngine(Case(question, question.cases()[0], True)))


def _sampled(engine: Engine) -> str:
    samples = [engine.estimate(seed, 1000) / 1000 for seed in range(3)]
    return f"{duration(mean(samples))} ({duration(min(samples))} to {duration(max(samples))})"


if __name__ == "__main__":
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    way = estimate_toeplitz if sys.argv[1] == "--toeplitz" else estimate
    print(way(list(map(int, sys.argv[-4:]))))
