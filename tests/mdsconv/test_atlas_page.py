"""What the page says of its cells, `verify` on that, and the page of the installed package."""

import json
from pathlib import Path
from random import Random

import pytest

from mdsconv import CheckError, check, read_code
from mdsconv.atlas import packed, page, page_packed
from mdsconv.atlas.folder import Atlas
from mdsconv.atlas.kinds import TABLES
from mdsconv.atlas.markup_tree import parse
from mdsconv.atlas.page_check import check_page

ATLAS = Path(__file__).parents[2].resolve() / packed.SOURCE
COLUMN, BINARY = "columns-1x2-column4", "columns-1x2-column4-characteristic-2"
COMPLETE, BEST = "complete-n2-k1-delta2-complete4", "best-n2-k1-delta2-q2"


@pytest.fixture(scope="module")
def stored():
    atlas = Atlas(ATLAS)
    return {name: atlas.cells(table) for name, table in TABLES.items()}


@pytest.fixture(scope="module")
def tree():
    return parse((ATLAS / "atlas.html").read_text())


@pytest.fixture(scope="module")
def sections(tree):
    return {section.get("id"): section for section in tree.find("section")}


def test_both_squares_may_open_one_section_as_in_earlier_releases(stored):
    cells = [cell for cell in stored["columns"] if cell.anchor == COLUMN]
    text = page.html([cells], ATLAS).replace(f"#{BINARY}", f"#{COLUMN}")
    start, end = text.index("</section>"), text.rindex("<h3>Code")
    text = text[:start] + text[end:].replace("Code over", "Code in characteristic 2 over")
    check_page(text, cells, ATLAS)
    with pytest.raises(CheckError, match="no verified certificate holds"):
        check_page(text.replace("Code over", "Code in characteristic 2 over"), cells, ATLAS)


@pytest.mark.parametrize(
    ("anchor", "old", "new"),
    [
        (BINARY, "least field GF(32)", "least field GF(23)"),
        (BINARY, ", characteristic 2: least", ": least"),
        (BINARY, ", characteristic 2: least field GF(32)", ": least field GF(2)"),
        (BINARY, "<td>32</td>", "<td>16</td>"),
        (BINARY, BINARY, COLUMN),
        (COLUMN, COLUMN, BINARY),
        (COLUMN, "J = 4: least", "J = 4, characteristic 2: least"),
        ("columns-1x2-column6-characteristic-2", ": open", ": least field GF(64)"),
        (COLUMN, "(3,1,3) or", "(3,1,4) or"),
        (COLUMN, "delay-free MDP code", "delay-free MDS code"),
        (COLUMN, "delay-free MDP code", "delay-free reverse MDP code"),
        (COLUMN, "--k 1 --delta 3", "--k 1 --delta 4"),
        (BINARY, " --characteristic-2", ""),
        (COLUMN, "See also:", "See also: (3,1,3) is MDP over GF(19)."),
        (COLUMN, "(3,1,4) code", "(3,1,3) code"),
        (COLUMN, "(3,1,4) code", "(3,1,4) MDP code"),
        (COLUMN, "up to J = 4", "up to J = 5"),
        (COLUMN, "need not be", "must be"),
        (COLUMN, "<p>To check", "<p>It is MDS.</p><p>To check"),
        (COMPLETE, "complete 4-MDP code", "complete MDP code"),
        ("tradeoff-n3-k1-delta3-column3", "MDS code with", "MDS and MDP code with"),
        ("n3-k1-delta3", "(3,1,3) MDS code", "(3,1,3) strongly MDS code"),
        ("n3-k1-delta3", "MDS code.", "MDS code that meets the criteria."),
        ("n4-k3-delta2", "a catastrophic", "a noncatastrophic"),
        (BEST, "(2,1,2) code", "(2,1,2) MDS code"),
        (BEST, "Octal: [", "Octal: [1"),
        (BEST, "top bit", "bottom bit"),
        (BEST, "constraint length 3", "constraint length 4"),
    ],
)
def test_a_page_that_says_more_fails(stored, anchor, old, new):
    own = anchor.removesuffix("-characteristic-2")
    cells = [cell for cells in stored.values() for cell in cells if cell.anchor == own]
    text = page.html([cells], ATLAS)
    check_page(text, cells, ATLAS)
    start = text.index(f'<section id="{anchor}"')
    assert old in text[start : text.index("</section>", start)]
    with pytest.raises(CheckError):
        check_page(text[:start] + text[start:].replace(old, new, 1), cells, ATLAS)


@pytest.mark.parametrize("passage", [("<h3>Code", "<h3>Evidence"), ("<h3>Evidence", "<h3>Repro")])
def test_characteristic_2_rests_on_no_odd_field(stored, passage):
    cells = [cell for cell in stored["columns"] if cell.anchor == COLUMN]
    text = page.html([cells], ATLAS)
    start, end = map(text.index, passage)
    place = text.rindex("</section>")
    with pytest.raises(CheckError, match="characteristic 2: no verified certificate"):
        check_page(text[:place] + text[start:end] + text[place:], cells, ATLAS)


def test_the_squares_of_characteristic_2_are_not_counted(stored):
    cells = [cell for cell in stored["columns"] if cell.anchor == COLUMN]
    text = page.html([cells], ATLAS).replace("1 of 1 cells", "2 of 2 cells")
    with pytest.raises(CheckError, match="2 of 2"):
        check_page(text, cells, ATLAS)


