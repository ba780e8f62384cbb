"""The tree of prefixes and that of their multiples, against brute force and the replay."""

from functools import cache
from itertools import pairwise
from math import inf
from random import Random

import numpy as np
import pytest
import support

from mdsconv.base.parameters import Parameters
from mdsconv.certificates.replay.series_replay import replay
from mdsconv.model.asking import code_question, rate_question
from mdsconv.model.cases import Case
from mdsconv.model.constraints.profile import GreaterProfile, LeastRateProfile
from mdsconv.model.trees import multiples
from mdsconv.model.trees.choice import trees_of
from mdsconv.model.trees.series_symmetry import series_group
from mdsconv.model.trees.series_tree import Blocks
from mdsconv.search.enumeration.series import light_words, weigher
from mdsconv.search.enumeration.series.series_engine import SeriesEngine

RATES = [(2, 2, 1, 7), (3, 2, 1, 4), (2, 3, 2, 3), (2, 4, 2, 2), (4, 2, 1, 3), (4, 3, 1, 2)]
RATES += [(4, 3, 2, 1), (5, 3, 1, 1), (8, 2, 1, 2), (9, 2, 1, 2), (9, 3, 1, 1), (3, 4, 3, 1)]


def case_of(question, normal_form=True):
    return Case(question, question.cases()[0], normal_form)


def profiles_of(q, matrices, length):
    """By matrix and j, the least weight of j + 1 blocks, found by trying each bound."""
    found = np.zeros((len(matrices), length), int)
    for j in range(length):
        vectors = list(np.ndindex(*[q] * matrices.shape[1]))
        messages = ([vectors[i] for i in each] for each in np.ndindex(*[len(vectors)] * (j + 1)))
        leading = (u for u in messages if next(filter(None, u[0]), 0) == 1)
        found[:, j] = np.min([support.weights(q, matrices, u, j + 1) for u in leading], axis=0)
    return found


@cache
def all_profiles(q, n, k, depth):
    """Of every systematic generator."""
    checks = support.all_matrices(q, n - k, [depth] * k, least_row_weight=0)
    identity = np.zeros((len(checks), k, depth + 1, k), np.uint8)
    identity[:, :, 0] = np.eye(k, dtype=np.uint8)
    return profiles_of(q, np.concatenate([identity, checks], axis=3), depth + 1)


def walked(case, start=(), stop=None, budget=inf):
    leaves = []
    walk = SeriesEngine(case).walk(start, stop, budget, leaves.append)
    return walk, leaves


def require_agreement(case):
    """Short walks give what the replay does, and add up to the whole."""
    whole, leaves = walked(case)
    start, counts, found = (), [], []
    while start is not None:
        (walk, own), replayed = walked(case, start, None, whole.work / 4), []
        assert replay(case, start, walk.reached, replayed.append) == walk.counts
        assert walked(case, start, walk.reached)[0].counts == walk.counts and replayed == own
        start, counts, found = walk.reached, [*counts, walk.counts], found + own
    assert tuple(np.sum(counts, axis=0)) == whole.counts and found == leaves
    return whole.counts, leaves


