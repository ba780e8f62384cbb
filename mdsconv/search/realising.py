"""Lifting the answer of a relaxation to a code."""

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random

from mdsconv import distance
from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.distance.basis import full_rank_basis
from mdsconv.distance.duality import parity_check
from mdsconv.model.answers import answers
from mdsconv.model.asking import code_question
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.relaxations import column_shape, parity_relaxation
from mdsconv.model.searched_fields import search_field
from mdsconv_encoder.field import Field

Vector = list[int]
_DRAWS, _MULTIPLES = 200, 12


def _added(field: Field, vector: Sequence[int], factor: int, other: Sequence[int]) -> Vector:
    times = field.product[factor]
    return [field.sum[a][times[b]] for a, b in zip(vector, other, strict=True)]


def _rows_of_degree(series: list[list[Vector]], field: Field, degree: int) -> list[Vector]:
    """A basis of the rows (a | b) of at most this degree with b ≡ aP, as far as P is given.

    A row lists its n coefficients of z⁰, then those of z¹, and so on.
    """
    k, n = len(series[0]), len(series[0]) + len(series[0][0])
    powers = max(degree + 1, len(series))
    basis = []
    for shift in range(degree + 1):
        # Past the blocks that are given, b is free.
        for unit in range(k if shift < len(series) else n):
            row = [0] * (n * powers)
            row[n * shift + unit] = 1
            for power in range(shift, len(series)):
                row[n * power + k : n * (power + 1)] = series[power - shift][unit]
            basis.append(row)
    for place in range(n * (degree + 1), n * powers):
        if pivot := next((row for row in basis if row[place]), None):
            scale = field.product[field.negative[field.inverse[pivot[place]]]]
            basis = [_added(field, r, scale[r[place]], pivot) for r in basis if r is not pivot]
    return basis


def realisations(matrix: Code, size: int, parameters: Parameters, seed: int) -> Iterator[Code]:
    """Random matrices of at most generic row degrees that are T(z)·[I | P] modulo z^size."""
    n, k, field, random = parameters.n, parameters.k, search_field(matrix.q), Random(seed)

    def entry(row: int, column: int, power: int) -> int:
        return matrix.coefficient(*((row, column) if matrix.k == k else (column, row)), power)

    series = [[[entry(r, c, i) for c in range(n - k)] for r in range(k)] for i in range(size)]
    bases = {degree: _rows_of_degree(series, field, degree) for degree in parameters.row_degrees}
    for _ in range(_DRAWS):
        rows = []
        for degree in parameters.row_degrees:
            row = [0] * (n * max(degree + 1, size))
            for vector in bases[degree]:
                row = _added(field, row, random.randrange(field.q), vector)
            rows.append([row[column::n] for column in range(n)])
        yield Code(field.q, rows)


def _raised(code: Code, delta: int) -> Code:
    """Factors 1 + z on one row raise the degree and keep the column distances."""
    field, rows = search_field(code.q), [list(row) for row in full_rank_basis(code).rows]
    for _ in range(delta - distance.structure(code).delta):
        rows[0] = [tuple(_added(field, [*entry, 0], 1, [0, *entry])) for entry in rows[0]]
    return Code(code.q, rows)


def asks_one_end_only(question: Question) -> bool:
    """Whether a noncatastrophic code with the optimal column distances at one end would do."""
    forward, backward = question.weights.last_optimal(question.redundancy)
    if max(forward, backward) < 0:
        return False
    end = {"column": forward} if forward >= backward else {"reverse_column": backward}
    parameters = question.space.parameters
    return code_question(question.q, parameters, (), noncatastrophic=True, **end).implies(question)


def _with_prefix(question: Question, relaxation: Question, matrix: Code, seed: int) -> Code | None:
    """One of a few multiples of [I | P], which serves one end. The other goals are left to luck."""
    parameters, profile = question.space.parameters, relaxation.weights.columns
    checks = Code(matrix.q, [row[matrix.k :] for row in matrix.generator])
    for code in islice(realisations(checks, len(profile), parameters, seed), _MULTIPLES):
        if distance.structure(code).rank == code.k:
            end = _sorted(code if profile == question.weights.columns else distance.reverse(code))
            if answers(question, end):
                return end
    return None


def lift(question: Question, relaxation: Question, matrix: Code, seed: int) -> Code | None:
    """A candidate for the question, from an answer to one of its relaxations."""
    if isinstance(relaxation.space, SystematicPrefixes):
        return _with_prefix(question, relaxation, matrix, seed)
    if parity := parity_relaxation(question):
        return parity_check(matrix) if relaxation == parity else None
    shape = column_shape(question)
    is_whole = shape.size and relaxation == shape.question(question.q)
    return realise(question, matrix, shape.size, seed) if is_whole else None


def realise(question: Question, matrix: Code, size: int, seed: int) -> Code | None:
    """A code with this systematic part, which serves one end. The other goals are left to luck."""
    parameters, low = question.space.parameters, None
    forward, backward = question.weights.last_optimal(question.redundancy)
    mirrored, alone = backward > forward, asks_one_end_only(question)
    for tried, code in enumerate(realisations(matrix, size, parameters, seed)):
        facts = distance.structure(code)
        if facts.rank < code.k or not facts.delay_free:
            continue
        if facts.delta < parameters.delta:
            low = low or code
        elif not (question.forbids_factors and facts.catastrophic):
            code = distance.reverse(code) if mirrored else code
            if alone or answers(question, _sorted(code)):
                return _sorted(code)
            if tried > 3:
                return None
    if low is None or not alone or question.forbids_factors:
        return None
    code = _raised(low, parameters.delta)
    return _sorted(distance.reverse(code) if mirrored else code)


def _sorted(code: Code) -> Code:
    return Code(code.q, sorted(code.generator, key=lambda row: -max(map(len, row))))
