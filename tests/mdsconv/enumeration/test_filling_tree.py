"""The tree of fillings: its leaves against brute force, its engine against its replay."""

import json
from contextlib import suppress
from functools import partial
from itertools import islice, pairwise, product
from math import inf
from pathlib import Path
from random import Random

import pytest
from planting import planted

from mdsconv import CheckError, InputError, LimitError, solve, superregular, verify
from mdsconv.api.asking import asked_question
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.certificates.plain.templates import check_filling, plain_filling
from mdsconv.certificates.replay import filling_replay
from mdsconv.model.asking import matrix_question
from mdsconv.model.cases import Case
from mdsconv.model.trees import filling_tree
from mdsconv.model.trees.choice import leaves_are_answers
from mdsconv.model.trees.choice import tested_by as kinds_tested
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration import steps
from mdsconv.search.enumeration.check_steps import PositiveControl
from mdsconv.search.enumeration.fillings import binary, circuit, filling_engine, pruning, strategies
from mdsconv.search.enumeration.fillings.filling_engine import FillingEngine
from mdsconv.templates.reading import read_template

CODES = json.loads((Path(__file__).parents[3] / "instances/code_templates.json").read_text())
TIED = "[1 + ?b*z + ?c*z^2, ?c + ?d*z + ?b*z^2]"
UNEVEN = "[1, ?b, ?c; ?d*z, 1 + ?b*z, ?c + z]"
CIRCULANT = "[1, ?b, ?c, ?d; ?d, 1, ?b, ?c; ?c, ?d, 1, ?b; ?b, ?c, ?d, 1]"
FULL = "[1, 1, 1, 1; 1, ?, ?, ?; 1, ?, ?, ?; 1, ?, ?, ?]"


def systematic(memory):
    return f"[1, 1{''.join(f' + ?*z^{power}' for power in range(1, memory + 1))}]"


def case_of(q, template, minors=None, **goals):
    if minors:
        question = matrix_question(q, read_template(template, q, minors=minors, **goals))
    else:
        shape = dict.fromkeys(("n", "k", "delta"))
        question = asked_question({"q": q, "template": template, **shape, **goals})
    return Case(question, question.cases()[0], True)


def walked(case, start=(), stop=None):
    """The counts and the leaves, on which the engine and the replay must agree."""
    leaves, replayed = [], []
    counts = FillingEngine(case).walk(start, stop, inf, leaves.append).counts
    assert filling_replay.replay(case, start, stop, replayed.append) == counts
    assert leaves == replayed
    return counts, leaves


def plain_answers(case):
    question, template = case.question, case.question.template
    for filling in product(range(question.q), repeat=len(template.names)):
        with suppress(CheckError):
            check_answer(question, code := plain_filling(template, question.q, filling))
            yield code


def has_all_answers(case):
    leaves, tested = walked(case)[1], kinds_tested(case, "fillings")
    answers = [leaf for leaf in leaves if conditions_of(case).accepts(leaf, tested)]
    assert len(set(leaves)) == len(leaves) and set(answers) == set(plain_answers(case))
    assert answers == leaves or not leaves_are_answers(case, "fillings")
    return len(answers)


@pytest.fixture(autouse=True)
def fresh_engines():
    for cached in (steps._engine, filling_tree.filling_tree, filling_replay._plain):
        cached.cache_clear()


@pytest.fixture
def uncompiled(monkeypatch):
    for module in (filling_engine, filling_replay):
        monkeypatch.setattr(module.INTERPRETER, "steps", 10**12)


@pytest.mark.parametrize(
    "known",
    [pytest.param(each, marks=[pytest.mark.slow] * (each["fillings"] > 100)) for each in CODES],
    ids=lambda known: f"{known['name']}, q = {known['q']}",
)
def test_the_answering_leaves_have_the_known_numbers(known):
    flags = zip(known["flags"][::2], known["flags"][1::2], strict=True)
    goals = {key[2:].replace("-", "_"): int(x) if key == "--distance" else x for key, x in flags}
    for key, basic in (("fillings", False), ("noncatastrophic_fillings", True)):
        case = case_of(known["q"], known["template"], **goals, noncatastrophic=basic)
        assert sum(map(conditions_of(case).accepts, walked(case)[1])) == known[key]


