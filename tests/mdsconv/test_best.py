"""`best`, and what surrounds a question for a distance: its flags, output and certificates."""

import json
import shutil
import subprocess
from pathlib import Path
from random import Random

import pytest

from mdsconv import Code, InputError, best, check, format_code, minfield, read_code, solve, verify
from mdsconv.base.errors import CheckError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.model.asking import code_question
from mdsconv.queries.first_codes import sparse_code

INSTANCES = Path(__file__).parents[2] / "instances"
PINNED = INSTANCES / "format-3"
# Lin and Costello's tables, as the documentation of the Python package komm lists them.
PUBLISHED = {(2, 1, 4): 7, (2, 1, 7): 10, (3, 1, 5): 13, (4, 1, 3): 13, (3, 2, 4): 5, (4, 3, 2): 3}


@pytest.mark.parametrize("parameters", PUBLISHED, ids=str)
def test_published_values(parameters, tmp_path):
    result, expected = best(2, *parameters, certificate=tmp_path), PUBLISHED[parameters]
    assert (result.best_distance, result.lower_bound, result.upper_bound) == (expected,) * 3
    report = check(result.code)
    assert (report.n, report.k, report.delta) == parameters
    assert (report.free_distance, report.catastrophic) == (expected, False)
    verified = verify(tmp_path)
    assert (verified.status, verified.conclusions) == ("verified", (result.statement,))


def test_the_printed_code_of_rate_one_quarter_and_degree_one_is_not_the_best():
    assert repr(best(2, 4, 1, 1)) == (
        "<BestCode: The best free distance of a noncatastrophic (4,1,1) code over GF(2) is 7.>"
    )


@pytest.mark.parametrize("switch", ["bounds", "guesses", "normal_form", "cubes"])
def test_no_switch_changes_the_best_distance(switch):
    assert best(2, 3, 2, 2, jobs=2, **{switch: False}).best_distance == 3


# Frenger, Orten and Ottosson's codes of optimum spectrum, as the library IT++ lists them.
@pytest.mark.parametrize("octal", ["23 35", "133 171", "133 165 171", "25 27 33 37"])
def test_published_spectra_are_matched_or_beaten(octal):
    published = check(read_code(octal, octal="matlab"), spectrum=4)
    result = best(2, published.n, 1, published.delta, spectrum=4)
    assert result.spectrum_is_least and result.best_distance == published.free_distance
    assert list(result.spectrum_info_weight) <= list(published.spectrum_info_weight)
    measured = check(result.code, spectrum=4)
    assert list(measured.spectrum_info_weight) == list(result.spectrum_info_weight)
    assert list(measured.spectrum_events) == list(result.spectrum_events)


def test_a_comparison_that_is_stopped_claims_nothing_and_is_resumed(tmp_path, monkeypatch):
    def run(most_steps):
        steps = []

        def count(line):
            steps.extend([line] * ("spectra" in line))
            if len(steps) > most_steps:
                raise TimeoutError("the time ran out")

        return best(2, 2, 1, 8, spectrum=3, work_folder=tmp_path, progress=count), len(steps)

    monkeypatch.setattr("mdsconv.queries.least_spectrum._STEP", 1)
    whole, steps = run(10**6)
    stopped, _ = run(1)
    assert (stopped.spectrum_is_least, stopped.obstacle) == (False, "the time ran out")
    resumed, fewer = run(10**6)
    assert resumed.spectrum_is_least and fewer < steps
    assert resumed.spectrum_info_weight == whole.spectrum_info_weight == (33, 0, 281)


def test_a_timeout_gives_a_range_and_a_code(cli):
    run = cli("best --q 2 --n 2 --k 1 --delta 30 --timeout 1e-6 --json")
    data = json.loads(run.out)
    assert (run.status, data["best_distance"]) == (3, None)
    assert data["obstacle"].startswith("the time ran out")
    assert data["lower_bound"] < data["upper_bound"] < data["singleton_bound"]
    assert f"not settled: {data['lower_bound']} ≤ d ≤ {data['upper_bound']}" in data["statement"]
    assert check(Code.from_json(data["code"])).free_distance == data["lower_bound"]


def test_an_interrupted_run_leaves_evidence_and_a_code_for_the_next(tmp_path):
    def interrupt(line):
        raise KeyboardInterrupt

    def range_at_first_search(**options):
        with pytest.raises(KeyboardInterrupt) as raised:
            best(3, 3, 1, 7, work_folder=tmp_path / "work", progress=interrupt, **options)
        return raised.value.__notes__[0].removeprefix("So far ")

    assert range_at_first_search(guesses=False) == "2 ≤ d ≤ 20"
    with_guesses = range_at_first_search(certificate=tmp_path / "evidence")
    assert range_at_first_search(guesses=False) == with_guesses != "2 ≤ d ≤ 20"
    assert with_guesses in verify(tmp_path / "evidence").conclusions[0]


