"""Ordinary notation of papers and spreadsheets, and the refusals that show a way round."""

import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.formats.read import read_input

BINARY, MATLAB, LSB, TAPS = {"q": 2}, {"octal": "matlab"}, {"octal": "lsb"}, {"as_": "taps"}
FIFTEEN_THIRTEEN = Code(2, [[[1, 1, 0, 1], [1, 0, 1, 1]]])
SYSTEMATIC = Code(2, [[[1], [0], [1, 1]], [[0], [1], [0, 1]]])
TWO_ROWS = Code(2, [[[1, 1], [0, 1], [1, 1]], [[0, 1], [1], [1]]])
P = "P(D) = [1+D; D]\n"


def quietly(text, **flags):
    reading = read_input(text, **flags)
    assert reading.warnings == ()
    return reading.code


@pytest.mark.parametrize(
    "text",
    [
        "[1 0 | 1 + D; 0 1 | D]",
        "G = (1, 0 | 1+D; 0, 1 | D)",
        "[1 0|1+D]\n[0 1|D]",
        "1 0 ∣ 1+D\n0 1 ∣ D",
        r"\begin{pmatrix} 1 & 0 & \vline & 1+D \\ 0 & 1 & \vline & D \end{pmatrix}",
        "G0 = [1 0 | 1; 0 1 | 0]\nG1 = [0 0 | 1; 0 0 | 1]",
        P + "G(D) = [I, P(D)]",
        P + "G = [I2 P]",
        P + r"G(D) = (I_k \mid P(D))",
        P + r"G(D) = \begin{bmatrix} I_{2} & P(D) \end{bmatrix}",
        r"G(D) = \left[ \mathbf{I}_2 \,\middle|\, P(D) \right], where " + P,
        "G = [I | [1+D; D]]",
    ],
)
def test_systematic_matrices(text):
    assert quietly(text, q=2) == SYSTEMATIC


@pytest.mark.parametrize("q", [4, 8, 9])
def test_an_identity_block_over_larger_fields(q):
    expected = Code(q, [[[1, 3], [1], [0]], [[0, 1], [0], [1]]])
    assert quietly("P = [1 + 3z; z]\nG = [P | I]", q=q) == expected


def test_a_root_may_be_named_i():
    assert quietly("GF(9) = GF(3)[I]/(I^2+1)\nG = [I, 1+z]") == Code(9, [[[3], [1, 1]]], (1, 0, 1))


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("G(z) = [1 + z^{-1} + z^{-3}, 1 + z^{-2} + z^{-3}]", BINARY),
        ("(1 + z⁻¹ + z⁻³, 1 + z⁻² + z⁻³)", BINARY),
        ("g1(Z) = 1+Z^-1+Z^-3\ng2(Z) = 1+Z^(-2)+Z^(-3)", BINARY),
        ("f = 1+z^-1+z^-3; g = 1+z^-2+z^-3; G = [f, g]", BINARY),
        ("G(z) = [1, (1+z^-2+z^-3)/(1+z^-1+z^-3)]", BINARY),
        ("K=4, r=1/2, (15,13)", MATLAB),
        ("K=4 [15 13]", MATLAB),
        (r"\nu = 3, R = \frac{1}{2}, (15, 13)_8, d_{free} = 6", MATLAB),
        ("rate-1/2, constraint length 4, generators (15, 13) octal", MATLAB),
        ("Constraint length: 4\nRate: 1/2\nGenerators: 15, 13", MATLAB),
        ("n=2, k=1, [1+D+D^3, 1+D^2+D^3]", BINARY),
        ("G1 = 1 + D + D^3 = 15 (octal)\nG2 = 1 + D^2 + D^3 = 13 (octal)", BINARY),
        ("G1 = 13_8 = 1 + D + D^3\nG2 = 15_8 = 1 + D^2 + D^3", BINARY),
        ("G1 = 1 + D + D^3 = 13\nG2 = 1 + D^2 + D^3 = 15", LSB),
        ("g1 = 1 + D + D^3 = (1 1 0 1)\ng2 = 1 + D^2 + D^3 = 1011", BINARY),
        ("G1 = 1101 = 15 (octal)\nG2 = 1011 = 13 (octal)", MATLAB),
        ("G = [1+D+D^3, 1+D^2+D^3] = (15, 13)_8", BINARY),
        ("G = (g1, g2) = (15, 13)", MATLAB),
        ("g1 = (1+D)^3 + D^2 = 1+D+D^3\ng2 = 1+D^2+D^3", BINARY),
        ("RX_POLY_0 = 0xb\nRX_POLY_1 = 0xd", LSB),
        ("const int POLYB = 0xd;\nconst int POLYA = 0xb;", LSB),
        ("generator1 = 15, generator2 = 13", MATLAB),
        ("G_X = 15\nG_Y = 13", MATLAB),
        ("1;1;0;1\n1;0;1;1", TAPS),
        ("1E+00,1,0,1,,\n,,,,,\n1E+00,0,1,1,,", TAPS),
    ],
)
def test_spellings_of_one_code(text, flags):
    assert quietly(text, **flags) == FIFTEEN_THIRTEEN


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("1+D;D;1+D\nD;1;1", BINARY),
        ("# Two rows\n1 + D; D; 1 + D;\nD; 1; 1;\n", BINARY),
        ("1+D,D,1+D,\r\nD,1,1,\r\n", BINARY),
        (',"1+D","D","1+D"\n,"D","1","1"', BINARY),
        ("\t1+D\tD\t1+D\n\tD\t1\t1", BINARY),
        ("3;1;3\n1;2;2", MATLAB),
        ("M = (1+D, D, 1+D), (D, 1, 1)", BINARY),
        ("g11 = [1 1], g12 = [0 1], g13 = [1 1]\ng21 = [0 1], g22 = [1 0], g23 = [1 0]", TAPS),
        (
            "g_1^{(0)} = (1 1), g_1^{(1)} = (0, 1), g_1^{(2)} = (11)\n"
            "g_2^{(0)} = (0 1), g_2^{(1)} = (1), g_2^{(2)} = (1 0 0)",
            TAPS,
        ),
    ],
)
def test_two_inputs(text, flags):
    assert quietly(text, **flags) == TWO_ROWS


