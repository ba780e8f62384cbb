"""Profiles as constraints and as objectives."""

import json
from functools import cache
from itertools import product
from pathlib import Path
from random import Random

import numpy as np
import pytest
import support

from mdsconv import CheckError, Code, InputError, best, check, minfield, solve, verify
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.model.asking import code_question
from mdsconv.model.profiles import ProfileOrder
from mdsconv.queries import profile_improvement

pytestmark = pytest.mark.usefixtures("loaded_engines")
INSTANCES = Path(__file__).parents[3] / "instances"
BEST = json.loads((INSTANCES / "best_profiles.json").read_text())
ODP = json.loads((INSTANCES / "odp_codes.json").read_text())
ORDERS = ("distance,profile", "profile,distance", "bidirectional-profile,distance")


def cell_of(case):
    return tuple(case[key] for key in ("q", "n", "k", "delta"))


def profiles_of(q, matrices, last):
    """For each matrix, the least weight of the first blocks over all messages."""
    vectors, found = list(product(range(q), repeat=matrices.shape[1])), []
    for length in range(1, last + 2):
        messages = product(vectors, repeat=length)
        leading = [each for each in messages if next(filter(None, each[0]), 0) == 1]
        found.append(np.min([support.weights(q, matrices, u, length) for u in leading], axis=0))
    return np.stack(found, axis=1)


@cache
def all_profiles(q, n, k, delta, last):
    """The distinct pairs of a profile and its reverse, over delay-free row-reduced matrices."""
    pairs = []
    for degrees in support.profiles(k, delta):
        matrices = support.all_matrices(q, n, degrees)
        ends = matrices, support.reversed_rows(matrices, degrees)
        pairs.append(np.stack([profiles_of(q, end, last) for end in ends], axis=1))
    pairs = np.unique(np.concatenate(pairs), axis=0)
    return pairs[pairs[:, :, 0].all(axis=1)]


SMALL = [(2, 2, 1, 3, 5), (3, 2, 1, 2, 3), (4, 2, 1, 2, 3), (2, 3, 1, 2, 3), (2, 3, 2, 2, 2)]
SMALL += [(8, 2, 1, 1, 2), (9, 2, 1, 1, 2), (3, 3, 2, 1, 2), (4, 3, 1, 1, 2)]


@pytest.mark.parametrize("size", SMALL, ids=str)
@pytest.mark.slow_after(2)
def test_verdicts_equal_brute_force(size, tmp_path):
    (*cell, last), pairs, random = size, all_profiles(*size), Random(str(size))
    parameters, verdicts = Parameters(*cell[1:]), []
    most = [min(parameters.column_bound(j), parameters.singleton_bound) for j in range(last + 1)]
    for trial in range(6):
        # A good pair with one distance raised lies at the edge of what exists.
        asked = max(random.choices(pairs, k=8), key=np.sum).copy()
        asked[trial % 2, random.randrange(last + 1)] += 1
        asked = np.minimum(asked, most) * [[trial != 1], [trial != 0]]
        goals = {"profile": asked[0].tolist(), "reverse_profile": asked[1].tolist()}
        verdicts.append("exists" if (pairs >= asked).all(axis=(1, 2)).any() else "none")
        for place, backend in enumerate(("sat", "z3", "enumerate")):
            switches = dict.fromkeys(("normal_form", "bounds", "relaxations"), (trial + place) % 2)
            folder = None if backend == "z3" else tmp_path / backend
            goals |= {"distance": 1} if backend == "enumerate" else {}
            result = solve(
                *cell, properties="none", **goals, **switches, backend=backend, certificate=folder
            )
            assert result.verdict == verdicts[-1], (goals, backend, switches)
    assert verify(tmp_path).status == "verified"


def test_a_profile_adds_to_the_other_goals():
    found = solve(7, 3, 1, 3, profile="3,5,7,8,10,11,12")
    assert (found.free_distance, found.column_distances) == (12, (3, 5, 7, 8, 10, 11, 12))
    assert found.cross_check == "full" and found.to_json()["profile"][-1] == 12
    assert solve(7, 3, 1, 3, profile=[3, 5, 7, 9]).verdict == "none"
    assert minfield(2, 1, 2, profile=(2, 3, 4, 5, 6)).least_q == 7


@pytest.mark.parametrize(
    ("profile", "cause"),
    [
        ("3,5,8", r"d_2 = 8 in the profile: it is at most \(n − k\)\(j \+ 1\) \+ 1 = 7"),
        ("3,5,7,9,11,13", "d_5 = 13 in the profile: it is at most the Singleton bound S = 12"),
        ("3,5,x", "d_2 of the profile must be an integer, not 'x'"),
        ("3,,5", "d_1 of the profile"),
        ([3, -1], "d_1 of the profile must be at least 0"),
        (7, "a list of integers"),
        ([], "a list of integers"),
        ([1] * 1001, "past the limit"),
    ],
)
def test_a_bad_profile_is_named_with_its_place(profile, cause):
    with pytest.raises(InputError, match=cause):
        solve(7, 3, 1, 3, profile=profile)


