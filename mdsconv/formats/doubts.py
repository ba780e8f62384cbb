"""What a file holds beside its matrix. It may change the code, so none is dropped in silence."""

import re
from collections.abc import Iterator
from itertools import pairwise

from mdsconv.base.code import Code
from mdsconv.base.fields import prime_power
from mdsconv.formats.coefficients.matrix_entries import Entries
from mdsconv.formats.meaning import effects, selection
from mdsconv.formats.meaning.roles import role_of
from mdsconv.formats.meaning.scope import Binding
from mdsconv.formats.meaning.script import Script
from mdsconv.formats.meaning.values import Encoder, Items, Term, Unknown, Value, leaves, size
from mdsconv.formats.syntax.grids import is_matrix
from mdsconv.formats.syntax.lexer import DECLARATION
from mdsconv.formats.syntax.spellings import DISTANCES, MEMORIES, RATES
from mdsconv.formats.syntax.tokens import Tokens, flattened, names_in, quoted, spelled, split

# MATLAB's coders take a message first, and a puncturing pattern at this place.
_PATTERN_PLACES = {"convenc": 2, "vitdec": 5}


def _calls(tokens: Tokens) -> Iterator[tuple[str, list[Tokens]]]:
    for name, bracket in pairwise(flattened(tokens)):
        if bracket.kind == "(":
            yield name.text, list(split(bracket.content, (",",)))


def _other_data(script: Script, chosen: Binding) -> Iterator[tuple[Tokens, Value | None]]:
    """Each unevaluated mention of the matrix with a list; and the list, if it is a pattern."""
    lists = {
        name
        for name, value in script.names.items()
        if size(value) > 1 or selection.pattern_of(value) or isinstance(value, Encoder)
    }
    own = {chosen.name, *(chosen.uses & lists)} - {""}
    lists = {name for name in lists - own if role_of(name) != "parity-check"}
    changed = {name for name, binding in script.bindings.items() if binding.earlier}
    inline = set(map(id, flattened(chosen.statement.tokens)))

    def mentions(tokens: Tokens) -> bool:
        return any(token.text in own or id(token) in inline for token in flattened(tokens))

    for piece in (p for statement in script.skipped for p in effects.pieces(statement.tokens)):
        if not mentions(tokens := split(piece, ("=",))[-1]):
            continue
        coders = [call for call in _calls(tokens) if call[0] in _PATTERN_PLACES]
        for function, arguments in coders:
            soft = any("soft" in spelled(argument) for argument in arguments[4:5])
            for given in filter(None, arguments[_PATTERN_PLACES[function] + soft :][:1]):
                value = script.attempted(given, given[0])
                if selection.pattern_of(value) and not names_in(given) & changed:
                    yield piece, value
                elif getattr(value, "integer", None) is None and spelled(given) != "[]":
                    yield piece, None
        written = (
            (is_matrix(token) and token.content[1:] and (before.kind != "NAME" or token.gap))
            or re.fullmatch("['\"][01][01,; ]+.", token.text)
            for before, token in pairwise(flattened(tokens))
            if not mentions([token])
        )
        if not coders and (names_in(tokens) & lists or any(written)):
            yield piece, None


def puncturing(script: Script, chosen: Binding, text: str, warnings: list[str]) -> str | None:
    """The file's puncturing pattern. Any other data that meet the matrix get a warning."""
    data = list(_other_data(script, chosen))
    named = filter(selection.is_pattern, (*script.bindings.values(), *script.unnamed))
    found = [*(binding.value for binding in named), *(value for _, value in data if value)]
    if len({re.sub("[^01]", "", selection.pattern_of(value)) for value in found}) > 1:
        raise found[-1].place.error("a second puncturing pattern: give one with --puncture")
    if found:
        line = found[0].place.line
        warnings.append(f"The pattern in line {line} is applied; --puncture none leaves it out.")
        return selection.pattern_of(found[0])
    for piece, _ in data[:3]:
        warnings.append(
            f"Line {piece[0].line}, {quoted(spelled(piece))}, is not evaluated, yet it uses the "
            "matrix with other data. Give a pattern with --puncture, or else --puncture none."
        )
    if not data and set(re.findall(r"(?i)\b(?=\w{0,99}punc)\w+", text)) - {chosen.name}:
        warnings.append("No puncturing pattern is read here; --puncture gives one.")
    return None


