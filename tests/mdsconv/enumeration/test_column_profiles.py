"""Profiles in the tree of columns: against brute force, the distance code and planted faults."""

from functools import cache
from itertools import product
from random import Random

import numpy as np
import pytest
import support
from column_cases import (
    Symmetries,
    brute_force,
    case_of,
    columns_of,
    forget_tables,
    is_in_case,
    walked,
)
from planting import planted

from mdsconv import CheckError, distance, solve
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.replay import column_profiles, column_tables
from mdsconv.certificates.replay.column_replay import replay
from mdsconv.model.answers import answers
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.trees import column_tree
from mdsconv.model.trees.choice import leaves_are_answers, trees_of
from mdsconv.model.trees.column_messages import TreeMessages, truncated_messages
from mdsconv.model.trees.column_symmetry import ColumnOrder, column_order
from mdsconv.search.enumeration.check_steps import PositiveControl
from mdsconv.search.enumeration.columns import examining, packed, strategies, tables, truncated
from mdsconv.search.enumeration.columns.column_engine import ColumnEngine

KEYS = "profile", "reverse_profile"
# The field, n, the row degrees, a free distance, and the last j.
SMALL = [
    (2, 2, (4,), 6, 7),
    (2, 4, (2,), 9, 4),
    (2, 3, (1, 1), 2, 2),
    (2, 3, (2, 0), 2, 2),
    (2, 3, (2, 1), 4, 3),
    (3, 2, (3,), 6, 4),
    (3, 3, (1, 0), 3, 1),
    (4, 2, (2,), 5, 3),
    (8, 2, (1,), 3, 2),
    (9, 2, (1,), 3, 2),
]


@pytest.fixture(autouse=True)
def fresh_tables():
    forget_tables()
    yield
    forget_tables()


def keep_few_messages(monkeypatch):
    """In a small tree the messages decide all, and would leave nothing to the test of a leaf."""
    for module in (column_tree, tables, column_tables):
        monkeypatch.setattr(module, "_MOST_MESSAGES", 1)


@cache
def all_profiles(q, n, degrees, least, last):
    """The codes, and their column distances by code, end and j, from all messages."""
    codes = list(brute_force(q, n, degrees, least))
    vectors = list(product(range(q), repeat=len(degrees)))
    found = np.zeros((len(codes), 2, last + 1), int)
    for end, step in enumerate((1, -1)):
        matrices = np.zeros((len(codes), len(degrees), degrees[0] + 1, n), np.uint8)
        for row, degree in enumerate(degrees):
            entries = [[column[row][::step] for column in code] for code in codes]
            matrices[:, row, : degree + 1] = np.swapaxes(entries, 1, 2)
        for j in range(last + 1):
            messages = product(vectors, repeat=j + 1)
            leading = (u for u in messages if next(filter(None, u[0]), 0) == 1)
            found[:, end, j] = np.min([support.weights(q, matrices, u, j + 1) for u in leading], 0)
    return codes, found


def check_leaves(size, ends):
    """For the best profile at these ends, and a random one. `ends` may ask one profile of both."""
    (q, n, degrees, least, _), (codes, profiles) = size, all_profiles(*size)
    if ends == "alike":
        profiles = profiles.min(axis=1, keepdims=True).repeat(2, axis=1)
    profiles = profiles * [[ends != "reverse"], [ends != "forward"]]
    for asked in (max(profiles.tolist()), Random(q).choice(profiles.tolist())):
        goals = {key: each for key, each in zip(KEYS, asked, strict=True) if any(each)}
        good = {codes[each] for each in np.flatnonzero((profiles >= asked).all(axis=(1, 2)))}
        _, leaves = walked(case_of(q, n, degrees, least, False, normal_form=False, **goals))
        assert sorted(columns_of(each, degrees) for each in leaves) == sorted(good)

        counts, leaves = walked(case := case_of(q, n, degrees, least, False, **goals))
        replayed = []
        assert (replay(case, (), None, replayed.append), replayed) == (counts, leaves)
        kept = [columns_of(each, degrees) for each in leaves]
        assert set(kept) <= good
        group = Symmetries(q, degrees, undelayed=False, reversible=asked[0] == asked[1])
        nonzero = (each for each in good if all(any(map(any, column)) for column in each))
        assert set(map(group.form, nonzero)) <= group.closure(kept)


