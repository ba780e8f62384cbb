"""The result of `equivalent` as text."""

from collections.abc import Iterator

from mdsconv.api.equivalence import Equivalence
from mdsconv.base.code import Code
from mdsconv.base.fields import prime_power
from mdsconv.base.typesetting import format_element, matrix_rows
from mdsconv.distance.code_maps import CodeMap


def inline_matrix(code: Code, elements: str = "polynomial") -> str:
    return f"[{'; '.join(matrix_rows(code, elements))}]"


def _steps(found: CodeMap, root: int | None, over: Code) -> Iterator[str]:
    def factor(value: int) -> str:
        text = format_element(over, value)
        return "" if value == 1 else f"({text})*" if "+" in text else f"{text}*"

    if root is not None:
        yield f"Take the root of its modulus to {format_element(over, root)}, over the modulus of B"
    if found.frobenius:
        yield f"Raise each coefficient to the power {prime_power(over.q)[0] ** found.frobenius}"
    if found.z_factor != 1:
        yield f"Replace z by {factor(found.z_factor)}z"
    pairs = zip(found.scalars, found.permutation, strict=True)
    columns = ", ".join(f"{factor(scalar)}v{place + 1}" for scalar, place in pairs)
    yield f"Send each codeword (v1, …, v{over.n}) to ({columns})"


def format_equivalence(result: Equivalence, second: Code) -> str:
    lines = [result.statement]
    if result.map and not result.same_code:
        lines.append("This takes A to B, as applying it has shown:")
        lines += [f"  {step}." for step in _steps(result.map, result.root, second)]
    for label, value in zip("AB", result.values or (), strict=False):
        lines.append(f"  {label}: {inline_matrix(value) if isinstance(value, Code) else value}")
    return "\n".join(lines)
