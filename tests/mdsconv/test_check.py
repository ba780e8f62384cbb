"""The `check` command and its report."""

import io
import json
import subprocess
import sys
from dataclasses import replace
from itertools import product

import pytest

from mdsconv.api import report as report_module
from mdsconv.api.report import check
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.cli.output import FORMATS
from mdsconv.criteria.evaluation import Evaluation
from mdsconv.distance.complete import is_complete
from mdsconv.formats.read import read_code
from mdsconv.printing.plot import profile_figure
from mdsconv.printing.report_text import format_report
from mdsconv.writing.scripts import format_code

# Examples 4 and 6 of the paper. The second is printed there as MDS, but its row 2 has weight 5.
EXAMPLE_4 = "G0 = 4 4 2\nG1 = 1 4 3\nG2 = 4 6 2\nG3 = 1 2 1\n"
EXAMPLE_6 = "G0 = [1 0 2; 2 1 2]\nG1 = [1 1 1; 1 0 2]\nG2 = [1 1 1; 0 0 0]\n"
LARGE_PRIME = 1_000_003


@pytest.fixture
def run(cli, tmp_path):
    def run_on(text, flags="", *more):
        path = tmp_path / "matrix.txt"
        path.write_text(text, encoding="utf-8")
        return cli(f"check {flags}", *more, path)

    return run_on


def test_mds_code(run):
    result = run(EXAMPLE_4, "--q 7 --columns 2 --json")
    data = json.loads(result.out)
    expected = {
        "n": 3,
        "k": 1,
        "delta": 3,
        "singleton_bound": 12,
        "free_distance": 12,
        "mds": True,
        "catastrophic": False,
        "column_distances": [3, 5, 7],
        "column_bounds": [3, 5, 7],
        "spectrum_events": None,
        "spectrum_info_weight": None,
        "decided_by": "distance",
    }
    assert (result.status, result.err) == (0, "")
    assert {key: data[key] for key in expected} == expected
    assert data.pop("input_notes") == []
    assert data == check(read_code(EXAMPLE_4, q=7), columns=2).to_json()


def test_wrong_example_is_caught(run):
    result = run(EXAMPLE_6, "--q 3")
    assert result.status == 0
    assert result.out.splitlines()[0] == (
        "Not MDS: this noncatastrophic (3,2,3) code over GF(3) has free distance 5, "
        "below the Singleton bound 6."
    )
    assert "of weight 5" in result.out
    assert "fail: the minor of" in result.out


def test_common_factor_is_named(run):
    out = run("[1+z, 1+z, 1+z]", "--q 2").out
    assert out.startswith("MDS: this catastrophic (3,1,1) code")
    assert "common factor 1 + z" in out


@pytest.mark.parametrize("style", FORMATS)
def test_whole_report_reads_back(run, style):
    flags = f"--q 9 --modulus x^2+1 --spectrum 2 --columns 20 --format {style}"
    out = run("[1 + a z, 1 + z, a + z]", flags).out
    assert read_code(out) == Code(9, [[[1, 3], [1, 1], [3, 1]]], (1, 0, 1))


@pytest.mark.parametrize("lengths", ["5,4", "5 4", "[5 4]"])
def test_spectrum_of_matlabs_example(run, lengths):
    flags = f"--json --spectrum 4 --octal matlab --constraint-length {lengths}"
    data = json.loads(run("23 35 0\n0 5 13", flags).out)
    # The values on MathWorks' page for distspec.
    assert data["free_distance"] == 5
    assert data["spectrum_events"] == [1, 2, 8, 25]
    assert data["spectrum_info_weight"] == [1, 6, 28, 142]
    assert "constraint length 5, 4" in data["input_notes"][0]


def test_a_warning_goes_to_stderr_and_into_the_notes(run):
    result = run("g = [1 1 1; 1 0 1];", "--q 2 --json")
    (note,) = json.loads(result.out)["notes"]
    assert (result.status, result.err) == (0, f"mdsconv: warning: {note}\n")
    assert "--as taps" in note
    assert note in run("g = [1 1 1; 1 0 1];", "--q 2").out