@pytest.mark.parametrize("few_messages", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize("size", SMALL, ids=str)
@pytest.mark.slow_after(3)
def test_the_leaves_are_all_codes_or_one_of_each_orbit(size, few_messages, monkeypatch):
    if few_messages:
        keep_few_messages(monkeypatch)
    for ends in ("forward", "reverse", "both", "alike"):
        check_leaves(size, ends)


@pytest.mark.slow
def test_other_programs_decide_where_the_search_for_a_light_word_gives_up(monkeypatch):
    keep_few_messages(monkeypatch)
    monkeypatch.setattr(truncated, "_MOST_EDGES", 2)
    monkeypatch.setattr(column_profiles, "_MOST_BLOCKS", 2)
    for ends in ("forward", "reverse"):
        check_leaves((2, 3, (1, 1), 2, 2), ends)


@pytest.mark.parametrize(
    ("q", "n", "degrees"),
    [(2, 2, (9,)), (2, 4, (3, 2, 0)), (3, 3, (3, 1)), (4, 3, (2, 1)), (8, 2, (3,)), (9, 3, (1, 0))],
)
def test_a_code_is_a_leaf_for_its_long_profile_and_for_no_greater(q, n, degrees):
    random, raised, last = Random(q), 0, 3 * sum(degrees)
    parameters = Parameters(n, len(degrees), sum(degrees))
    tree = column_tree.column_tree(case_of(q, n, degrees, 1, normal_form=False))
    places = np.argsort(column_order(tree).columns)
    while raised < 12:
        columns = random.choices(range(tree.column_count), k=n)
        if not is_in_case(code := tree.code(columns), degrees):
            continue
        node, key = tuple(places[columns].tolist()), random.choice(KEYS)
        after = (*node[:-1], node[-1] + 1)
        true = distance.column_distances(code if key == KEYS[0] else distance.reverse(code), last)
        j = random.randrange(last + 1)
        if true[j] == min(parameters.column_bound(j), parameters.singleton_bound):
            continue
        for profile in (true, [*true[:j], true[j] + 1]):
            case = case_of(q, n, degrees, 1, False, normal_form=False, **{key: profile})
            counts, leaves = walked(case, node, after)
            assert leaves == [code] * (profile is true)
            assert replay(case, node, after, lambda code: None) == counts
        raised += 1


@pytest.mark.parametrize(
    ("case", "counts"),
    [
        (
            case_of(2, 2, (9,), 12, profile=[2, 3, 3, 4, 4, 5, 5, 6, 6, 6, 7, 7, 8, 8, 8, 9]),
            (511, 1209, 0),
        ),
        (case_of(2, 4, (3, 2), 8, reverse_profile=[2, 4, 5, 6]), (43, 1864, 14626, 33, 0)),
        (case_of(4, 3, (2, 1), 6, **dict.fromkeys(KEYS, (2, 3, 4, 4, 5))), (2, 29, 12, 0)),
        (case_of(7, 3, (3,), 12, profile=[3, 5, 7, 9]), (36, 2082, 4035, 0)),
    ],
)
def test_the_counts_that_certificates_store_stay_true(case, counts):
    assert walked(case)[0] == replay(case, (), None, lambda code: None) == counts


SHARED_FAULTS = {
    "a demand too high": (TreeMessages.demands, "self.indices[own]", "self.indices[own] + 1"),
    "the other end's demands": (TreeMessages.demands, "self.ends == end", "self.ends == 1 - end"),
    "a mask too short": (truncated_messages, "indices + 1)", "np.maximum(indices, 1))"),
    "a span too short": (truncated_messages, "[:, None] + 1)", "[:, None])"),
    "a rise too early": (
        column_tree.ColumnTree.rises,
        "(end, index,",
        "(end, index - (index > 3),",
    ),
    "reversal": (ColumnOrder._images, "Symmetry.REVERSAL in tree.symmetries", "True"),
    "delays": (column_tree.ColumnTree.undelayed, "COLUMN_DELAY", "CODE"),
}


@pytest.mark.parametrize("fault", SHARED_FAULTS)
def test_brute_force_catches_a_fault_that_engine_and_replay_share(fault):
    with planted(*SHARED_FAULTS[fault]), pytest.raises(AssertionError):
        check_leaves(SMALL[0], "both")
        check_leaves(SMALL[0], "forward")


ENGINE_FAULTS = {
    "a mask too short": (
        packed.digit_words,
        "messages.spans *",
        "(messages.spans - (messages.indices > 1)) *",
    ),
    "the wrong end": (packed.digit_words, "messages.ends == 1", "messages.ends == 0"),
    "a demand too high": (examining.examination, "reshape(-1, 3)", "reshape(-1, 3) + [0, 0, 1]"),
}


@pytest.mark.parametrize("fault", ENGINE_FAULTS)
def test_the_cross_check_catches_an_engine_that_loses_codes(fault):
    options = {"properties": "none", "backend": "enumerate", "guesses": False}
    # The rate's tree would give a code before this engine is asked.
    options |= {"profile": [2, 3, 3, 4, 4, 5, 5, 6], "relaxations": False}
    refuted = case_of(2, 2, (6,), 10, profile=[2, 3, 3, 4, 4, 5, 6])
    control = PositiveControl(refuted, 0, 20, strategies._COLUMNS)
    assert (solve(2, 2, 1, 5, **options).verdict, control.run().progress) == ("exists", True)
    with planted(*ENGINE_FAULTS[fault]):
        with pytest.raises(CheckError, match="the replay disagrees"):
            solve(2, 2, 1, 5, **options)
        with pytest.raises(CheckError, match="the positive control failed"):
            control.run()


def test_easier_cases_keep_their_profiles():
    case = case_of(3, 2, (3,), 5, profile=[2, 3, 4], reverse_profile=[2, 2, 3])
    trees = map(column_tree.column_tree, strategies.lower_distances(case))
    assert [(each.distance, *each.profiles) for each in trees] == [
        (5, (2, 3), (2,)),
        (4, (2,), (1,)),
        *((least, (1,), (1,)) for least in (3, 2, 1)),
    ]


@pytest.mark.parametrize("name", ["none", "mds", "strongly-mds", "reverse-mdp", "complete-mdp"])
def test_the_tree_takes_a_profile_beside_any_property(name):
    question = code_question(7, Parameters(2, 1, 1), name, reverse_profile=[2, 2, 3])
    case = Case(question, (1,), True)
    assert "columns" in trees_of(case)
    assert leaves_are_answers(case, "columns") == (name != "complete-mdp")
    assert {answers(question, leaf) for leaf in walked(case)[1]} == {True, name != "complete-mdp"}


@pytest.mark.parametrize(
    "case",
    [
        case_of(2, 2, (24,), 1, profile=[2, 3, 3, 4, 4, 5, 5, 6, 6, 6, 7, 7, 8, 8, 8]),
        case_of(4, 4, (6,), 24, reverse_profile=[4, 7, 9, 11, 13]),
        case_of(3, 4, (3, 2), 9, **dict.fromkeys(KEYS, (3, 4, 5, 6))),
        case_of(9, 3, (4,), 14, profile=[3, 5, 7, 8, 10, 11]),
    ],
    ids=lambda case: f"{case.question.q}-{case.degrees}",
)
@pytest.mark.slow
def test_the_guess_finds_good_profiles_without_a_table(case):
    confirm(case.question, ColumnEngine(case).descend(0, 1500, lambda code: True), describe=False)
    assert not tables.tables_of.cache_info().currsize