@pytest.mark.parametrize("rate", RATES, ids=str)
def test_the_counts_of_prefixes_equal_brute_force(rate):
    (q, n, k, depth), profiles = rate, all_profiles(*rate)
    distinct, blocks = sorted(set(map(tuple, profiles.tolist()))), Blocks(q, n, k)
    tails = blocks.size ** np.arange(depth, -1, -1)
    for profile in distinct[-2:]:
        meets = np.logical_and.accumulate(profiles >= profile, axis=1).sum(axis=0) // tails
        equals = np.logical_and.accumulate(profiles == profile, axis=1).sum(axis=0) // tails
        least, greater = (
            rate_question(q, n, k, kind(profile)) for kind in (LeastRateProfile, GreaterProfile)
        )
        assert trees_of(case_of(least)) == trees_of(case_of(greater)) == ["series"]
        assert walked(case_of(least, False))[0].counts == (*meets, meets[-1])
        *counts, leaves = walked(case_of(greater, False))[0].counts
        assert counts == equals.tolist() and bool(leaves) == (profile != distinct[-1])
        assert bool(require_agreement(case_of(greater))[1]) == bool(leaves)
        # Each orbit has one leaf, so their sizes add up to all the prefixes.
        group, nodes = series_group(blocks), require_agreement(case_of(least))[1]
        fixing = [len(group.stabiliser(blocks.node(code, depth + 1))) for code in nodes]
        assert sum(len(group.stabiliser(())) // each for each in fixing) == meets[-1]


@pytest.mark.parametrize(
    ("rate", "profile"),
    [
        ((2, 2, 1), [2, 3, 3, 4, 4, 5, 5, 6, 6, 6, 7, 7, 8, 8, 8, 8, 9, 9, 9, 10, 10, 10, 10]),
        ((3, 3, 1), [3, 5, 6, 7, 8, 9, 11, 11, 12, 13, 14, 15]),
        ((4, 3, 1), [3, 5, 6, 8, 9, 10, 11, 13, 13, 15, 15]),
    ],
    ids=str,
)
def test_lists_that_run_full_lose_no_word(rate, profile, monkeypatch):
    case = case_of(rate_question(*rate, GreaterProfile(profile)))
    monkeypatch.setattr(weigher, "_LIST_BYTES", 0)
    weigher.weigher_of.cache_clear()
    # Above the floors the lists are long enough to run full.
    engine, node = SeriesEngine(case), ()
    while len(node) < len(profile) - 1:
        node = (*node, engine._weigher.children(node, 0, 0)[0][-1])
    tight = engine._weigher.children(node, 0, 2 * profile[-1])
    assert light_words.NOTHING in engine._weigher._lists.levels[1 : len(node), light_words.LIMIT]
    assert walked(case)[0].counts == replay(case, (), None, None)
    monkeypatch.undo()
    weigher.weigher_of.cache_clear()
    assert SeriesEngine(case)._weigher.children(node, 0, 2 * profile[-1]) == tight


CODES = [(2, 2, 5), (2, 3, 3), (3, 2, 3), (4, 2, 2), (5, 2, 2), (8, 2, 1), (9, 2, 1), (4, 3, 1)]


@pytest.mark.parametrize("cell", CODES, ids=str)
def test_multiples_reach_the_distance_that_brute_force_does(cell, monkeypatch):
    monkeypatch.setattr(multiples, "_MOST_LOWS", 9)
    q, n, delta = cell
    matrices = support.all_matrices(q, n, [delta])
    matrices = matrices[matrices[:, 0, 0].any(axis=1) & matrices[:, 0, -1].any(axis=1)]
    profiles = profiles_of(q, matrices, delta + 1)
    for profile in sorted(set(map(tuple, profiles.tolist())))[-2:]:
        kept, verdicts = matrices[(profiles >= profile).all(axis=1)], []
        for least in range(n * (delta + 1), 0, -1):
            question = code_question(q, Parameters(n, 1, delta), distance=least, profile=profile)
            heavy = kept
            for length in range(1, 4):
                heavy = support.with_weight(q, heavy, length, least)
            exists = any(support.free_distance(q, each) >= least for each in heavy)
            leaves = require_agreement(case_of(question))[1]
            arrays = (code.to_numpy().transpose(1, 0, 2) for code in leaves)
            assert any(support.free_distance(q, each) >= least for each in arrays) == exists
            if verdicts.append(exists) or exists:
                break
        assert verdicts[-1]


def test_any_cuts_cover_each_multiple_once():
    tree, random, prefix = multiples.Multiples(2, 18, 1), Random(0), (1, 1)
    values = 0, 1, 2, 3, 5, 2**16, 2**20
    cuts = {tuple(random.choices(values, k=random.randrange(1, 3))) for _ in range(9)}
    cuts |= {(*prefix, *random.choices(values, k=random.randrange(4))) for _ in range(60)}
    ranges = [tree.numbers(prefix, *pair) for pair in pairwise([(), *sorted(cuts), None])]
    assert [number for each in ranges for number in each] == list(range(tree.count))
