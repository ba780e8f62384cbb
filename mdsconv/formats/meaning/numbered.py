"""Numbered names: g1, g2 are entries or rows, g11, g12 are entries, and G0, G1 are blocks."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import islice, product

from mdsconv.base.errors import InputError
from mdsconv.formats.meaning import values
from mdsconv.formats.meaning.scope import Binding, Scope
from mdsconv.formats.meaning.values import INDETERMINATE, Items, Term, Text, Value
from mdsconv.formats.syntax.spellings import INDETERMINATES

NUMBERED = re.compile(r"([GgHhp]|(?i:gen|poly))_?((?:[0-9]+,?)?[0-9]*(?:\^\([0-9,]+\))?)")
# As in CODE_POLY1, POLYA and G_X. Some words show a polynomial that is no generator.
_OTHER = "(?!.*(?:crc|prim|irr|parity|check|back|fb|scram))"
WORDED = re.compile(rf"(?i){_OTHER}(g|\w*?(?:gen|generator|poly|polynomial))_?(\d+|[a-z])")
Family = dict[tuple[int, ...], Binding]


def varies(value: Value) -> bool:
    """Whether it has an indeterminate."""
    return any(
        role == INDETERMINATE or (not role and name in INDETERMINATES)
        for name, role in values.symbols_of(value)
    )


def _entries(members: Family) -> Value:
    # A standard may number the polynomials of all its codes in one series, as G4, G5, G6.
    axes = list(zip(*members, strict=False))
    spans = [range(min(*axis, 1) if axes[1:] else min(axis), max(axis) + 1) for axis in axes]
    enough = len(members) + 1
    if list(islice(product(*(span[:enough] for span in spans)), enough)) != sorted(members):
        names = ", ".join(member.name for member in list(members.values())[:9])
        raise InputError(f"an entry is missing beside {names}: write it, even if it is zero")
    flat, width = [members[index].value for index in sorted(members)], len(spans[-1])
    return values.matrix_of(flat[0].place, zip(*[iter(flat)] * width, strict=True))


def _whole(members: Family, letter: str, scope: Scope) -> Value:
    if all(re.search("[^0-9,(][0-9]{2}$", member.name) for member in members.values()):
        members = {divmod(index[0], 10): member for index, member in members.items()}
    order = sorted(members)
    names, parts = [members[i].name for i in order], [members[i].value for i in order]
    # With an input and an output in its name, a list holds the taps of one entry.
    if (scope.numbers and order[0][1:]) or all(isinstance(part, Term | Text) for part in parts):
        return _entries(members)
    grids, polynomial = [values.rows_of(part) for part in parts], any(map(varies, parts))
    rows, place = scope.numbers or (letter.islower() and polynomial), parts[0].place
    advice = "choose one matrix with --name" if polynomial else "for rows of taps, give --as taps"
    if not rows and (letter.islower() or any(name in scope.arguments for name in names)):
        raise InputError(
            f"is {names[0]} a row or a coefficient block? Name blocks G0, G1, ..., or write one "
            f"matrix G; or {advice}"
        )
    for expected, index in enumerate(order, order[0][0] if rows else 0):
        if index != (expected,):
            other = "" if rows else f"; or {advice}"
            raise InputError(f"{letter}{expected} is missing: write it, even if it is zero{other}")
    if rows:
        return values.matrix_of(place, (row for grid in grids for row in grid))
    return Items(place, tuple(values.matrix_of(place, grid) for grid in grids), "blocks")


def with_families(bindings: list[Binding], scope: Scope, naming: re.Pattern[str]) -> list[Binding]:
    """Each family becomes one value under its first name."""
    families: dict[str, Family] = defaultdict(dict)
    for binding in bindings:
        if (match := naming.fullmatch(binding.name)) and match[2]:
            index = tuple(map(int, re.findall("[0-9]+", match[2]))) or (ord(match[2]),)
            if families[match[1]].setdefault(index, binding) is not binding:
                raise binding.statement.tokens[0].error(f"{binding.name} is given twice")
    for letter, members in families.items():
        first, names = members[min(members)], {member.name for member in members.values()}
        block = letter.isupper() and (0,) in members and isinstance(first.value, Items)
        if len(members) > 1 or (block and not scope.numbers and not varies(first.value)):
            build = partial(_whole, members, letter, scope)
            value = values.attempt(first.statement.tokens[0], build, Items)
            statements = {id(member.statement): member.statement for member in members.values()}
            tokens = [token for statement in statements.values() for token in statement.tokens]
            whole = Binding(first.name, value, replace(first.statement, tokens=tokens), names)
            bindings = [*(binding for binding in bindings if binding.name not in names), whole]
    return bindings
