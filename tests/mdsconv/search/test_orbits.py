from random import Random

import pytest

from mdsconv import distance
from mdsconv.base.parameters import Parameters
from mdsconv.search.local_search.orbits import orbit_matrix


@pytest.mark.parametrize(
    ("n", "k", "delta", "q"), [(3, 2, 4, 16), (4, 3, 4, 25), (4, 3, 6, 23), (5, 4, 4, 27)]
)
def test_orbit_matrices_have_no_short_light_word_and_some_are_mds(n, k, delta, q):
    parameters, random, mds = Parameters(n, k, delta), Random(0), 0
    for code in filter(None, (orbit_matrix(parameters, q, random) for _ in range(8))):
        if distance.structure(code).delta == delta:
            light = distance.light_messages(code, parameters.singleton_bound, limit=1)
            mds += not light
            assert all(max(map(len, message)) > 2 for message in light)
    assert mds


def test_a_small_field_has_no_room_for_orbits():
    assert orbit_matrix(Parameters(5, 4, 8), 23, Random(0)) is None