def test_a_grid_with_n_first_is_checked_under_its_own_labels(stored):
    cells = [cell for cell in stored["mds"] if cell.anchor == "n3-k2-delta3"]
    labels = '<th class="label">{}</th><th class="label">{}</th>'
    text = page.html([cells], ATLAS).replace(labels.format("n", "k"), labels.format("k", "n"))
    with pytest.raises(CheckError, match="no row"):
        check_page(text, cells, ATLAS)


def test_each_matrix_has_the_degree_that_check_finds(sections):
    small = [s for name, s in sections.items() if name.endswith(("column1", "column2"))]
    for section in Random(1).sample([s for s in small if "generates" in s.text], 12):
        code = read_code(next(p.text for p in section.find("pre") if "G(z) =" in p.text))
        assert f"({code.n},{code.k},{check(code).delta})" in section.text.split("generates")[1][:30]


@pytest.mark.parametrize(
    ("anchor", "key", "value"),
    [
        (COLUMN, "column_distances", [3, 5, 7, 9, 11]),
        ("columns-2x2-column1-characteristic-2", "column_distances", [3, 5]),
        ("n3-k2-delta3", "mds", True),
        ("tradeoff-n3-k1-delta2-column3", "mdp", True),
        (COMPLETE, "complete_mdp", True),
        (BEST, "free_distance", 5),
    ],
)
def test_the_command_checks_a_copied_matrix(
    cli, sections, tmp_path, monkeypatch, anchor, key, value
):
    monkeypatch.chdir(tmp_path)
    matrix = next(p.text for p in sections[anchor].find("pre") if "G(z) =" in p.text)
    Path("code.txt").write_text(matrix)
    command = next(sections[anchor].find("code")).text
    assert json.loads(cli(command.removeprefix("mdsconv"), "--json").out)[key] == value


@pytest.mark.parametrize(
    ("anchor", "q"), [(COLUMN, 23), ("columns-2x3-column1-characteristic-2", 16)]
)
def test_the_commands_give_mdp_codes(cli, sections, tmp_path, monkeypatch, anchor, q):
    monkeypatch.chdir(tmp_path)
    for command in next(sections[anchor].find("pre")).text.splitlines():
        report = check(read_code(cli(command.removeprefix("mdsconv"), "--json").out))
        assert (report.mdp, report.code.q) == (True, q) and f"--delta {report.delta} " in command


@pytest.mark.parametrize("anchor", ["columns-1x2-column2", "complete-n2-k1-delta1-complete2"])
def test_characteristic_2_is_reproduced(cli, sections, tmp_path, monkeypatch, anchor):
    monkeypatch.chdir(tmp_path)
    commands = list(sections[f"{anchor}-characteristic-2"].find("pre"))[-1].text.splitlines()
    runs = [cli(command.removeprefix("mdsconv"), "--json") for command in commands]
    *refuted, found = (json.loads(run.out)["verdict"] for run in runs[:-1])
    assert ({*refuted}, found, runs[-1].status) == ({"none"}, "exists", 0)


@pytest.mark.slow
def test_the_package_gives_the_stored_values_and_codes(tree):
    def content(document):
        evidence = (t for t in document.find("table") if t.get("class") == "evidence")
        return (
            [
                (td.get("class"), td.text.rstrip("†"))
                for td in document.find("td")
                if td.get("class")
            ],
            [block.text for block in document.find("h2", "h3")],
            [block.text for block in document.find("pre") if "mdsconv verify" not in block.text],
            [row[:3] for table in evidence for row in table.rows()],
        )

    tables = page_packed.tables(packed.installed())
    text = page.html(tables, packed.SOURCE, "1.2", packed.installed_rates())
    assert content(parse(text)) == content(tree)
    assert 'href="./' not in text and "†" not in text and "source of mdsconv 1.2" in text
    assert "instances/atlas/columns/1x2/toeplitz5-1x2-q23.json" in text


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A small atlas stands in for the package's, whose codes take too long to check."""
    data = json.loads(Path(packed.__file__).with_suffix(".json").read_text())
    data["claims"] = [line for line in data["claims"] if "n2-k1-delta2/" in line["certificate"]]
    data["rates"] = [line for line in data["rates"] if (line["q"], line["n"]) == (9, 3)]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(packed, "files", lambda package: tmp_path)
    Path("packed.json").write_text(json.dumps(data))
    return data


def test_the_command_writes_the_page(cli, package):
    run = cli("page --out mine.html")
    assert run.status == 0 and Path("mine.html").resolve().as_uri() in run.out
    assert "(2,1,2) MDS: least field GF(3)" in Path("mine.html").read_text()
    assert "The best profile of rate 2/3 over GF(9)" in Path("mine.html").read_text()
    assert json.loads(cli("page --out mine.html --json").out)["page"] == "mine.html"
    for place in (".", "absent/mine.html"):
        run = cli("page --out", place)
        assert run.status == 2 and "cannot write" in run.err


@pytest.mark.parametrize("table", ["claims", "rates"])
def test_a_damaged_package_gives_no_page(cli, package, table):
    line = next(x for x in package["claims"] if x["certificate"].endswith("n2-k1-delta2-q3.json"))
    if table == "claims":
        line["code"]["generator"][0][0][1] = 0
    else:
        package["rates"][0]["code"]["generator"][0][1][1] = 0
    Path("packed.json").write_text(json.dumps(package))
    run = cli("page --out mine.html")
    assert run.status != 0 and "rejects the matrix" in run.err
    assert not Path("mine.html").exists()
