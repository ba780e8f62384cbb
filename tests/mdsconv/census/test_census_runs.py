"""Jobs, resuming, lists, timeouts and refusals."""

import json

import pytest
from census_cases import figures
from running import records, until

from mdsconv import Code, InputError, classes, classify
from mdsconv.queries import census as driver
from mdsconv.search.census import parts

CELL, FIGURES = (5, 3, 1, 3), (1_327_488, 13_896, 3_474)
TEMPLATE = "[1 + ?*z + ?*z^2, 1 + ?*z + ?*z^2]"


@pytest.fixture
def short_steps(monkeypatch):
    monkeypatch.setattr(driver, "_FIRST_STEP", 0.3)
    monkeypatch.setattr(driver, "_LONGEST_STEP", 0.3)
    monkeypatch.setattr(parts, "_WORK_PER_CUBE", 3)


def stopped_after(steps):
    def progress(status):
        seen.append(status)
        if sum("cubes" in each for each in seen) > steps:
            raise KeyboardInterrupt

    seen = []
    return progress


def test_jobs_and_short_steps_change_nothing(short_steps):
    census = classify(*CELL, jobs=2, cross_check="off")
    assert figures(census) == FIGURES
    assert census.examples == classify(*CELL, cubes=False, cross_check="off").examples


@pytest.mark.parametrize("is_damaged", [False, True])
@pytest.mark.parametrize("asked", [{"n": 3, "k": 1, "delta": 2}, {"template": TEMPLATE}], ids=str)
def test_a_stopped_census_resumes(asked, is_damaged, short_steps, tmp_path, caplog):
    asked = asked | {"q": 7 if "n" in asked else 3, "cross_check": "off", "work_folder": tmp_path}
    caplog.set_level("DEBUG", "mdsconv.steps")
    whole, steps = classify(**asked), len(caplog.records)
    with pytest.raises(KeyboardInterrupt):
        classify(**asked, progress=stopped_after(steps // 2))
    kept = sorted(records(tmp_path))
    if is_damaged:
        kept[0].write_text(
            kept[0].read_text().replace('"tally": [', '"tally": [[[[3], 9, "codes"], 1], ')
        )
    caplog.clear()
    resumed = classify(**asked)
    assert (resumed.counts, resumed.examples) == (whole.counts, whole.examples)
    assert kept and (len(caplog.records) == steps - len(kept)) != is_damaged
    assert not records(tmp_path)


@pytest.mark.slow
def test_a_killed_census_resumes_in_another_process(start, tmp_path):
    words = "mdsconv classify --q 7 --n 3 --k 1 --delta 3 --json --work-folder"
    first = start(words, tmp_path)
    until(lambda: records(tmp_path))
    first.kill()
    first.wait()
    found = json.loads(start(words, tmp_path, "--jobs", 2).communicate()[0])
    assert figures(found) == (248_334_984, 1_153_956, 192_350)


@pytest.mark.parametrize(("up_to", "lines"), [("monomial", 42), ("extended", 8)])
def test_a_list_has_each_class_once_and_starts_anew(cli, tmp_path, short_steps, up_to, lines):
    (path := tmp_path / "list.jsonl").write_text("of an earlier run\n")
    words = (
        f"classify --q 4 --n 3 --k 2 --delta 3 --jobs 2 --cross-check off --up-to {up_to} --list"
    )
    run = cli(words, path)
    listed = [json.loads(line) for line in path.read_text().splitlines()]
    assert "starts anew" in run.err and f"Classes listed: {lines}." in run.out
    assert len({Code.from_json(each["code"]) for each in listed}) == len(listed) == lines
    assert sum(each["size"] for each in listed) == 2268
    assert {(each["free_distance"], each["column_distances"][-1]) for each in listed} == {(6, 6)}


def test_a_short_list_is_a_table_and_a_long_one_is_refused(cli):
    run = cli("classify --q 4 --n 2 --k 1 --delta 2 --format latex --up-to extended")
    assert run.out.count(r"\begin{array}") == 5 and run.out.endswith("\\end{tabular}\n")
    run = cli("classify --q 7 --n 2 --k 1 --delta 2 --format latex")
    assert (run.status, run.out) == (2, "") and "at most 100 classes" in run.err


@pytest.mark.filterwarnings("ignore:the whole census takes")
def test_a_timeout_gives_lower_bounds_and_no_certificate(cli, tmp_path):
    run = cli("classify --q 11 --n 4 --k 1 --delta 3 --timeout 1 --json --certificate", tmp_path)
    found = json.loads(run.out)
    assert (run.status, found["verdict"], found["lower_bounds"]) == (3, "unknown", True)
    assert "at least" in found["statement"] and not found["double_counted"]
    assert not list(tmp_path.iterdir())
    with pytest.raises(TimeoutError):
        list(classes(11, 4, 1, 3, timeout=0.01))


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--q 11 --n 6 --k 1 --delta 3", "years of one core"),
        ("--q 16 --n 8 --k 4 --delta 8", "an estimated 10^82 classes"),
        ("--q 7 --n 3 --k 1 --delta 3 --method criteria", "about one generator"),
        ("--q 7 --n 3 --k 1 --delta 3 --backend sat", "a census enumerates"),
        ("--q 7 --n 3 --k 1 --delta 3 --list -", "needs a file"),
        ("--q 7 --n 3", "give --k, --delta"),
    ],
)
def test_refusals(cli, flags, words):
    run = cli(f"classify {flags}")
    assert run.status == 2 and words in run.err


def test_the_library():
    census = classify(2, 2, 1, 2)
    assert (census.verdict, census.codes, census.double_counted) == ("none", 0, True)
    assert classify(2, 2, 1, 2, distance=7).counts == ()
    with pytest.raises(TypeError):
        bool(census)
    with pytest.raises(InputError, match="unknown group"):
        classes(2, 2, 1, 2, up_to="reversal")
    assert len(list(classes(4, 2, 1, 2, cross_check="full"))) == 21