@pytest.mark.parametrize(
    ("q", "template", "goals"),
    [
        (9, "[1 + z + ?b*z^2, 1 + ?c*z + ?d*z^2]", {"properties": "strongly-mds"}),
        (8, "[1 + z + ?b*z^2, 1 + ?c*z + ?d*z^2]", {"properties": "reverse-mdp"}),
        (9, "[1 + ?b*z, ?c + (?b + a*?c + 1)*z]", {"properties": "complete-mdp"}),
        (5, TIED, {"method": "criteria", "criteria": "relaxed"}),
        (5, "[1 + ?b*z, ?c + ?d*z, z; 1, 1, 1]", {"method": "criteria", "criteria": "relaxed"}),
        (4, UNEVEN, {"properties": "none", "reverse_profile": "2,3"}),
        (3, UNEVEN, {"properties": "none", "profile": "0,0,2"}),
        (3, "[?b + ?c*z, ?d*z]", {"properties": "none", "profile": "0,0,0,2"}),
        (3, UNEVEN, {"distance": 2, "noncatastrophic": True}),
        (2, systematic(7), {"properties": "none", "profile": "2,2,3,3,4,4,5,5,5,6"}),
        (5, TIED, {"distance": 5, "where": ["?b^3*?c != ?d", "?d^2 == 1"], "entries": "-1,1,2"}),
        (5, TIED, {"distance": 4, "nonzero_minors": "[?b, 0; ?c, 1; 1, ?d]"}),
        (3, "[1 + z + z^2, 1 + 2*z + z^2]", {}),
        (9, "[1, ?b, ?c; ?c, 1, ?b; ?b, ?c, 1]", {"minors": "all"}),
        (4, "[1, 0, 0; 0, 1, 0; 1, ?b, 0; ?c, 1, ?d; 0, ?b, 1]", {"minors": "full"}),
    ],
    ids=str,
)
def test_no_answer_is_lost_for_any_goal(q, template, goals):
    assert has_all_answers(case_of(q, template, **goals))


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9])
def test_random_templates_equal_brute_force(q):
    random, found = Random(q), []
    names = "bcdefg"[: {2: 6, 3: 4, 4: 3}.get(q, 2)]

    def coefficient():
        terms = [f"{random.randrange(1, q)}*?{name}" for name in random.sample(names, 2)]
        return random.choice([random.randrange(q), 1, terms[0], terms[0], " + ".join(terms)])

    while len(found) < 8:
        degrees, n = random.choice([((2,), 2), ((1,), 3), ((0, 1), 3), ((1, 1), 3), ((1, 0), 4)])
        rows = [[[coefficient() for _ in range(top + 1)] for _ in range(n)] for top in degrees]
        profile = sorted(random.randint(0, 2 + j) for j in range(3))
        goals = [("distance", random.randint(2, 5)), ("column", 0)]
        goals += [("profile", profile), ("reverse_profile", profile[:2])]
        try:
            case = case_of(q, rows, properties="none", **dict(random.sample(goals, 2)))
        except InputError:
            continue
        found.append(has_all_answers(case))
    assert any(found)


@pytest.mark.parametrize("memory", [30, 31])
def test_the_longest_rows_that_fit_a_word_and_the_next(memory):
    template = f"[1 + ?b*z + ?c*z^{memory - 1} + z^{memory}, 1 + ?d*z^15 + ?e*z^{memory}]"
    counts, _ = walked(case_of(2, template, distance=5, reverse_profile="2,3"))
    assert 0 < counts[-1] < 16


def test_what_is_too_dear_to_prune_by_is_left_to_the_leaves(monkeypatch):
    case = case_of(4, UNEVEN, properties="none", profile="1,2,3")
    for most, kinds in ((10, {"minors", "ranks", "reverse prefixes"}), (1, {"minors"})):
        monkeypatch.setattr(filling_tree, "_FOR_PREFIXES", most)
        filling_replay._plain.cache_clear()
        assert kinds_tested(case, "fillings") == kinds and has_all_answers(case)


@pytest.mark.parametrize(
    ("q", "template", "goals", "counts"),
    [
        (9, TIED, {}, (1, 8, 64, 480)),
        (7, TIED, {"properties": "reverse-mdp"}, (1, 6, 36, 0)),
        (5, TIED, {"method": "criteria", "criteria": "relaxed"}, (1, 4, 16, 36)),
        (4, UNEVEN, {"distance": 3, "reverse_profile": "1,3"}, (1, 4, 9, 8)),
        (
            2,
            systematic(9),
            {"distance": 7, "profile": "2,2,3,3,4,4,5"},
            (1, 2, 3, 6, 8, 16, 20, 40, 72, 56),
        ),
        (7, FULL, {"minors": "all"}, (1, 5, 20, 60, 240, 420, 120, 360, 240, 120)),
        (3, "[1 + z, 1 + 2*z]", {}, (1,)),
    ],
)
def test_stored_counts_keep_their_meaning(q, template, goals, counts):
    assert walked(case_of(q, template, **goals))[0] == counts


