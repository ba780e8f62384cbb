"""`superregular`: Toeplitz matrices and templates with nonzero minors, and codes from them."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Unpack

from mdsconv.api import emitting
from mdsconv.api.asking import chosen_modulus, template_of
from mdsconv.api.matrices import constant_matrix, zero_minor
from mdsconv.api.parameters import explained
from mdsconv.api.results import HasVerdict, Result, field_rows, field_table, result_of
from mdsconv.api.run import FilePath, Run
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.notation import Modulus, field_size
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.criteria import conditions
from mdsconv.distance.isomorphisms import over_conway
from mdsconv.model.asking import code_question, matrix_question, toeplitz_question
from mdsconv.model.constraints.superregular import size_of
from mdsconv.model.question import Question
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
    matrix: list[list[int]] | None = None
    """The whole matrix, by rows. A Toeplitz matrix is lower triangular."""
    values: dict[str, int] | None = None
    """Those of a template's named unknowns."""
    zero_minor: dict[str, list[int]] | None = None
    """For a template with no unknowns that fails: the "rows" and "columns" of one, from 1."""

    def to_json(self) -> dict[str, Any]:
        keys = ("q", "verdict", "evidence", "cross_check", "seconds", "certificate", "formulas")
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
        code = code_from_toeplitz(over_conway(matrix), parameters)
        confirmed = run.call(confirm, question, code, run.settings.plain_work())
        evidence = Evidence(question, Verdict.EXISTS, confirmed, "criteria")
    return result_of(evidence, 0.0, run.store(evidence), run.modulus)


def _question(keywords: dict[str, Any], code: Parameters | None) -> Question:
    size, block, reverse, minors = (keywords[key] for key in ("size", "block", "reverse", "minors"))
    q = 2 if keywords["q"] is None else field_size(keywords["q"])
    if minors not in ("all", "full"):
        raise InputError(f'the minors are "all" or "full", not {minors!r:.40}')
    if template := template_of(keywords, minors):
        if (size, block, code) != (None, None, None) or reverse:
            raise InputError(
                "a template is the whole matrix: it takes no size, block, reverse or code"
            )
        return matrix_question(q, template)
    if minors != "all":
        raise InputError("--minors full needs --template")
    if code is not None:
        (size, block), reverse = _shape_for(code, size, block), True
    if size is None:
        raise InputError("give the size of the matrix, a template, or the parameters of a code")
    rows, columns = block or (1, 1)
    return toeplitz_question(q, size, rows, columns, bool(reverse))


@explained(
    size="The number of block rows of a Toeplitz matrix.",
    q="The size of the field. Without it, the least field is sought.",
    reverse="The matrix with its blocks in reverse order is superregular too.",
    block="The rows and columns of each block; by default (1, 1).",
    code="(n, k, δ): the matrix is reverse superregular too, and is turned into an MDS code.",
    template="In place of a Toeplitz matrix, any pattern of constants and unknowns, such as "
    '"[1, ?b; ?b, 1]": text, a file or nested lists. With no unknowns, the matrix is tested.',
    minors='Those of a template that must be nonzero, unless trivially zero: "all" or "full".',
)
def superregular(
    size: int | None = None,
    *,
    q: int | str | None = None,
    reverse: bool = False,
    block: tuple[int, int] | None = None,
    code: tuple[int, int, int] | None = None,
    max_q: int | None = None,
    characteristic_2: bool = False,
    template: FilePath | Sequence[Any] | None = None,
    entries: str | Sequence[int | str] | None = None,
    where: str | Sequence[str] | None = None,
    nonzero_minors: FilePath | Sequence[Any] | None = None,
    minors: str = "all",
    modulus: Modulus | None = None,
    certificate: FilePath | None = None,
    emit: FilePath | None = None,
    solve: bool = True,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> Superregular:
    """Find or refute a superregular matrix over GF(q); without q, the least field.

    >>> superregular(4).q
    5
    >>> superregular(template="[1, ?b, ?c; ?c, 1, ?b; ?b, ?c, 1]").least_q
    4
    """
    parameters = None if code is None else Parameters(*code)
    if q is not None and (max_q is not None or characteristic_2):
        raise InputError("give either q or the fields to try, not both")
    if q is None and emit is not None:
        raise InputError("a formula belongs to one field: give q too")
    question, chosen = _question(locals(), parameters), chosen_modulus(q, modulus)
    settings = emitting.settings_for(question, Settings(**options), emit, solve)
    bounds: tuple[int | None, int | None, int | None] = (None, None, None)
    with Run(settings, certificate, progress, modulus=chosen) as run:
        if q is None:
            least = run.least_field(question, max_q, characteristic_2=characteristic_2)
            fields, statement, size_found = least.fields, least.statement, least.upper_bound
            verdict = Verdict.EXISTS if least.least_q else Verdict.UNKNOWN
            bounds = least.least_q, least.lower_bound, least.upper_bound
        else:
            result, size_found = emitting.decide(run, question, emit, solve), question.q
            fields, statement, verdict = (result,), result.statement, result.verdict
        matrix = fields[-1].code
        made = _checked_code(run, matrix, parameters) if matrix and parameters else None
    blocks = first_column = None
    if matrix is not None and not question.template:
        blocks = [
            [[matrix.coefficient(r, c, power) for c in range(matrix.n)] for r in range(matrix.k)]
            for power in range(size_of(question.space))
        ]
        first_column = [each[0][0] for each in blocks] if matrix.n == matrix.k == 1 else None
    if minor := zero_minor(question) if verdict is Verdict.NONE else None:
        rows, columns = (", ".join(map(str, each)) for each in minor.values())
        statement = (
            f"The matrix has a zero minor over GF({q}), on rows {rows} and columns {columns}."
        )
    return Superregular(
        verdict,
        size_found,
        statement,
        matrix.modulus if matrix else None,
        blocks,
        first_column,
        *bounds,
        fields,
        None if made is None else made.code,
        made,
        constant_matrix(question, matrix) if matrix else None,
        fields[-1].values,
        minor,
    )
