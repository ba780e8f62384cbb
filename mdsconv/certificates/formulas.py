"""Checking a solver's refutation: rebuild each part's formula, and check its proof."""

from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from mdsconv.base.errors import CheckError
from mdsconv.base.files import write_atomically
from mdsconv.certificates.parts import Part, branches, digest, proof_text
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.certificates.plain.templates import plain_filling
from mdsconv.model.cases import Case
from mdsconv.model.problem import stated_formula
from mdsconv_encoder.dimacs import dimacs
from mdsconv_solvers.proofs import ProofError, check_proof


def _proof_path(folder: Path, name: str) -> Path:
    if Path(name).name != name:
        raise CheckError(f"the proof {name!r:.80} is not a file beside the claim")
    return folder / name


def check_exclusions(case: Case, part: Part) -> None:
    """A filling may be excluded only if the plain checker rejects it."""
    question = case.question
    for kind, values in part.constraints:
        if kind == "exclusions" and question.template:
            with suppress(CheckError):
                check_answer(question, plain_filling(question.template, question.q, values))
                break
    else:
        return
    raise CheckError(f"the filling {values} is excluded, but it is a {question.subject()}")


def check_parts(
    case: Case, stored: Mapping[str, Any], folder: Path, export: Path | None, exported: list[str]
) -> tuple[str, str]:
    """Return what was done, and the checker or solver that it rests on."""
    with_proofs = stored["evidence"] == "drat"
    if not (with_proofs or stored["evidence"].endswith("'s word")):
        raise CheckError(f"unknown kind of evidence {stored['evidence']!r:.40}")
    case.require_encodable()
    read = (
        Part.from_json(part, _proof_path(folder, part["proof"]) if with_proofs else None)
        for part in stored["parts"]
    )
    parts = {part.cube: part for part in read}
    needed, checker = list(branches(case.problem(), parts)), "the solver"
    if missing := [branch.cube for branch in needed if branch.cube not in parts]:
        raise CheckError(f"the cubes do not cover everything: {missing[0]} has no proof")
    for branch in needed:
        part = parts[branch.cube]
        stated = stated_formula(
            case.problem(), part.cube, branch.inherited + part.constraints, part.children
        )
        check_exclusions(case, part)
        formula = dimacs(stated, names=False)
        proof = None if part.proof is None else proof_text(part.proof)
        if export is not None:
            exported.append(f"{export}-{len(exported) + 1}" if exported else str(export))
            write_atomically(Path(f"{exported[-1]}.cnf"), formula)
            if proof is not None:
                write_atomically(Path(f"{exported[-1]}.drat"), proof)
        try:
            if proof is not None and digest(formula) != part.formula_digest:
                raise ProofError(
                    "the proof is of another formula than the claim's constraints give"
                )
            checker = checker if proof is None else check_proof(formula, proof)
        except ProofError as error:
            raise CheckError(str(error) + f" (cube {part.cube})" * bool(part.cube)) from None
    if len(needed) < len(stored["parts"]):
        raise CheckError("a part is repeated, or is no part of the tree")
    if not with_proofs:
        return "the refutation is an uncertified UNSAT: the solver gave no proof to check", checker
    count = "the DRAT proof" if len(needed) == 1 else f"{len(needed)} DRAT proofs of cubes"
    return f"{checker} accepted {count} against the rebuilt formula", checker
