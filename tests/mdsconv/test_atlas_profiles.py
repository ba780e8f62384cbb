"""Profiles in the atlas: those of the table `best`, and the table `rates`."""

import json
import shutil
from pathlib import Path

import pytest

from mdsconv import Code, check, lookup, verify
from mdsconv.cli.main import main

INSTANCES = Path(__file__).parents[2] / "instances"
BEST = "atlas --table best --q 2-3 --n 2 --k 1 --delta 2-3 --profile-budget 200 --out"
RATES = "atlas --table rates --q 2-4 --n 2-3 --k 1 --depth 5 --budget 200 --out"


@pytest.fixture(scope="module")
def built(tmp_path_factory, loaded_engines):
    folder = tmp_path_factory.mktemp("profiles")
    assert [main([*words.split(), str(folder), "--no-resume"]) for words in (BEST, RATES)] == [0, 0]
    return folder


@pytest.fixture
def atlas(built, tmp_path):
    return shutil.copytree(built, tmp_path / "atlas")


def cells(path, *keys):
    return {tuple(map(each.get, keys)): each for each in json.loads(path.read_text())["cells"]}


def known(name, *keys):
    listed = json.loads((INSTANCES / name).read_text())
    return {tuple(map(each.get, keys)): each for each in listed}


def index_status(root, table):
    findings = verify(root / table, replay=0.0).findings
    return next(each.status for each in findings if each.path.name == "index.json")


def test_a_new_atlas_has_the_known_profiles(built):
    assert verify(built).status == "verified"
    expected = known("best_profiles.json", "q", "n", "k", "delta")
    for key, cell in cells(built / "best/index.json", "q", "n", "k", "delta").items():
        assert cell["best_profile"] == expected[key]["distance,profile"]["profile"]
    found = lookup(3, 1, q=4, atlas=built)
    assert found.best_profile == found.code_result.column_distances == (3, 5, 6, 8, 9, 10)


def test_the_stored_atlas_has_the_known_profiles():
    stored = cells(INSTANCES / "atlas/best/index.json", "q", "n", "k", "delta")
    cases = known("best_profiles.json", "q", "n", "k", "delta")
    shared = stored.keys() & cases.keys()
    assert len(shared) > 40 and sum(bool(c["best_profile"]) for c in stored.values()) >= 190
    for key in shared:
        assert stored[key]["best_profile"] == cases[key]["distance,profile"]["profile"], key
    rates = cells(INSTANCES / "atlas/rates/index.json", "q", "n", "k")
    for key, case in known("rate_profiles.json", "q", "n", "k").items():
        assert rates[key]["profile"][: len(case["profile"])] == case["profile"], key
    assert len(rates) == 42 and len(rates[2, 2, 1]["profile"]) > 72


def test_no_code_of_a_degree_passes_the_best_profile_of_its_rate():
    rates, compared = cells(INSTANCES / "atlas/rates/index.json", "q", "n", "k"), 0
    for key, cell in cells(INSTANCES / "atlas/best/index.json", "q", "n", "k", "delta").items():
        if key[:3] in rates and cell["profile"]:
            bound = rates[key[:3]]["profile"]
            assert cell["profile"][: len(bound)] <= bound, key
            compared += 1
    assert compared > 150


def test_lookup_gives_the_code_that_has_the_profile(cli):
    result = json.loads(cli("lookup --q 2 --n 2 --k 1 --delta 8 --json").out)
    profile = result["best_profile"]
    assert (result["best_distance"], profile[:9]) == (12, [2, 3, 3, 4, 4, 5, 5, 6, 6])
    report = check(Code.from_json(result["code"]), columns=len(profile) - 1)
    assert list(report.column_distances) == profile
    assert lookup(2, 1, q=9).best_profile[:6] == (2, 3, 4, 5, 6, 6)
    assert cli("lookup --q 11 --n 2 --k 1").status == 3


@pytest.mark.parametrize(
    ("table", "name", "old", "new"),
    [
        (
            "best",
            "best/index.json",
            '"best_profile": [2, 3, 3, 4, 4, 5]',
            '"best_profile": [2, 3, 4, 5]',
        ),
        ("best", "best/index.json", '"profile": [2, 3, 3, 4, 4, 5]', '"profile": [2, 3, 4, 5]'),
        ("best", "best/atlas.md", "2, 3, 3, 4, 4, 5 |", "2, 3, 3, 4, 5, 5 |"),
        ("best", "atlas.html", "<td>2, 3, 3, 4, 4, 5</td>", "<td>2, 3, 4, 5</td>"),
        ("rates", "rates/index.json", "[2, 3, 3, 4, 4, 5]", "[2, 3, 3, 4, 4, 5, 5]"),
        ("rates", "rates/index.json", '"generator": [[[1], [1', '"generator": [[[1], [0'),
        ("rates", "rates/index.json", '"q": 2, "n": 2', '"q": 5, "n": 2'),
        ("rates", "rates/index.json", '"q": 2, "n": 2', '"delta": 9, "q": 2, "n": 2'),
        ("rates", "rates/atlas.md", "2, 3, 3, 4, 4, 5 |", "2, 3, 3, 4, 5, 5 |"),
        ("rates", "rates/atlas.svg", "2, 3, 3, 4, 4, 5<", "2, 3, 4, 4, 4, 5<"),
        ("rates", "atlas.html", "2, 3, 3, 4, 4, 5</title>", "2, 3, 4, 4, 4, 5</title>"),
        ("rates", "atlas.html", "<p>2, 3, 3, 4, 4, 5</p>", "<p>2, 3, 3, 4, 5, 5</p>"),
        ("rates", "atlas.html", '1/2 over GF(2)">5</a>', '1/2 over GF(2)">6</a>'),
        ("rates", "atlas.html", "G(z) = [1, 1 + z + ", "G(z) = [1, 1 + "),
        ("rates", "atlas.html", '"./rates/n2-k1-q2/', '"./rates/n2-k1-q3/'),
        ("rates", "atlas.html", "A square shows", "All 9 are optimal. A square shows"),
    ],
)
def test_a_changed_profile_fails(atlas, table, name, old, new):
    text = (atlas / name).read_text()
    assert old in text
    (atlas / name).write_text(text.replace(old, new, 1))
    assert index_status(atlas, table) == "failed"


@pytest.mark.parametrize(
    ("table", "pattern"),
    [("best", "*/n2-k1-delta2-q2-*-profile2_3_4.json"), ("rates", "n2-k1-q2/*greater*.json")],
)
def test_a_profile_needs_each_of_its_refutations(cli, atlas, table, pattern):
    assert index_status(atlas, table) != "failed"
    (path,) = (atlas / table).glob(pattern)
    path.unlink()
    assert index_status(atlas, table) == "failed"
    cli("atlas --out", atlas)
    assert lookup(2, 1, 2 if table == "best" else None, q=2, atlas=atlas).best_profile is None


@pytest.mark.parametrize("release", ["0.3.0", "0.4.0"])
def test_the_atlas_of_a_release_verifies_and_can_be_renewed(cli, release, tmp_path):
    folder = shutil.copytree(INSTANCES / f"atlas-{release}", tmp_path / "atlas")
    assert verify(folder).status == "verified"
    assert cli("atlas --out", folder).status == 0 and verify(folder).status == "verified"
    assert lookup(2, 1, 2, q=2, atlas=folder).best_distance == 5