@pytest.mark.parametrize("text", ["1+D,\nD,\n1", "1+D, D,\n1", "1+D,D,1,,", "\t1+D\tD\t1"])
def test_one_row_is_no_table(text):
    assert quietly(text, q=2) == Code(2, [[[1, 1], [0, 1], [1]]])


def test_a_denominator_may_be_named_q():
    text = "p(D) = 1+D^2+D^3\nq(D) = 1+D+D^3\nG(D) = [1, p(D)/q(D)]"
    assert quietly(text, q=2) == FIFTEEN_THIRTEEN


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        ("[1 + z^-1 + z, 1]", BINARY, "negative power"),
        ("[1 + D^-1, 1]", BINARY, "negative power"),
        (P + "G = [I_3, P]", BINARY, "I has 3 rows"),
        ("[0x40 | 0x2d, 0x4f]", LSB, "unexpected '|'"),
        ("POLYA = 0xb\nPOLYC = 0xd", LSB, "an entry is missing"),
        ("CRC_POLY1 = 0xb\nCRC_POLY2 = 0xd", LSB, "no generator matrix"),
        ("g11 = [1 1], g12 = [0 1]\ng21 = [0 1]", TAPS, "an entry is missing"),
        ("#REF!,0,1\n1,1,1\n1,0,1", TAPS, "line 1, column 1: #REF! is a spreadsheet's error"),
        ("1;0;1\n1;1;#N/A", TAPS, "line 2, column 5: #N/A is a spreadsheet's error"),
        ("1;0;1\n1;;1", TAPS, "entry 2 of this row is empty"),
    ],
)
def test_refusals(text, flags, cause):
    with pytest.raises(InputError) as refusal:
        read_input(text, **flags)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "cause", "spelling"),
    [
        (r"[\sum_{i=0}^{2} z^i, 1]", "sum", "1 + z + z^2"),
        ("[∑_{i=0}^{2} z^i, 1]", "sum", "1 + z + z^2"),
        (r"[\prod_{i=1}^{2} (z - i), 1]", "product sign", "(z - 1)(z - 2)"),
        ("G = diag(1, z) [1, 1, z; 1, 0, 1]", "diagonal", "[1, 0; 0, z]"),
        (r"G = \operatorname{diag}(1, z) [1, 1, z; 1, 0, 1]", "diagonal", "[1, 0; 0, z]"),
        ("v1[n] = u[n] + u[n-1]\nv2[n] = u[n]", "equations", "g1 = 1 + D^2"),
        ("v_t^{(1)} = u_t + u_{t-2}\nv_t^{(2)} = u_t", "equations", "g1 = 1 + D^2"),
        ("c1(k) = x(k) ⊕ x(k−1)\nc2(k) = x(k)", "equations", "g1 = 1 + D^2"),
        ("[1 + z−1 + z−3, 1]", "lost its ^", "z^-1"),
    ],
)
def test_a_refusal_shows_a_spelling_that_works(text, cause, spelling):
    with pytest.raises(InputError) as refusal:
        read_input(text, q=3)
    assert cause in str(refusal.value)
    assert spelling in str(refusal.value)
    assert max(read_input(spelling, q=3).code.row_degrees) > 0


def test_advice_is_about_the_line_of_the_refusal():
    with pytest.raises(InputError, match=r"reduce the number$"):
        read_input("# diag(1, z)\n[1 + 5z, 1]", q=3)
