"""Which of a file's values is the code."""

import re
from enum import IntEnum
from itertools import pairwise

from mdsconv.base.errors import InputError
from mdsconv.formats.meaning.numbered import NUMBERED, WORDED, varies, with_families
from mdsconv.formats.meaning.roles import role_of
from mdsconv.formats.meaning.scope import Binding
from mdsconv.formats.meaning.script import Script
from mdsconv.formats.meaning.values import Encoder, Items, Term, Text, Unknown, Value, leaves, size
from mdsconv.formats.syntax.grids import is_matrix
from mdsconv.formats.syntax.tokens import Remarks

Rank = IntEnum("Rank", "ASKED ENCODER GENERATOR POLYNOMIALS PARITY_CHECK MATRIX LAST_RESORT")
"""What a value is taken for, best first."""

_CAPITAL = re.compile(r"[GH](?:[_^'\u0300-\u036f].*|[0-9]*|[zDdxXsTt]|mat.*|poly.*|sys.*)")
_PARITY_WORDS = {"parity-check", "parity", "check"}


def is_parity_check(binding: Binding, script: Script) -> bool:
    words, name = binding.statement.words, binding.name
    if words & _PARITY_WORDS and "generator" in words:
        raise binding.value.place.error("is this a generator or a parity-check matrix? Give --as")
    if words & {*_PARITY_WORDS, "generator"}:
        return "generator" not in words
    made_by = binding.value.place.text if isinstance(binding.value, Encoder) else ""
    # As the name of a function, check is a verb.
    role = role_of(made_by or name or binding.inside.removesuffix("check"))
    return role == "parity-check" or bool(script.words & _PARITY_WORDS and role != "generator")


def _meant(binding: Binding) -> type | None:
    """What a value is, or was meant to be before it became unknown."""
    while isinstance(binding.value, Unknown) and not binding.value.meant and binding.earlier:
        binding = binding.earlier
    if not isinstance(binding.value, Unknown):
        return type(binding.value)
    pairs = pairwise(binding.statement.tokens if binding.statement.kind == "assignment" else ())
    written = any(is_matrix(right) and (left.kind != "NAME" or right.gap) for left, right in pairs)
    return binding.value.meant or (Items if written and not binding.inside else None)


def pattern_of(value: Value) -> str:
    """The value as --puncture takes it, if it is a list or a string of 0 and 1."""
    rows = value.items if isinstance(value, Items) and value.depth == 2 else [value]
    text = ";".join(",".join(getattr(bit, "text", "") or "?" for bit in leaves(r)) for r in rows)
    return text if re.fullmatch("[01][01,; ]+", text) else ""


def is_pattern(binding: Binding) -> bool:
    named = role_of(binding.name) == "pattern" or "puncturing" in binding.statement.words
    return named and bool(pattern_of(binding.value))


def _rank_of_unnamed(binding: Binding, script: Script, derived: bool) -> Rank | None:
    value, inside = binding.value, binding.inside
    if binding.statement.kind == "data" and not inside:
        idle = isinstance(value, Text) or (isinstance(value, Term) and not value.symbols)
        return None if script.language and idle else Rank.GENERATOR
    built = isinstance(value, Unknown) or getattr(value, "kind", "list") not in ("list", "typed")
    printed = binding.statement.kind == "output"
    coded = re.search("(?i)^$|conv|trellis|cod", inside)
    if _meant(binding) is Items and (built or printed or coded):
        return Rank.MATRIX if built and not inside and not derived else Rank.LAST_RESORT
    return None


def _rank(binding: Binding, script: Script, matrices: set[str]) -> Rank | None:
    name, value, meant = binding.name, binding.value, _meant(binding)
    derived, unknown = bool((binding.uses - {name}) & matrices), isinstance(value, Unknown)
    capital, role = _CAPITAL.fullmatch(name), role_of(name)
    if meant is Encoder or is_pattern(binding):
        return Rank.ENCODER if meant is Encoder else None
    if binding.inside or not name:
        return _rank_of_unnamed(binding, script, derived)
    if meant is not Items and not (capital and unknown):
        return None
    if role == "parity-check" or binding.statement.words & _PARITY_WORDS:
        return Rank.LAST_RESORT if derived and unknown else Rank.PARITY_CHECK
    if name == "G" or (capital and not derived) or "generator" in binding.statement.words:
        return Rank.GENERATOR
    if (role == "generator" or re.fullmatch("p_?[01]", name)) and not (derived and unknown):
        return Rank.POLYNOMIALS
    built = getattr(value, "kind", "matrix") == "matrix" or varies(value)
    return Rank.MATRIX if built and not derived else Rank.LAST_RESORT


