"""Numbers that are left over, and notation with two meanings: neither passes in silence."""

import numpy as np
import pytest

from mdsconv.base.code import Code
from mdsconv.formats.read import read_input

BINARY, MATLAB, TAPS = {"q": 2}, {"octal": "matlab"}, {"as_": "taps"}
SAGE = "R.<z> = GF(2)[]\nG = matrix([[1+z, 1+z^2]])\n"
HALVES = r"\left[\begin{array}{cc|cc} 1+D & 1 & D & 0 \end{array}\right]"


@pytest.mark.parametrize(
    ("text", "flags", "names"),
    [
        ("m = 3;\nforward = [15, 17];\nbelow = 13;", MATLAB, "below"),
        ("g1 = 15\ng2 = 17\nh0 = 13", MATLAB, "h0"),
        ("G = [15 17]\nh = [1 0 1 1]", MATLAB, "h"),
        ("G = [15 17]; den = '13'", MATLAB, "den"),
        ("G = [15 17]; den = oct2dec(13)", MATLAB, "den"),
        ("G = [15 17]; den = 13; copy = den", MATLAB, "copy"),
        ("g1 = 15; g2 = 17; den = 13; encoder(g2, den)", MATLAB, "den"),
        ("t = poly2trellis(4, [15 17]); cfg.den = 13;", {}, "cfg.den"),
        ("G = [1+D^2, 1+D]\nq(D) = 1+D+D^2", BINARY, "q"),
        (SAGE + "den = 1+z+z^2", {}, "den"),
        ("g1 = 1+D\ng2 = 1\nG3 = D", BINARY, "G3"),
        ("G1 = 15, G2 = 17, X = 10, Y = 11", MATLAB, "X, Y"),
        ("G = [15 17]\np = [1 0 1; 1 1 0]", MATLAB, "p"),
        ("G = [15 17]\nmask = '110110'", MATLAB, "mask"),
        ("r = 3/4, (15, 17)", MATLAB, "r"),
        ("n = 3, m = 8, G = (15, 17)", MATLAB, "n, m"),
    ],
)
def test_numbers_that_are_not_used_are_named(text, flags, names):
    (warning,) = read_input(text, **flags).warnings
    assert f"is read without {names}." in warning


@pytest.mark.parametrize(
    ("text", "flags", "advice"),
    [
        ("(4, 54, 634)", MATLAB, "write 400"),
        ("4 0 64; 0 4 54", MATLAB, "write 40"),
        ("(46, 724)_8", MATLAB, "write 460"),
        ("[1 + z−1, 1]", BINARY, "write z^-1"),
        ("[z-1, 1]", {"q": 4}, "write z^-1"),
        ("[1 + 2z−1 + z−2, 3 + z −1]", {"q": 5}, "write z^-1"),
        ("H1 = 1+D\nH2 = 1\nH3 = D", BINARY, "--as generator"),
        ("h_1(z) = 1+z^-1\nh_2(z) = 1", BINARY, "--as generator"),
        ("H(z) = [1+z^-1, 1, z^-1]", BINARY, "--as generator"),
        ("taps = [1, 0, 1, 1]", TAPS, "as 1101"),
        ("1;0;1;1", TAPS, "as 1101"),
        ("g1 = 1 101 011\ng2 = 1 110 001", TAPS, "leave out its blanks"),
        ("1101 011\n1110 001", TAPS, "leave out its blanks"),
        (HALVES, BINARY, "stabilizer"),
        ("[1, 0, D | 0, 1, 1+D]", BINARY, "stabilizer"),
        ("S(D) = [1+D, 1, D, 0]", BINARY, "stabilizer"),
        ("# A stabiliser\n[1+D, 1, D, 0]", BINARY, "stabilizer"),
        (",1,1\n1,0,1", TAPS, "Line 1 has an empty"),
        (";1;1\n1;0;1", TAPS, "Line 1 has an empty"),
        ("\t1\t1\n1\t0\t1", TAPS, "Line 1 has an empty"),
        ("1,1,1\n,0,1\n1,1,0", TAPS, "Line 2 has an empty"),
        (".1,1,1\n1,0,1", TAPS, "broken cell"),
        (",1+D,D", BINARY, "Line 1 has an empty"),
        ("g1 = 1+D+D^3 = 17 (octal)\ng2 = 1+D", BINARY, "differ in line 1"),
        ("g1 = 1+D+D^3 = 13\ng2 = 17", MATLAB, "differ in line 1"),
        ("g1 = 111\ng2 = 1+D+D^3 = 1011", TAPS, "differ in line 2"),
        ("G = [1+D, 1+D^2] = [1, D]", BINARY, "differ in line 1"),
        ("K=4, 15, 17", MATLAB, "put those in brackets"),
    ],
)
def test_a_second_meaning_gets_a_warning(text, flags, advice):
    assert advice in " ".join(read_input(text, **flags).warnings)


