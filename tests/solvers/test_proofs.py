import resource
import tempfile
from itertools import combinations, count, product
from math import inf
from random import Random

import pytest

from mdsconv.model.searched_fields import search_field
from mdsconv_encoder.dimacs import dimacs
from mdsconv_encoder.formula import Formula
from mdsconv_solvers.local_pool import LocalPool
from mdsconv_solvers.proofs import ProofError, check_proof
from mdsconv_solvers.proving import checked_proof, prove


def distinct_elements(count, q=5):
    formula = Formula(search_field(q))
    for a, b in combinations([formula.unknown(f"x{i}") for i in range(count)], 2):
        formula.require_nonzero(formula.add(a, formula.negate(b)))
    return formula


@pytest.fixture
def only_on_path(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    return tmp_path


def test_a_proof_is_accepted_only_whole_and_for_its_formula(only_on_path):
    formula = distinct_elements(6)
    text, proof = dimacs(formula), prove(formula)
    assert check_proof(text, proof).startswith("MiniSat")
    lines = proof.splitlines(keepends=True)
    for wrong in ("", "".join(lines[:-1]), "".join(lines[:5]) + "0\n", "x\n0\n"):
        with pytest.raises(ProofError):
            check_proof(text, wrong)
    with pytest.raises(ProofError, match="of the proof"):
        check_proof(dimacs(distinct_elements(5)), proof)


def test_a_formula_with_an_empty_clause_has_a_proof(only_on_path):
    formula = distinct_elements(2)
    formula.require_any([])
    assert check_proof(dimacs(formula), prove(formula)).startswith("MiniSat")


def test_a_satisfiable_formula_has_none():
    with pytest.raises(ProofError, match="satisfiable"):
        prove(distinct_elements(5))


def text(clauses):
    return "".join(" ".join(map(str, [*clause, 0])) + "\n" for clause in clauses)


def random_steps(random, clauses, variables):
    """Mostly true lemmas, so that a checker gets far before the false one that it needs."""

    def literal(most=variables):
        return random.choice((1, -1)) * random.randint(1, most)

    known = list(clauses)
    for _ in range(random.randint(0, 12)):
        first, second = random.choice(known), random.choice(known)
        kind, other = random.randrange(12), literal()
        if kind < 3:
            yield ["d", *first]
            continue
        pivot = next((each for each in first if -each in second), None)
        resolvent = [a for a in first if a != pivot] + [b for b in second if -b != pivot]
        wild = [[other], [literal(variables + 2), other], [-each for each in first[:1]]]
        tame = [[*first, *first[:1]], [other, -other], [*first, other], *[resolvent] * 3]
        known.append([*wild, *tame][kind - 3])
        yield known[-1]


def test_no_random_proof_of_a_satisfiable_formula_passes(only_on_path):
    random, at_the_end = Random(0), 0
    for _ in range(6000):
        variables = random.randint(1, 6)
        model = [random.choice((1, -1)) * (index + 1) for index in range(variables)]
        literals = model + [-each for each in model]
        clauses = [
            [*random.choices(literals, k=random.randint(0, 2)), random.choice(model)]
            for _ in range(random.randint(1, 12))
        ]
        steps = [*random_steps(random, clauses, variables), []]
        with pytest.raises(ProofError) as error:
            check_proof(f"p cnf {variables} {len(clauses)}\n{text(clauses)}", text(steps))
        at_the_end += f"line {len(steps)} " in str(error.value)
    assert at_the_end > 2000


def test_deletions_repeats_and_tautologies_spoil_no_true_proof(only_on_path):
    formula = "p cnf 2 4\n" + text(product((1, -1), (2, -2)))
    assert check_proof(formula, "1 -1 0\n1 1 0\nd 1 2 0\n\n2 2 1 0\n0\n")


@pytest.mark.parametrize("line", ["1 0 2 0", "1", "4294967297 0", "1.0 0", "3 0"])
def test_a_line_that_is_no_clause_is_refused(only_on_path, line):
    with pytest.raises(ProofError, match="line 1 of the proof is no clause"):
        check_proof("p cnf 2 4\n" + text(product((1, -1), (2, -2))), f"{line}\n0\n")


def install_drat_trim(folder, script):
    stand_in = folder / "drat-trim"
    stand_in.write_text(f'#!/bin/sh\ntest -s "$1" && test -s "$2" && {script}\n')
    stand_in.chmod(0o755)


CONTRADICTION = "p cnf 1 2\n1 0\n-1 0\n"


def test_with_drat_trim_both_checkers_must_accept(only_on_path):
    install_drat_trim(only_on_path, r'printf "\rs VERIFIED\n"')
    assert check_proof(CONTRADICTION, "0\n").endswith("and drat-trim")
    with pytest.raises(ProofError, match="unit propagation rejects"):
        check_proof("p cnf 1 1\n1 0\n", "0\n")
    install_drat_trim(only_on_path, r'printf "\rs NOT VERIFIED\n"')
    with pytest.raises(ProofError, match="drat-trim rejects"):
        check_proof(CONTRADICTION, "0\n")


@pytest.mark.parametrize(
    ("script", "cause"),
    [("echo c MEMOUT", "MEMOUT"), ("echo s TIMEOUT", "TIMEOUT"), ("kill -9 $$", "signal 9")],
)
def test_drat_trim_without_a_verdict_is_no_rejection(only_on_path, script, cause):
    install_drat_trim(only_on_path, script)
    with pytest.raises(OSError, match=cause):
        check_proof(CONTRADICTION, "0\n")


def test_a_gap_in_the_log_is_the_disks_fault_unless_it_comes_again(only_on_path, monkeypatch):
    formula = distinct_elements(6)
    whole = prove(formula)
    assert checked_proof(formula, dimacs(formula)) == whole
    logs = ["0\n", whole, "0\n", "0\n"]
    monkeypatch.setattr("mdsconv_solvers.proving.prove", lambda _: logs.pop(0))
    with pytest.raises(OSError, match="damaged on disk"):
        checked_proof(formula, dimacs(formula))
    with pytest.raises(ProofError, match="rejects"):
        checked_proof(formula, dimacs(formula))


def test_a_log_that_is_cut_at_any_byte_is_the_disks_fault(only_on_path):
    formula = distinct_elements(4, q=3)
    whole = prove(formula)
    with LocalPool() as pool:
        pool.call(inf, tempfile.gettempdir)
        for size in count():
            pool.call(inf, resource.setrlimit, resource.RLIMIT_FSIZE, (size, 2**20))
            try:
                assert pool.call(inf, prove, formula) == whole
                break
            except OSError as error:
                assert "File too large" in str(error)
    assert size > 20
