"""Checking one certificate. Nothing in it is believed: all is rebuilt from the claim."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.certificates.plain.answers import PastReach, check_answer
from mdsconv.certificates.plain.block_codes import check_bound_plainly
from mdsconv.certificates.reading import Claim, flag, malformed_as_failure, read_claim, read_json
from mdsconv.certificates.replay.cubes import Enumeration, read_enumeration
from mdsconv.certificates.versions import encoding_of, least_version
from mdsconv.model.bounds import Bound, check_bound
from mdsconv.model.cases import Case
from mdsconv.model.constraints.criteria import family_of
from mdsconv.model.constraints.profile import GreaterProfile
from mdsconv.model.question import Question
from mdsconv.model.spaces import Degrees
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees.choice import depth_of, leaves_are_answers

RULES = ("the normal form", "the symmetry rules")
"""What an enumeration rests on until its prefixes are counted. A solver rests on the first."""


@dataclass
class Checked:
    claim: Claim
    proved: bool = True
    """False where the claim rests on an uncertified UNSAT, or on a replay that was put off."""
    steps: list[str] = field(default_factory=list)
    trusted: list[str] = field(default_factory=list)
    replays: list[Enumeration] = field(default_factory=list)
    """Enumerations that are still to be replayed."""


def check_code(question: Question, code: Code) -> tuple[str, str]:
    """Raise CheckError unless the code answers the question. Return how, and by which program."""
    try:
        return check_answer(question, code), "the plain checker"
    except PastReach as reason:
        from mdsconv.certificates.confirmation import confirm

        how = confirm(question, code, describe=False).verified_by
        return f"{how}. The plain checker gave up: {reason}", "the tuned distance code"


def check_certificate(path: Path, export: Path | None = None) -> Checked:
    """Raise CheckError unless all holds but the replays. `export` is a path without its suffix."""
    claim = read_claim(path)
    checked, question = Checked(claim), claim.question
    with malformed_as_failure():
        if claim.code is None:
            _check_cases(checked, path.parent, export)
        else:
            how, program = check_code(question, claim.code)
            checked.steps, checked.trusted = [f"checked by {program}: {how}"], [program]
        _check_version(question, read_json(path))
    if export is not None and not any("parts" in case for case in claim.cases):
        checked.steps.append("nothing was exported, as only a solver's refutation has a formula")
    if "criteria" in "".join(checked.steps) or (family_of(question) and claim.code is None):
        checked.trusted.append("the weight ledger of the criteria")
    return checked


def _check_version(question: Question, data: Mapping[str, Any]) -> None:
    if (stated := data["format_version"]) < (least := least_version(question, data)):
        raise CheckError(f"the content needs format version {least}, and the file says {stated}")


def _check_cases(checked: Checked, folder: Path, export: Path | None) -> None:
    claim, question = checked.claim, checked.claim.refuted
    stated = [tuple(case["row_degrees"]) for case in claim.cases]
    if missing := [degrees for degrees in question.cases() if degrees not in stated]:
        raise CheckError(f"nothing refutes the row degrees {missing[0]}")
    if len(stated) > len(question.cases()):
        raise CheckError("a case is repeated, or has row degrees that the question does not have")
    asked = claim.question
    if (asked.is_mds or asked.is_past_singleton) and not asked.template:
        checked.trusted.append("that an MDS code has generic row degrees")
    elif Symmetry.COLUMN_DELAY in asked.symmetries:
        checked.trusted.append("that a code with a delay gives one without")
    if question != asked:
        checked.trusted.append("the relaxation")
    formulas: list[str] = []
    for degrees in question.cases():
        stored = claim.cases[stated.index(degrees)]
        if "bound" in stored:
            _check_bound(checked, degrees, stored)
            continue
        case = Case(question, degrees, flag(stored, "normal_form"))
        enumerated = stored["evidence"] == "enumeration"
        if case.normal_form and not question.template:
            checked.trusted += RULES if enumerated else RULES[:1]
        if stored["encoding"] != encoding_of(asked, question, enumerated=enumerated):
            raise CheckError(f"unknown encoding {stored['encoding']!r:.40} for this evidence")
        if enumerated:
            checked.replays.append(read_enumeration(case, stored))
            checked.trusted.append("the pruning conditions of the tree")
            _check_counts(checked.replays[-1])
            continue
        from mdsconv.certificates.formulas import check_parts  # It loads pysat.

        step, checker = check_parts(case, stored, folder, export, formulas)
        checked.steps.append(step)
        checked.trusted += ["the CNF encoding", checker]
        checked.proved &= stored["evidence"] == "drat"


def _check_counts(enumeration: Enumeration) -> None:
    """What shows in the counts, even in a cube that is not replayed."""
    question, depth = enumeration.case.question, depth_of(enumeration.case, enumeration.tree)
    for start, _, counts in enumeration.cubes:
        if len(counts) != depth:
            raise CheckError(f"the cube from {start} has {len(counts)} counts, not {depth}")
        if counts[-1] and (
            leaves_are_answers(enumeration.case, enumeration.tree) or question.get(GreaterProfile)
        ):
            raise CheckError(f"the cube from {start} states a leaf: a {question.subject()}")


def _check_bound(checked: Checked, degrees: Degrees, stored: Mapping[str, Any]) -> None:
    question = checked.claim.refuted
    bound = check_bound(question.block_codes(degrees), question.q, stored["bound"])
    check_bound_plainly(question, degrees, stored["bound"])
    # The wording may differ between releases, and is never shown.
    if set(re.findall(r"\d+", stored["reason"])) != set(re.findall(r"\d+", str(bound))):
        raise CheckError(f"the stated reason does not have the bound's figures: {bound}")
    checked.steps.append(str(bound))
    link: Bound | None = bound
    while link is not None:
        checked.trusted.append(f"the {link.rule} bound")
        link = link.then
