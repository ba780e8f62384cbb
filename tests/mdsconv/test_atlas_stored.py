"""The stored atlas: its figures against other sources."""

import shutil
from pathlib import Path
from random import Random

import pytest

from mdsconv import minfield
from mdsconv.atlas import page
from mdsconv.atlas.citations import BEST_DISTANCES
from mdsconv.atlas.entries import read_index
from mdsconv.atlas.folder import Atlas
from mdsconv.atlas.goals import DistanceGoal, Goal
from mdsconv.atlas.kinds import MDS, TABLES
from mdsconv.base.parameters import Parameters

ROOT = Path(__file__).parents[2]
ATLAS = ROOT / "instances" / "atlas"


@pytest.fixture(scope="module")
def entries():
    return {name: read_index(ATLAS / t.folder / "index.json")[1] for name, t in TABLES.items()}


def test_the_stored_files_are_those_that_the_certificates_give(monkeypatch):
    written = {}
    for module in ("folder", "entries", "rate_table"):
        monkeypatch.setattr(f"mdsconv.atlas.{module}.write_atomically", written.__setitem__)
    Atlas(ATLAS).publish()
    assert len(written) == 25
    assert [path for path, text in written.items() if path.read_text() != text] == []
    assert (ROOT / "docs" / "column-fields.svg").read_text() == written[ATLAS / "columns/atlas.svg"]
    assert sum(path.stat().st_size for path in ATLAS.rglob("*") if path.is_file()) < 35e6


def test_the_tables_reach_as_far_as_the_manual_says(entries):
    def count(table, key):
        return sum(entry[key] is not None for entry in entries[table].values())

    manual = (ROOT / "docs" / "atlas.md").read_text()
    for name, table in TABLES.items():
        assert f"| {count(name, table.answer)} of {len(entries[name])} |" in manual
    criteria = count("mds", "upper_bound_criteria"), count("mds", "least_q_criteria")
    assert "a code in {} of them, and a least field in {}".format(*criteria) in manual
    assert count("mds", "upper_bound") == 176
    assert count("best", "code") == len(entries["best"])
    readme = (ROOT / "README.md").read_text()
    for name in ("mds", "best"):
        assert f" {count(name, TABLES[name].answer)} of {len(entries[name])}" in readme
    halves = (DistanceGoal.over(2, Parameters(2, 1, delta)) for delta in range(1, 21))
    assert " | ".join(str(entries["best"][goal]["best_distance"]) for goal in halves) in manual


def test_known_fields(entries):
    # From a plain backtracker that shares nothing with mdsconv.
    columns = {(1, 1, 6): 17, (1, 1, 7): 31, (1, 2, 3): 11, (1, 2, 4): 23, (1, 3, 2): 8}
    columns |= {(1, 5, 2): 13, (1, 7, 2): 16, (2, 2, 1): 7, (2, 2, 2): 11, (2, 3, 1): 9}
    for (low, high, column), least in columns.items():
        assert entries["columns"][Goal((low, high), column=column)]["least_q"] == least
    # From the abstract of arXiv 1912.00184.
    complete = entries["complete"][Goal.for_code(Parameters(2, 1, 2), complete=4)]
    assert (complete["least_q"], complete["least_q_characteristic_2"]) == (13, 16)


def test_each_published_distance_is_proved_best_or_beaten(entries):
    ours = {goal: entries["best"][goal]["best_distance"] for goal in BEST_DISTANCES}
    differing = {str(goal): best for goal, best in ours.items() if best != BEST_DISTANCES[goal]}
    assert (len(ours), differing) == (51, {"(4,1,1) over GF(2)": 7})


def test_a_best_code_is_mds_where_the_mds_table_has_one(entries):
    below = compared = 0
    for goal, entry in entries["best"].items():
        mds = entries["mds"].get(Goal.for_code(goal.code, mds=True))
        if mds and goal.field < mds["lower_bound_noncatastrophic"]:
            assert entry["upper_bound"] < entry["singleton_bound"], goal
            below += 1
        elif mds and goal.field == mds["upper_bound_noncatastrophic"]:
            assert entry["best_distance"] == entry["singleton_bound"], goal
            compared += 1
    assert below > 20 and compared > 20


def test_no_best_code_passes_the_bound_of_a_larger_cell(entries):
    """A larger degree, length or field can only help, so a false refutation may show here."""
    bounds = {
        (e["q"], e["n"], e["k"], e["delta"]): (e["lower_bound"], e["upper_bound"])
        for e in entries["best"].values()
    }
    for (q, n, k, delta), (lower, _) in bounds.items():
        for larger in ((q, n, k, delta + 1), (q, n + 1, k, delta), (q * q, n, k, delta)):
            assert larger not in bounds or lower <= bounds[larger][0] <= bounds[larger][1], larger


def test_a_sample_of_cells_is_solved_afresh(entries):
    small = [e for e in entries["mds"].values() if e["least_q"] and e["delta"] + e["k"] <= 5]
    for entry in Random(7).sample(small, 8):
        assert minfield(entry["n"], entry["k"], entry["delta"], seed=5).least_q == entry["least_q"]


def test_a_file_name_stays_text(tmp_path):
    folder = shutil.copytree(ATLAS / "n2-k1-delta2", tmp_path / "n2-k1-delta2")
    (folder / "n2-k1-delta2-q2.json").rename(folder / '"><i>.json')
    html = page.html([Atlas(tmp_path).cells(MDS)], tmp_path)
    assert "%22%3E%3Ci%3E.json" in html and "<i>" not in html