@pytest.mark.parametrize("cell", [(2, 2, 1, 0), (4, 3, 2, 1), (9, 5, 4, 2), (2, 4, 3, 7)], ids=str)
def test_there_is_a_code_however_short_the_time(cell):
    question = code_question(cell[0], Parameters(*cell[1:]), (), noncatastrophic=True, distance=2)
    check_answer(question, sparse_code(cell[0], question.space.parameters))
    assert best(*cell, timeout=1e-6).lower_bound == 2


def test_a_distance_past_the_singleton_bound(cli, tmp_path):
    result = solve(3, 9, 7, 60, distance=10**9, bounds=False, certificate=tmp_path)
    assert (result.verdict, result.method) == ("none", "bound")
    assert "Singleton bound allows a distance of at most 79" in result.evidence
    assert verify(tmp_path).status == "verified"
    run = cli("minfield --n 3 --k 1 --delta 2 --distance 10")
    assert run.status == 0 and run.out.startswith("No field will do")
    assert minfield(3, 2, 3, distance=5).least_q == 3


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve --q 2 --n 2 --k 1 --delta 2 --distance 0", "distance must be at least 1"),
        ("solve --q 2 --n 2 --k 1 --delta 2 --distance 4.5", "invalid int"),
        ("solve --q 2 --n 2 --k 1 --delta 2 --distance 4 --method criteria", "for MDS codes"),
        ("solve --q 3 --n 2 --k 1 --delta 2 --format matlab", "for binary codes"),
        ("best --q 2 --n 3 --k 2 --delta 2 --spectrum 3", "only for k = 1"),
        ("best --q 2 --n 2 --k 1 --delta 2 --spectrum 0", "at least 1"),
        ("best --q 6 --n 2 --k 1 --delta 2", "prime power"),
        ("best --q 257 --n 2 --k 1 --delta 2", "mdsconv construct"),
        ("best --q 4 --n 2 --k 1 --delta 2 --format matlab", "for binary codes"),
        ("construct --n 3 --k 1 --delta 2 --format matlab", "for binary codes"),
        ("construct --n 3 --k 1 --delta 3 --construction powers --format matlab", "for binary"),
    ],
)
def test_nonsense_is_refused_with_its_cause(cli, words, cause):
    run = cli(words)
    assert (run.status, run.out) == (2, "") and cause in run.err


def test_only_a_refuted_free_distance_points_to_best(cli):
    hint = "mdsconv best --q 2 --n 2 --k 1 --delta 3"
    assert hint in cli("solve --q 2 --n 2 --k 1 --delta 3").out
    assert hint not in cli("solve --q 2 --n 2 --k 1 --delta 3 --property mdp").out
    assert hint not in cli("solve --q 2 --n 2 --k 1 --delta 3 --distance 6").out


def test_the_emitted_formula_of_each_case_is_unsatisfiable(tmp_path):
    from pysat.formula import CNF
    from pysat.solvers import Minisat22

    result = solve(2, 3, 2, 2, distance=4, noncatastrophic=True, emit=tmp_path / "formula.cnf")
    files = list(tmp_path.iterdir())
    assert (result.verdict, len(files)) == ("none", 2)
    for file in files:
        with Minisat22(CNF(from_file=file).clauses) as solver:
            assert not solver.solve()


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9])
def test_both_checkers_admit_a_code_up_to_its_distance_and_no_further(q):
    random, checked = Random(q), 0
    while checked < 12:
        n, k = random.choice([(2, 1), (3, 1), (3, 2), (4, 2)])
        degrees = [random.randrange(4 if q < 4 else 2) for _ in range(k)]
        rows = [[random.choices(range(q), k=d + 1) for _ in range(n)] for d in degrees]
        try:
            report = check(code := Code(q, rows))
        except InputError:
            continue
        if not report.delay_free:
            continue
        checked += 1
        reached, beyond = (
            code_question(q, Parameters(n, k, report.delta), (), distance=report.free_distance + i)
            for i in (0, 1)
        )
        for checker in (check_answer, confirm):
            checker(reached, code)
            with pytest.raises(CheckError, match="free distance"):
                checker(beyond, code)


def test_certificates_of_format_3_still_verify():
    """These pin encoding 3: a change to the form, a constraint or the tree fails here."""
    report = verify(PINNED)
    assert report.status == "verified"
    assert "noncatastrophic (2,1,4) code over GF(2) is 7." in "".join(report.conclusions)
    text = "".join(path.read_text() for path in PINNED.glob("*.json"))
    for kind in ("singleton", "griesmer", "messages", "factors", "columns", "exists"):
        assert f'"{kind}"' in text


def forged(tmp_path, name, change):
    for path in PINNED.glob(f"{name}.*"):
        shutil.copy(path, tmp_path)
    change(data := json.loads((tmp_path / f"{name}.json").read_text()))
    (tmp_path / f"{name}.json").write_text(json.dumps(data))
    return verify(tmp_path)


