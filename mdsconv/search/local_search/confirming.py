"""Which levels the annealer's filter tests, and which are left to the exact distance search."""

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.distance.cost import ball_cost
from mdsconv.search.local_search.levels import Level, counting_steps, expected_light

# Measured: the distance search's fixed cost, and what one of its estimated steps costs here.
_SETUP_STEPS = 2_000_000
_STEPS_PER_TRELLIS_STEP = 12
# Symmetric matrices have light words even at levels where random ones almost never do.
_SYMMETRY_RISK = 0.02
# A confirmation that is likely to succeed ends the search, so it may cost this many budgets.
_OVERDRAFT = 10


def confirmation_steps(parameters: Parameters, q: int) -> int:
    """About how many steps it takes to confirm an MDS code."""
    n, k, bound = parameters.n, parameters.k, parameters.singleton_bound
    prefixes, forward = ball_cost(parameters, q, (bound - 1) // 2, 4 * bound)
    suffixes, backward = ball_cost(parameters, q, (bound - 2) // 2, 4 * bound)
    joins = prefixes * suffixes * q ** -max(parameters.delta - k - 1, 0) * k * (n + k)
    # With many short rows one join is a search of its own, much like the filter's.
    lowest = counting_steps(Level(parameters, min(parameters.delta, 1)))
    return _SETUP_STEPS + int(_STEPS_PER_TRELLIS_STEP * (forward + backward + joins)) + lowest


def last_filtered_level(parameters: Parameters, q: int, budget: int) -> int | None:
    """The last level at which the filter is cheaper than leaving the words to the exact search.

    Return None if the budget is too small to test a candidate.
    """
    if distance.trellis_refusal(parameters, q):
        return None
    confirmation = confirmation_steps(parameters, q)
    if confirmation > _OVERDRAFT * budget or counting_steps(Level(parameters, 0)) > budget:
        return None
    last = 0
    while parameters.delta:
        level = Level(parameters, last + 1)
        expected = expected_light(level, q)
        # The more light words a level has, the sooner the count meets one and stops.
        steps = counting_steps(level) / (1 + expected)
        if expected > 1 and min(steps, confirmation) > budget:
            return None
        if steps > confirmation * min(expected + _SYMMETRY_RISK, 1):
            break
        last += 1
    return last


def is_confirmed(code: Code, parameters: Parameters, noncatastrophic: bool) -> bool:
    if noncatastrophic and distance.structure(code).catastrophic:
        return False
    return distance.reaches(code, parameters.singleton_bound)
