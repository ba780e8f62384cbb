"""The figures of a census: known values, a closed formula, and other ways to count."""

import json
from collections import Counter
from itertools import product
from math import prod
from random import Random

import numpy as np
import pytest
from census_cases import figures, inline, known, random_code
from planting import planted

from mdsconv import CheckError, Code, check, classes, classify, distance, equivalent
from mdsconv.distance.batches import distances
from mdsconv.distance.canonical import canonical_form
from mdsconv.distance.echelon import popov_form
from mdsconv.search.census.column_groups import ColumnGroups
from mdsconv.search.census.leaders import ColumnCounter
from mdsconv.search.census.least_images import PermutationGroup


@pytest.fixture(autouse=True)
def in_this_process():
    with inline():
        yield


def test_known_censuses():
    for each in known("census"):
        cell = [each[key] for key in ("q", "n", "k", "delta")]
        goal = {} if each["mds"] else {"distance": each["distance"]}
        census = classify(*cell, **goal, cross_check="off")
        assert figures(census) == figures(each), cell
        assert census.by_distance == {each["distance"]: each["codes"]}


@pytest.mark.parametrize("each", known("census_goals"), ids=lambda each: " ".join(each["flags"]))
def test_known_censuses_with_goals(each, cli):
    words = "classify --q {q} --n {n} --k {k} --delta {delta} --json".format_map(each)
    found = json.loads(cli(words, *each["flags"], "--cross-check", "off").out)
    assert all(found[key] == value for key, value in each.items() if key != "flags")
    for free, example in found["examples"].items():
        assert check(Code.from_json(example)).free_distance == int(free)
    assert found["examples"].keys() == found["by_distance"].keys()


@pytest.mark.parametrize("largest", [4, pytest.param(9, marks=pytest.mark.slow)])
@pytest.mark.slow
def test_known_fillings(cli, largest):
    chosen = [each for each in known("code_templates") if (each["q"] > 4) == (largest > 4)]
    for each in chosen:
        run = cli(f"classify --q {each['q']} --json --template", each["template"], *each["flags"])
        found = json.loads(run.out)
        assert found["fillings"] == each["noncatastrophic_fillings"], each
        assert found["double_counted"]
    assert len(chosen) > 10


@pytest.mark.parametrize(
    "cell",
    [
        (2, 2, 1, 5),
        (2, 4, 3, 3),
        (2, 5, 4, 1),
        (3, 3, 2, 3),
        (4, 3, 2, 2),
        (8, 2, 1, 2),
        (9, 3, 2, 1),
    ],
    ids=str,
)
def test_the_closed_formula_for_all_codes(cell):
    q, n, _, delta = cell
    lines = (q**n - 1) // (q - 1)
    census = classify(*cell, properties="none", cross_check="off")
    assert census.codes == lines * (q ** (n * delta) - q ** (n * delta + 1 - n))
    assert sum(each["codes"] for each in census.by_row_degrees.values()) == census.codes


@pytest.mark.parametrize(("q", "n", "k"), [(2, 6, 3), (3, 5, 2), (4, 4, 3), (9, 3, 1)])
def test_block_codes_number_a_gaussian_binomial(q, n, k):
    subspaces = prod(q**n - q**i for i in range(k)) // prod(q**k - q**i for i in range(k))
    census = classify(q, n, k, 0, properties="none")
    assert (census.codes, census.double_counted) == (subspaces, True)


@pytest.mark.parametrize(
    ("cell", "goals"),
    [
        ((2, 4, 2, 2), {"properties": "none"}),
        ((3, 3, 2, 1), {"properties": "mdp"}),
        ((4, 3, 1, 1), {"distance": 3, "reverse_column": 0}),
        ((8, 2, 1, 1), {"properties": "strongly-mds"}),
        ((9, 2, 1, 1), {"complete": 1}),
    ],
    ids=str,
)
def test_no_normal_form_and_the_recount_agree(cell, goals):
    census, free = classify(*cell, **goals), classify(*cell, **goals, normal_form=False)
    assert census.counts == free.counts != ()
    assert census.double_counted


