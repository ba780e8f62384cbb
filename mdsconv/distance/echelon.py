"""The one generator of a code that depends on nothing but the code."""

from collections.abc import Sequence

from mdsconv.base.code import Code
from mdsconv.distance.basis import Basis
from mdsconv.distance.linear import eliminated


def short_words(basis: Basis) -> list[list[int]]:
    """A basis over GF(q) of the codewords up to the greatest row degree, which generate the code.

    Each lists its blocks from the highest power down.
    """
    memory = basis.degrees[-1]
    return [
        [
            entry[power - shift] if 0 <= power - shift < len(entry) else 0
            for power in range(memory, -1, -1)
            for entry in row
        ]
        for row, degree in zip(basis.rows, basis.degrees, strict=True)
        for shift in range(memory - degree + 1)
    ]


def _pivot(word: Sequence[int]) -> int:
    return next(place for place, value in enumerate(word) if value)


def popov_form(code: Code) -> Code:
    """The generator in Popov form, the longest row first. The matrix may not be zero.

    >>> popov_form(Code(3, [[[1, 1], [0, 1], [2]], [[1], [1], [0]]])).generator
    (((1,), (0,), (2,)), ((0,), (1,), (1,)))
    """
    basis, n = Basis(code), code.n
    field, words = basis.field, short_words(basis)
    echelon = sorted(eliminated(field, words, len(words[0])), key=_pivot, reverse=True)
    shortest: dict[int, list[int]] = {}
    for word in eliminated(field, echelon, len(words[0])):
        place = _pivot(word)
        shortest.setdefault(place % n, field.scaled(field.invert(word[place]), word))
    rows = sorted(shortest.values(), key=_pivot)
    return Code(code.q, [[row[j::n][::-1] for j in range(n)] for row in rows], code.modulus)


def spans_same(first: Code, second: Code) -> bool:
    """For one field and length. A submodule of the same rank and degree is the whole module."""
    both = Code(first.q, first.generator + second.generator, first.modulus)
    return Basis(first).degrees == Basis(both).degrees == Basis(second).degrees
