"""The table of best distances: building it, checking it, and looking a code up in it."""

import json
import shutil
from pathlib import Path

import pytest

from mdsconv import Code, InputError, check, lookup, read_code, solve, verify
from mdsconv.atlas import neighbours
from mdsconv.atlas.entries import read_index
from mdsconv.atlas.folder import Atlas
from mdsconv.atlas.goals import DistanceGoal
from mdsconv.atlas.index import check_index
from mdsconv.base.errors import CheckError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.reading import read_claim
from mdsconv.cli.main import main

BUILD = "atlas --table best --backend sat --no-resume --no-guesses --profile-budget 0"
# An open cell, which lies in the grid's second piece.
EMPTY = "--q 2 --n 2 --k 1 --delta 9 --budget 0"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("best")
    for flags, status in (
        ("--q 2-4 --n 2-3 --k 1-2 --delta 1-2", 0),
        ("--q 2 --n 4 --k 1 --delta 1", 0),
        ("--q 8-9 --n 2 --k 1 --delta 1", 0),
        (EMPTY, 3),
    ):
        assert main([*f"{BUILD} {flags} --out".split(), str(folder)]) == status
    return folder


@pytest.fixture
def atlas(built, tmp_path):
    return shutil.copytree(built, tmp_path / "atlas")


def entries(root):
    cells = read_index(root / "best" / "index.json")[1].values()
    return {(each["q"], each["n"], each["k"], each["delta"]): each for each in cells}


def check_table(root):
    files = (path for path in root.rglob("*.json") if path.name != "index.json")
    return check_index(root / "best" / "index.json", {path: read_claim(path) for path in files})


def test_each_entry_agrees_with_a_search_of_its_own(built):
    assert verify(built).status == "verified"
    assert check_table(built) == "The atlas's table best, of 22 cells, 21 of them settled."
    compared = 0
    for key, entry in entries(built).items():
        if best := entry["best_distance"]:
            report = check(Code.from_json(entry["code"]))
            assert (report.free_distance, report.catastrophic, report.delta) == (
                best,
                False,
                key[3],
            )
            assert solve(*key, distance=best + 1, noncatastrophic=True).verdict == "none"
            compared += 1
    assert compared == 21
    empty = entries(built)[2, 2, 1, 9]
    assert (empty["lower_bound"], empty["upper_bound"], empty["code"]) == (1, 20, None)


def test_a_published_value_is_shown_and_never_counts(built):
    assert entries(built)[2, 4, 1, 1]["best_distance"] == 7
    table = (built / "best" / "atlas.csv").read_text().splitlines()
    assert {"2,4,1,1,8,7,7,7,6", "2,2,1,9,20,,1,20,12", "4,2,1,1,4,4,4,4,"} <= set(table)


def test_a_later_run_only_tightens(cli, tmp_path):
    words = f"{BUILD} --q 2 --n 2 --k 1 --delta 4 --out"
    assert cli(words, tmp_path, "--largest-proof", 0).status == 3
    (entry,) = entries(tmp_path).values()
    assert (entry["lower_bound"], entry["upper_bound"]) == (7, 8)
    assert entry["proofs_too_large"] == [
        "mdsconv solve --q 2 --n 2 --k 1 --delta 4 --distance 8 --noncatastrophic "
        "--certificate proofs"
    ]
    assert verify(tmp_path).status == "verified"
    assert cli(words, tmp_path).status == 0
    (later,) = entries(tmp_path).values()
    assert (later["best_distance"], later["code"]) == (7, entry["code"])


def test_a_catastrophic_code_does_not_count(cli, atlas):
    folder = atlas / "best" / "n2-k1-delta1"
    assert solve(2, 2, 1, 1, distance=4, certificate=folder).catastrophic
    assert cli("atlas --out", atlas).status == 0
    assert entries(atlas)[2, 2, 1, 1]["best_distance"] == 3
    assert verify(atlas).status == "verified"


@pytest.mark.parametrize(
    ("q", "code", "at_least"),
    [(2, (2, 1, 3), 5), (3, (5, 1, 2), 14), (4, (4, 1, 1), 8), (4, (4, 2, 2), 5)],
)
def test_the_neighbours_give_a_code(built, q, code, at_least):
    goal = DistanceGoal.over(q, Parameters(*code))
    offered = list(neighbours.candidates(Atlas(built).shelf, goal))
    found, weight = neighbours.best_of(goal, offered, 1)
    report = check(found)
    assert (report.parameters, report.catastrophic) == (goal.code, False)
    assert report.free_distance == weight >= at_least
    assert neighbours.best_of(goal, offered, weight) == (None, weight)


