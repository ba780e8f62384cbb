"""Reading a certificate. docs/proofs/certificate-format.md describes the format."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError
from mdsconv.base.parameters import Parameters
from mdsconv.base.text import decode
from mdsconv.certificates.keys import require_known_keys
from mdsconv.model.asking import (
    code_question,
    goal_keys,
    matrix_question,
    rate_question,
    toeplitz_question,
)
from mdsconv.model.bounds import check_bound
from mdsconv.model.constraints.profile import GreaterProfile, LeastRateProfile
from mdsconv.model.question import Question
from mdsconv.model.relaxations import Shape, implies, parity_relaxation
from mdsconv.model.verdicts import Verdict, negative_verdict

FORMAT = "mdsconv-certificate"
FORMAT_VERSION = 4
LARGEST_FILE = 2**28
_OF_RATES: list[type[LeastRateProfile | GreaterProfile]] = [LeastRateProfile, GreaterProfile]


@dataclass(frozen=True)
class Claim:
    """What a certificate says. Nothing but its shape has been checked."""

    question: Question
    verdict: Verdict
    code: Code | None
    cases: list[Any]
    refuted: Any = None
    """The question that the cases belong to: the claim's own, or one that it needs."""

    def evidence(self) -> list[str]:
        """What each case rests on: "bound", "drat", "enumeration" or "z3's word"."""
        return ["bound" if "bound" in case else case["evidence"] for case in self.cases]

    def need(self) -> str:
        return "" if self.refuted == self.question else f"it needs a {self.refuted.subject()}: "

    def reason(self) -> str:
        """The evidence in words, derived from its figures."""
        if self.code is not None:
            return "a code that passed the independent check"
        return self.need() + "; ".join(dict.fromkeys(map(self._case_reason, self.cases)))

    def _case_reason(self, case: Mapping[str, Any]) -> str:
        if "bound" in case:
            blocks = self.refuted.block_codes(tuple(case["row_degrees"]))
            return str(check_bound(blocks, self.question.q, case["bound"]))
        names = {"drat": "a checked DRAT proof", "enumeration": "an enumeration"}
        cubes = len(case["cubes" if case["evidence"] == "enumeration" else "parts"])
        return names.get(case["evidence"], "an uncertified UNSAT") + f" in {cubes} cubes" * (
            cubes > 1
        )


@contextmanager
def malformed_as_failure() -> Iterator[None]:
    """A file of the wrong shape fails its check like any other wrong file."""
    try:
        yield
    except KeyError as error:
        raise CheckError(f"the key {error} is missing") from None
    except InputError as error:
        raise CheckError(str(error)) from None
    except (TypeError, ValueError, AttributeError, IndexError, RecursionError) as error:
        raise CheckError(f"the file is malformed: {error}") from None


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # With a key given twice, a reader and the checker might each believe a different claim.
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key occurs twice")
    return dict(pairs)


def read_json(path: Path) -> Any:
    if path.stat().st_size > LARGEST_FILE:
        raise CheckError(f"the file is past the limit of {LARGEST_FILE >> 20} MB")
    try:
        return json.loads(decode(path.read_bytes()), object_pairs_hook=_unique_keys)
    except (ValueError, RecursionError) as error:
        raise CheckError(f"the file is not valid JSON: {error}") from None


def require_format(data: Any, name: str, latest: int) -> None:
    if not isinstance(data, dict) or data.get("format") != name:
        raise CheckError(f'the file does not say "format": "{name}"')
    found = data.get("format_version")
    if type(found) is not int or not 1 <= found <= latest:
        raise CheckError(f"unknown format version {found!r:.40}; this release reads up to {latest}")


def flag(data: Mapping[str, Any], key: str) -> bool:
    if not isinstance(data[key], bool):
        raise CheckError(f'"{key}" must be true or false')
    return bool(data[key])


def _rate_question(q: int, data: Mapping[str, Any]) -> Question:
    asked = [kind(data[kind.key]) for kind in _OF_RATES if kind.key in data]
    if len(asked) != 1:
        raise CheckError('a rate needs either "profile" or "greater_profile"')
    question = rate_question(q, data["n"], data["k"], asked[0])
    if not question.space.to_json().items() <= data.items():
        raise CheckError("the depth is not that of the profile")
    return question


def question_from_json(data: Mapping[str, Any]) -> Question:
    if data["question"] == "toeplitz":
        shape = Shape(*(data[key] for key in Shape._fields))
        return toeplitz_question(data["q"], *shape, reverse=flag(data, "reverse"))
    if data["question"] == "matrix":
        question = matrix_question(data["q"], data["template"])
        if not question.space.to_json().items() <= data.items():
            raise CheckError("the rows and columns are not those of the template")
        return question
    if data["question"] == "rate":
        return _rate_question(data["q"], data)
    if data["question"] != "code":
        raise CheckError(f"unknown kind of question {data['question']!r:.40}")
    goals = {key: data[key] for key in goal_keys() if key in data}
    goals |= {key: data[key] for key in ("column", "reverse_column", "criteria")}
    goals |= {
        "properties": tuple(data["properties"]),
        "noncatastrophic": flag(data, "noncatastrophic"),
    }
    return code_question(data["q"], Parameters(data["n"], data["k"], data["delta"]), **goals)


def _relaxation(question: Question, data: Mapping[str, Any]) -> Question:
    """The question that a certificate refutes in place of its own, if that is enough."""
    relaxed = parity_relaxation(question) if data["question"] == "parity-check" else None
    if data["question"] == "toeplitz":
        relaxed = Shape(*(data[key] for key in Shape._fields)).question(question.q)
    if data["question"] == "rate":
        relaxed = _rate_question(question.q, data)
    if relaxed is None or relaxed == question or not implies(question, relaxed):
        raise CheckError(f"the claim does not need {data!r:.120}")
    return relaxed


def read_claim(path: Path) -> Claim:
    with malformed_as_failure():
        data = read_json(path)
        require_format(data, FORMAT, FORMAT_VERSION)
        refuted = question = question_from_json(data)
        require_known_keys(data)
        if data["claim"] == Verdict.EXISTS:
            return Claim(question, Verdict.EXISTS, Code.from_json(data["code"]), [])
        if data["claim"] not in (Verdict.NONE, Verdict.CRITERIA_UNSATISFIABLE):
            raise CheckError(f"unknown claim {data['claim']!r:.40}")
        verdict = negative_verdict(question)
        if data["claim"] != verdict:
            raise CheckError(f"refuting this question shows '{verdict}', not {data['claim']!r:.40}")
        if "necessary" in data:
            refuted = _relaxation(question, data["necessary"])
        return Claim(question, verdict, None, list(data["cases"]), refuted)
