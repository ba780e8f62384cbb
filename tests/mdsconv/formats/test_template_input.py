"""Reading templates, and refusing bad ones."""

import pytest

from mdsconv import InputError, read_code
from mdsconv.model.templates.spelling import template_from_json, template_text, template_to_json
from mdsconv.templates.reading import read_template

PLAIN = "[1 + ?b*z, ? - ?b*z; 1, 0]"


@pytest.mark.parametrize(
    "given",
    [
        "G(D) = [[1 + ?b*D, ? - ?b*D], [1, 0]]",
        "1 + ?b z, ? - z ?b\n1, 0",
        r"\begin{pmatrix} 1 + ?b z & ? - ?b z \\ 1 & 0 \end{pmatrix}",
        "p = ?b*z\nG = [1 + p, ? - p; 1, 0]",
        "G(z^-1) = [1 + ?b*z^-1, ? - ?b*z^-1; 1, 0]",
        [[[1, "?b"], [None, "-?b"]], [[1], [0]]],
        [["1 + ?b*z", "? - ?b*z"], [1, 0]],
        '[[[1, "?b"], ["?", "-?b"]], [[1, 0], [0]]]',
        '# saved by a script\n[[[1, "?b"], ["?", "-?b"]], [[1], [0]],]',
    ],
    ids=repr,
)
def test_spellings_of_one_template(given, tmp_path):
    assert template_text(read_template(given, None)) == PLAIN
    if isinstance(given, str):
        (path := tmp_path / "template.txt").write_text(given)
        assert read_template(path, 7) == read_template(str(path), 7) == read_template(PLAIN, None)


def test_coefficient_blocks_and_products():
    blocks = read_template("G0 = [1, ?c]\nG1 = [?b, 1]", 3)
    assert template_text(blocks) == "[1 + ?b*z, ?c + z]"
    factored = read_template("[(1 + z)*(? + ?c*z), a^2*?c]", 4)
    assert template_text(factored) == "[?_1 + ?_1*z + ?c*z + ?c*z^2, (a + 1)*?c]"
    assert template_from_json(template_to_json(factored)) == factored


def test_constants_are_those_that_check_reads():
    text = "[a^5 + 2*z, (a + z)^2 - 1/a]"
    rows = read_template(text, 9).rows
    constants = [
        [[value[0][0] if value else 0 for value in entry] for entry in row] for row in rows
    ]
    assert type(code := read_code(text, q=9))(9, constants) == code


WIDE = "[" + ", ".join(["?"] * 201) + "]"
SQUARE = "[" + "; ".join([", ".join(["?"] * 12)] * 12) + "]"


@pytest.mark.parametrize(
    ("words", "template", "more", "cause"),
    [
        ("solve --q 5", "[1 + b*z, ? + z]", [], "line 1, column 6: unknown name 'b'"),
        ("solve --q 5", "[1 + ?z, ? + z]", [], "column 6: write ?*z"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--where", "?b != ?c"], "column 7: '?c' is no unknown"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--where", "?b != ?"], "'?' is no unknown"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--where", "?b < 2"], "in --where '?b < 2'"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--where", "?b"], "write one condition"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--where", "?b == z"], "z has no place"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--where", "?b^999 == 1"], "past the limit of 256"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--nonzero-minors", "[?e, 1]"], "'?e' is no unknown"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--entries", "1,7"], "7 is no element of GF(5)"),
        ("solve --q 5", "[1 + ?b*z, z]", ["--entries", "1,,2"], "in --entries"),
        ("solve --q 5", "[1 + ?*z, 1]", ["--entries", "0"], "row 1 of the template cannot reach"),
        ("solve --q 5", "[1, 1, 1; 1 + 0*z, 2, ?]", [], "column 11: row 2 cannot reach its degree"),
        (
            "solve --q 5",
            "[1, 0, ? + ?*z; 0, 1, ? + ?*z]",
            [],
            "no filling of the template is row r",
        ),
        ("solve --q 5", "[z, ?*z]", [], "is delay-free: its constant terms stand in too few"),
        ("solve --q 5", "[1 + ?b*?c*z, ?b + ?c*z]", [], "column 2: this multiplies unknowns"),
        ("solve --q 5", "[1 + (?b + ?c)*z, 1]", [], "occurs only in sums"),
        ("solve --q 5", "[1/(1 + z), ?]", [], "may divide only by a nonzero constant"),
        (
            "solve --q 5 --delta 2",
            "[1 + ?*z, 1]",
            [],
            "--delta is 2, but the template has delta = 1",
        ),
        ("solve --q 5", "[?, 1; 1, ?*z]", [], "wider than high"),
        ("solve --q 5", "over GF(7): [1 + ?*z, 1]", [], "GF(7)"),
        (
            "solve --q 5 --method criteria",
            "[1, 1, 1; ?*z, 1, ?]",
            [],
            "need the row degrees (1, 0)",
        ),
        ("solve --q 5", "[1 + ?*z^300, 1]", [], "past the limit of 256"),
        ("solve --q 5", WIDE, [], "past the limit of 200 unknowns"),
        ("solve --q 5", "[__import__('os').getpid(), ?]", [], "line 1, column"),
        (
            "minfield",
            "[1 + 2*z, ? + z]",
            [],
            "column 6: the constant 2 has no meaning when the field",
        ),
        ("minfield", "[1 + a*z, ? + z]", [], "the constant a has no meaning"),
        ("minfield", "[(1 + z)^2, ?]", [], "the constant 2 has no meaning"),
        ("superregular", "[1, ?; ?, z]", [], "column 11: this must be a constant"),
        ("superregular --q 7", SQUARE, [], "minors, past the limit of 200,000"),
        ("superregular --size 3", "[1, ?]", [], "it takes no size"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_template_is_refused_with_its_place(cli, words, template, more, cause):
    run = cli(f"{words} --template", template, *more)
    assert (run.status, run.out) == (2, "") and cause in run.err


def test_conditions_need_a_template_and_check_takes_none(cli):
    assert "give --template" in cli("solve --q 5 --n 2 --k 1 --delta 1 --entries 1,2").err
    assert "give --k, --delta, or a template" in cli("solve --q 5 --n 2").err
    with pytest.raises(InputError, match="only --template has unknowns"):
        read_code("[1 + ?b*z, 1]", q=5)
