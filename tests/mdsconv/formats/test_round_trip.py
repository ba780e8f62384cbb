"""Whatever is printed reads back, and arrays keep the field."""

import galois
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.typesetting import format_element, format_polynomial
from mdsconv.cli.output import FORMATS
from mdsconv.formats.read import read_code
from mdsconv.writing.scripts import format_code

# The roots of x² + 1 over GF(3), of x⁴ + x³ + x² + x + 1 and of AES's modulus are not primitive.
FIELDS = [
    *((q, None) for q in (2, 3, 31, 65537, 4, 9, 343)),
    (8, (1, 0, 1, 1)),
    (9, (1, 0, 1)),
    (16, (1, 1, 1, 1, 1)),
    (25, (2, 0, 1)),
    (256, (1, 1, 0, 1, 1, 0, 0, 0, 1)),
]
ODD = Code(9, [[[1, 3], [4], [0, 0, 8]], [[2], [5, 1], [0]]], (1, 0, 1))


@st.composite
def codes(draw):
    q, modulus = draw(st.sampled_from(FIELDS))
    entry = st.lists(st.integers(0, q - 1), min_size=1, max_size=4)
    n = draw(st.sampled_from([1, 2, 3, 4, 11]))
    rows = st.lists(st.lists(entry, min_size=n, max_size=n), min_size=1, max_size=3)
    return Code(q, draw(rows), modulus)


@pytest.mark.parametrize("style", FORMATS)
@given(codes(), st.lists(st.text(max_size=20), max_size=2))
def test_output_reads_back(style, code, comments):
    comments = [*comments, format_code(ODD, "text"), "/* over GF(5) \\"]
    assert read_code(format_code(code, style, comments=comments).encode()) == code


@pytest.mark.parametrize("style", FORMATS)
@pytest.mark.parametrize("code", [ODD, Code(3, [[[1, 1], [1, 2, 1], [2, 2]]])])
def test_output_with_a_parity_check_matrix_reads_back(style, code):
    text = format_code(code, style, parity_check=True)
    assert read_code(text) == code
    assert ("larger code" in text) == (code != ODD)


@given(codes())
def test_the_text_block_is_found_among_prose(code):
    block = format_code(code, "text")
    assert read_code(f"A code exists over GF(5) (100%].\n{block}\n(3,1,3): u = [1, z]\n") == code


@given(codes(), st.booleans())
def test_aligned_columns_read_back(code, sage):
    def printed(entry):
        terms = [format_polynomial(code, [0] * i + [c]) for i, c in enumerate(entry) if c]
        return " + ".join(reversed(terms)) or "0"

    cells = [[printed(entry) for entry in row] for row in code.generator]
    width = max(len(cell) for row in cells for cell in row)
    rows = [" ".join(c.rjust(width) for c in row) if sage else "   ".join(row) for row in cells]
    text = "\n".join(f"[{row}]" for row in rows)
    assert read_code(text, q=code.q, modulus=code.modulus) == code


def test_comments_stay_comments():
    comments = ["encoding: table\\", "x^^My\rz"]
    assert format_code(ODD, "sage", comments=comments).startswith(
        "# encoding : table\n# x^ ^My\n# z\nP.<x>"
    )


def test_scripts_define_their_field_and_ring():
    code = Code(9, [[[1, 4], [3]]], (1, 0, 1))
    assert format_code(code, "sage").splitlines() == [
        "P.<x> = PolynomialRing(GF(3))",
        "F.<a> = GF(9, modulus=x^2 + 1)",
        "R.<z> = PolynomialRing(F)",
        "G = matrix(R, [",
        "    [1 + (a + 1)*z, a],",
        "])",
    ]
    assert format_code(code, "magma").splitlines() == [
        "P<x> := PolynomialRing(GF(3));",
        "F<a> := ext<GF(3) | x^2 + 1>;",
        "R<z> := PolynomialRing(F);",
        "G := Matrix(R, 1, 2, [R |",
        "    1 + (a + 1)*z, a",
        "]);",
    ]


@pytest.fixture(scope="module")
def field():
    """ODD's field, left uncompiled: compiling takes galois many seconds."""
    galois.GF(3, compile="python-calculate")
    return galois.GF(9, irreducible_poly="x^2 + 1", verify=False, compile="python-calculate")


def test_arithmetic_agrees_with_galois(field):
    for x, y in np.ndindex(9, 9):
        left, right = format_element(ODD, x), format_element(ODD, y)
        text = f"[({left})({right}), {left} - ({right}), ({left})^5]"
        expected = [field(x) * field(y), field(x) - field(y), field(x) ** 5]
        assert read_code(text, q=9, modulus=ODD.modulus).generator[0] == tuple(
            (int(value),) for value in expected
        )


@given(codes())
def test_numpy(code):
    blocks = code.to_numpy()
    assert blocks.shape == (max(code.row_degrees) + 1, code.k, code.n)
    assert blocks[-1, 0, -1] == code.coefficient(0, code.n - 1, len(blocks) - 1)
    assert Code.from_array(blocks, code.q, code.modulus) == code


def test_galois_keeps_its_modulus(field):
    blocks = ODD.to_galois()
    assert type(blocks) is field
    polynomials = [
        [galois.Poly(entry[::-1], field=type(blocks)) for entry in row] for row in ODD.generator
    ]
    assert Code.from_array(blocks) == Code.from_array(list(blocks)) == ODD
    assert Code.from_array(polynomials) == ODD
    assert Code.from_array(polynomials[0]).generator == ODD.generator[:1]
    assert Code.from_array(galois.GF2([[[1, 1]], [[0, 1]]])) == Code(2, [[[1], [1, 1]]])
    with pytest.raises(InputError, match="modulus"):
        Code.from_array(blocks, modulus="x^2+2x+2")
    with pytest.raises(InputError, match="different fields"):
        Code.from_array([polynomials[0][0], galois.Poly([1, 1])])


@pytest.mark.parametrize(
    ("array", "q", "message"),
    [
        ([[[1, 1]]], None, "give q"),
        ([[1, 1], [1, 0]], 2, "shape"),
        ([[[1, 1]], [[1]]], 2, "differ in length"),
        (np.ones((1, 1, 2)), 2, "integer"),
        (np.ones((1, 1, 1, 2), dtype=int), 2, "shape"),
        ([[[1, 2]]], 2, "no element"),
    ],
)
def test_bad_arrays(array, q, message):
    with pytest.raises(InputError, match=message):
        Code.from_array(array, q)