def _builds(user: Binding, part: Binding) -> bool:
    """Whether `part` is only material for `user`, and no code in its own right."""
    if _meant(user) is Encoder:
        return True
    # A codeword v = u*G does not replace G.
    if part.name[0].isupper() and user.name[:1].islower():
        return False
    if not isinstance(part.value, Items):
        # An unknown part only makes its user unknown too.
        failed = isinstance(user.value, Unknown) and part.name != "G"
        return failed or not isinstance(part.value, Unknown | Encoder)
    called = any(token.kind == "(" and not token.gap for token in user.statement.tokens[1:4])
    if part.name == "G" or (part.value.kind == "matrix" and part.value.depth > 1):
        block = part.name != "G" and not varies(part.value) and varies(user.value)
        return block or (called and part.value.kind != "matrix")
    return called or part.value.depth == 1 or (not varies(part.value) and varies(user.value))


def _free(script: Script) -> list[Binding]:
    absorbed: set[str] = set()
    for user in (*script.bindings.values(), *script.unnamed):
        if _meant(user) in (Encoder, Items):
            steps = size(user.value) + len(user.statement.tokens)
            for part in map(script.bindings.get, user.uses - {user.name} - absorbed):
                script.work.spend(steps + size((part or user).value))
                if part and _builds(user, part):
                    absorbed.add(part.name)
    return [binding for name, binding in script.bindings.items() if name not in absorbed]


def candidates(script: Script, parity: bool, remarks: Remarks) -> list[Binding]:
    """The value that is the code, and after it any with as good a claim, which must agree with it.

    `parity` prefers a parity-check matrix.
    """
    # Names in words may belong to anything, so they count only if nothing else does.
    for naming in (NUMBERED, WORDED):
        free = with_families(_free(script), script, naming)
        matrices = {b.name for b in free if isinstance(b.value, Items) and b.value.depth > 1}
        ranked = [
            (Rank.ASKED if parity and rank == Rank.PARITY_CHECK else rank, binding)
            for binding in (*free, *script.unnamed)
            if (rank := _rank(binding, script, matrices))
        ]
        if ranked:
            break
    # A constraint length or a memory in brackets is no code.
    ranked.sort(key=lambda pair: (size(pair[1].value) == 1, pair[0], pair[1].value.place.line))
    lone = len(free) == 1 and isinstance(free[0].value, Term | Unknown)
    if lone and not ranked and not script.language:
        return free
    blocks = " ".join(s.text for s in script.statements if s.kind == "block")
    hidden = re.search(r"(?:[Mm]atrix|poly2trellis|ConvolutionalCode) ?\(", blocks)
    if not ranked:
        where = " outside a function, a loop or a branch" * bool(hidden)
        raise InputError(f"the input holds no generator matrix{where}")
    (best, chosen), rivals, others = ranked[0], [], []
    for rank, other in ranked[1:]:
        count, role = size(other.value), role_of(other.name)
        alike = count == size(chosen.value) and other.name[:1].isupper()
        stray = not chosen.name and best == Rank.GENERATOR and rank == Rank.POLYNOMIALS
        if count != 1 and (rank == best or stray or (rank == Rank.MATRIX and alike)):
            rivals.append(other)
        elif count > 1 and other.name and not other.inside and role != "parity-check":
            likely = other.name[0].isupper() or rank <= Rank.POLYNOMIALS or best >= Rank.MATRIX
            part = rank >= Rank.MATRIX and other.name in chosen.uses
            others += [other.name] * (likely and not part and best != Rank.ASKED)
    if hidden and best != Rank.GENERATOR:
        others.append("what a function, a loop or a branch builds")
    script.heeded |= {*others, *(name for rival in rivals for name in (rival.name, *rival.uses))}
    if others:
        remarks.warnings.append(
            f"{chosen.name or 'The matrix with no name'} is read, and not {', '.join(others[:5])}; "
            "--name chooses another matrix, and --puncture gives a puncturing pattern."
        )
    return [chosen, *rivals]