@pytest.mark.parametrize(
    ("text", "flags", "distance"),
    [
        ("g = [1 1 1; 1 0 1];", "--as taps", 5),
        ("[79, 109]", "--octal lsb --base 10", 10),
        ("171 133", "--octal matlab --puncture 101,110", 5),
        ("[1 + z, 1 + a*z]", "--q 2^8 --modulus 0x11b", 4),
        ("A = [1, z]\nB = [1+z, 1+2z]", "--q 3 --name B", 4),
        ("R.<z> = GF(5)[]\nparity_check = matrix(R, [[1+z, 1+2*z, 1+3*z]])", "", 3),
        ("1+z\n1+2z\n1+3z", "--q 5", 6),
        ("[1+z, 1+2z, 1+3z]", "--q 5 --as parity-check", 3),
    ],
)
def test_flags_for_the_input(run, text, flags, distance):
    result = run(text, f"{flags} --json")
    assert (json.loads(result.out)["free_distance"], result.err) == (distance, "")


@pytest.mark.parametrize("style", FORMATS)
def test_parity_check_matrix(run, style):
    out = run("[1 + z, 1 + 2z]", f"--q 3 --parity-check --format {style}").out
    assert read_code(out) == Code(3, [[[1, 1], [1, 2]]])
    if style == "json":
        assert json.loads(out)["parity_check"] == [[[1, 2], [2, 2]]]
    else:
        assert "2 + 2*z" in out.replace("2 z", "2*z")


def test_the_kernel_of_a_catastrophic_encoder_is_larger():
    report = check(Code(2, [[[1, 1], [1, 0, 1]]]), parity_check=True)
    assert report.parity_check == (((1, 1), (1,)),)
    assert "larger code" in report.notes[-1]


def test_complete_mdp(run):
    codes = (Code(13, [[[1, 1, a], [1, b, c]]]) for a, b, c in product(range(1, 13), repeat=3))
    code = next(code for code in codes if is_complete(code, 3) and not is_complete(code, 4))
    text = format_code(code, "text")
    data = json.loads(run(text, "--complete 3 --json").out)
    assert (data["complete_index"], data["complete"], data["complete_mdp"]) == (3, True, False)
    lines = " ".join(run(text, "--complete 3").out.split())
    assert "complete MDP: no complete 3-MDP: yes" in lines
    assert check(Code(3, [[[1, 1], [1, 2]]])).complete_mdp
    assert "complete MDP" not in run(EXAMPLE_4, "--q 7").out
    assert "no: n − k does not divide δ" in run(EXAMPLE_4, "--q 7 --property complete-mdp").out


def test_complete_mdp_is_tried_only_briefly_unless_asked_for(monkeypatch):
    monkeypatch.setattr(report_module, "_CHEAP_WORK", 10)
    code = Code(3, [[[1, 1], [1, 2]]])
    assert (check(code).complete_mdp, check(code).notes) == (None, ())
    assert check(code, properties="complete-mdp").complete_mdp
    late = check(code, complete=1, timeout=1e-9)
    assert (late.complete, late.timed_out) == (None, True)


def test_a_complete_code_that_is_not_mdp_fails_the_check(run, monkeypatch):
    monkeypatch.setattr(report_module, "is_complete", lambda *_, **__: True)
    assert run("[1+z+z^2, 1+z^2]", "--q 2").status == 1


def test_a_modulus_in_a_comment_changes_the_verdict(run):
    matrix = "[1 + a z + a^4 z^2 + a^6 z^3, 1 + a^5 z + a^2 z^2 + a^5 z^3]"
    assert run(matrix, "--q 8").out.startswith("MDS")
    result = run(f"# here a^3 + a^2 + 1 = 0\n{matrix}", "--q 8")
    assert "has free distance 7," in result.out
    assert "taken from a comment" in result.err


def test_stdin(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("7 5\r\n".encode("utf-16"))))
    assert "has free distance 5," in cli("check - --octal lsb").out


def test_criteria_decide_where_the_trellis_is_out_of_reach(run):
    text = "[1 + 2z + 3z^2 + 5z^3, 1 + 17z + 41z^2 + 7z^3, 1 + 101z + 11z^2 + 53z^3]"
    result = run(text, f"--q {LARGE_PRIME}")
    assert result.status == 0
    assert result.out.startswith("MDS by the criteria:")
    report = check(read_code(text, q=LARGE_PRIME))
    assert (report.mds, report.free_distance, report.distance_bounds) == (True, 12, (12, 12))


