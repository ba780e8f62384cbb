from functools import reduce
from random import Random

import galois
import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.distance import catastrophic_witness, reverse, structure

from . import oracles


def poly(q, coefficients):
    return galois.Poly(coefficients[::-1], field=galois.GF(q, compile="python-calculate"))


def test_structure_agrees_with_the_minors():
    random, kinds = Random(1), set()
    for _ in range(200):
        code = oracles.random_code(random)
        minors = [minor for minor in oracles.full_minors(code) if any(minor)]
        facts = structure(code)
        kinds.add((facts.row_reduced, facts.delay_free, facts.catastrophic))
        assert (facts.rank == code.k) == bool(minors)
        if not minors:
            assert facts.catastrophic and facts.common_factor == (0,) and not facts.row_reduced
            continue
        factor = reduce(galois.gcd, [poly(code.q, minor) for minor in minors], poly(code.q, (0,)))
        assert facts.common_factor == tuple((factor.coeffs / factor.coeffs[0]).tolist()[::-1])
        assert facts.catastrophic == (len(factor.nonzero_degrees) > 1)
        assert facts.delta == max(map(len, minors)) - 1
        assert facts.row_reduced == (facts.delta == sum(code.row_degrees))
        assert facts.delay_free == any(minor[0] for minor in minors)
    assert len(kinds) == 8


def test_exactly_the_catastrophic_matrices_have_a_witness():
    random, witnesses = Random(2), 0
    for _ in range(200):
        code = oracles.random_code(random)
        witness = catastrophic_witness(code)
        assert (witness is not None) == structure(code).catastrophic
        if witness:
            factor, message = witness
            assert factor[0] and factor[-1] == 1 and oracles.weight(message)
            assert all(len(entry) < len(factor) for entry in message)
            for entry in oracles.encode(code.q, message, code.generator):
                assert poly(code.q, entry) % poly(code.q, factor) == 0
            witnesses += 1
    assert witnesses > 20


def test_each_row_is_reversed_by_its_own_degree_and_keeps_its_place():
    code = Code(5, [[[1, 2, 3], [4], [0, 1]], [[1, 2], [3, 4], [1]]])
    assert reverse(code) == Code(5, [[[3, 2, 1], [0, 0, 4], [0, 1]], [[2, 1], [4, 3], [0, 1]]])


def test_dependent_rows_have_no_reverse():
    with pytest.raises(InputError, match="rank 1"):
        reverse(Code(2, [[[1], [1], [1]], [[0, 1], [0, 1], [0, 1]]]))
