"""`check_answer` against the tuned gate, on false input, and at its limits."""

import json
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.plain import candidate, effort
from mdsconv.certificates.plain.answers import PastReach, check_answer
from mdsconv.distance import structure
from mdsconv.distance.complete import is_complete
from mdsconv.model.asking import code_question, toeplitz_question

ATLAS = Path(__file__).parents[2] / "instances" / "atlas"


def asks(q, n, k, delta, *properties, **options):
    return code_question(q, Parameters(n, k, delta), properties or ("mds",), **options)


def passes(check, *arguments, **options):
    try:
        check(*arguments, **options)
    except CheckError:
        return False
    return True


def random_code(rng, q, n, degrees):
    return Code(q, [[rng.choices(range(1, q), k=d + 1) for _ in range(n)] for d in degrees])


def stored(n, k, delta, criteria=None):
    claims = (json.loads(path.read_text()) for path in ATLAS.glob(f"n{n}-k{k}-delta{delta}/*.json"))
    codes = [c["code"] for c in claims if c["claim"] == "exists" and c["criteria"] == criteria]
    return Code.from_json(min(codes, key=lambda code: code["q"]))


@pytest.mark.parametrize(
    "goal",
    [
        {"properties": ("mds",)},
        {"properties": ("mds",), "noncatastrophic": True, "column": 1},
        {"properties": ("mdp",)},
        {"properties": ("reverse-mdp",)},
        {"properties": ("strongly-mds",)},
        {"properties": (), "reverse_column": 1, "noncatastrophic": True},
        {"criteria": "relaxed"},
        {"criteria": "theorem"},
        {"criteria": "lieb-pinto"},
    ],
    ids=str,
)
def test_verdicts_are_those_of_the_tuned_gate(goal):
    rng, verdicts = random.Random(1), Counter()
    sizes = [(2, 1, 1), (2, 1, 2), (3, 1, 1), (3, 1, 2), (3, 2, 1), (3, 2, 2), (4, 2, 3), (5, 2, 1)]
    # The tuned code is slow on the last column distances over large fields.
    fields = [3, 4, 8, 9, 31] + [64, 256] * ("strongly-mds" not in goal.get("properties", ()))
    for _ in range(150):
        q, parameters = rng.choice(fields), Parameters(*rng.choice(sizes))
        try:
            question = code_question(q, parameters, **goal)
        except ValueError:
            continue
        degrees = rng.sample(rng.choice(question.cases()), parameters.k)
        code = random_code(rng, q, parameters.n, degrees)
        expected = passes(confirm, question, code, describe=False)
        assert passes(check_answer, question, code) == expected, code
        verdicts[expected] += 1
    assert min(verdicts[True], verdicts[False]) >= 5


@pytest.mark.parametrize("reverse", [False, True])
def test_toeplitz_verdicts_are_those_of_the_tuned_gate(reverse):
    rng, verdicts = random.Random(2), Counter()
    for _ in range(200):
        q = rng.choice([8, 9, 16, 37, 128])
        size, height, width = rng.choice([(4, 1, 1), (5, 1, 1), (3, 1, 2), (2, 2, 2), (2, 3, 1)])
        question = toeplitz_question(q, size, height, width, reverse)
        code = random_code(rng, q, width, [size - 1] * height)
        expected = passes(confirm, question, code)
        assert passes(check_answer, question, code) == expected, code
        verdicts[expected] += 1
    assert min(verdicts[True], verdicts[False]) >= 20


def test_complete_verdicts_are_those_of_the_tuned_code():
    rng, verdicts = random.Random(3), Counter()
    sizes = [(2, [1]), (2, [2]), (3, [2]), (3, [1, 0]), (3, [1, 1]), (4, [1, 1]), (4, [2, 0])]
    for _ in range(300):
        q, (n, degrees) = rng.choice([4, 9, 13, 16, 101]), rng.choice(sizes)
        parameters = Parameters(n, len(degrees), sum(degrees))
        code, index = (
            random_code(rng, q, n, degrees),
            rng.randint(0, parameters.last_optimal_column),
        )
        expected = structure(code).delta == parameters.delta and is_complete(code, index)
        question = code_question(q, parameters, (), complete=index)
        assert passes(check_answer, question, code) == expected, code
        verdicts[expected] += 1
    assert min(verdicts[True], verdicts[False]) >= 30


SMALL = Code(3, [[[1, 1, 1], [1, 2, 1]]])


