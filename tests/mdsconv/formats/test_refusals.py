"""Input that is broken, ambiguous or too large gets one line with the place and the cause."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError
from mdsconv.base.text import decode
from mdsconv.formats.read import read_code
from mdsconv.writing.scripts import format_code

BLOCK = format_code(Code(3, [[[1, 1], [1, 2]]]), "text")
JSON = '{"q": 8, "modulus": null, "generator": [[[1, 2], [1]]]}'


@pytest.mark.parametrize(
    ("text", "q", "message"),
    [
        ("133 171", 2, "line 1, column 1: 133 is no element of GF(2); if these are octal"),
        ("011 101", 13, "011 is no element"),
        ("[1+z, 1+2z]", 6, "not a prime power"),
        ("[1+z, 1+2z]", 2, "line 1, column 9: 2 is no element of GF(2)"),
        ("[1+z, 1+z^2]", None, "give --q"),
        ("[1+z, 1+a*z]", 7, "column 9: a would be a generator, but GF(7) is a prime field"),
        ("[1+z,\n 1+D]", 2, "line 2, column 4: two different names for the indeterminate"),
        ("[1+a*z, w]", 4, "two different names for the field generator"),
        ("[1+3z, a]", 4, "3 is ambiguous"),
        ("R.<z> = GF(4)[]\nmatrix(R, [[1+3*z, 1]])", None, "3 is ambiguous"),
        ("[1 + z + z2, 1 + z]", 4, "write z^2"),
        ("[z3*z + 1, 1]", 4, "unknown name 'z3'"),
        ("[$.1*$.1 + 1   $.1]", 4, "$.1 may be"),
        ("[z^2*$.1 + 1   $.1]", 4, "$.1 may be"),
        ("F.<b> = GF(4)\n[1 + a*z, b]", None, "unknown name 'a'"),
        ("[z^2 + 2 z + 1   z^2 + 3 z + 1]", 5, "put commas"),
        ("[1 + a z + z^2 1 + a^2 z + z^2]", 4, "put commas"),
        ("[1+2 z 1+3 z]", 5, "put commas"),
        ("[1 +z  1 -z]", 3, "put commas"),
        ("[1 -z  1+z]", 3, "put commas"),
        ("[(1+z) (1+z^2)   z]", 3, "put commas"),
        ("[1+z z+1, 1]", 3, "column 6: a separator or * is missing"),
        ("[1+z 2, 1]", 3, "column 6: unexpected '2'"),
        (r"\begin{pmatrix} 1\,1 & z \end{pmatrix}", 13, "column 20: unexpected '1'"),
        ("[1, z, 1,\n z, 1, 1]", 2, "does the row go on"),
        ("[1, z, 1\n + z, 1, 1]", 2, "is this a new row"),
        (f"[{'z^2 + z + 1   ' * 5}z\n    {'z + 1   ' * 5}z]", 2, "is this a new row"),
        ("[[[1, 1], [1, 2]]]", 3, "only as JSON"),
        ("[1, z, 1]\n[1, z]", 2, "line 2, column 2: row 2 has 2 entries, row 1 has 3"),
        ("[1, , z]", 2, "entry 2 of this row is empty"),
        ("[1, z+]", 2, "column 7: 'z+' breaks off"),
        ("[1, (1+z]", 2, "column 9: ']' does not close '('"),
        ("[1, z", 2, "column 1: '[' is never closed"),
        ("[1, z] /* [z, 1]", 2, "comment is never closed"),
        ("[z, z^-1]", 2, "negative power"),
        ("[1, z^2^3]", 2, "unexpected '^'"),
        ("[1, 1.5]", 7, "unexpected '.'"),
        ("[1 z] [z 1]", 2, "each row on a new line"),
        ("q = 2\n1+z;z;1\nz;1;1", 2, "single column"),
        (r"\begin{pmatrix} 1 & z & 2 \ z & 1 & 1 \end{pmatrix}", 3, "rows end with"),
        ("\\begin{pmatrix} 1 & z & 2\n -z & 1 & 1 \\end{pmatrix}", 3, "rows end with"),
        ("[1+z+z2 1+z^2]", 4, "write z^2"),
        ("[z2 + z + 1 z2 + 1]", 4, "write z^2"),
        (r"(1, z, \dots, z^3)", 2, r"column 8: unknown LaTeX command at '\dots"),
        ("G = [1, z]\nM = [z, 1]", 2, "line 2, column 1: both G and M are defined"),
        ("G0 = 1 1 1\nG1 = 1 2", 3, "line 2, column 6: G1 has 2 columns, G0 has 3"),
        ("G0 = 1 1\nG2 = 1 2", 3, "G1 is missing"),
        ("G1 = 1 1\nG2 = 1 2", 3, "G0 is missing"),
        ("G0 = 1 1\nG0 = 1 2", 3, "G0 is given twice"),
        ("G0 = 1 z\nG1 = 1 2", 3, "field elements only"),
        ("g0 = 1 0 1\ng1 = 1 1 1", 2, "a row or a coefficient block"),
        ("Matrix(R, 2, [1, z, z, 1, 1, 1])", 2, "rows, columns"),
        ("Matrix(R, 2, 2, [1, z, z])", 2, "do not fill"),
        ("F = GF(4, modulus='primitive')\n[1, z]", None, "this field is not read"),
        ("F<a> := ext<GF(4) | 2>;\n[1, z]", None, "extension of a prime field"),
        ("[1, z] over GF(3) over GF(5)", None, "both GF(3) and GF(5)"),
        ("[1, F_2 + z]", 2, "out of place"),
        (BLOCK, 5, "the input is over GF(3), but --q is 5"),
        (f"{BLOCK}\nand\n{BLOCK}", None, "line 4, column 1: a second generator matrix"),
        (f"{BLOCK} + z", None, "out of place"),
        (f"{BLOCK}\nG.swap_columns(0, 1)", None, "may change G"),
        (
            "No code exists over GF(3), by Griesmer's bound.",
            None,
            "expected a generator matrix, not 'No'",
        ),
        ("# nothing\n", 2, "no generator matrix"),
        (b"[1, z\xb2]", 2, "column 6: this is not UTF-8"),
        ('{"code": null}', None, "holds no code"),
        ('{"q": 2,\n "generator": [[[1]],]}', None, "line 2, column 2"),
        ('{"q": 2, "q": 3}', None, "given twice"),
        (JSON.replace("modulus", "modulos"), None, 'is "modulus" meant'),
        (JSON, 4, "but --q is 4"),
    ],
)
def test_refused(text, q, message):
    with pytest.raises(InputError) as refusal:
        read_code(text, q=q)
    assert message in str(refusal.value)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("138 171", {"octal": "matlab"}, "column 3: 8 is no octal digit"),
        ("133 171", {"octal": "matlab", "constraint_length": 6}, "133 has 7 bits"),
        ("7 5 1\n1 3 2", {"octal": "matlab", "constraint_length": 3}, "for each row"),
        ("7 5", {"octal": "lsb", "q": 4}, "binary"),
        ("7 5", {"q": 11, "constraint_length": 3}, "needs --octal"),
        ("[1, z]", {"octal": "lsb"}, "needs octal numbers"),
        ("[1+z, 1+a*z]", {"q": 4, "modulus": "x^2+1"}, "reducible"),
        ("[1+z, 1+a*z]", {"q": 8, "modulus": "1,1,0,1"}, "polynomial in one letter"),
        (JSON, {"modulus": "x^3+x^2+1"}, "but --modulus is a^3 + a^2 + 1"),
        ("F.<a> = GF(8)\n[a, z]", {"modulus": "x^3+x^2+1"}, "has the modulus a^3 + a + 1"),
    ],
)
def test_refused_flags(text, flags, message):
    with pytest.raises(InputError) as refusal:
        read_code(text, **flags)
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" " * 2**20 + "1", "bytes"),
        ("(" * 33 + "z" + ")" * 33, "nested"),
        ('{"q":' + "[" * 5000, "nested"),
        ('{"q":' + "7" * 5000 + "}", "digits"),
        ("[1, z^1001]", "degree"),
        ("[1, ((z^999)^999)^999]", "degree"),
        ("[1, z^" + "9" * 5000 + "]", "characters"),
        ("1 z\n" * 65, "rows"),
        ("z, " * 1025, "columns"),
        ("z^1000, " * 100, "coefficients"),
    ],
    ids=lambda value: value[:12],
)
def test_limits(text, message):
    with pytest.raises(LimitError, match=message):
        read_code(text, q=2)


def test_limit_on_multiplying_out(monkeypatch):
    monkeypatch.setattr("mdsconv.formats.limits.ARITHMETIC_STEPS", 1000)
    with pytest.raises(LimitError, match="multiplying out"):
        read_code("[1, (1+z)^500]", q=1009)


def test_decode_names_the_place():
    with pytest.raises(InputError, match="line 2, column 2"):
        decode(b"a\r\nb\xff")


PIECES = [*"[](){},;&=+-*^.\n 012za²", "G0", "G1", "G", "matrix", "GF(4)", r"\\", "$.1", " over "]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        code = read_code(text, q=4)
    except InputError as refusal:
        assert "\n" not in str(refusal)
    else:
        assert read_code(format_code(code, "text")) == code