@pytest.mark.parametrize("up_to", ["monomial", "extended"])
@pytest.mark.parametrize(
    ("q", "n", "degrees"), [(4, 2, (1,)), (2, 3, (1, 0)), (3, 3, (1,))], ids=str
)
def test_the_list_is_that_of_all_matrices_sorted_by_canonical_form(q, n, degrees, up_to):
    entries = [list(product(range(q), repeat=top + 1)) for top in degrees]
    matrices = (Code(q, rows) for rows in product(*(product(each, repeat=n) for each in entries)))
    structures = ((each, distance.structure(each)) for each in matrices)
    basic = (c for c, s in structures if s.common_factor == (1,) and s.delta == sum(degrees))
    extended = up_to == "extended"
    sizes = Counter(canonical_form(each, extended=extended) for each in {*map(popov_form, basic)})
    listed = list(classes(q, n, len(degrees), sum(degrees), properties="none", up_to=up_to))
    assert {canonical_form(each.code, extended=extended): each.size for each in listed} == sizes
    assert len(listed) == len(sizes)
    for each in listed:
        profile = each.column_distances
        assert list(profile) == distance.column_distances(each.code, len(profile) - 1)
        assert profile.index(distance.free_distance(each.code).weight) == len(profile) - 1


def test_a_template_with_every_coefficient_unknown_spans_all_codes():
    template = "[? + ?*z, ? + ?*z, ? + ?*z; ?, ?, ?]"
    spanned, census = classify(2, template=template, distance=1), classify(2, 3, 2, 1, distance=1)
    assert figures(spanned) == figures(census)
    assert spanned.fillings == 4 * census.codes
    sizes = [each.size for each in classes(2, template=template, distance=1)]
    assert (sum(sizes), len(sizes)) == figures(census)[:2]


def test_another_modulus_gives_the_same_classes():
    conway, other = (
        next(classes(8, 2, 1, 2, modulus=modulus)).code for modulus in (None, "x^3 + x^2 + 1")
    )
    assert other.modulus == (1, 0, 1, 1)
    assert equivalent(conway, other).equivalent and check(other).mds


@pytest.mark.parametrize(
    ("q", "degrees"), [(2, (5,)), (4, (2, 0)), (9, (1, 1)), (3, (0, 0))], ids=str
)
def test_batches_of_distances_equal_those_of_one_code(q, degrees):
    random, places = Random(0), [(r, t) for r, top in enumerate(degrees) for t in range(top + 1)]
    codes = [random_code(random, q, 3, degrees, 0.8) for _ in range(30)]
    codes = [each for each in codes if distance.structure(each).delay_free]
    digits = np.array(
        [[[c.coefficient(r, j, t) for r, t in places] for j in range(3)] for c in codes]
    )
    expected = [[*distance.column_distances(c, 4), distance.free_distance(c).weight] for c in codes]
    assert distances(q, degrees, digits, 5, 99)[0].tolist() == expected != []
    assert (
        distances(q, degrees, digits, 2, 3)[0].tolist()
        == np.minimum(expected, 3)[:, [0, 1, 5]].tolist()
    )


def test_least_images_equal_those_of_a_listed_group():
    # PGL(2, 7) on the projective line, where 7 is the point at infinity.
    maps = [[1, 2, 3, 4, 5, 6, 0, 7], [0, 3, 6, 2, 5, 1, 4, 7], [7, 1, 4, 5, 2, 3, 6, 0]]
    listed = [tuple(range(8))]
    for element in listed:
        listed += {tuple(each[x] for x in element) for each in maps} - set(listed)
    sets = np.sort(np.random.default_rng(0).integers(8, size=(200, 5)), axis=1)
    images, orders = PermutationGroup(maps, len(listed), 8).least_images(sets)
    for each, image, order in zip(sets, images.tolist(), orders, strict=True):
        every = np.sort(np.array(listed)[:, each], axis=1).tolist()
        assert (image, order) == (min(every), every.count(image))
    with pytest.raises(CheckError, match="wrong order"):
        PermutationGroup(maps, 2 * len(listed), 8).least_images(sets)


FAULTS = {
    "a lost leaf": (
        ColumnCounter._take,
        "sets[:, 1:] >= sets[:, :-1]",
        "sets[:, 1:] > sets[:, :-1]",
    ),
    "a wrong size": (ColumnCounter._monomial_size, "arrangements //= run", "pass"),
    "a false symmetry": (ColumnGroups.__init__, "powers[t % (q - 1)]", "powers[t * t % (q - 1)]"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_double_counting_catches_a_planted_fault(fault):
    assert classify(5, 3, 1, 2).double_counted
    with planted(*FAULTS[fault]), pytest.raises(CheckError):
        classify(5, 3, 1, 2)
