"""`equivalent`, against disguised codes and against trying every map."""

import io
import json
from itertools import permutations, product
from random import Random

import pytest
from census_cases import random_code
from planting import planted

from mdsconv import CheckError, Code, CodeMap, InputError, equivalent, same_code
from mdsconv.base.fields import prime_power
from mdsconv.distance.echelon import popov_form
from mdsconv.distance.field import field_of
from mdsconv.distance.isomorphisms import over_modulus
from mdsconv.distance.polynomials import encode


def disguised(random, code, extended):
    """Under a random map, and with a generator that is not row reduced."""
    q, n, k = code.q, code.n, code.k
    twist = (random.randrange(1, q), random.randrange(prime_power(q)[1])) if extended else ()
    scalars = tuple(random.randrange(1, q) for _ in range(n))
    rows = list(CodeMap(tuple(random.sample(range(n), n)), scalars, *twist).apply(code).generator)
    for target, source in permutations(range(k), 2):
        factors = (random.randrange(1, q),), (random.randrange(q), 1)
        rows[target] = encode(field_of(q, code.modulus), factors, (rows[target], rows[source]))
    return Code(q, rows, code.modulus)


SHAPES = [(2, 6, (2, 1)), (3, 5, (1, 1, 0)), (4, 4, (2, 0)), (8, 4, (1, 0, 0)), (9, 5, (3,))]
SHAPES += [(7, 3, (1, 1, 1)), (5, 2, (1, 1, 0)), (256, 4, (1, 1)), (1009, 3, (2,))]


@pytest.mark.parametrize("up_to", ["monomial", "extended"])
@pytest.mark.parametrize("shape", SHAPES, ids=str)
def test_a_disguised_code_is_recognised(shape, up_to):
    """Sparse matrices are often catastrophic or of low rank, with zero and repeated columns."""
    random = Random(0)
    for density in (1, 0.7, 0.5, 0.3, 0.2):
        code = random_code(random, *shape, density)
        other = disguised(random, code, up_to == "extended")
        assert same_code(equivalent(code, other, up_to=up_to).map.apply(code), other)


@pytest.mark.parametrize("up_to", ["monomial", "extended"])
@pytest.mark.parametrize(
    "shape", [(2, 4, (1, 0)), (3, 3, (1, 0)), (4, 2, (2,)), (9, 2, (1,))], ids=str
)
def test_the_answers_are_those_of_trying_every_map(shape, up_to):
    (q, n, _), random, answers = shape, Random(1), []
    twists = [*product(range(1, q), range(prime_power(q)[1]))] if up_to == "extended" else [()]
    scalars = [(1, *rest) for rest in product(range(1, q), repeat=n - 1)]
    maps = [CodeMap(p, s, *t) for p in permutations(range(n)) for s in scalars for t in twists]
    codes = [random_code(random, *shape) for _ in range(9)]
    for place, code in enumerate(codes[:5]):
        images = {popov_form(each.apply(code)) for each in maps}
        for other in [*codes[place + 1 :], *(disguised(random, code, x) for x in (False, True))]:
            result = equivalent(code, other, up_to=up_to)
            assert result.equivalent == (popov_form(other) in images)
            assert result.equivalent or result.values[0] != result.values[1]
            answers.append(result.equivalent)
    assert set(answers) == {False, True}


def test_long_codes_and_codes_with_many_automorphisms():
    random = Random(2)
    code = random_code(random, 16, 8, (2, 2, 2, 2))
    repeated = Code(5, [[[1, 1]] * 9 + [[1, 2]] * 8 + [[0]] * 7])
    even = Code(3, [[[int(j in (i, 11))] for j in range(12)] for i in range(11)])
    for each in (code, repeated, even):
        assert equivalent(each, disguised(random, each, True), up_to="extended").equivalent
    other = random_code(random, 16, 8, (2, 2, 2, 2))
    assert equivalent(code, other).invariant == "canonical form"


def test_different_moduli():
    random = Random(3)
    code = random_code(random, 8, 4, (2, 1))
    other = over_modulus(
        disguised(random, CodeMap((0, 1, 2, 3), (1,) * 4, 1, 1).apply(code), False), (1, 0, 1, 1)
    )
    result = equivalent(code, other)
    field = field_of(8, other.modulus)
    assert field.power(result.root, 3) == field.add(result.root, 1)
    assert same_code(result.map.apply(over_modulus(code, other.modulus)), other)
    with pytest.raises(InputError, match="moduli differ"):
        same_code(code, other)


def test_the_same_code_is_not_the_same_matrix():
    first, second = (
        Code(2, [[[1], [1], [0]], [[0], [1], [1]]]),
        Code(2, [[[1], [1, 1], [0, 1]], [[0], [1], [1]]]),
    )
    assert first != second and same_code(first, second) and equivalent(first, second).same_code
    assert not same_code(Code(2, [[[1], [1, 1]]]), Code(2, [[[1, 1], [1, 0, 1]]]))


def test_a_wrong_map_is_caught():
    code = random_code(random := Random(4), 7, 4, (2,))
    other = disguised(random, code, False)
    with planted(CodeMap.then_undoing, "field.invert(others)", "others"), pytest.raises(CheckError):
        equivalent(code, other)


@pytest.mark.parametrize(
    ("first", "second", "invariant"),
    [
        ("[1 + z, 1]", "[1 + z, 1, 1]", "length"),
        ("[1 + z, 1]", "[1 + z^2, 1]", "row degrees"),
        ("[1 + z, 1, 0]", "[1 + z, 1, 1]", "number of zero columns"),
        ("[1 + z, 1 + z]", "[1 + z, 1 + 2*z]", "degree of the minors' common factor"),
        ("[1 + z, 1]", "[1 + z, 1 + 2*z]", "free distance"),
        ("[1 + z, 1]", "[1 + z, z]", "column distances"),
        ("[1 + z, 1 + 2*z]", "[1 + 2*z, 1 + 4*z]", "canonical form"),
    ],
)
def test_the_command_names_an_invariant(cli, first, second, invariant):
    run = cli("equivalent --q 5 --json", first, second)
    found = json.loads(run.out)
    assert (run.status, found["equivalent"], found["invariant"]["name"]) == (0, False, invariant)
    assert ("An extended map does" in found["statement"]) == (invariant == "canonical form")


def test_the_command_reads_files_stdin_and_text(cli, tmp_path, monkeypatch):
    (path := tmp_path / "code.txt").write_text("133 171")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"171 133")))
    for other in ("-", "[171 133]"):
        run = cli("equivalent --octal matlab --json --constraint-length 7", path, other)
        assert json.loads(run.out)["map"]["permutation"] == [1, 0]
    assert "missing.txt" in cli("equivalent --q 2 missing.txt", "[1, z]").err
    assert "error: B: " in cli("equivalent --q 2", "[1, z]", "[1, z +]").err
    assert cli("equivalent --q 2 - -").status == cli("equivalent --q 2", "[1, z]").status == 2