@pytest.mark.parametrize(
    ("key", "changes"),
    [
        ((2, 2, 1, 2), {"best_distance": 6}),
        ((2, 2, 1, 2), {"best_distance": 4}),
        ((2, 2, 1, 2), {"lower_bound": 6}),
        ((2, 2, 1, 2), {"upper_bound": 4}),
        ((2, 2, 1, 2), {"upper_bound": None}),
        ((2, 2, 1, 2), {"code": None}),
        ((2, 2, 1, 2), {"code": {"q": 2, "generator": [[[1], [1, 1, 1]]]}}),
        ((2, 2, 1, 2), {"singleton_bound": 5}),
        ((2, 2, 1, 2), {"q": 5}),
        ((2, 2, 1, 2), {"q": 6}),
        ((2, 2, 1, 2), {"delta": 3}),
        ((2, 2, 1, 2), {"least_q": 2}),
        ((2, 2, 1, 9), {"best_distance": 12}),
        ((2, 2, 1, 9), {"upper_bound": 19}),
        ((2, 2, 1, 9), {"lower_bound": 2}),
    ],
    ids=str,
)
def test_the_index_may_not_claim_more_than_its_certificates(atlas, key, changes):
    for view in atlas.rglob("atlas.*"):
        view.unlink()
    path, cells = atlas / "best" / "index.json", entries(atlas)
    cells[key] |= changes
    path.write_text(json.dumps(json.loads(path.read_text()) | {"cells": list(cells.values())}))
    with pytest.raises(CheckError):
        check_table(atlas)


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("best/index.json", '"scope": "distance ≥ 6"', '"scope": "distance ≥ 5"'),
        ("best/atlas.csv", "2,4,1,1,8,7,7,7,6", "2,4,1,1,8,8,7,7,6"),
        ("best/atlas.csv", "2,4,1,1,8,7,7,7,6", "2,4,1,1,8,7,7,7,7"),
        ("best/atlas.csv", "20,,1,20", "20,,2,20"),
        ("best/atlas.csv", "20,,1,20", "20,,1,19"),
        ("best/atlas.md", "1–20", "  12"),
        ("best/atlas.md", " 5 |", " 6 |"),
        ("best/atlas.tex", "1--20", "1--19"),
        ("best/atlas.tex", "& 5", "& 6"),
        ("atlas.html", ">1–20</a>", ">12</a>"),
        ("atlas.html", "21 of 22 cells", "22 of 22 cells"),
        ("atlas.html", "best free distance 5", "best free distance 6"),
        ("atlas.html", "Code of distance 5", "Code of distance 6"),
        ("atlas.html", "<td>distance ≥ 6</td>", "<td>distance ≥ 5</td>"),
        ("atlas.html", "G(z) = [", "G(z) = [z^9 + "),
        ("atlas.html", "<td>7</td><td>6</td>", "<td>7</td><td>7</td>"),
    ],
)
def test_a_changed_figure_fails(atlas, name, old, new):
    text = (atlas / name).read_text()
    assert old in text
    (atlas / name).write_text(text.replace(old, new, 1))
    with pytest.raises(CheckError):
        check_table(atlas)


@pytest.mark.parametrize("distance", [5, 6])
def test_a_settled_cell_needs_both_certificates(atlas, distance):
    (path,) = atlas.glob(f"best/*/n2-k1-delta2-q2-distance{distance}-*.json")
    path.unlink()
    assert verify(atlas).status == "failed"


@pytest.mark.parametrize("q", [2, 4, 8, 9])
def test_lookup_gives_the_distance_and_a_code(cli, built, q):
    run = cli(f"lookup --q {q} --n 2 --k 1 --delta 1 --json --atlas", built)
    data, best = json.loads(run.out), 3 if q == 2 else 4
    assert (run.status, data["best_distance"], data["code"]["q"]) == (0, best, q)
    assert check(read_code(run.out)).free_distance == best
    assert data["certificates"] and all(Path(name).is_file() for name in data["certificates"])


def test_lookup_of_an_open_cell_says_what_to_run(cli, built):
    run = cli("lookup --q 2 --n 2 --k 1 --delta 9 --atlas", built)
    assert run.status == 3 and "1 ≤ d ≤ 20" in run.out and "mdsconv best" in run.out
    assert "Published: 12 (Lin and Costello" in run.out
    with pytest.raises(InputError, match="no other goal"):
        lookup(2, 1, 1, q=2, properties="mdp", atlas=built)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("atlas --table best --n 2 --k 1 --delta 1 --out", "needs --q"),
        ("atlas --q 14-15 --n 2 --k 1 --delta 1 --out", "no prime power"),
        ("atlas --table best --q 6 --n 2 --k 1 --delta 1 --out", "no prime power"),
        ("atlas --table best --q 2-300 --n 2 --k 1 --delta 1 --out", "limit of 256"),
        ("atlas --table best --q 2-256 --n 2-9 --k 1 --delta 1-99 --out", "10,000 cells"),
        ("atlas --table best --q 2 --n 2 --k 1 --delta 1 --column 1 --out", "--column"),
        ("lookup --q 6 --n 2 --k 1 --delta 1 --atlas", "prime power"),
        ("lookup --n 2 --k 1 --delta 1 --distance 3 --atlas", "no table"),
    ],
)
def test_bad_requests_are_refused(cli, built, words, cause):
    run = cli(words, built)
    assert run.status == 2 and cause in run.err
