"""Other descriptions of a code, and advice that is right when it is followed."""

from random import Random

import pytest

from mdsconv.api.report import check
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.distance.field import field_of
from mdsconv.distance.polynomials import encode
from mdsconv.formats.read import read_code, read_input
from mdsconv.writing.scripts import format_code

SEVEN_FIVE = Code(2, [[[1, 1, 1], [1, 0, 1]]])
FIVE = Code(5, [[[1, 1], [1, 2], [1, 3]]])
VOYAGER = Code(2, [[[1, 0, 1, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 1]]])
CHECK_ROW = "[1+D+D^2, 1+D^2, 1+D]"


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        *((f"{name} = {CHECK_ROW}", {}) for name in ("h(D)", "H(D)", "Hz", "H_1", "H'", "pcm")),
        *(
            (f"{name} = {CHECK_ROW}", {})
            for name in ("parity_check", "checkMatrix", "Hpar", "myH", r"\hat H")
        ),
        (f"The parity-check matrix is {CHECK_ROW}", {}),
        (f"Let P(D) = {CHECK_ROW} be a parity check matrix.", {}),
        ("H0 = 1 1 1\nH1 = 1 0 1\nH2 = 1 1 0", {}),
        ("h^{(0)}(D) = 1+D+D^2, h^{(1)}(D) = 1+D^2, h^{(2)}(D) = 1+D", {}),
        ("H^T(D) = [1+D+D^2; 1+D^2; 1+D]", {}),
        ("H = [1, (1+D^2)/(1+D+D^2), (1+D)/(1+D+D^2)]", {}),
        (f"H = (1+D) {CHECK_ROW}", {}),
        (f"H = [{CHECK_ROW}, {CHECK_ROW}]", {}),
        ("sage: C.parity_check_matrix()\n[x^2 + x + 1     x^2 + 1       x + 1]", {}),
        ("komm.HighRateConvolutionalCode([7, 5, 3])", {}),
        ("H = 7 5 6", {"octal": "matlab"}),
        (CHECK_ROW, {"as_": "parity-check"}),
        (f"G = [1, D, D]\nH = {CHECK_ROW}", {"as_": "parity-check"}),
        ('{"q": 2, "generator": [[[1, 1, 1], [1, 0, 1], [1, 1]]]}', {"as_": "parity-check"}),
    ],
)
def test_parity_check_matrices(text, flags):
    reading = read_input(text, q=2, **flags)
    report = check(reading.code)
    assert (report.n, report.k, report.delta, report.free_distance) == (3, 2, 2, 3)
    assert report.row_reduced and report.common_factor == (1,)
    column = [((1, 1, 1),), ((1, 0, 1),), ((1, 1),)]
    assert {encode(field_of(2, None), row, column) for row in reading.code.generator} == {((0,),)}
    assert "belong to the encoder" in " ".join(reading.notes)


def test_the_flag_overrules_the_name():
    assert read_code("h = [1+D+D^2, 1+D^2]", q=2, as_="generator") == SEVEN_FIVE


def test_columns():
    column = read_code(r"\begin{bmatrix}1+z \\ 1+2z \\ 1+3z\end{bmatrix}", q=5)
    report = check(column)
    assert (column.k, report.code, report.free_distance) == (3, FIVE, 6)
    assert "transposed" in report.notes[0]
    assert read_code("[1+z; 1+2z; 1+3z]", q=5, as_="columns") == FIVE
    assert check(FIVE, as_="parity-check").k == 2
    # One constraint length serves the whole column.
    assert read_code("7\n1", octal="matlab").generator == (((1, 1, 1), (0, 0, 1)),)


@pytest.mark.parametrize(
    "text",
    [
        "G(D) = [1, (1+D+D^3)/(1+D^2+D^3)]",
        r"\begin{bmatrix} 1 & \dfrac{1+D+D^3}{1+D^2+D^3} \end{bmatrix}",
        r"\frac{1}{1+D^2+D^3} [1+D^2+D^3, 1+D+D^3]",
        "[1; (1+D+D^3)(1+D^2+D^3)^-1]",
        "[                              1 (z^3 + z + 1)/(z^3 + z^2 + 1)]",
        "poly2trellis(4, {'x^3 + x + 1', 'x^3 + x^2 + 1'}, 13)",
    ],
)
def test_recursive_encoders(text):
    reading = read_input(text, q=2)
    assert reading.code.generator == (((1, 0, 1, 1), (1, 1, 0, 1)),)
    assert "not to the recursive one" in " ".join(reading.notes)


def test_a_systematic_encoder_of_two_rows_keeps_its_degree():
    """Clearing each row's denominator alone would give a catastrophic matrix of degree 4."""
    report = check(read_code("[1, 0, (1+D)/(1+D+D^2); 0, 1, (1+D^2)/(1+D+D^2)]", q=2))
    assert (report.delta, report.catastrophic, report.free_distance) == (2, False, 3)


