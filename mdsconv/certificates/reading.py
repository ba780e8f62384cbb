"""Reading a certificate. docs/certificates.md describes the format."""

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
from mdsconv.claims.bounds import check_bound
from mdsconv.claims.code_question import CodeQuestion
from mdsconv.claims.necessary import necessary_question
from mdsconv.claims.questions import Question, ToeplitzQuestion
from mdsconv.claims.verdicts import Verdict, negative_verdict

FORMAT = "mdsconv-certificate"
FORMAT_VERSION = 3
LARGEST_FILE = 2**28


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
        return names.get(case["evidence"], "a solver's word") + f" in {cubes} cubes" * (cubes > 1)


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


def _question(data: Mapping[str, Any]) -> Question:
    if data["question"] == "toeplitz":
        shape = data["size"], data["block_rows"], data["block_columns"]
        return ToeplitzQuestion(data["q"], *shape, flag(data, "reverse"))
    if data["question"] != "code":
        raise CheckError(f"unknown kind of question {data['question']!r:.40}")
    parameters = Parameters(data["n"], data["k"], data["delta"])
    goals = tuple(data["properties"]), data["column"], data["reverse_column"]
    more = flag(data, "noncatastrophic"), data["criteria"], data.get("complete")
    return CodeQuestion(data["q"], parameters, *goals, *more, data.get("distance"))


def read_claim(path: Path) -> Claim:
    with malformed_as_failure():
        data = read_json(path)
        require_format(data, FORMAT, FORMAT_VERSION)
        refuted = question = _question(data)
        require_known_keys(data)
        if data["claim"] == Verdict.EXISTS:
            return Claim(question, Verdict.EXISTS, Code.from_json(data["code"]), [])
        if data["claim"] not in (Verdict.NONE, Verdict.CRITERIA_UNSATISFIABLE):
            raise CheckError(f"unknown claim {data['claim']!r:.40}")
        verdict = negative_verdict(question.criteria)
        if data["claim"] != verdict:
            raise CheckError(f"refuting this question shows '{verdict}', not {data['claim']!r:.40}")
        if "necessary" in data:
            refuted = necessary_question(question, data["necessary"])
        return Claim(question, verdict, None, list(data["cases"]), refuted)
