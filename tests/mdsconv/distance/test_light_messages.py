from itertools import count
from random import Random

from mdsconv.base.code import Code
from mdsconv.distance import light_messages, reaches, structure

from . import oracles


def fewest_blocks(code, bound):
    zero, _ = oracles.trellis(code)
    layers = oracles.layers(code, lambda _, block: any(block))
    return next(length for length in count(1) if next(layers).get(zero, bound) < bound)


def multiples(q, message):
    return {oracles.encode(q, [(factor,)], [message]) for factor in range(1, q)}


def test_light_messages_are_light_distinct_and_shortest_first(either_engine):
    random, compared = Random(either_engine), 0
    for _ in range(120):
        code = oracles.random_full_rank_code(random, edges=700)
        distance, facts = oracles.dijkstra(code), structure(code)
        assert light_messages(code, distance, limit=3) == []
        for bound, limit in ((distance + 1, 1), (distance + 1, 5), (distance + 3, 5)):
            found = light_messages(code, bound, limit=limit)
            words = [oracles.encode(code.q, message, code.generator) for message in found]
            lengths = [oracles.span(word) for word in words]
            assert 1 <= len(found) <= limit
            assert all(oracles.weight(word) < bound for word in words)
            assert all(any(entry[0] for entry in message) for message in found)
            assert len({min(multiples(code.q, message)) for message in found}) == len(found)
            assert lengths == sorted(lengths)
            if facts.row_reduced and facts.delay_free:
                assert lengths[0] == fewest_blocks(code, bound), code
                compared += 1
    assert compared > 100


def test_dependent_rows_give_messages_of_weight_zero():
    random, deficient = Random(6), 0
    while deficient < 40:
        code = oracles.random_code(random, edges=100)
        if not oracles.weight(oracles.full_minors(code)):
            deficient += 1
            found = light_messages(code, 1, limit=3)
            assert len(found) == code.k - structure(code).rank
            for message in found:
                assert oracles.weight(message)
                assert not oracles.weight(oracles.encode(code.q, message, code.generator))


def test_the_zero_matrix():
    zero = Code(3, [[[0], [0]]])
    assert light_messages(zero, 1, limit=2) == [((1,),)]
    assert light_messages(zero, 0, limit=2) == []


def test_a_code_reaches_its_free_distance_and_no_more():
    random, catastrophic = Random(7), 0
    for _ in range(150):
        code = oracles.random_full_rank_code(random, edges=700)
        distance = oracles.dijkstra(code)
        assert reaches(code, distance) and not reaches(code, distance + 1), code
        catastrophic += structure(code).catastrophic
    assert catastrophic >= 10


def test_a_long_loop_of_weight_zero_is_refused_without_storing_it(monkeypatch):
    """This (5,4,8) matrix has no short light word, and its minors share a factor of degree 8."""
    monkeypatch.setattr("mdsconv.distance.ball.most_nodes", lambda record: 10**4)
    rows = [
        [(37, 28, 35), (14, 25, 21), (33, 15, 29), (28, 9, 1), (25, 30, 17)],
        [(22, 15, 23), (9, 8, 15), (13, 7, 8), (37, 1, 7), (17, 6, 1)],
        [(2, 30, 28), (38, 37, 40), (25, 6, 22), (24, 32, 8), (5, 34, 29)],
        [(30, 19, 2), (1, 2, 11), (26, 11, 40), (20, 40, 15), (28, 15, 21)],
    ]
    assert not reaches(Code(41, rows), 12)
