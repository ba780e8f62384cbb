"""The manual's examples run, and what it points to exists."""

import doctest
import importlib
import io
import pkgutil
import re
import shlex
from itertools import chain, combinations, product
from pathlib import Path

import pytest

import mdsconv
import mdsconv_encoder

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
MODULES = [
    module.name
    for package in (mdsconv, mdsconv_encoder)
    for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    if not module.name.endswith("__main__")
]


def pages_with(text):
    pages = [page for page in PAGES if text in page.read_text()]
    return pytest.mark.parametrize(
        "page", pages, ids=lambda page: page.relative_to(ROOT).as_posix()
    )


@pages_with("```console")
@pytest.mark.slow_after(1)
def test_commands_print_the_lines_shown(page, cli, tmp_path, monkeypatch):
    """A shown line must occur in the output; a final "..." stands for the rest of a line."""
    monkeypatch.chdir(tmp_path)
    for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, *shown = example.splitlines()
            if piped := re.fullmatch(r"echo '(.*)' \| (.*)", command):
                monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped[1].encode())))
                command = piped[2]
            run = cli("", *shlex.split(command)[1:])
            assert run.status == 0, (command, run.err)
            for line in shown:
                assert line.removesuffix("...") in run.out, command


@pages_with(">>> ")
def test_python_examples(page):
    text = page.read_text().replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, None, 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_docstring_examples():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(result.failed for result in results) == 0 < sum(r.attempted for r in results)


@pages_with("](")
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            titles = re.findall(r"^#+ (.*)", path.read_text().lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


@pytest.mark.parametrize(
    ("text", "q", "delay"),
    [
        ("[1, 1 + z + z^3]", 2, 3),
        ("[1 + z + z^2, 1 + 2z + z^2]", 3, 2),
        ("[1, 0, 1 + a*z; 0, 1, 1 + z]", 4, 1),
    ],
)
def test_a_column_distance_is_the_fewest_erasures_that_hide_a_block(text, q, delay):
    """The guarantee of streaming.md, for a receiver that tries every message."""
    code, blocks = mdsconv.read_code(text, q=q), delay + 1
    sent = []
    for message in product(product(range(q), repeat=blocks), repeat=code.k):
        window = ((*entry, *[0] * blocks)[:blocks] for entry in code.encode(message))
        sent.append((tuple(row[0] for row in message), [*chain(*window)]))

    def is_recovered(erased):
        seen = {(u, tuple(v for i, v in enumerate(word) if i not in erased)) for u, word in sent}
        return len(seen) == len({received for _, received in seen})

    distance = mdsconv.check(code, columns=delay).column_distances[delay]
    assert all(map(is_recovered, combinations(range(code.n * blocks), distance - 1)))
    assert not all(map(is_recovered, combinations(range(code.n * blocks), distance)))


def test_the_map_of_the_paper_names_real_tests():
    named = re.findall(r"`(\S+\.py)::(\w+)`", (ROOT / "docs/proofs/paper.md").read_text())
    assert len(named) > 20
    for file, name in named:
        assert f"def {name}" in (ROOT / "tests" / "mdsconv" / file).read_text()


@pytest.mark.parametrize(
    ("table", "labels"), [(".", ["k", "n"]), ("columns", ["{k, n − k}"]), ("best", ["q", "k", "n"])]
)
def test_the_corners_of_the_atlas_are_current(table, labels):
    def rows(path):
        """Of the first table with these labels, less the column table's kind of field."""
        for block in re.findall(r"(?:^\|.*\n)+", path.read_text(), re.MULTILINE):
            lines = [line.replace("\\", "").split("|")[1:-1] for line in block.splitlines()]
            heading, _, *body = ([cell.strip() for cell in line] for line in lines)
            if body[0][0] == "any":
                heading, body = heading[1:], [row[1:] for row in body if row[0] == "any"]
            if heading[: len(labels)] == labels:
                return [heading, *body]
        pytest.fail(f"{path} has no table of {labels}")

    atlas, corner = rows(ROOT / "instances/atlas" / table / "atlas.md"), rows(ROOT / "README.md")
    for row in corner:
        assert row in [each[: len(row)] for each in atlas]
