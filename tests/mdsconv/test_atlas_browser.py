"""The stored page in a browser, as a reader uses it. One browser serves all the tests."""

import os
import shutil
from itertools import product
from pathlib import Path

import pytest

from mdsconv import check, lookup, read_code
from mdsconv.atlas.entries import read_index
from mdsconv.atlas.kinds import TABLES

pytestmark = pytest.mark.slow

ATLAS = Path(__file__).parents[2] / "instances" / "atlas"
PAGE = (ATLAS / "atlas.html").as_uri()
SIZES = [(320, 568), (375, 700), (667, 375), (768, 1024), (1120, 800), (1280, 800), (1920, 1080)]

# What is out of sight of the chosen square, its headings and its details. A thing is in sight
# if it is the topmost at both of its ends, so that a sticky heading cannot cover it.
HIDDEN = """
function hidden() {
  const seen = (element) => {
    const box = element.getBoundingClientRect();
    return [[box.left + 3, box.top + 3], [box.right - 3, box.bottom - 3]].every(
      ([x, y]) => element.contains(document.elementFromPoint(x, y)));
  };
  const square = document.querySelector(`.grid a[href="${location.hash}"]`);
  const things = {
    square,
    row: square.closest("tr").cells[0],
    column: square.closest("table").rows[0].cells[square.parentNode.cellIndex],
    title: document.querySelector("section:target h2"),
    figures: document.querySelector("section:target td"),
  };
  const faults = Object.keys(things).filter((name) => !seen(things[name]));
  if (document.documentElement.scrollWidth > innerWidth) faults.push("too wide");
  if (!square.ariaCurrent) faults.push("not marked");
  return faults.map((fault) => `${location.hash}: ${fault}`);
}
"""


class Reader:
    def __init__(self, window):
        self.window, self.run = window, window.execute_script

    def select(self, selector):
        return self.window.find_elements("css selector", selector)

    def text(self, selector):
        return self.select(selector)[0].text

    def settle(self):
        self.window.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")

    def resize(self, width, height):
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.window.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
        self.settle()

    def follow(self, address):
        self.window.get(f"{PAGE}#{address}")
        self.settle()

    def load(self, address):
        self.window.get("about:blank")
        self.follow(address)

    def hidden(self):
        return self.run(HIDDEN + "return hidden()")

    def press(self, *names):
        """The address of the link that then has the focus."""
        from selenium.webdriver import ActionChains, Keys

        ActionChains(self.window, 0).send_keys(*(getattr(Keys, name) for name in names)).perform()
        return self.run("return document.activeElement.hash")

    def ask(self, n, k, delta, goal, q=2, binary=False):
        values = {"n": n, "k": k, "delta": delta, "property": goal, "q": q}
        return self.run(
            """const [form, [values, binary]] = [document.forms[0], arguments];
            for (const name in values) form.elements[name].value = values[name];
            form.elements.binary.checked = binary;
            form.dispatchEvent(new Event("change"));
            form.querySelector("button").click();
            return document.getElementById("notice").textContent || document.title;""",
            values,
            binary,
        )