@pytest.mark.parametrize(
    ("question", "code", "cause"),
    [
        (asks(5, 2, 1, 2), SMALL, r"over GF\(3\), not GF\(5\)"),
        (asks(3, 2, 1, 1), SMALL, r"its parameters are \(2,1,2\), not \(2,1,1\)"),
        (asks(3, 3, 1, 2), SMALL, "its parameters are"),
        (asks(2, 2, 1, 1), Code(2, [[[0], [0]]]), "its rank is 0, not 1"),
        (asks(2, 3, 2, 1), Code(2, [[[1], [1], [1]], [[0, 1]] * 3]), "its rank is 1, not 2"),
        (asks(3, 2, 1, 1), Code(3, [[[0, 1], [0, 1]]]), "G_0 is singular"),
        (asks(2, 3, 2, 1), Code(2, [[[1], [1], [1]], [[1], [1], [1, 1]]]), "G_0 is singular"),
        (asks(2, 2, 1, 1, noncatastrophic=True), Code(2, [[[1, 1]] * 2]), "is catastrophic"),
        (asks(2, 2, 1, 2), Code(2, [[[1, 1, 1]] * 2]), "free distance is less than S = 6"),
        (asks(3, 2, 1, 2, "mdp"), SMALL, "column distance 4 is not optimal"),
        (asks(3, 2, 1, 1, "mds", reverse_column=0), Code(3, [[[1, 1], [1]]]), "reverse column"),
        (asks(2, 3, 1, 1, "strongly-mds"), Code(2, [[[1, 1]] * 3]), "not strongly MDS"),
        (asks(4, 2, 1, 3, criteria="relaxed"), stored(2, 1, 3), "a minor of .* is zero"),
        (asks(3, 2, 1, 2, complete=1), SMALL, "not complete 1-MDP"),
        (asks(2, 2, 1, 1, complete=0), Code(2, [[[1, 1]] * 2]), "is catastrophic"),
        (toeplitz_question(3, 2), Code(3, [[[1, 1, 2]]]), "does not consist of 2 blocks of 1 × 1"),
        (toeplitz_question(3, 3), Code(3, [[[1, 1, 1]]]), "a minor is zero"),
        (toeplitz_question(3, 3), Code(3, [[[1, 1]]]), "a minor is zero"),
    ],
)
def test_a_false_answer_is_refused_with_its_cause(question, code, cause):
    with pytest.raises(CheckError, match=cause):
        check_answer(question, code)


def test_the_generator_need_not_be_row_reduced_or_have_conways_modulus():
    long, short = stored(3, 2, 1).generator
    pairs = zip(long, short, strict=True)
    mixed = [(*entry, *[0] * (3 - len(entry)), *added) for entry, added in pairs]
    assert check_answer(asks(3, 3, 2, 1), Code(3, [short, mixed])) == "exact distance"
    # Under x² + 1 the root a = 3 has a² = 2, so that the minor a·a − 1·2 is zero.
    assert check_answer(toeplitz_question(9, 3), Code(9, [[[1, 3, 2]]])) == "minors"
    assert not passes(check_answer, toeplitz_question(9, 3), Code(9, [[[1, 3, 2]]], [1, 0, 1]))


@pytest.mark.parametrize("size", [(4, 1, 8), (8, 4, 8), (8, 2, 8), (5, 3, 5)])
def test_large_codes_of_the_atlas_are_in_reach(size):
    code = stored(*size)
    assert check_answer(asks(code.q, *size), code) == "exact distance"


def test_what_is_in_reach_is_checked_before_the_rest_is_given_up(monkeypatch):
    monkeypatch.setattr(effort, "MOST_STEPS", 10**7)
    code = stored(6, 4, 8)
    with pytest.raises(PastReach, match="its free distance"):
        check_answer(asks(code.q, 6, 4, 8), code)

    def none_for_columns(subject, share=1):
        return effort.Effort(subject, 10**7 if subject.startswith("column") else share)

    monkeypatch.setattr(candidate, "Effort", none_for_columns)
    with pytest.raises(PastReach, match=r"^column distance 1 is past"):
        check_answer(asks(3, 2, 1, 2, column=1), SMALL)
    with pytest.raises(CheckError, match="free distance"):
        check_answer(asks(3, 2, 1, 2, column=1), Code(3, [[[1, 1, 1], [1, 0, 1]]]))


def test_the_criteria_stand_in_for_a_walk_that_is_past_reach(monkeypatch):
    def past_reach(*arguments):
        raise PastReach("the walk")

    code = stored(3, 1, 3, "relaxed")
    question = asks(code.q, 3, 1, 3, criteria="relaxed")
    assert check_answer(question, code).endswith("relaxed criteria, exact distance")
    monkeypatch.setattr("mdsconv.certificates.plain.candidate.lighter_than", past_reach)
    assert check_answer(question, code).endswith("MDS by those criteria")
    assert check_answer(asks(code.q, 3, 1, 3), code).startswith("MDS by the minors of the relaxed")
    with pytest.raises(PastReach, match="the walk"):
        check_answer(asks(4, 3, 1, 3), stored(3, 1, 3))


def test_a_small_code_takes_nothing_heavy_or_tuned():
    program = f"""
import json, sys
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.model.asking import code_question
from mdsconv.base.parameters import Parameters
from mdsconv.base.code import Code
check_answer(code_question(3, Parameters(2, 1, 2)), Code(3, {SMALL.generator}))
print(json.dumps({{name: getattr(m, "__file__", None) for name, m in sys.modules.items()}}))"""
    loaded = json.loads(subprocess.check_output([sys.executable, "-c", program], timeout=60))
    assert not {"numpy", "numba", "mdsconv.distance"} & set(loaded)
