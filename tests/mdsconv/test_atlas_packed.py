"""The values and codes that come with the package, and `lookup` away from the checkout."""

import json
import shutil
from pathlib import Path

import pytest

from mdsconv import CheckError, InputError, check, lookup, read_code
from mdsconv.atlas import packed
from mdsconv.atlas.entries import read_index
from mdsconv.atlas.kinds import TABLES
from mdsconv.atlas.summary import bounds

ROOT = Path(__file__).parents[2]
ATLAS = ROOT / packed.SOURCE
PACKED = Path(packed.__file__).with_suffix(".json")
RENEW = "run: mdsconv atlas --out instances/atlas --pack mdsconv/atlas/packed.json"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_package_holds_what_the_indexes_say():
    assert PACKED.stat().st_size < 1e6
    shelf = packed.unpack(PACKED, ATLAS)
    for table in TABLES.values():
        for goal, entry in read_index(ATLAS / table.folder / "index.json")[1].items():
            cell = shelf.cell(table, goal)
            for scope, known in cell.scopes.items():
                code = next((each.to_json() for each in known.codes()), None)
                derived = bounds(cell, scope) | {f"code{scope.suffix}": code}
                assert derived.items() <= entry.items(), RENEW
            files = [(ATLAS / table.folder / x["certificate"]).resolve() for x in entry["fields"]]
            assert files == [record.path for record in cell.evidence()], RENEW


@pytest.mark.parametrize(
    "flags",
    [
        "--n 3 --k 2 --delta 3",
        "--n 4 --k 1 --delta 1 --noncatastrophic",
        "--n 3 --k 1 --delta 3 --method criteria",
        "--n 5 --k 2 --delta 2 --property mdp --characteristic-2",
        "--n 3 --k 1 --delta 3 --column 3",
        "--n 2 --k 1 --delta 2 --complete 2",
        "--q 4 --n 3 --k 2 --delta 4",
        "--n 40 --k 1 --delta 9 --property mdp",
    ],
)
def test_lookup_answers_anywhere_as_the_whole_atlas_does(cli, flags, monkeypatch):
    away = cli(f"lookup {flags} --json")
    monkeypatch.chdir(ROOT)
    home = cli(f"lookup {flags} --json")
    installed, whole = json.loads(away.out), json.loads(home.out)
    assert (installed.pop("atlas"), whole.pop("atlas")) == (None, str(packed.SOURCE))
    assert "not installed" in installed.pop("note") and "not installed" not in whole.pop("note")
    assert (away.status, installed) == (home.status, whole)
    assert whole["certificates"] and all(Path(name).is_file() for name in whole["certificates"])


def test_the_library_gives_a_code_and_its_certificates():
    found = lookup(3, 2, 3)
    assert (found.least_q, found.code.q, check(found.code).mds) == (4, 4, True)
    assert [path.name for path in found.certificates][-1] == "n3-k2-delta3-q4.json"
    outside = lookup(30, 2, 3)
    assert (outside.least_q, outside.code, outside.certificates) == (None, None, ())
    assert "minfield" in outside.note
    with pytest.raises(InputError, match="no table"):
        lookup(2, 1, 1, properties="reverse-mdp")


def test_an_atlas_in_the_default_folder_comes_first(cli):
    shutil.copytree(ROOT / "instances" / "atlas-0.1.0", packed.SOURCE)
    assert "3 ≤ q ≤ 4" in cli("lookup --n 3 --k 2 --delta 3").out
    assert lookup(3, 2, 3, atlas=packed.SOURCE).least_q is None
    # That release had no best distances.
    assert "is 5." in cli("lookup --q 2 --n 2 --k 1 --delta 2").out


def test_the_command_packs_an_atlas(cli):
    words = "atlas --n 2 --k 1 --delta 2 --backend sat --out mine --pack first.json"
    assert cli(words).status == cli("atlas --out mine --pack second.json").status == 0
    assert Path("first.json").read_text() == Path("second.json").read_text()
    shelf = packed.unpack(Path("first.json"), Path("mine"))
    (goal,) = shelf.goals(TABLES["mds"])
    records = shelf.known(TABLES["mds"], goal).evidence()
    assert [(r.q, r.claim.verdict) for r in records] == [(2, "none"), (3, "exists")]
    assert records[1].claim.code == read_code(records[1].path.read_text())


def test_a_damaged_package_gives_no_code(tmp_path, monkeypatch):
    data = json.loads(PACKED.read_text())
    monkeypatch.setattr(packed, "files", lambda package: tmp_path)
    line = next(x for x in data["claims"] if x["certificate"].endswith("n2-k1-delta2-q3.json"))
    line["code"]["generator"][0][0][1] = 0
    Path("packed.json").write_text(json.dumps(data))
    with pytest.raises(CheckError, match="distance code rejects"):
        lookup(2, 1, 2)
    Path("packed.json").write_text(json.dumps(data | {"format_version": 3}))
    with pytest.raises(CheckError, match="format version 3"):
        lookup(2, 1, 2)
