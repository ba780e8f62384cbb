"""Marks and names with two meanings: each is obeyed, refused, or read with a warning."""

import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.formats.read import read_input

SEVEN_FIVE = Code(2, [[[1, 1, 1], [1, 0, 1]]])
ROW = "1+D+D^2, 1+D^2"
SAGE = "R.<D> = GF(2)[]\n"
MAGMA = "P<D> := PolynomialRing(GF(2));\n"


@pytest.mark.parametrize(
    "text",
    [
        "f = 1+D^3\nh = 1+D\ng = f // h\nG = [g, 1+D^2]",
        "f = 1+D^3\ng = f//(1+D)\nG = [g, 1+D^2]",
        "f = 1+D^3; h = 1+D; g = f // gcd(f, h); G = [g, 1+D^2]",
        "f = [1+D^3]\ng = f[0] // (1+D)  # exact\nG = [g, 1+D^2]",
        "g1 = 1+D+D^2\ng2 = (1+D^2+D^3) % D^3",
        "g = 1+D^3\ng //= 1+D\nG = [g, 1+D^2]",
        "g = 1+D+D^2+D^3\ng %= D^3\nG = [g, 1+D^2]",
        "g1 = (t+t²+t³) // ( t )\ng2 = 1+t²",
        "g = D\ng = (D+D^2) // g\nG = [g, 1]",
        "h = D\nG = [D, D^2] // h",
        "k = 2\nn = 4 // k\nG = [1+D+D^n, 1+D^2]",
    ],
)
def test_a_division_is_never_dropped_as_a_comment(text):
    with pytest.raises(InputError, match="divide here"):
        read_input(text, q=2)


def test_a_number_after_the_mark_gets_a_warning():
    reading = read_input("g1 = 1+D+D^2 // 7\ng2 = 1+D^2", q=2)
    assert (reading.code, reading.warnings) == (SEVEN_FIVE, ("'// 7' is read as a comment.",))


@pytest.mark.parametrize(
    "text",
    [
        f"G = [{ROW}] // D",
        f"G = {ROW} // (2,1,2)",
        "g1 = 1+D+D^2 // g1\ng2 = 1+D^2 % D is the delay",
        "G(D) = G0 + G1 D + G2 D^2\nG0 = 1 1\nG1 = 1 0 % D\nG2 = 1 1",
        "g1 := 1+D+D^2 // D\ng2 := 1+D^2;",
        "G0 = 1 1 // G0\nG1 = 1 0 % D\nG2 = 1 1 // D^2",
        "\\begin{pmatrix} 1+D+D^2 % D\n & 1+D^2 \\end{pmatrix}",
        f"{SAGE}one, two = 1+D, 1+D^2\ng = (1+D^3) // one\nG = matrix([[g, two]])",
        f"{SAGE}G = matrix([[(1+D^3) //\n (1+D), 1+D^2]])",
        f"{SAGE}G = column_matrix([[1+D+D^2], [1+D^2]])\nG.set_immutable()",
        f"{MAGMA}w := function(v) return #Terms(v); end function;\nG := Matrix([[{ROW}]]);",
        "g = [7]; g = [g 5]; t = poly2trellis(3, g);",
        "G(D)^T = [1+D+D^2; 1+D^2]",
        f"{SAGE}G = matrix([[1+D+D^2]]).augment(vector([1]) * matrix([[1+D^2]]))",
        f"{SAGE}G = matrix([[{ROW}]]) // D is the delay",
        f"n=2 k=1\nG = ⟨{ROW}⟩",
        "control_matrix = [1+D^2, 1+D+D^2]",
    ],
)
def test_read_without_doubt(text):
    reading = read_input(text, q=2)
    assert (reading.code, reading.warnings) == (SEVEN_FIVE, ())


def test_a_polynomial_may_explain_a_number():
    reading = read_input("g1 = 0x7 // x^2 + x + 1\ng2 = 5 % 1 + x^2", octal="lsb")
    assert (reading.code, reading.warnings) == (SEVEN_FIVE, ())


@pytest.mark.parametrize(
    "text",
    [
        f"{SAGE}G = matrix([[{ROW}]])\nwith seed(0): G[0, 0] = 1",
        f"{SAGE}G = matrix([[{ROW}]])\n_ = G.add_to_entry(0, 0, 1)",
        f"{SAGE}G = matrix([[1, D for i in [0, 1] if i]])",
        f"{MAGMA}G := Matrix([[{ROW}]]);\ncase 1: when 2: x := 1; G[1,1] := 0; end case;",
        "syms D\nG = [1 + D, 1 -D]",
        "syms D\nG = [1 + D, D (1 + D)]",
        "syms D\nG = [1 D]; G++",
        "[1 + D, 1 + 2D]_2",
        "A = [1 D 1]; B = [D 1 1]; G = [A, B]",
        f"{SAGE}g = (1+D^3) // common\nG = matrix([[g, 1]])",
        f"{MAGMA}c := 1; G := Matrix([[1, c]]) where c := D;",
    ],
)
def test_hidden_changes_are_refused(text):
    with pytest.raises(InputError):
        read_input(text, q=2)


@pytest.mark.parametrize(
    "text", [f"# H(D)\n[{ROW}]", f"{SAGE}M = matrix([[{ROW}]])\nK = M.right_kernel()"]
)
def test_signs_of_a_parity_check_matrix(text):
    assert "--as parity-check" in " ".join(read_input(text, q=2).warnings)


def test_a_parity_check_matrix_may_be_built_from_another():
    assert read_input(f"{SAGE}M = matrix([[1+D^2], [1+D+D^2]])\nH = M.T").code == SEVEN_FIVE


@pytest.mark.parametrize(
    "text",
    [
        f"{SAGE}G = identity_matrix(R, 2).augment(vector([D, 1+D]))",
        "syms D\nP = [D; 1+D]; G = [eye(2) P]",
    ],
)
def test_systematic_matrices(text):
    assert read_input(text, q=2).code == Code(2, [[[1], [0], [0, 1]], [[0], [1], [1, 1]]])


def test_an_entry_that_is_left_out_gets_a_warning():
    assert "without G3" in read_input("g1 = 1+D\ng2 = D\nG3 = 1+D^2", q=2).warnings[0]
