"""Random solutions of each family are MDS, over fields about as small as have solutions."""

import pytest

from mdsconv.base.parameters import Parameters
from mdsconv.criteria import conditions
from mdsconv.criteria.printed import false_theorem_matrices
from mdsconv.distance import column_distances, free_distance, reverse
from mdsconv.model.constraints.criteria import Criteria
from mdsconv.model.spaces import Generators

FIELDS = {
    "relaxed": {
        **{(3, 2, 0): 2, (2, 1, 1): 2, (3, 1, 2): 4, (4, 1, 2): 5, (2, 1, 3): 5, (3, 1, 3): 7},
        **{(2, 1, 4): 8, (3, 2, 2): 5, (4, 2, 2): 7, (2, 1, 5): 31, (3, 2, 4): 61},
        **{(3, 2, 1): 4, (4, 2, 1): 5, (4, 3, 1): 4, (4, 3, 2): 4, (5, 3, 2): 4},
        **{(3, 2, 3): 13, (4, 2, 3): 7, (5, 2, 3): 7, (6, 2, 3): 7, (9, 2, 5): 31},
    },
    "theorem": {
        **{(2, 1, 1): 3, (2, 1, 2): 3, (3, 1, 2): 7, (2, 1, 3): 7, (3, 1, 3): 11, (2, 1, 4): 11},
        **{(3, 2, 2): 5, (4, 2, 2): 8, (3, 2, 1): 4, (4, 3, 2): 4, (5, 3, 2): 4, (4, 2, 3): 9},
    },
    "lieb-pinto": {
        **{(3, 2, 0): 4, (2, 1, 1): 3, (2, 1, 2): 4, (3, 1, 2): 4, (3, 1, 3): 7, (4, 2, 2): 9},
        **{(3, 2, 1): 4, (4, 2, 1): 8, (4, 3, 1): 7, (4, 3, 2): 9, (6, 2, 3): 37},
    },
}
CASES = [(family, *cell) for family, cells in FIELDS.items() for cell in cells.items()]


@pytest.mark.parametrize(("family", "sizes", "q"), CASES, ids=str)
@pytest.mark.slow_after(12)
def test_random_solutions_are_mds(family, sizes, q, sample):
    parameters, count = Parameters(*sizes), 30 if q < 13 else 8
    codes = sample(parameters, conditions(parameters, family).matrices, q, count)
    assert [free_distance(code).weight for code in codes] == [parameters.singleton_bound] * count
    implied = Criteria(family).implied_weights(Generators(parameters))
    for end, profile in ((codes[0], implied.columns), (reverse(codes[0]), implied.reverse_columns)):
        assert column_distances(end, len(profile))[:-1] == list(profile)


def test_the_same_sampling_exposes_the_printed_theorem(sample):
    parameters = Parameters(4, 2, 3)
    codes = sample(parameters, false_theorem_matrices(parameters), 9, 30)
    assert min(free_distance(code).weight for code in codes) < parameters.singleton_bound


@pytest.mark.parametrize(("sizes", "q"), [((3, 1, 3), 11), ((4, 2, 3), 9)])
def test_remarks_3_2_and_3_4_the_first_column_distances_are_optimal(sizes, q, sample):
    parameters = Parameters(*sizes)
    optimal = [parameters.column_bound(index) for index in range(parameters.memory)]
    codes = sample(parameters, conditions(parameters, "theorem").matrices, q, 5)
    assert [list(column_distances(code, parameters.memory - 1)) for code in codes] == [optimal] * 5