@pytest.mark.parametrize("steps", [0, 3000, 10**12], ids=["compiled", "both", "uncompiled"])
def test_the_parts_of_a_walk_add_up(steps, monkeypatch):
    for module in (filling_engine, filling_replay):
        monkeypatch.setattr(module.INTERPRETER, "steps", steps)
        monkeypatch.setattr(module.INTERPRETER, "spent", 0)
    case = case_of(3, systematic(5), distance=5, profile="2,3,3,4")
    (whole, leaves), engine = walked(case), FillingEngine(case)
    odd = [(), (0, 1), (1,), (1, 0, 2, 2, 1), (1, 1, 0, 0, 0, 7), (1, 2**40), (2, 1, 1), (5,)]
    paused = [()]
    while (reached := engine.walk(paused[-1], None, 0, lambda leaf: False).reached) is not None:
        paused.append(reached)
    for starts in (odd, paused[::7], engine.split_points(6)):
        parts = [walked(case, *each) for each in pairwise([*starts, None])]
        assert len(parts) > 3 and [leaf for _, each in parts for leaf in each] == leaves
        assert tuple(map(sum, zip(*(counts for counts, _ in parts), strict=True))) == whole


def test_the_estimate_is_near_the_work():
    engine = FillingEngine(case_of(5, FULL, "all"))
    work = engine.walk((), None, inf, lambda leaf: False).work
    assert work / 2 < engine.estimate(0, 50) < 2 * work


def test_a_descent_never_leaves_the_template():
    conditions = {"entries": "1, a, a^2, a^5", "where": "?b != ?c^2"}
    for case in (
        case_of(8, TIED, distance=5, nonzero_minors="[1, ?b; ?c, ?d]", **conditions),
        case_of(8, "[1, ?b, ?c; ?c, 1, ?b; ?b, ?d, 1]", "all", **conditions),
    ):
        found = set(islice(FillingEngine(case).random_leaves(0, 50), 30))
        assert len(found) > 4 and found <= set(walked(case)[1])
        assert all(check_filling(case.question.template, each) for each in found)


@pytest.mark.slow
def test_a_descent_finds_a_code_in_a_large_tree():
    found = solve(2, template=systematic(20), distance=9, backend="enumerate")
    assert found.method == "guess" and found.code.generator[0][0] == (1,)


def control(case):
    return PositiveControl(case, 0, 20, strategies.enumeration.enumerator).run().progress


REFUTED = [
    (3, systematic(5), {"distance": 7}),
    (2, systematic(6), {"properties": "none", "profile": "2,3,3,4,5"}),
    (3, TIED, {"properties": "mdp"}),
    (5, TIED, {"where": ["?b == ?c", "?b != ?c"]}),
    (7, CIRCULANT, {"minors": "all"}),
]


@pytest.mark.parametrize(("q", "template", "goals"), REFUTED)
def test_a_refutation_has_a_positive_control_that_can_fail(q, template, goals, monkeypatch):
    case = case_of(q, template, **goals)
    assert not walked(case)[1] and control(case)
    right = FillingEngine.walk
    monkeypatch.setattr(FillingEngine, "walk", lambda *given: right(*given[:-1], lambda _: False))
    with pytest.raises(CheckError, match="positive control failed"):
        control(case)


MATRIX = partial(superregular, q=7, template=FULL)
SQUARE = partial(superregular, q=7, template="[1, ?b; ?b, 2]", entries="2")
SIGNED = partial(superregular, q=7, template="[1, 1; 1, ?]", entries="-1")
CODE = partial(solve, 5, template=TIED)
BINARY = partial(solve, 2, template=systematic(7), distance=6)


@pytest.mark.parametrize(
    ("function", "old", "new", "search"),
    [
        (pruning.sieve, "left == 0", "left <= 3", MATRIX),
        (pruning.sieve, "not circuit.is_affine[gate]", "False", SQUARE),
        (circuit._Gates.minors, "else minus", "else plus", SIGNED),
        (pruning.has_light_message, "nonzero < least", "nonzero <= least", CODE),
        (pruning.is_heavy, "else tables.q", "else 0", CODE),
        (binary.has_light_bits, "(symbols | opens) & within", "symbols & within", BINARY),
    ],
)
def test_a_fault_that_loses_answers_gives_no_verdict(uncompiled, function, old, new, search):
    assert search(backend="enumerate").verdict == "exists"
    with planted(function, old, new), pytest.raises(CheckError, match="replay disagrees"):
        search(backend="enumerate")


def test_a_false_count_fails(tmp_path):
    path = solve(3, template=systematic(5), distance=7, backend="enumerate", certificate=tmp_path)
    assert verify(tmp_path).status == "verified"
    data = json.loads(path.certificate.read_text())
    data["cases"][0]["cubes"][0]["counts"][3] -= 1
    path.certificate.write_text(json.dumps(data))
    assert "survivors" in verify(tmp_path).findings[0].detail


def test_too_many_minors_are_refused_at_once():
    dense = [[1 + (row * column + row**2) % 4 for column in range(24)] for row in range(24)]
    dense[0][0] = "?"
    with pytest.raises(LimitError, match="1,000,000 smaller ones"):
        superregular(q=5, template=dense, minors="full", backend="enumerate")