@pytest.mark.parametrize(
    ("pattern", "distance"),
    [("10,11", 6), ("101,110", 5), ("10101,11010", 4), ("1000101,1111010", 3), ("1,1", 10)],
)
def test_the_usual_patterns_on_the_171_133_code(pattern, distance):
    report = check(read_code("171 133", octal="matlab", puncture=pattern))
    assert (report.k, report.delta, report.free_distance) == (len(pattern) // 2, 6, distance)


@pytest.mark.parametrize(
    "pattern", ["1 0 1; 1 1 0", "[[1,0,1],[1,1,0]]", "110110", "110", "1;1;0;1;1;0", [1, 1, 0]]
)
def test_ways_to_write_a_pattern(pattern):
    expected = read_code("171 133", octal="matlab", puncture=[[1, 0, 1], [1, 1, 0]])
    assert read_code("171 133", octal="matlab", puncture=pattern) == expected


@pytest.mark.parametrize(
    "line",
    [
        "puncpat = [1;1;0;1;1;0];",
        "e = comm.ConvolutionalEncoder(t, 'PuncturePattern', [1 1 0 1 1 0].');",
        "puncture_matrix = [1 0 1; 1 1 0];",
        "puncpat = '110110';",
        "perforation = {'101', '110'};",
        "e.PuncturePattern = logical([1 1 0 1 1 0]);",
        "c = convenc([1 0 1], t, [1 1 0 1 1 0]);",
        "p = [1 1 0];\nfor i = 1:9\n  c(i,:) = convenc (m, t, p);\nend",
        "m = vitdec(c, t, 35, 'trunc', 'hard', [1;1;0;1;1;0]);",
        "m = vitdec(c, t, 35, 'trunc', 'soft', 3, [1;1;0;1;1;0]);",
    ],
)
def test_a_pattern_in_the_file(line):
    text = f"t = poly2trellis(7, [171 133]);\n{line}"
    with pytest.warns(UserWarning, match="--puncture none"):
        assert read_code(text) == read_code("171 133", octal="matlab", puncture="101,110")
    assert read_code(text, puncture="none").n == 2


@pytest.mark.parametrize(
    ("text", "order", "warning"),
    [
        ("t = poly2trellis(3, [7 5]); c = convenc(m, t, p);", None, "--puncture"),
        ("g = np.array([[7, 5]])\nt = cc.Trellis(np.array([2]), g, 7)", "lsb", "No feedback"),
        ("K = 4, G = [7 5]", "matlab", "--constraint-length 4"),
        ("g = np.array([[11, 13]])", "lsb", "--base 10"),
    ],
)
def test_what_is_left_unread_gets_a_warning(text, order, warning):
    (said,) = read_input(text, octal=order).warnings
    assert warning in said


@pytest.mark.parametrize("q", [2, 4, 9])
def test_puncturing_sends_what_the_encoder_would(q):
    random, field = Random(q), field_of(q, Code(q, [[[1]]]).modulus)
    code = Code(q, [[random.choices(range(q), k=5) for _ in range(4)] for _ in range(2)])
    pattern = [[1, 0, 1], [1, 1, 0], [0, 1, 1], [1, 1, 0]]
    message = [random.choices(range(q), k=9) for _ in range(2)]

    def stream(word, steps):
        return [[(*entry, *[0] * steps)[time] for entry in word] for time in range(steps)]

    plain = stream(encode(field, tuple(map(tuple, message)), code.generator), 15)
    sent = [v for t, step in enumerate(plain) for j, v in enumerate(step) if pattern[j][t % 3]]
    blocks = tuple(tuple(row[time::3]) for time in range(3) for row in message)
    short = read_code(format_code(code, "json"), puncture=pattern)
    assert [v for step in stream(encode(field, blocks, short.generator), 5) for v in step] == sent


@pytest.mark.parametrize(
    "text",
    [
        *("g0 = 111\ng1 = 101", "g = [1 1 1; 1 0 1];", "polys = ('111', '101')", "(111, 101)"),
        *("111\n101", "g1 = (1 1 1)\ng2 = (1 0 1)", "g^{(1)} = (111), g^{(2)} = (101)"),
        *("[[1, 1, 1], [1, 0, 1, 0]]", "[[[1, 1, 1], [1, 0, 1]]]", "0b111 0b1010"),
    ],
)
def test_taps(text):
    assert read_code(text, as_="taps") == SEVEN_FIVE


def test_taps_of_other_shapes_and_fields():
    assert read_code("11 01 11\n01 10 1", as_="taps") == read_code("1+z,z,1+z;z,1,1", q=2)
    assert read_code("1 12\n10 1", q=13, as_="taps").generator == (((1, 12), (10, 1)),)
    assert read_code("1 1\n1 a", q=4, as_="taps").generator == (((1, 1), (1, 2)),)


@pytest.mark.parametrize(
    ("text", "order", "base"),
    [
        *((text, "lsb", None) for text in ("{0x6d, 0x4F}", "0b1101101 0o117", "155_8 0x4f")),
        *(("[109, 79]", "lsb", 10), ("6d 4f", "lsb", 16), ("g1 = 5B, g2 = 79", "matlab", 16)),
        *(("1011011, 1111001", "matlab", 2), ("(1011011, 1111001)_2", "matlab", None)),
        *(("(133, 171)_{8}", "matlab", None), ("91 0x79", "matlab", 10)),
        *(("G1 = 133 (octal), G2 = 171 oct", "matlab", 10), (r"133_{\rm OCT} 171", "matlab", None)),
    ],
)
def test_bases(text, order, base):
    reading = read_input(text, octal=order, base=base)
    assert (reading.code, reading.warnings) == (VOYAGER, ())


@pytest.mark.parametrize(
    ("text", "flags", "advice", "followed"),
    [
        ("(111, 101)", {"q": 2}, "--as taps", {"as_": "taps"}),
        ("(111, 101)", {"octal": "matlab"}, "--as taps in place of --octal", {"as_": "taps"}),
        ("(111, 101)", {"octal": "matlab"}, "--base 2", {"octal": "matlab", "base": 2}),
        ("[1 1 1; 1 0 1]", {"q": 2}, "--as taps", {"q": 2, "as_": "taps"}),
        ("g0 = 1 1 1\ng1 = 1 0 1", {"q": 2}, "--as taps", {"q": 2, "as_": "taps"}),
        ("G1 = (1,1,1), G2 = (1,0,1)", {"q": 2}, "--as taps", {"as_": "taps"}),
        ("0x7 0x5", {"q": 2}, "--octal lsb", {"q": 2, "octal": "lsb"}),
        ("7 5", {"q": 2, "base": 10}, "needs --octal", {"base": 10, "octal": "lsb"}),
        ("poly2trellis(3, [7 5])", {"octal": "lsb"}, "leave it out", {}),
        ("A = [1, z]\nB = [1+z+z^2, 1+z^2]", {"q": 2}, "--name", {"q": 2, "name": "B"}),
    ],
)
def test_advice_on_flags(text, flags, advice, followed):
    try:
        said = " ".join(read_input(text, **flags).warnings)
    except InputError as refusal:
        said = str(refusal)
    assert advice in said
    reading = read_input(text, **followed)
    assert (reading.code, reading.warnings) == (SEVEN_FIVE, ())


@pytest.mark.parametrize(
    ("text", "advice", "followed", "generator"),
    [
        ("[1 + z2, z]", "write z^2", "[1 + z^2, z]", [[[1, 0, 1], [0, 1]]]),
        ("[1 + z2, z]", "GF(p^2), write a", "[1 + a, z]", [[[3], [0, 1]]]),
        ("[1, D^-1]", "begin with G(z^-1) =", "G(D^-1) = [1, D^-1]", [[[1], [0, 1]]]),
        ("Our code\n[1, z]", "comments start with #", "# Our code\n[1, z]", [[[1], [0, 1]]]),
        ("[[[1, 1]], [[0, 1]]]", "array(...)", "array([[[1, 1]], [[0, 1]]])", [[[1], [1, 1]]]),
    ],
)
def test_advice_on_the_text(text, advice, followed, generator):
    with pytest.raises(InputError) as refusal:
        read_code(text, q=4)
    assert advice in str(refusal.value)
    assert read_code(followed, q=4) == Code(4, generator)


@pytest.mark.parametrize("text", ["[1, z?]", "[1, z] * [z, 1]", "[1, 0x80]", "[1, z^1.5]"])
def test_no_unrelated_advice(text):
    with pytest.raises(InputError) as refusal:
        read_code(text, q=4)
    assert "comment" not in str(refusal.value)
    assert "x^80" not in str(refusal.value)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"puncture": "110,10"}, "2 rows"),
        ({"puncture": "10,01"}, "nothing is redundant"),
        ({"puncture": "12,11"}, "only 0 and 1"),
        ({"puncture": [[1, 2], [1, 1]]}, "0 and 1"),
        ({"puncture": 3}, "is text"),
        ({"as_": "rows"}, "--as is generator or"),
        ({"as_": "taps"}, "leave out --octal"),
        ({"base": 3}, "the base is"),
        ({"base": 2}, "7 is no binary digit"),
        ({"name": "G"}, "no value"),
    ],
)
def test_bad_flags(flags, message):
    with pytest.raises(InputError, match=message):
        read_code("7 5", octal="lsb", **flags)