def test_out_of_reach_is_a_normal_report(run):
    result = run("[1 + z + z^2 + z^3, 1 + z + 2z^2 + 2z^3]", f"--q {LARGE_PRIME} --json")
    data = json.loads(result.out)
    assert (result.status, data["free_distance"], data["decided_by"]) == (0, None, None)
    assert data["distance_bounds"][0] < data["distance_bounds"][1]
    assert "trellis" in data["notes"][0]


def test_timeout_prints_what_is_known(run, monkeypatch):
    # On a busy machine the worker must not be killed before it can answer.
    monkeypatch.setattr("mdsconv.cli.options._GRACE_SECONDS", 60)
    result = run("5412736541 7165423157", "--octal matlab --timeout 1e-9 --json")
    data = json.loads(result.out)
    assert (result.status, data["timed_out"], data["free_distance"]) == (3, True, None)
    assert data["delta"] == 29


def test_undecided_verdict():
    report = check(Code(3, [[[1, 1], [1, 2]]]))
    report = replace(report, mds=None, free_distance=None, distance_bounds=(3, 4))
    text = format_report(report)
    assert text.startswith("Undecided:")
    assert "at least 3, at most 4" in text


def test_criteria_that_contradict_the_distance_fail_the_check(run, monkeypatch):
    unsound = [Evaluation("theorem", True, "")]
    monkeypatch.setattr(report_module, "evaluate", lambda code, deadline: unsound)
    result = run(EXAMPLE_6, "--q 3")
    assert (result.status, result.out) == (1, "")
    assert "criteria hold, yet a codeword has weight 5" in result.err


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("[1+z, 1+z^2; 1+z, 1+z^2]", "--q 2", "rank 1"),
        ("[1, z; 0, 1]", "--q 2", "k must be less than n"),
        ("[1+z; z]", "--q 2 --as generator", "--as columns"),
        ("[0, 0]", "--q 2", "rank 0"),
        ("133 171", "--q 2", "bit order"),
        ("7 5", "--octal matlab --constraint-length three", "one integer for each row"),
        ("[1, z]", "--q 2 --columns -1", "at least 0"),
        ("[1, z]", "--q 2 --complete 3", "L = 2"),
        ("[1, z]", "--q 2 --complete -1", "at least 0"),
        ("[1, z]", "--q 2^99", "2^32"),
        ("[1, z]", "--q 2 --spectrum -1", "at least 0"),
    ],
)
def test_bad_input(run, text, flags, message):
    result = run(text, flags)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert message in result.err


def test_no_file(cli, tmp_path):
    assert [cli("check", *more).status for more in ([], [tmp_path], [tmp_path / "no"])] == [2] * 3


@pytest.mark.parametrize("timeout", [0, float("nan"), "1"])
def test_bad_timeout(timeout):
    with pytest.raises(InputError, match="timeout"):
        check(Code(2, [[[1], [1]]]), timeout=timeout)


def test_plot(run, tmp_path):
    assert run(EXAMPLE_4, "--q 7 --plot", tmp_path / "profile.png").status == 0
    assert (tmp_path / "profile.png").read_bytes().startswith(b"\x89PNG")
    report = check(read_code(EXAMPLE_4, q=7))
    lines = {line.get_label(): line.get_ydata() for line in profile_figure(report).axes[0].lines}
    assert tuple(lines["column distances"]) == report.column_distances
    assert tuple(lines["reverse column distances"]) == report.reverse_column_distances


@pytest.mark.parametrize(
    ("name", "message"),
    [("no/plot.png", "no folder"), ("plot.txt", "must end in"), ("plot.png", "extra [plot]")],
)
def test_plot_is_refused_before_the_work(run, tmp_path, monkeypatch, name, message):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    result = run(EXAMPLE_4, "--q 7 --plot", tmp_path / name)
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_help_and_printing_stay_light():
    script = (
        "import sys, mdsconv.cli.check, mdsconv.writing.scripts;"
        "print(sorted({'lark', 'numpy', 'galois', 'matplotlib'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=60) == "[]\n"