@pytest.mark.parametrize("key", ["profile", "reverse_profile"])
def test_the_plain_checker_refuses_each_distance_that_is_one_too_great(key):
    code = Code(2, [[[1, 1, 0, 1], [1, 1, 1, 1]]])
    true = list(getattr(check(code, columns=8), f"{key[:-7]}column_distances"))

    def plainly(profile):
        return check_answer(code_question(2, Parameters(2, 1, 3), (), **{key: profile}), code)

    assert "column distances" in plainly(true)
    raised = [j for j in range(1, 9) if true[j] < min(j + 2, 8)]
    assert len(raised) > 5
    for j in raised:
        with pytest.raises(CheckError, match=f"column distance {j} is less than"):
            plainly([*true[:j], true[j] + 1])


@pytest.mark.parametrize(
    "case",
    [pytest.param(c, marks=[pytest.mark.slow] * (i % 6 > 0)) for i, c in enumerate(BEST)],
    ids=lambda case: str(cell_of(case)),
)
@pytest.mark.slow_after(2)
def test_best_profiles_are_the_known_ones(case):
    for order in ORDERS:
        found = best(*cell_of(case), maximize=order)
        assert {"distance": found.best_distance, "profile": [*found.best_profile]} == case[order]
        assert (found.found.free_distance, found.found.cross_check) == (found.best_distance, "full")


@pytest.mark.parametrize(
    "case",
    [pytest.param(c, marks=[pytest.mark.slow] * (c["delta"] > 8)) for c in ODP],
    ids=lambda case: str(case["delta"]),
)
@pytest.mark.slow_after(2)
def test_optimum_distance_profile_codes(case):
    found = best(*cell_of(case), maximize=["profile", "distance"], depth=case["depth"])
    assert ([*found.best_profile], found.best_distance) == (case["profile"], case["distance"])


@pytest.mark.parametrize("depth", [None, 3])
def test_the_improvements_admit_exactly_the_better_profiles(depth):
    question = code_question(2, Parameters(3, 1, 2), distance=1, noncatastrophic=True)
    steps = [each for each in product(range(3), repeat=4) if each[0] and each[-1] + (depth or 0)]
    profiles = [tuple((1 + np.cumsum(each)).tolist()) for each in steps]
    order = ProfileOrder(depth)
    for own, other in product(profiles, repeat=2):
        asked = [each.weights for _, each in order.improvements(question, own) if each]
        met = (w.free <= other[-1] and all(map(int.__le__, w.columns, other)) for w in asked)
        assert any(met) == (other > own), (own, other)


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ({"maximize": "profile"}, "code over GF(4) is 4, 7, 9, 11."),
        ({"maximize": "distance,profile"}, "at least 12 over GF(4) is 4, 6, 9, 11, 12."),
        ({"maximize": "profile,distance", "depth": 1}, "the best free distance is 11."),
        ({"maximize": "bidirectional-profile"}, "The best bidirectional profile of a"),
    ],
)
def test_verify_concludes_a_best_profile_only_from_all_its_refutations(options, sentence, tmp_path):
    found = best(4, 4, 1, 2, **options, certificate=tmp_path)
    assert any(sentence in each for each in verify(tmp_path).conclusions)
    for path in tmp_path.glob("*.json"):
        if path != found.found.certificate:
            path.unlink()
    assert not any(sentence in each for each in verify(tmp_path).conclusions)


def test_a_profile_that_is_measured_too_well_fails_the_plain_check(monkeypatch):
    monkeypatch.setattr(profile_improvement, "profile_of", lambda *_: [2, 3, 4])
    with pytest.raises(CheckError, match="column distance 2"):
        best(2, 2, 1, 2, maximize="profile", depth=2)


@pytest.mark.slow
def test_a_run_that_is_out_of_time_says_how_much_is_proved(cli):
    run = cli("best --q 5 --n 3 --k 2 --delta 7 --maximize profile,distance --timeout 3 --json")
    result = json.loads(run.out)
    assert (run.status, result["best_profile"], result["best_distance"]) == (3, None, None)
    assert result["code"] and "not settled" in result["statement"] and result["obstacle"]
    proved = result["proved_profile"]
    assert (result["profile"] or [])[: len(proved)] == proved


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--maximize profil", "'profil' is none of distance, profile"),
        ("--maximize profile,profile", "'profile' is repeated"),
        ("--depth 3", "a depth belongs to a profile"),
        ("--maximize profile --depth -1", "the depth must be at least 0"),
        ("--maximize profile --spectrum 2", "for the distance alone"),
    ],
)
def test_bad_objectives(cli, flags, cause):
    run = cli(f"best --q 2 --n 2 --k 1 --delta 2 {flags}")
    assert run.status == 2 and cause in run.err
