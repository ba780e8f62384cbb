"""Noncatastrophic codes that need no search, so that a best distance always has a lower bound."""

from contextlib import suppress
from itertools import islice
from random import Random

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.distance.budget import Budget
from mdsconv.distance.free import DistanceSearch
from mdsconv.model.question import Question

_DRAWS = 200
_CODES_MEASURED = 8
# Steps of the distance code for all of them together: about a second.
_WORK = 10**8


def sparse_code(q: int, parameters: Parameters) -> Code:
    """Row r is 1 in column r and z^ν in the next. Its first minor is 1, and its distance 2.

    >>> sparse_code(2, Parameters(3, 2, 1)).generator
    (((1,), (0, 1), (0,)), ((0,), (1,), (1,)))
    """
    rows = [[[0] for _ in range(parameters.n)] for _ in range(parameters.k)]
    for row, degree in enumerate(parameters.row_degrees):
        rows[row][row : row + 2] = [1], [0] * degree + [1]
    return Code(q, rows)


def _drawn(q: int, parameters: Parameters, random: Random) -> Code:
    """An entry's ends are nonzero, as in most good codes, unless that leaves little choice."""
    has_choice = q > 3 or (parameters.k == 1 and parameters.delta > 1)

    def entry(degree: int) -> list[int]:
        ends = (0, degree) if has_choice else ()
        return [random.randrange(power in ends, q) for power in range(degree + 1)]

    return Code(q, [[entry(row) for _ in range(parameters.n)] for row in parameters.row_degrees])


def drawn_code(question: Question, seed: int) -> Code | None:
    """The best of a few random codes, unless none answers the question within a little work."""
    parameters, random, budget = question.space.parameters, Random(seed), Budget(work=_WORK)

    def is_basic(code: Code) -> bool:
        facts = distance.structure(code)
        whole = facts.rank == code.k and facts.delta == parameters.delta
        return whole and facts.delay_free and not facts.catastrophic

    drawn = (_drawn(question.q, parameters, random) for _ in range(_DRAWS))
    best, reached = None, question.weights.free - 1
    with suppress(distance.OutOfReach):
        for code in islice(filter(is_basic, drawn), _CODES_MEASURED):
            search = DistanceSearch(code)
            if search.best.weight > reached and search.run(budget).weight > reached:
                best, reached = code, search.best.weight
    return best
