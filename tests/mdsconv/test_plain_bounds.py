"""The plain recomputation of the bounds accepts all that the search finds, and nothing false."""

from collections import Counter
from itertools import product

import pytest

from mdsconv import CheckError
from mdsconv.base.errors import InputError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.block_codes import check_bound_plainly
from mdsconv.certificates.plain.bounds import rules_out
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.bounds import BlockCode, all_bounds, bound_to_json
from mdsconv.model.relaxations import parity_relaxation
from mdsconv.search.delsarte import linear_bound

DIRECT = ("griesmer", "plane-arc", "dual-griesmer", "dual-plane-arc")


def stored(rule, block, **more):
    return {"rule": rule, **BlockCode(*block)._asdict(), **more}


def test_the_direct_rules_agree_with_those_of_the_search():
    hits = Counter()
    for q, length, dimension in product((2, 3, 4, 5, 7, 8, 9), range(2, 24), range(1, 8)):
        for distance in range(2, length - dimension + 2):
            block = BlockCode(length, dimension, distance)
            found = {bound.rule: bound for bound in all_bounds([block], q)}
            assert all(rules_out(bound_to_json(bound), q) for bound in found.values())
            # The search names only the first rule that the dual breaks.
            for rule in DIRECT[: 3 if "dual-griesmer" in found else 4]:
                assert rules_out(stored(rule, block), q) == (rule in found), (q, block, rule)
            hits.update(list(found))
    assert min(hits[rule] for rule in (*DIRECT, "residual")) > 0


# Hamming, Golay, tetracode, hexacode, and doubly and triply extended Reed–Solomon codes.
CODES = [(2, 7, 4, 3), (2, 24, 12, 8), (3, 12, 6, 6), (3, 4, 2, 3), (4, 6, 3, 4), (8, 10, 3, 8)]


@pytest.mark.parametrize("code", CODES, ids=str)
def test_no_rule_refutes_a_code_that_exists(code):
    q, block = code[0], code[1:]
    claims = [stored(rule, block) for rule in ("singleton", *DIRECT)]
    claims += [stored("linear", block, numbers=list(y)) for y in product(range(-1, 3), repeat=4)]
    claims.append(stored("residual", block, then=stored("griesmer", (3, 3, 3))))
    assert not any(rules_out(claim, q) for claim in claims)


def test_a_programme_holds_only_with_its_own_vector():
    bound = bound_to_json(linear_bound([BlockCode(36, 7, 24)], 4))
    assert rules_out(bound, 4)
    assert not rules_out(bound | {"numbers": [405, 0, 0, 1]}, 4)
    assert not rules_out(bound | {"dimension": 4}, 4)


def questions():
    yield from (toeplitz_question(2, *shape) for shape in [(4, 1, 1), (3, 2, 3), (1, 3, 2)])
    goals = [{}, {"column": 1}, {"properties": ("mdp",)}, {"properties": (), "distance": 3}]
    goals += [{"criteria": family} for family in ("relaxed", "theorem", "lieb-pinto")]
    for n, k, delta, asked in product((3, 5, 9), (1, 2, 3), (1, 2, 3, 4), goals):
        try:
            yield code_question(2, Parameters(n, k, delta), **asked)
        except InputError:
            continue
    yield parity_relaxation(code_question(2, Parameters(3, 1, 2), (), complete=1))


def test_the_block_codes_of_a_question_follow_from_it_and_no_better_ones(monkeypatch):
    monkeypatch.setattr("mdsconv.certificates.plain.block_codes.rules_out", lambda *_: True)
    checked = 0
    for question in questions():
        for degrees in question.cases():
            blocks = list(question.block_codes(degrees))
            for block in blocks:
                check_bound_plainly(question, degrees, stored("griesmer", block))
                same = [each.distance for each in blocks if each[:2] == block[:2]]
                better = block._replace(distance=max(same) + 1)
                with pytest.raises(CheckError, match="finds no"):
                    check_bound_plainly(question, degrees, stored("griesmer", better))
                checked += 1
    assert checked > 1000
