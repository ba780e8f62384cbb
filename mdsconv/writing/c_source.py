"""A matrix as C99. For a code, that is a whole encoder with a test vector."""

from collections.abc import Sequence
from importlib.resources import files
from random import Random
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.base.fields import prime_power

_LARGEST_FIELD = 2**31
_TEST_BLOCKS = 8


def _array(declared: str, values: Sequence[Any], is_hex: bool) -> str:
    def braces(item: Any) -> str:
        if isinstance(item, int):
            return hex(item) if is_hex else str(item)
        return f"{{{', '.join(map(braces, item))}}}"

    nested = "".join(f"\n    {braces(item)}," for item in values)
    body = braces(values) if isinstance(values[0], int) else f"{{{nested}\n}}"
    return f"const element {declared} = {body};"


def _blocks(polynomials: Sequence[Sequence[int]], count: int) -> list[list[int]]:
    return [[each[i] if i < len(each) else 0 for each in polynomials] for i in range(count)]


def _field(code: Code) -> list[str]:
    if code.q > _LARGEST_FIELD:
        raise LimitError(f"the format c is limited to fields of {_LARGEST_FIELD:,} elements")
    prime, degree = prime_power(code.q)
    bits = next(each for each in (8, 16, 32) if code.q <= 2**each)
    return [
        "#include <stdint.h>",
        "",
        "// An element of GF(p^m) is the integer sum of c_i p^i, for the sum of c_i a^i.",
        "// a is a root of the modulus, which is listed lowest power first.",
        f"typedef uint{bits}_t element;",
        f"enum {{ FIELD_PRIME = {prime}, FIELD_DEGREE = {degree} }};",
        _array("field_modulus[FIELD_DEGREE + 1]", code.modulus or (0, 1), is_hex=False),
        "",
    ]


def _encoder(code: Code, is_hex: bool) -> list[str]:
    memory, random = max(code.row_degrees), Random(0)
    rows = [_blocks(row, memory + 1) for row in code.generator]
    # Python keeps `random()` the same for a seed in every version.
    message = [[int(code.q * random.random()) for _ in range(_TEST_BLOCKS)] for _ in rows]
    length = _TEST_BLOCKS + memory
    return [
        f"enum {{ CODE_N = {code.n}, CODE_K = {code.k}, CODE_MEMORY = {memory} }};",
        "// G(z) is the sum of generator[i] z^i.",
        _array("generator[CODE_MEMORY + 1][CODE_K][CODE_N]", [*zip(*rows, strict=True)], is_hex),
        "",
        "// A test vector. The message ends in zeros, which bring the encoder back to rest.",
        f"enum {{ TEST_BLOCKS = {length} }};",
        _array("test_message[TEST_BLOCKS][CODE_K]", _blocks(message, length), is_hex),
        _array("test_codeword[TEST_BLOCKS][CODE_N]", _blocks(code.encode(message), length), is_hex),
        "",
        files(__package__).joinpath("encoder.c").read_text(encoding="ascii").rstrip(),
    ]


def c_source(code: Code, is_hex: bool, *, is_code: bool) -> str:
    if is_code:
        return "\n".join(_field(code) + _encoder(code, is_hex))
    rows = [[entry[0] for entry in row] for row in code.generator]
    return "\n".join([*_field(code), _array(f"matrix[{code.k}][{code.n}]", rows, is_hex)])
