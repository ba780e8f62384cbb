"""Elements, moduli, C programs and encoding."""

import json
import shutil
import subprocess
from itertools import product
from random import Random

import galois
import pytest

from mdsconv import Code, InputError, check, format_code, minfield, read_code, solve, superregular
from mdsconv.base.typesetting import ELEMENTS
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.distance.isomorphisms import to_conway

AES = (1, 1, 0, 1, 1, 0, 0, 0, 1)
FIELDS = [(2, None), (7, None), (4, None), (8, (1, 0, 1, 1)), (9, None), (27, None), (256, AES)]


def drawn(q, modulus):
    random = Random(q)
    rows = [
        [[random.randrange(q), *random.choices(range(1, q), k=top)] for _ in "abc"]
        for top in (2, 1)
    ]
    return Code(q, rows, modulus)


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_each_spelling_of_elements_reads_back(field):
    code = drawn(*field)
    for style, elements in product(("text", "latex", "sage", "magma"), ELEMENTS):
        is_refused = (field[1] == AES and elements == "power") or (
            code.modulus and style == "magma" and elements in ("integer", "hex")
        )
        if is_refused:
            with pytest.raises(InputError, match="--elements"):
                format_code(code, style, elements=elements)
        else:
            assert read_code(format_code(code, style, elements=elements)) == code, (style, elements)


def test_elements_on_the_command_line(cli):
    words = "solve --q 16 --n 2 --k 1 --delta 2 --modulus x^4+x^3+1 --elements"
    assert "0x" in cli(words, "hex").out and "(a^4 + a^3 + 1)" in cli(words, "power").out
    run = cli("solve --q 256 --n 9 --k 4 --delta 9 --modulus 0x11b --elements power")
    assert run.status == 2 and "not primitive" in run.err


@pytest.mark.parametrize("field", [(8, (1, 0, 1, 1)), (9, (1, 0, 1)), (256, AES)], ids=str)
def test_a_change_of_modulus_is_an_isomorphism(field):
    images, own, conway = to_conway(*field), field_tables(*field), field_tables(field[0])
    assert sorted(images) == list(range(field[0]))
    for x, y in product(range(field[0]), repeat=2):
        assert images[own.add[x][y]] == conway.add[images[x]][images[y]]
        assert images[own.multiply[x][y]] == conway.multiply[images[x]][images[y]]


def test_searches_give_their_codes_over_a_modulus(cli):
    for words in ("solve", "best", "superregular"):
        run = cli(f"{words} --q 8 --n 2 --k 1 --delta 2 --modulus x^3+x^2+1 --json")
        code = Code.from_json(json.loads(run.out)["code"])
        assert code.modulus == (1, 0, 1, 1) and check(code).mds
    assert "reducible" in cli("solve --q 8 --n 2 --k 1 --delta 2 --modulus x^3+1").err


@pytest.mark.parametrize("field", FIELDS[1:4], ids=str)
def test_encode_agrees_with_galois(field):
    code, message = drawn(*field), [[1, 0, field[0] - 1, 2], [3, 1]]
    highest_first = code.modulus and code.modulus[::-1]
    over = galois.GF(code.q, irreducible_poly=highest_first, compile="python-calculate")

    def polynomial(coefficients):
        return galois.Poly(coefficients, field=over, order="asc")

    for column, word in zip(zip(*code.generator, strict=True), code.encode(message), strict=True):
        first, second = (
            polynomial(u) * polynomial(g) for u, g in zip(message, column, strict=True)
        )
        assert polynomial(word) == first + second


@pytest.mark.parametrize("message", [[1, 0], [[1]], [[1], [7]], "11", [[1], [0.5]]], ids=repr)
def test_a_bad_message_is_refused(message):
    with pytest.raises(InputError):
        drawn(7, None).encode(message)


@pytest.mark.skipif(shutil.which("cc") is None, reason="there is no C compiler")
@pytest.mark.parametrize("field", [*FIELDS, (65537, None)], ids=str)
def test_the_c_program_passes_its_test_vector_and_fails_a_wrong_one(field, tmp_path):
    def status(source):
        (tmp_path / "code.c").write_text(source)
        flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-pedantic"]
        subprocess.run(["cc", *flags, "code.c", "-o", "code"], cwd=tmp_path, check=True)
        return subprocess.run([tmp_path / "code"], capture_output=True, check=False).returncode

    comments = ["ends in ??/", "*/ and \\"]
    source = format_code(drawn(*field), "c", comments=comments, parity_check=True, elements="hex")
    assert status(source) == 0
    assert status(source.replace("[CODE_N] = {\n    {0x", "[CODE_N] = {\n    {1 ^ 0x")) == 1


@pytest.mark.parametrize("style", ["sage", "magma", "latex", "c"])
def test_superregular_prints_its_matrix(cli, style):
    printed, rows = (
        cli(f"superregular --size 4 --q 8 --format {style}").out,
        superregular(4, q=8).matrix,
    )
    assert [row[0] for row in rows] == superregular(4, q=8).first_column and not any(rows[0][1:])
    if style == "c":
        assert f"{{{', '.join(map(str, rows[3]))}}}" in printed
    else:
        assert read_code(printed, as_="generator") == Code(8, [[[v] for v in row] for row in rows])


def test_the_least_field_of_characteristic_2():
    least = minfield(2, 1, 2, properties="mdp", characteristic_2=True)
    assert (least.least_q, [each.q for each in least.fields]) == (8, [2, 4, 8])
    assert least.statement.startswith("The least field of characteristic 2 for")


def test_a_noncatastrophic_code_is_preferred_where_there_is_one(tmp_path):
    found = solve(3, 2, 1, 1, certificate=tmp_path)
    assert not found.catastrophic and not found.question["noncatastrophic"]
    assert json.loads(found.certificate.read_text())["code"] == found.code.to_json()
    assert solve(2, 2, 1, 1).catastrophic