@pytest.fixture(scope="module")
def window(tmp_path_factory):
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (browser and driver):
        pytest.skip("needs chromium and chromedriver")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = browser
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    for flag in [*flags.split(), "disable-component-update", "disable-sync"]:
        options.add_argument(f"--{flag}")
    options.add_argument(f"--user-data-dir={tmp_path_factory.mktemp('browser')}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.fixture
def reader(window):
    reader = Reader(window)
    reader.resize(1280, 800)
    reader.follow("")
    yield reader
    assert reader.run("return performance.getEntriesByType('resource')") == []
    assert window.get_log("browser") == []


@pytest.mark.parametrize(("width", "height"), SIZES)
def test_a_chosen_cell_and_its_details_are_in_view(reader, width, height):
    reader.resize(width, height)
    reader.load("columns-1x2-column4")
    assert reader.text("section:target h2") == "{1, 2}, J = 4: least field GF(23)"
    assert reader.hidden() == []
    for name in (*TABLES, "rates"):
        # The last, the rightmost, a middle and the first square, each reached by its address.
        faults = reader.window.execute_async_script(
            HIDDEN
            + """const [name, done] = arguments;
            const all = [...document.querySelectorAll(`#${name} .grid a`)];
            const place = (square) => square.parentNode.cellIndex;
            const right = all.toSorted((a, b) => place(b) - place(a))[0];
            (async () => {
              const faults = [];
              for (const square of [all.at(-1), right, all[all.length >> 1], all[0]]) {
                location.hash = square.hash;
                await new Promise((then) => addEventListener("hashchange", then, {once: true}));
                faults.push(...hidden());
                document.querySelector(`#${name} article`).scrollTop = 500;
              }
              done(faults);
            })();""",
            name,
        )
        assert faults == []


def test_the_cell_stays_in_view_as_the_window_changes(reader):
    reader.load("best-n5-k3-delta8-q5")
    for size in SIZES[::-1]:
        reader.resize(*size)
        assert reader.hidden() == []
    reader.run("document.querySelector('#best nav').scrollTo(0, 0)")
    assert "#best-n5-k3-delta8-q5: square" in reader.hidden()


@pytest.mark.parametrize("size", [(375, 700), (1280, 600)])
def test_a_click_on_a_low_cell_leaves_it_under_the_pointer(reader, size):
    reader.resize(*size)
    for name in (*TABLES, "rates"):
        reader.select(f'.tabs a[href="#{name}"]')[0].click()
        reader.settle()
        square = reader.select(f"#{name} .grid tbody:last-child tr:last-child a")[0]
        place = "return arguments[0].getBoundingClientRect().toJSON()"
        reader.run("arguments[0].closest('nav').scrollTo(0, 1e5)", square)
        if name == "best":
            reader.run("arguments[0].scrollIntoView({block: 'center'})", square)
        before = reader.run(place, square)
        square.click()
        reader.settle()
        assert (reader.run(place, square), reader.hidden()) == (before, [])
        assert reader.run(
            "return [...document.querySelectorAll('.part')].filter("
            "(part) => part.offsetHeight).map((part) => part.id)"
        ) == [name]


def test_each_square_has_its_own_address_and_heading(reader):
    squares = reader.run(
        """return [...document.querySelectorAll(".grid a:not(#rates a)")].map((square) => [
          square.hash, square.textContent, square.closest("tr").cells[0].textContent,
          document.querySelector(`${square.hash} h2`).textContent])"""
    )
    counts = {n: len(read_index(ATLAS / t.folder / "index.json")[1]) for n, t in TABLES.items()}
    expected = sum(counts.values()) + counts["columns"] + counts["complete"]
    assert len({address for address, *_ in squares}) == len(squares) == expected
    for _, text, label, title in squares:
        value = text.rstrip("*")
        endings = (f" GF({value})", f"distance {value}") if value.isdigit() else ": open"
        assert title.endswith(endings) and ("characteristic 2" in title) == (label == "2m")


def test_n_comes_before_k(reader):
    for name in set(TABLES) - {"columns"}:
        headings, *rows = reader.run(
            f"""return [...document.querySelector("#{name} .grid").rows].map((row) => [
              ...[...row.cells].map((cell) => cell.textContent), row.querySelector("a")?.title])"""
        )
        at = headings.index("n")
        assert headings[at + 1] == "k"
        assert all(row[-1].startswith(f"({row[at]},{row[at + 1]},") for row in rows)
        first = [row[at : at + 2] for row in rows if row[:at] == rows[0][:at]]
        assert first == sorted(first)


def test_the_keys_move_in_a_grid_that_is_one_tab_stop(reader):
    reader.load("")
    reader.run("document.querySelector('.tabs a:last-child').focus()")
    assert reader.press("TAB") == "#n2-k1-delta1"
    assert reader.press("LEFT", "UP", "RIGHT", "DOWN", "DOWN") == "#n3-k2-delta2"
    assert reader.press("END") == "#n3-k2-delta8"
    assert reader.press("HOME", "ENTER") == "#n3-k2-delta1"
    assert reader.text("section:target h2").startswith("(3,2,1) MDS") and not reader.hidden()
    assert reader.press("DOWN") == "#n4-k1-delta1"
    reader.press("TAB")
    assert reader.run("return !!document.activeElement.closest('section:target')")


def test_the_keys_pass_gaps_and_reach_the_next_grid(reader):
    for start, keys, end in [
        ("tradeoff-n2-k1-delta1-column2", ["RIGHT"], "tradeoff-n2-k1-delta1-strongly-mds"),
        ("columns-1x1-column10", ["DOWN"], "columns-1x2-column7"),
        ("columns-4x4-column0", ["DOWN"], "columns-1x1-column0-characteristic-2"),
        ("best-n5-k3-delta1-q5", ["DOWN", "RIGHT"], "best-n2-k1-delta10-q2"),
        ("best-n5-k3-delta1-q5", ["UP"] * 30, "best-n4-k3-delta1-q2"),
    ]:
        reader.follow(start)
        reader.run("document.querySelector('.tabs a:last-child').focus()")
        assert reader.press("TAB") == f"#{start}"
        assert reader.press(*keys, "ENTER") == f"#{end}" and not reader.hidden()


def test_the_title_names_the_cell_and_a_bad_link_says_so(reader):
    reader.load("columns-1x2-column4-characteristic-2")
    assert reader.window.title.startswith("{1, 2}, J = 4, characteristic 2: least field GF(32) ·")
    for address in ("columns-9x9-column1", "notice", "%E0%A4%A", "<b>x</b>"):
        reader.follow(address)
        assert "has no cell" in reader.text("#notice") and not reader.select("#notice *")
        assert reader.window.title == "An atlas of convolutional codes"
        assert reader.select("#mds")[0].is_displayed()
    reader.follow("best")
    assert reader.window.title.startswith("Best codes") and not reader.text("#notice")
    reader.select('a[href="#best-n2-k1-delta2-q2"]')[0].click()
    reader.window.back()
    reader.settle()
    assert reader.window.title.startswith("Best codes")


def test_a_reader_asks_for_an_mdp_code_and_gets_one(reader):
    reader.load("")
    for name, keys in {"n": "3", "k": "1", "delta": "3", "property": "MDP"}.items():
        reader.select(f"[name={name}]")[0].send_keys(keys)
    reader.select("form button")[0].click()
    text = reader.text("section:target")
    assert "GF(23)" in reader.window.title and not reader.hidden()
    assert "(3,1,4) code" in text and "lookup --n 3 --k 1 --delta 3 --property mdp" in text
    reader.window.find_element("link text", "(3,1,3) MDS and MDP").click()
    reader.settle()
    report = check(read_code(reader.text("section:target pre")))
    assert (report.mdp, report.delta, report.code.q) == (True, 3, 23)


def test_the_form_agrees_with_lookup(reader):
    goals = {
        ("mds", False): {},
        ("mdp", False): {"properties": "mdp"},
        ("mdp", True): {"properties": "mdp", "characteristic_2": True},
        ("both", False): {"properties": ["mds", "mdp"]},
        ("strongly", False): {"properties": "strongly-mds"},
        ("complete", False): {"properties": "complete-mdp"},
        ("complete", True): {"properties": "complete-mdp", "characteristic_2": True},
    }
    for code, (goal, binary) in product([(3, 1, 2), (3, 2, 1)], goals):
        least = lookup(*code, **goals[goal, binary]).least_q
        assert f"least field GF({least})" in reader.ask(*code, goal, binary=binary)
    assert reader.ask(3, 2, 4, "best", q=3).startswith("(3,2,4) over GF(3): best free distance 6")
    # A box that is no longer shown does not count.
    assert reader.ask(3, 1, 2, "mds", binary=True).startswith("(3,1,2) MDS:")


def test_the_form_says_why_it_has_no_answer(reader):
    assert reader.ask(2, 2, 1, "mds") == "k must be less than n."
    assert "divide" in reader.ask(3, 1, 1, "complete")
    assert "mdsconv minfield --n 30 --k 1 --delta 2" in reader.ask(30, 1, 2, "mds")
    assert "mdsconv best --q 7 --n 2" in reader.ask(2, 1, 2, "best", q=7)
    assert reader.select("#notice")[0].is_displayed()


def test_each_format_is_copied(reader):
    reader.follow("best-n2-k1-delta6-q2")
    assert "Octal: [" in reader.text("section:target")
    for details in reader.select("section:target details")[:5]:
        if not details.get_attribute("open"):
            details.find_element("tag name", "summary").click()
        details.find_element("tag name", "button").click()
        assert check(read_code(reader.run("return String(getSelection())"))).free_distance == 10
