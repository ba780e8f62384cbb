"""A constructed code in words, followed by its matrix."""

from mdsconv.base.errors import InputError
from mdsconv.constructions.powers import SymbolicCode, degree_text
from mdsconv.constructions.result import Constructed
from mdsconv.writing.scripts import format_code, format_comments


def _prose(found: Constructed) -> list[str]:
    parameters, code = found.parameters, found.code
    if found.verdict == "unknown":
        return [f"Undecided: {found.verification.detail}, so it is not shown."]
    field = f"GF({code.q})" if code else "GF(p^N)"
    lines = [
        f"Constructed: a {parameters} MDS code over {field}, S = {parameters.singleton_bound}.",
        f"Construction: {found.construction} ({found.source}).",
        f"Check: {found.verification.detail}.",
    ]
    if found.catastrophic is None:
        lines.append("Whether the code is catastrophic was not computed.")
    else:
        lines.append(f"The code is {'' if found.catastrophic else 'non'}catastrophic.")
    if found.symbolic and not code:
        printed = degree_text(found.symbolic.printed_degree)
        lines.append(
            f"Take any prime p and any element α of degree N ≥ {degree_text(found.symbolic.degree)}"
            f" over GF(p); it need not be primitive. The paper's bound is met by N = {printed}."
        )
    return lines


def _symbolic_rows(code: SymbolicCode, coefficient: str, power: str) -> list[list[str]]:
    def term(degree: int, logarithm: int) -> str:
        variable = "" if degree == 0 else " z" if degree == 1 else power % degree
        return coefficient % logarithm + variable

    return [
        [" + ".join(term(*pair) for pair in enumerate(entry)) for entry in row]
        for row in code.logarithms
    ]


def _symbolic(code: SymbolicCode, style: str, prose: list[str]) -> list[str]:
    if style == "latex":
        rows = _symbolic_rows(code, r"\alpha^{2^{%d}}", " z^{%d}")
        return [
            *(f"% {line}" for line in prose),
            rf"\[ G(z) = \left(\begin{{array}}{{{'c' * len(rows[0])}}}",
            " \\\\\n".join("  " + " & ".join(row) for row in rows),
            r"\end{array}\right) \]",
        ]
    rows = [[e.replace(" z", "*z") for e in r] for r in _symbolic_rows(code, "a^(2^%d)", " z^%d")]
    body = ",\n".join(f"    [{', '.join(row)}]" for row in rows)
    if style == "text":
        return [*prose, "", "With a for α, the rows of G(z) are:", body]
    # No system can build most of these fields, so the script leaves the choice of α to its caller.
    usage = "Call generator with such an element α."
    if style == "sage":
        return [
            *(f"# {line}" for line in [*prose, usage]),
            "def generator(a):",
            "    z = polygen(a.parent(), 'z')",
            f"    return matrix([\n{body}])",
        ]
    return [
        *(f"// {line}" for line in [*prose, usage]),
        "generator := function(a)",
        "    R<z> := PolynomialRing(Parent(a));",
        f"    return Matrix(R, [\n{body}]);",
        "end function;",
    ]


def describe(found: Constructed, style: str, elements: str = "polynomial") -> str:
    """The result in any format but JSON."""
    prose = _prose(found)
    if found.code and style == "text":
        return "\n".join([*prose, "", format_code(found.code, style, elements=elements)])
    if found.code:
        return format_code(found.code, style, comments=prose, elements=elements)
    if found.symbolic and style in ("matlab", "c"):
        fields = "binary codes" if style == "matlab" else "small fields"
        raise InputError(f"the format {style} is for {fields}, and this code has a vast field")
    if found.symbolic:
        return "\n".join(_symbolic(found.symbolic, style, prose))
    return prose[0] if style == "text" else format_comments(prose[:1], style)
