import pytest

from mdsconv import distance
from mdsconv.base.errors import InputError
from mdsconv.base.fields import conway_modulus
from mdsconv.base.parameters import Parameters
from mdsconv.search.local_search import find_mds_code


def first_guess(parameters, q, noncatastrophic=False):
    codes = (
        find_mds_code(parameters, q, noncatastrophic=noncatastrophic, seed=seed, effort=1000)
        for seed in range(5)
    )
    return next(filter(None, codes))


@pytest.mark.parametrize("noncatastrophic", [False, True])
@pytest.mark.parametrize(
    ("n", "k", "delta", "q"),
    [
        (3, 1, 1, 3),
        (3, 1, 3, 4),
        (2, 1, 7, 8),
        (4, 2, 1, 2),
        (3, 2, 3, 4),
        (3, 2, 4, 8),
        (5, 2, 2, 9),
        (5, 2, 4, 16),
        (6, 3, 3, 11),
        (13, 1, 4, 5),
        (6, 3, 0, 4),
        (5, 4, 0, 2),
        (4, 1, 0, 2),
        (3, 2, 2, 256),
    ],
)
def test_finds_an_mds_code_in_the_promised_form(n, k, delta, q, noncatastrophic):
    parameters = Parameters(n, k, delta)
    code = first_guess(parameters, q, noncatastrophic)
    assert (code.n, code.q, code.row_degrees) == (n, q, parameters.row_degrees)
    assert code.modulus in (None, conway_modulus(q))
    assert distance.light_messages(code, parameters.singleton_bound, limit=1) == []
    assert not (noncatastrophic and distance.structure(code).catastrophic)


@pytest.mark.parametrize("parameters", [Parameters(2, 1, 1), Parameters(4, 3, 2)])
def test_only_catastrophic_codes_exist_over_gf2(parameters):
    assert distance.structure(first_guess(parameters, 2)).catastrophic
    assert find_mds_code(parameters, 2, noncatastrophic=True, seed=0, effort=50) is None


@pytest.mark.parametrize(
    ("n", "k", "delta", "q"),
    [(3, 2, 3, 3), (5, 2, 2, 8), (8, 4, 8, 2), (60, 30, 90, 9), (2, 1, 5000, 4), (10**5, 2, 2, 7)],
)
def test_gives_up_where_no_code_exists(n, k, delta, q):
    assert (
        find_mds_code(Parameters(n, k, delta), q, noncatastrophic=False, seed=0, effort=30) is None
    )


def test_the_seed_alone_decides_the_code():
    def codes():
        return [
            find_mds_code(Parameters(4, 2, 3), 9, noncatastrophic=False, seed=seed, effort=200)
            for seed in range(4)
        ]

    found = codes()
    assert found == codes()
    assert len(set(found) - {None}) == 4


@pytest.mark.parametrize("q", [6, 257])
def test_refuses_a_field_that_cannot_be_searched(q):
    with pytest.raises(InputError):
        find_mds_code(Parameters(2, 1, 1), q, noncatastrophic=False, seed=0, effort=1)
