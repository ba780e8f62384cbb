"""Residual and linear-programming bounds: what they refute, what they must not, and forgeries."""

import copy
import json
import random
from itertools import product
from math import comb
from pathlib import Path

import numpy as np
import pytest
import support

from mdsconv.base.errors import CheckError
from mdsconv.base.parameters import Parameters
from mdsconv.model.asking import code_question
from mdsconv.model.block_codes import BlockCode
from mdsconv.model.bound_chains import by_programme, krawtchouk, possible_weights
from mdsconv.model.bounds import all_bounds, bound_to_json, check_bound
from mdsconv.search.delsarte import linear_bound

ATLAS = Path(__file__).parents[3] / "instances" / "atlas"


def blocks_of(q, *size):
    question = code_question(q, Parameters(*size))
    return list(question.block_codes(question.space.parameters.row_degrees))


def any_bound(blocks, q):
    blocks = [BlockCode(*block) for block in blocks]
    return next(all_bounds(blocks, q), None) or linear_bound(blocks, q)


def chain(bound):
    return [f"{bound.block} {bound.rule}", *(chain(bound.then) if bound.then else [])]


@pytest.mark.parametrize(
    ("blocks", "q", "links"),
    [
        (blocks_of(5, 7, 3, 8), 5, ["[28,4,21] residual", "[7,3,5] plane-arc"]),
        (blocks_of(4, 7, 4, 7), 4, ["[21,5,14] residual", "[7,4,4] dual-griesmer"]),
        (blocks_of(4, 6, 4, 7), 4, ["[18,5,12] residual", "[6,4,3] dual-griesmer"]),
        (blocks_of(4, 10, 5, 9), 4, ["[30,6,20] linear"]),
        (blocks_of(3, 12, 8, 7), 3, ["[24,9,12] linear"]),
        ([(22, 7, 9)], 2, ["[22,7,9] residual", "[13,6,5] linear"]),
    ],
)
def test_a_bound_is_found_and_is_derived_again_from_its_json(blocks, q, links):
    bound = any_bound(blocks, q)
    assert chain(bound) == links
    stored = json.loads(json.dumps(bound_to_json(bound)))
    assert check_bound([BlockCode(*block) for block in blocks], q, stored) == bound


def test_the_direct_rules_come_first_and_keep_their_json():
    assert bound_to_json(any_bound([(28, 4, 21), (7, 3, 5)], 5)) == {
        "rule": "plane-arc",
        "length": 7,
        "dimension": 3,
        "distance": 5,
        "numbers": [7, 2, 0, 1],
    }


def test_no_code_of_the_atlas_is_refuted():
    claims = [json.loads(path.read_text()) for path in ATLAS.glob("n*/*.json")]
    found = {(c["q"], c["n"], c["k"], c["delta"]) for c in claims if c["claim"] == "exists"}
    assert len(found) > 170
    assert not [size for size in found if any_bound(blocks_of(*size), size[0])]


def good_codes():
    """Golay, quadratic residue and BCH codes, Hill's cap and Glynn's arc; then whole families."""
    yield from [(2, 24, 12, 8), (2, 48, 24, 12), (2, 18, 9, 6), (2, 32, 11, 12), (2, 64, 10, 28)]
    yield from [(3, 12, 6, 6), (3, 24, 12, 9), (3, 56, 6, 36), (3, 56, 50, 4), (9, 10, 5, 6)]
    yield from [(4, 12, 6, 6), (4, 18, 9, 8), (4, 30, 15, 12)]
    for q in (2, 3, 4, 5, 7):
        yield from [(q, q * q + 1, 4, q * q - q), (q, q * q + 1, q * q - 3, 4)] * (q > 2)  # ovoid
        for m in range(2, 7):
            if (points := (q**m - 1) // (q - 1)) < 64:  # simplex, Hamming and Reed–Muller
                yield from [(q, points, m, q ** (m - 1)), (q, points, points - m, 3)]
                yield q, q**m, m + 1, q**m - q ** (m - 1)


def test_no_good_code_is_refuted_nor_its_punctured_and_shortened_codes():
    for (q, length, dimension, distance), cut, short in product(good_codes(), range(3), range(3)):
        block = (length - cut - short, dimension - short, distance - cut)
        assert min(block) < 1 or not any_bound([block], q), (q, block)


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9])
def test_the_weights_of_random_codes_are_possible_and_meet_the_inequalities(q):
    rng, (add, multiply), full_rank = np.random.default_rng(q), support.tables(q), 0
    for _ in range(150):
        dimension = int(rng.integers(2, 5 if q > 4 else 7))
        length = dimension + int(rng.integers(1, 8))
        words = np.zeros((1, length), dtype=np.uint8)
        for row in rng.integers(1, q, (dimension, length)) * (
            rng.random((dimension, length)) < 0.8
        ):
            words = add[words[None], multiply[:, row][:, None]].reshape(-1, length)
        counts = np.bincount(np.count_nonzero(words, axis=1)).tolist()
        weights = np.flatnonzero(counts)[1:].tolist()
        if counts[0] == 1:
            block = BlockCode(length, dimension, weights[0])
            assert set(weights) <= set(possible_weights(block, q))
            assert not any_bound([block], q)
            dual = np.dot(counts, [krawtchouk(length, q, w) for w in range(len(counts))])
            assert min(dual) >= 0 and not any(dual % len(words)) and sum(dual) == q**length
            full_rank += 1
    assert full_rank > 75


