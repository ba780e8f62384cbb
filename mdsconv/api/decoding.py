"""`decode`: an outside solver's model as a checked code."""

import json
import re
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from typing import Any

from mdsconv.api.asking import chosen_modulus
from mdsconv.api.matrices import constant_matrix
from mdsconv.api.parameters import explained
from mdsconv.api.results import HasVerdict, Result, result_of
from mdsconv.api.run import FilePath, Run
from mdsconv.base import text
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError, LimitError
from mdsconv.base.notation import Modulus
from mdsconv.certificates import reading
from mdsconv.certificates.confirmation import Confirmed, confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.certificates.keys import require_formula_keys
from mdsconv.distance.duality import parity_check
from mdsconv.distance.isomorphisms import over_modulus
from mdsconv.model.cases import Case
from mdsconv.model.normal_form import name_of
from mdsconv.model.question import Question
from mdsconv.model.relaxations import parity_relaxation
from mdsconv.model.verdicts import Verdict
from mdsconv.search import emission
from mdsconv.search.settings import Settings
from mdsconv_solvers.models import ModelError, dimacs_values, smtlib_values

_LARGEST_FILE = 2**30


@dataclass(frozen=True, repr=False)
class Decoded(HasVerdict):
    """The verdict is `exists`, or else `unknown`: a model that fails proves nothing."""

    verdict: Verdict
    statement: str
    code: Code | None
    """None if it failed, or if the formula is for a constant matrix."""
    matrix: list[list[int]] | None
    """The rows of a superregular matrix."""
    failure: str | None
    """The demand that the model fails."""
    candidate: Code
    """What the model describes, whether it passed or not."""
    is_exact: bool
    """Whether the formula says that each of its models is an answer."""
    result: Result | None
    """The answer, with its measurements and what checked it."""

    def to_json(self) -> dict[str, Any]:
        own = vars(self) | {"code": self.code and self.code.to_json()}
        del own["result"]
        measured = {} if self.result is None else self.result.to_json()
        return measured | own | {"candidate": self.candidate.to_json()}


def _read(path: FilePath) -> str:
    with Path(path).open("rb") as file:
        data = file.read() if Path(path).stat().st_size <= _LARGEST_FILE else None
    if data is None:
        raise LimitError(f"{path} is past the limit of {_LARGEST_FILE >> 20:,} MB")
    return text.decode(data, errors="replace")


def _header(formula: str) -> tuple[Question, Case, bool]:
    lines = takewhile(lambda line: line[:1] in "c;", (m[0] for m in re.finditer(".+", formula)))
    stated = next((line[2:] for line in lines if line[1:3] == " {"), None)
    if stated is None:
        raise InputError("it has no header that states its question: write it again with --emit")
    with reading.malformed_as_failure():
        data = json.loads(stated)
        reading.require_format(data, emission.FORMAT, emission.FORMAT_VERSION)
        asked, degrees = reading.question_from_json(data), tuple(data["row_degrees"])
        require_formula_keys(data)
        own = parity_relaxation(asked) or asked
        if degrees not in own.cases():
            raise CheckError("its row degrees are not those of its question")
        case = Case(own, own.cases()[own.cases().index(degrees)], reading.flag(data, "normal_form"))
        return asked, case, reading.flag(data, "is_exact")


def _candidate(case: Case, formula: str, model: str) -> Code:
    problem, is_dimacs = case.problem(), formula.lstrip().startswith("c")
    named = dimacs_values(formula, model) if is_dimacs else smtlib_values(problem.field, model)
    form, values = problem.form, {}
    for position in form.free:
        allowed, name = form.values(position, problem.field.q), name_of(position)
        values[position] = named.get(name, allowed[0] if len(allowed) == 1 else -1)
        if values[position] not in allowed:
            raise ModelError(f"it gives {name} no value that the formula allows")
    return problem.code(form.fixed | values)


def _checked(asked: Question, case: Case, matrix: Code, work: float) -> Confirmed | str:
    """The answer, or why it is none."""
    try:
        if case.question != asked:
            confirm(case.question, matrix)
        return confirm(asked, matrix if case.question == asked else parity_check(matrix), work)
    except CheckError as error:
        return str(error).partition("rejects the matrix: ")[2] or str(error)


@explained(
    formula="A file that `emit` wrote.",
    model="A file with the solver's output: `v` lines for DIMACS, or the answer to get-model.",
    timeout="Wall-clock seconds for the check, after which it raises TimeoutError.",
)
def decode(
    formula: FilePath,
    model: FilePath,
    *,
    modulus: Modulus | None = None,
    certificate: FilePath | None = None,
    cross_check: str = "auto",
    timeout: float | None = None,
) -> Decoded:
    """Turn an outside solver's model into a checked code or matrix, or say which demand it fails.

    Neither the solver nor the clauses are trusted: the matrix is checked against the question.
    """
    settings, written = Settings(cross_check=cross_check, timeout=timeout), _read(formula)
    try:
        asked, case, is_exact = _header(written)
    except (InputError, CheckError) as error:
        raise InputError(f"{formula} is no formula of mdsconv: {error}") from None
    try:
        matrix = _candidate(case, written, _read(model))
    except ModelError as error:
        raise InputError(f"{model} holds no model: {error}") from None
    with Run(settings, certificate, None, modulus=chosen_modulus(asked.q, modulus)) as run:
        found = run.call(_checked, asked, case, matrix, settings.plain_work())
        shown = over_modulus(matrix, run.modulus)
        if isinstance(found, str):
            kind = "exact, so the model does not satisfy it" if is_exact else "only a relaxation"
            words = f"The model is no {asked.subject()}: {found}. The formula is {kind}."
            return Decoded(Verdict.UNKNOWN, words, None, None, found, shown, is_exact, None)
        evidence = Evidence(asked, Verdict.EXISTS, found, "outside solver")
        result = result_of(evidence, 0.0, run.store(evidence), run.modulus)
    is_code = asked.space.singleton_bound is not None
    code, rows = (result.code, None) if is_code else (None, constant_matrix(asked, shown))
    return Decoded(Verdict.EXISTS, result.statement, code, rows, None, shown, is_exact, result)