PROOF = "n2-k1-delta4-q2-distance8-noncatastrophic"
CODE = "n2-k1-delta4-q2-distance7-noncatastrophic"
WALK = "n2-k1-delta9-q2-distance13-noncatastrophic"
BOUNDS = "n3-k2-delta3-q2-distance5"


@pytest.mark.parametrize(
    ("name", "change"),
    [
        (PROOF, lambda data: data.update(distance=7)),
        (PROOF, lambda data: data.update(noncatastrophic=False)),
        (PROOF, lambda data: data.update(format_version=2)),
        (PROOF, lambda data: data["cases"][0].update(encoding=1)),
        (PROOF, lambda data: data.update(distance="8")),
        (CODE, lambda data: data.update(distance=8)),
        (BOUNDS, lambda data: data.update(distance=4)),
        (BOUNDS, lambda data: data["cases"].pop()),
        (WALK, lambda data: data.update(distance=12)),
        (WALK, lambda data: data.update(noncatastrophic=False, distance=11)),
        ("n3-k1-delta2-q4-distance10", lambda data: data.update(distance=9)),
    ],
)
def test_a_forged_claim_fails(name, change, tmp_path):
    assert forged(tmp_path, name, change).status == "failed"


def test_true_counts_do_not_save_the_refutation_of_a_distance_that_is_reached(
    tmp_path, monkeypatch
):
    monkeypatch.setattr("mdsconv.search.tasks.Step.accepts", lambda *_, **__: False)
    blind = {"backend": "enumerate", "guesses": False, "cross_check": "off"}
    assert solve(2, 3, 2, 3, distance=4, certificate=tmp_path, **blind).verdict == "none"
    (finding,) = verify(tmp_path).findings
    assert finding.status == "failed" and "states a leaf" in finding.detail


def test_a_refuted_column_goal_bounds_no_distance(tmp_path):
    assert solve(3, 2, 1, 2, distance=4, certificate=tmp_path).verdict == "exists"
    assert solve(3, 2, 1, 2, distance=5, properties="mdp", certificate=tmp_path).verdict == "none"
    assert verify(tmp_path).conclusions == ()


def test_a_solvers_word_fails_beside_a_code_that_contradicts_it(tmp_path):
    solve(2, 2, 1, 4, distance=8, noncatastrophic=True, backend="z3", certificate=tmp_path)
    (path,) = tmp_path.iterdir()
    path.write_text(path.read_text().replace('"distance": 8', '"distance": 6'))
    assert verify(path).status == "unchecked"
    assert verify(path, PINNED / f"{CODE}.json").status == "failed"


BINARY = [
    Code(2, [[[1, 1, 0, 1], [1, 1, 1, 1], [0, 1]]]),
    Code(2, [[[1, 1, 1], [0], [0, 1]], [[0, 1], [1, 1], [1, 1]]]),
    Code(2, [[[1, 0, 1], [0, 1], [1], [0]], [[1], [1], [1], [1]], [[0], [1, 1], [0, 1], [1]]]),
]


def test_output_for_matlab_reads_back(cli):
    for code in BINARY:
        assert read_code(format_code(code, "matlab", comments=["G = 1"], parity_check=True)) == code
    command = "best --q 2 --n 3 --k 2 --delta 3"
    code = Code.from_json(json.loads(cli(f"{command} --json").out)["code"])
    assert read_code(cli(f"{command} --format matlab").out) == read_code(cli(command).out) == code
    with pytest.raises(InputError, match="multiple of z"):
        format_code(Code(2, [[[0, 1], [0, 1, 1]]]), "matlab")


def encoded(code, bits):
    inputs = [bits[start : start + code.k] for start in range(0, len(bits), code.k)]
    return [
        sum(
            bit * code.coefficient(row, column, time - earlier)
            for earlier, block in enumerate(inputs)
            for row, bit in enumerate(block)
        )
        % 2
        for time in range(len(inputs))
        for column in range(code.n)
    ]


@pytest.mark.skipif(shutil.which("octave") is None, reason="Octave is not installed")
def test_real_octave_encodes_as_the_generator_does(tmp_path):
    bits = Random(0).choices((0, 1), k=36)
    lines = ["try, pkg load communications; catch, exit(77); end"]
    for code in BINARY:
        lines.append(format_code(code, "matlab", comments=["d ≥ 2", "{"], parity_check=True))
        lines.append(f'printf("%d", convenc({bits}, trellis)); printf("\\n");')
    (script := tmp_path / "encode.m").write_text("\n".join(lines), encoding="utf-8")
    run = subprocess.run(["octave", "-qfH", script], capture_output=True, text=True, timeout=120)
    if run.returncode == 77:
        pytest.skip("Octave's communications package is not installed")
    assert run.stdout.split() == ["".join(map(str, encoded(code, bits))) for code in BINARY]
