"""Field elements, polynomials and matrices, as plain text and as LaTeX."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Protocol

from mdsconv.base.errors import InputError, LimitError
from mdsconv.base.fields import prime_power
from mdsconv.base.notation import format_modulus, terms

ELEMENTS = ("polynomial", "power", "integer", "hex")
"""The ways to write an element of GF(p^m). The last two give Σ cᵢpⁱ."""
_LARGEST_FOR_POWERS = 2**17
# amsmath's default for MaxMatrixCols.
_WIDEST_PMATRIX = 10


class Matrix(Protocol):
    """What is printed of a `Code`, which lies above this module so that it can show itself."""

    @property
    def q(self) -> int: ...

    @property
    def modulus(self) -> tuple[int, ...] | None: ...

    @property
    def generator(self) -> Sequence[Sequence[Sequence[int]]]: ...


@lru_cache(maxsize=4)
def _logarithms(q: int, modulus: tuple[int, ...]) -> dict[int, int]:
    if q > _LARGEST_FOR_POWERS:
        raise LimitError(f"elements are written as powers up to GF({_LARGEST_FOR_POWERS}) only")
    prime, degree = prime_power(q)
    found: dict[int, int] = {}
    digits = [1] + [0] * (degree - 1)
    while (value := sum(digit * prime**i for i, digit in enumerate(digits))) not in found:
        found[value] = len(found)
        *lower, top = 0, *digits
        digits = [(digit - top * c) % prime for digit, c in zip(lower, modulus, strict=False)]
    if len(found) < q - 1:
        raise InputError(
            f"the root of {format_modulus(modulus)} is not primitive, so not every element is a "
            "power of it: choose other --elements"
        )
    return found


def format_element(
    code: Matrix, value: int, elements: str = "polynomial", *, latex: bool = False
) -> str:
    """An element of the code's field, where a is the root of the modulus.

    >>> from mdsconv import Code
    >>> [format_element(Code(8, [[[1]]]), 6, each) for each in ELEMENTS]
    ['a^2 + a', 'a^4', '6', '0x6']
    """
    if code.modulus is None or value < 2:
        return str(value)
    (prime, degree), root = prime_power(code.q), r"\alpha" if latex else "a"
    if elements == "power":
        exponent = _logarithms(code.q, code.modulus)[value]
        return (
            root if exponent == 1 else f"{root}^{{{exponent}}}" if latex else f"{root}^{exponent}"
        )
    if elements == "polynomial":
        digits = [value // prime**place % prime for place in range(degree)]
        return format_modulus(digits, root, latex=latex)
    return (
        str(value) if elements == "integer" else rf"\mathtt{{{value:#x}}}" if latex else hex(value)
    )


def format_polynomial(
    code: Matrix, coefficients: Sequence[int], elements: str = "polynomial", *, latex: bool = False
) -> str:
    """A polynomial in z over the code's field, lowest power first.

    >>> from mdsconv import Code
    >>> format_polynomial(Code(4, [[[1]]]), (1, 3, 0, 2))
    '1 + (a + 1)*z + a*z^3'
    """
    spelled = [format_element(code, value, elements, latex=latex) for value in coefficients]
    return " + ".join(terms(spelled, "z", latex))


def field_line(code: Matrix, *, latex: bool = False) -> str:
    """The field with its modulus.

    >>> from mdsconv import Code
    >>> field_line(Code(7, [[[1]]])), field_line(Code(4, [[[1]]]))
    ('GF(7)', 'GF(4) = GF(2)[a]/(a^2 + a + 1)')
    """
    name, root = (r"\mathrm{GF}", r"\alpha") if latex else ("GF", "a")
    if code.modulus is None:
        return f"{name}({code.q})"
    modulus = format_modulus(code.modulus, root, latex=latex)
    return f"{name}({code.q}) = {name}({prime_power(code.q)[0]})[{root}]/({modulus})"


def matrix_rows(code: Matrix, elements: str = "polynomial", latex: bool = False) -> list[str]:
    return [
        (" & " if latex else ", ").join(
            format_polynomial(code, e, elements, latex=latex) for e in row
        )
        for row in code.generator
    ]


def latex_matrix(code: Matrix, name: str, elements: str = "polynomial") -> list[str]:
    """The lines of a formula, with no delimiters. Each matrix but H also states the field."""
    opening, closing, width = r"\begin{pmatrix}", r"\end{pmatrix}", len(code.generator[0])
    if width > _WIDEST_PMATRIX:
        opening, closing = rf"\left(\begin{{array}}{{{'c' * width}}}", r"\end{array}\right)"
    field = [rf"\quad \text{{over }} {field_line(code, latex=True)}"] if name != "H" else []
    rows = " \\\\\n".join(f"  {row}" for row in matrix_rows(code, elements, latex=True))
    return [f"{name}{'(z)' * (name != 'M')} = {opening}", rows, closing, *field]