def test_krawtchouk_values_are_the_usual_sum():
    for q, weight, j in product((2, 4, 9), range(8), range(8)):
        terms = (
            (-1) ** i * (q - 1) ** (j - i) * comb(weight, i) * comb(7 - weight, j - i)
            for i in range(j + 1)
        )
        assert krawtchouk(7, q, weight)[j] == sum(terms)


def test_shortening_first_refutes_nothing_more():
    refuted = 0
    for q, length, dimension, distance in product(
        (2, 3, 4, 5), range(30), range(2, 8), range(1, 25)
    ):
        shortened = BlockCode(length - 1, dimension - 1, distance)
        if length >= dimension + distance - 1 and next(all_bounds([shortened], q), None):
            assert next(all_bounds([BlockCode(length, dimension, distance)], q), None)
            refuted += 1
    assert refuted > 1000


def test_no_vector_refutes_a_code_that_meets_the_bound():
    rng, simplex, tight = random.Random(1), BlockCode(7, 3, 4), [4, 4, 0, 0, 0, 0, 0, 0]
    assert by_programme(BlockCode(7, 4, 4), 2, tight)
    assert not by_programme(simplex, 2, tight)
    for _ in range(3000):
        vector = [y + rng.choice([-5, -1, 0, 0, 0, 1]) for y in tight]
        assert not by_programme(simplex, 2, vector[: rng.randint(0, 12)])


@pytest.mark.parametrize(
    "change",
    [
        lambda d: d.update(length=23),
        lambda d: d.update(rule="linear"),
        lambda d: d.update(rule=["residual"]),
        lambda d: d.update(numbers=[1]),
        lambda d: d.update(then=None),
        lambda d: d.update(then=copy.deepcopy(d)),
        lambda d: d.update(extra=1),
        lambda d: d["then"].update(length=12),
        lambda d: d["then"].update(rule="griesmer"),
        lambda d: d["then"].update(numbers=[]),
        lambda d: d["then"].update(numbers=[1]),
        lambda d: d["then"].update(numbers="11"),
        lambda d: d["then"].update(numbers=[float(y) for y in d["then"]["numbers"]]),
        lambda d: d["then"].update(numbers=[-y for y in d["then"]["numbers"]]),
        lambda d: d["then"]["numbers"].__setitem__(0, 0),
        lambda d: d["then"]["numbers"].__setitem__(0, 10**9),
        lambda d: d["then"]["numbers"].extend([0] * 20),
        lambda d: d.clear(),
    ],
)
def test_a_tampered_bound_is_rejected(change):
    blocks = [BlockCode(22, 7, 9)]
    stored = bound_to_json(linear_bound(blocks, 2))
    change(stored)
    with pytest.raises(CheckError, match="does not follow"):
        check_bound(blocks, 2, stored)


def test_a_bound_does_not_carry_over_to_another_field_or_question():
    for q, size in ((5, (7, 3, 8)), (4, (10, 5, 9))):
        stored = bound_to_json(any_bound(blocks_of(q, *size), q))
        for blocks, field in ((blocks_of(q, *size), 7), (blocks_of(q, 8, 3, 8), q)):
            with pytest.raises(CheckError):
                check_bound(blocks, field, stored)
