"""`superregular`: superregular Toeplitz matrices, and the MDS codes that they give."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Unpack

from mdsconv.api.results import HasVerdict, Result, field_rows, field_table, result_of
from mdsconv.api.run import Run
from mdsconv.api.solving import FilePath
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.notation import field_size
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.criteria import conditions
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.verdicts import Verdict
from mdsconv.search.settings import SearchOptions, Settings


@dataclass(frozen=True, repr=False)
class Superregular(HasVerdict):
    """For a least field, the verdict is `exists` only when `q` is proved least."""

    verdict: Verdict
    q: int | None
    statement: str
    modulus: tuple[int, ...] | None
    blocks: list[list[list[int]]] | None
    """A_0, A_1, …, each as a list of rows."""
    first_column: list[int] | None
    """a_0, a_1, …, when the blocks are 1 × 1."""
    least_q: int | None
    lower_bound: int | None
    upper_bound: int | None
    fields: tuple[Result, ...]
    code: Code | None
    """The MDS code that was asked for, if a matrix was found."""
    code_result: Result | None

    def to_json(self) -> dict[str, Any]:
        keys = ("q", "verdict", "evidence", "cross_check", "seconds", "certificate")
        fields = [each.to_json() for each in self.fields]
        return vars(self) | {
            "fields": [{key: each[key] for key in keys} for each in fields],
            "code": self.code and self.code.to_json(),
            "code_result": None if self.code_result is None else self.code_result.to_json(),
        }

    def _repr_html_(self) -> str:
        return field_table(self.statement, field_rows(self.fields))


def _shape_for(
    code: Parameters, size: int | None, block: tuple[int, int] | None
) -> tuple[int, tuple[int, int]]:
    """The size and block shape of a matrix that gives this code, by Theorem 3.1."""
    if code.delta % code.k:
        raise InputError(f"a Toeplitz matrix gives a code only if k divides δ, and {code} does not")
    conditions(code, "theorem")
    block = block or ((1, 1) if size else (code.k, code.n))
    if block not in ((1, 1), (code.k, code.n)):
        raise InputError(f"a {code} code needs blocks of 1 × 1 or {code.k} × {code.n}")
    needed = (code.memory + 1) * (code.n + code.k - 1 if block == (1, 1) else 1)
    if size is not None and size < needed:
        raise InputError(f"a {code} code needs size {needed} or more with these blocks, not {size}")
    return size or needed, block


def code_from_toeplitz(matrix: Code, parameters: Parameters) -> Code:
    """The code whose G_μ^c is a submatrix of the reverse superregular `matrix`."""
    n, k, powers = parameters.n, parameters.k, range(parameters.memory + 1)

    def entry(row: int, column: int, power: int) -> int:
        if matrix.n > 1:
            return matrix.coefficient(row, column, power)
        # Of each n + k − 1 rows keep the first k, and of as many columns the last n.
        return matrix.coefficient(0, 0, power * (n + k - 1) + k - 1 - row + column)

    rows = [[[entry(r, c, power) for power in powers] for c in range(n)] for r in range(k)]
    return Code(matrix.q, rows, matrix.modulus)


def _checked_code(run: Run, matrix: Code, parameters: Parameters) -> Result:
    question = code_question(matrix.q, parameters, criteria="theorem")
    evidence = Evidence(question)
    with suppress(TimeoutError):
        code = code_from_toeplitz(matrix, parameters)
        confirmed = run.call(confirm, question, code, run.settings.plain_work())
        evidence = Evidence(question, Verdict.EXISTS, confirmed, "criteria")
    return result_of(evidence, 0.0, run.store(evidence))


def superregular(
    size: int | None = None,
    *,
    q: int | str | None = None,
    reverse: bool = False,
    block: tuple[int, int] | None = None,
    code: tuple[int, int, int] | None = None,
    max_q: int | None = None,
    certificate: FilePath | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> Superregular:
    """Find or refute a superregular Toeplitz matrix over GF(q); without q, the least field.

    `block` is (rows, columns). `code` is (n, k, δ): the matrix is then reverse superregular too,
    and is turned into an MDS code.

    >>> superregular(4).q
    5
    """
    parameters = None if code is None else Parameters(*code)
    if parameters is not None:
        (size, block), reverse = _shape_for(parameters, size, block), True
    if size is None:
        raise InputError("give the size of the matrix, or the parameters of a code")
    if q is not None and max_q is not None:
        raise InputError("give either q or a largest q, not both")
    q = None if q is None else field_size(q)
    question = toeplitz_question(2 if q is None else q, size, *(block or (1, 1)), bool(reverse))
    bounds: tuple[int | None, int | None, int | None] = (None, None, None)
    with Run(Settings(**options), certificate, progress) as run:
        if q is None:
            least = run.least_field(question, max_q)
            fields, statement, q = least.fields, least.statement, least.upper_bound
            verdict = Verdict.EXISTS if least.least_q else Verdict.UNKNOWN
            bounds = least.least_q, least.lower_bound, least.upper_bound
        else:
            result, _ = run.decide(question)
            fields, statement, verdict = (result,), result.statement, result.verdict
        matrix = fields[-1].code
        made = _checked_code(run, matrix, parameters) if matrix and parameters else None
    blocks = first_column = None
    if matrix is not None:
        blocks = [
            [[matrix.coefficient(r, c, power) for c in range(matrix.n)] for r in range(matrix.k)]
            for power in range(size)
        ]
        first_column = [each[0][0] for each in blocks] if matrix.n == matrix.k == 1 else None
    modulus = matrix.modulus if matrix else None
    found = None if made is None else made.code
    return Superregular(
        verdict, q, statement, modulus, blocks, first_column, *bounds, fields, found, made
    )