def other_readings(script: Script, entries: Entries, text: str, comments: str) -> Iterator[str]:
    chosen, flags = entries.binding, entries.flags
    earlier, library = chosen.earlier, isinstance(chosen.value, Encoder)
    if chosen.inside and not library:
        yield f"The matrix is taken from {quoted(chosen.inside)}, which is not evaluated."
    anew = chosen.name not in chosen.uses and isinstance(earlier and earlier.value, Items | Encoder)
    if earlier and anew and earlier.statement.text != chosen.statement.text:
        yield f"{chosen.name} is given more than once, and its last value is read."
    sure = entries.kind or flags.as_ or library or chosen.name[:1] in ("G", "g")
    hinted = re.search(r"(?i:parity.check|syndrome|control matrix|kernel)|\bH\b", comments)
    named = re.search("(?i:parity|check|syndrome|control|pcm)|^H|H$", chosen.name)
    if not sure and (hinted or named or re.search("(?i)kernel|nullspace", text)):
        yield "The matrix is read as a generator. If it checks parity, give --as parity-check."
    calls = (call for statement in script.skipped for call in _calls(statement.tokens))
    third = any(function == "Trellis" and arguments[2:] for function, arguments in calls)
    if (third or re.search(r"(?i)feedback|\brsc\b", text)) and not (entries.recursive or library):
        yield "No feedback is read here; write a recursive encoder with quotients."
    length = getattr(script.names.get("K"), "integer", None) or 0
    given = library or flags.constraint_length or flags.octal != "matlab"
    if not given and length > max(entries.code.row_degrees) + 1:
        script.heeded.add("K")
        yield f"K = {length} is not used; it may call for --constraint-length {length}."
    for read, other in script.spellings:
        if entries.differ(read, other):
            yield f"The sides of = differ in line {read.place.line}; keep the one that is meant."
    program = script.language == "Python" or re.search(DECLARATION, text)
    decimal = re.search(r"\b[1-9][0-9]", " ".join(leaf.place.text for leaf in leaves(chosen.value)))
    if program and decimal and flags.octal and not flags.base:
        yield "The numbers are read as octal; --base 10 reads them as Python and C do."


def _describes(binding: Binding, code: Code) -> bool:
    """Whether it is a parameter that the code has, as K = 7 or r = 1/2 may be; or a distance."""
    value, degrees = binding.value, code.row_degrees
    if isinstance(value, Term) and value.operation == "/" and re.fullmatch(RATES, binding.name):
        return (value.parts[0].integer or 0) * code.n == (value.parts[1].integer or 0) * code.k
    facts = {
        "[nN]": [code.n],
        "[kK]": [code.k],
        "[pqm]": [code.q, *prime_power(code.q)],
        MEMORIES: [*degrees, *(degree + 1 for degree in degrees), sum(degrees)],
    }
    fitting = {n for names in facts if re.fullmatch(names, binding.name) for n in facts[names]}
    numbers = {getattr(leaf, "integer", None) for leaf in leaves(value)}
    return numbers <= fitting or bool(re.fullmatch(DISTANCES, binding.name))


def _is_explained(binding: Binding, script: Script, entries: Entries, code: Code) -> bool:
    """Whether a value that no statement reads has a role which leaves the code as it is."""
    value, role, flags = binding.value, role_of(binding.name), entries.flags
    dual = flags.as_ == "parity-check" or (role == "parity-check" and not script.numbers)
    matrix = size(value) > 1 and (flags.name or dual)
    sent = selection.is_pattern(binding) if flags.puncture is None else selection.pattern_of(value)
    modulus = code.modulus and (role == "modulus" or binding.name in tuple("fmpπ"))
    return any((matrix, sent, modulus, *(_describes(binding, c) for c in (code, entries.code))))


def unused_numbers(script: Script, entries: Entries, code: Code) -> Iterator[str]:
    """Each assignment of numbers is used, or named here. `code` is the one that is reported."""
    chosen, left = entries.binding, []
    own, used = {chosen.name, *chosen.uses}, set(script.heeded)
    for statement in script.statements:
        names = names_in(statement.tokens if statement.kind == "block" else statement.sides[-1])
        # A call that takes bare generators may take their feedback too.
        if not (names & own and script.numbers) or isinstance(chosen.value, Encoder):
            used |= names
    for name, binding in script.bindings.items():
        value, statement = binding.value, binding.statement
        computed = statement.kind == "output" or (script.language and isinstance(value, Unknown))
        if name in own or name in used or chosen.name in binding.uses or computed:
            continue
        script.work.spend(size(value))
        letter = getattr(value, "operation", "") in ("symbol", "primitive") and name[0] not in "Gg"
        numbers = isinstance(value, Term | Items) or re.search(r"\b[0-9]", statement.text)
        if numbers and not letter and not _is_explained(binding, script, entries, code):
            left.append(name)
    if left:
        yield (
            f"The code is read without {', '.join(left)}. Write a feedback polynomial as a "
            "denominator, give a pattern with --puncture, and put # before what does not matter."
        )
