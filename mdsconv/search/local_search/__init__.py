"""Find MDS codes by annealing among generator matrices with a random symmetry."""

from contextlib import suppress
from random import Random

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.model.searched_fields import require_search_field
from mdsconv.search.local_search.confirming import is_confirmed, last_filtered_level
from mdsconv.search.local_search.orbits import orbit_matrix
from mdsconv.search.local_search.race import Race

_STEPS_PER_UNIT = 800_000


def find_mds_code(
    parameters: Parameters, q: int, *, noncatastrophic: bool, seed: int, effort: int
) -> Code | None:
    """Look for an MDS code over GF(q), for about `effort` milliseconds. None proves nothing.

    The result depends on the arguments alone, since work is counted and not timed. The check of a
    promising candidate may take up to about ten times the effort.
    """
    require_search_field(q)
    random, budget = Random(f"{seed} {effort}"), effort * _STEPS_PER_UNIT
    if (last_level := last_filtered_level(parameters, q, budget)) is None:
        return None
    race = Race(parameters, q, noncatastrophic, random, last_level)
    with suppress(distance.OutOfReach):
        while race.steps < budget:
            if code := race.step(budget - race.steps):
                return code
        # If annealing fails in a large field, the rate is high and long words are light.
        code = orbit_matrix(parameters, q, random)
        return code if code and is_confirmed(code, parameters, noncatastrophic) else None
    return None