@pytest.mark.parametrize(
    ("text", "flags", "generator"),
    [
        ("(400, 540, 634)", MATLAB, [[[1], [1, 0, 1, 1], [1, 1, 0, 0, 1, 1, 1]]]),
        ("(4, 74)", MATLAB | {"constraint_length": 6}, [[[0, 0, 0, 1], [1, 1, 1, 1]]]),
        ("H1 = 1+D\nH2 = 1", {"q": 2, "as_": "generator"}, [[[1, 1], [1]]]),
        ("H1 = 1+D\nH2 = 1", {"q": 2, "as_": "parity-check"}, [[[1], [1, 1]]]),
        ("1011", TAPS, [[[1, 0, 1, 1]]]),
        ("111, 1, 0\n101, 0, 1", TAPS, [[[1, 1, 1], [1], [0]], [[1, 0, 1], [0], [1]]]),
        (HALVES, {"q": 2, "as_": "generator"}, [[[1, 1], [1], [0, 1], [0]]]),
    ],
)
def test_the_advice_ends_the_warning(text, flags, generator):
    reading = read_input(text, **flags)
    assert (reading.code, reading.warnings) == (Code(2, generator), ())


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("K = 4, rate = 1/2, dfree = 6, G = [15 17]", MATLAB),
        ("G = [15 17], X = 101, Y = 110, r = 3/4", MATLAB | {"puncture": "101,110"}),
        ("G = [15 17], X = 101, Y = 110", MATLAB | {"puncture": np.array([[1, 0, 1], [1, 1, 0]])}),
        ("n = 3, k = 1, δ = 1, q = 5\nG = [1+z, 1+2z, 1+3z]", {}),
        ("m = 3\np(x) = x^3+x+1\nG = [1 + a z, 1+z]", {"q": 8}),
        ("t = poly2trellis(3, [7 5]); depth = 12; u = vitdec(c, t, depth, 'trunc', 'hard');", {}),
        (SAGE + "j = 3\nx, y = var('x y')\ncolumn_distance(G, j)", {}),
        ("G = [1+D, 1]\nH = [1, 1+D]", BINARY),
        ("(5, 17)", MATLAB),
        ("[z-1, 2+z, (z-2)(z-3)]", {"q": 7}),
        ("[z-1, 1+z^2]", BINARY),
        ("H0 = [1 1]\nH1 = [0 1]", BINARY),
        ("h0 = 13\nh1 = 15", MATLAB),
        ("111 101 011", TAPS),
        ("11 01 11\n01 10 1", TAPS),
        ("[1 | 1+D, D, 1+D^2]", BINARY),
        ("[1 0 | 1 D; 0 1 | D 1]", BINARY),
        ("g1 = 1 = 4 (octal)\ng2 = 1+D+D^2 = 7 (octal)", BINARY),
    ],
)
def test_ordinary_input_gets_no_warning(text, flags):
    assert read_input(text, **flags).warnings == ()
