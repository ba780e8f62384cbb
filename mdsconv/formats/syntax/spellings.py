"""Names: what the usual letters mean, and names that take several tokens or share one."""

import re
from dataclasses import replace

from mdsconv.formats.syntax.tokens import OPERATORS, Token, Tokens, kinds_of, spelled

INDETERMINATES = ("z", "D", "x", "Z", "X")
ROOTS = tuple("awαβγδεζηθξρστω")
# These take a role that no usual letter has taken.
OTHER_INDETERMINATES, OTHER_ROOTS = tuple("stdyYuvλ"), tuple("bctuy")
BAR = "\u0304"
FIELD_NAME = re.compile(r"(?:G?F|Z)_([0-9]+(?:\^[0-9]+)?|q)")
# The names of a code's parameters.
RATES = r"[rR](?:_?c)?|(?i:(?:code_?)?rate)"
MEMORIES = r"[KkLmMvνμδ]|(?i:mem(?:ory)?|degree|constr(?:aint)?_?len(?:gth)?)"
DISTANCES = r"(?i:d_?(?:f|free|min)|free_?dist(?:ance)?)"
PARAMETERS = f"(?:n|{RATES}|{MEMORIES}|{DISTANCES})"
_DECORATION = re.compile(r"\^?('+)|(\^\([0-9,]+\)|\^[Tt*])|[\[(]([0-9]+)[\])]")


def is_letter(name: str) -> bool:
    """Whether a name that has no value may be the indeterminate or the field's generator."""
    letters = (*INDETERMINATES, *ROOTS, *OTHER_INDETERMINATES, *OTHER_ROOTS)
    return name.removesuffix(BAR) in letters or bool(re.fullmatch(r"z_?[0-9]+|.*\.1|\?.*", name))


def names_field(tokens: Tokens) -> bool:
    """Whether these tokens start with F_8 or GF(8)."""
    start = [token.text for token in tokens[:2]]
    return start == ["GF", "("] or any(map(FIELD_NAME.fullmatch, start[:1]))


def _decorated(tokens: Tokens, index: int) -> tuple[str, int]:
    """The whole name at `index`, such as G', g^{(1)} or cfg.G, and where it ends."""
    name = tokens[index].text
    if fields := re.match(r"(?:\.NAME)+", "".join(kinds_of(tokens[index + 1 : index + 7]))):
        end = index + 1 + 2 * fields[0].count(".")
        return spelled(tokens[index:end]), end
    for end in range(min(index + 4, len(tokens)), index + 1, -1) if name[0] in "GgHh" else ():
        suffix = tokens[index + 1 : end]
        short = all(token.text and len(token.content) < 4 for token in suffix)
        if short and not suffix[0].gap and suffix[0].kind in "'^[(":
            text = re.sub("[ {}]", "", spelled(suffix))
            if match := _DECORATION.fullmatch(text):
                return name + match[match.lastindex or 0], end
    return name, index + 1


def defined_names(tokens: list[Token], script: bool) -> set[str]:
    """The names that the file gives a value. "G0:" and a line that is only G0 get their =."""
    plain: set[str] = set()
    decorated: dict[str, str] = {}
    for index in reversed(range(1, len(tokens) - 1)):
        before, token, after = tokens[index - 1 : index + 2]
        factor = before.kind in OPERATORS or (before.kind == "NUMBER" and not token.gap)
        if token.kind != "NAME" or factor or names_field([token, after]):
            continue
        alone = before.kind in "\n;:" and after.kind == "\n"
        if not script and alone and re.fullmatch(r"G_?\d+", token.text):
            tokens.insert(index + 1, token.part("="))
        name, end = _decorated(tokens, index)
        letters = INDETERMINATES + OTHER_INDETERMINATES * (not script)
        if spelled(tokens[end].content[:2]) in letters and tokens[end + 1].kind in "=:":
            tokens[end].kind = "("  # G[D] is G(D).
        sign = tokens[end + (tokens[end].kind in ("(", "GENERATORS"))]
        heading = not script or (before.kind == "\n" and name[-1].isdigit())
        if sign.kind == ":" and heading and re.fullmatch("[GgHh][^A-Za-z]*", name):
            sign.kind = "="
        listed = script and after.kind == "," and tokens[index + 2].text in plain
        if sign.kind == "=" or listed:
            plain.add(name) if name == token.text else decorated.update({name: token.text})
    # Where G has a value, G[0] = ... changes its first row.
    return plain | {
        n for n, base in decorated.items() if base not in plain or not n[len(base) :].isdigit()
    }


def respelled(tokens: Tokens, defined: set[str]) -> list[Token]:
    """Make each of the `defined` names one token, and part the factors of az and G_1z."""

    def known(name: str) -> str:
        others = (name, name.replace("_", ""), re.sub(r"(?<=^[GH])(?=[0-9])", "_", name))
        return next((other for other in others if other in defined), name * (name in ("a", "w")))

    result: list[Token] = []
    end = 0
    for index, token in enumerate(tokens):
        if index < end:
            continue
        if token.content:
            token.content = respelled(token.content, defined)
        parts = [token]
        if token.kind == "NAME" and (token.gap or not index or tokens[index - 1].kind != "."):
            name, after = _decorated(tokens, index)
            match = re.fullmatch("(.+)([zDx])|([zDx])(.+)", token.text)
            if name in defined:
                parts, end = [replace(token, text=name, end=tokens[after - 1].end)], after
            elif known(token.text):
                token.text = known(token.text)
            elif match and known(match[1] or match[4]):
                left, right = (known(part) or part for part in match.groups() if part)
                parts = [replace(token, text=left), replace(token, text=right, gap=0, space=0)]
        result += parts
    return result
