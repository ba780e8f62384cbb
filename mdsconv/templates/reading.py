"""A template and its conditions, from what the user gives. Nothing in it is executed."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from mdsconv.base.errors import InputError
from mdsconv.base.notation import Modulus
from mdsconv.distance.field import field_of
from mdsconv.distance.isomorphisms import to_conway
from mdsconv.formats.coefficients.field_choice import choose_field
from mdsconv.formats.coefficients.symbols import Symbols
from mdsconv.formats.input_flags import Flags
from mdsconv.formats.meaning import values
from mdsconv.formats.meaning.scope import Binding
from mdsconv.formats.meaning.script import Script
from mdsconv.formats.meaning.values import Items, Term
from mdsconv.formats.read import find_matrices
from mdsconv.formats.syntax.lexer import tokenize
from mdsconv.formats.syntax.markup import prepare
from mdsconv.formats.syntax.spellings import respelled
from mdsconv.formats.syntax.statements import Statement
from mdsconv.formats.syntax.tokens import Remarks, Token, split, stripped
from mdsconv.model.templates.template import Matrix, Template, Value
from mdsconv.templates.expanding import Expanded, Expander, NeedsField, Unknowns, needs_field
from mdsconv.templates.given import Given, constant_text, matrix_text

_RELATIONS = {"==": True, "=": True, "!=": False, "~=": False, "≠": False}


@contextmanager
def _within(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise type(error)(f"in {name}, {error}") from None


class _Reader:
    """With `is_portable` its constants are 0, 1 and −1, and any other raises NeedsField."""

    def __init__(self, q: int | None, modulus: Modulus | None, *, is_portable: bool) -> None:
        self._q, self._modulus, self._is_portable = q, modulus, is_portable
        self.unknowns, self.remarks = Unknowns(), Remarks()
        self._images: list[int] = []

    def _expander(self, script: Script, binding: Binding, terms: list[Term]) -> Expander:
        own = {field for term in terms for field in term.fields}
        if self._q is None and script.fields:
            raise InputError("a field is stated, but here the field varies: fix q, or leave it out")
        q, modulus, exact = choose_field(script, own, self._q or 2, self._modulus, self.remarks)
        self._modulus, self._images = modulus, to_conway(q, modulus)
        names = {each for term in terms for each in term.symbols if each[0][0] != "?"}
        symbols = Symbols(script, binding, field_of(q, modulus), names, "", False, exact)
        return Expander(None if self._is_portable else symbols.field, symbols, self.unknowns)

    def _value(self, expanded: Expanded, power: int, place: Token) -> Value:
        terms = [
            (c, numbers) for (own, numbers), c in sorted(expanded.items()) if c and own == power
        ]
        if not self._is_portable:
            return tuple((self._images[constant], numbers) for constant, numbers in terms)
        if large := [constant for constant, _ in terms if abs(constant) > 1]:
            raise place.placed(needs_field(large[0]))
        return tuple(terms)

    def _entries(self, text: str) -> list[list[tuple[Expanded, Token]]]:
        text, language, _ = prepare(text, self.remarks)
        script, (chosen, *rivals) = find_matrices(text, language, Flags(), self.remarks)
        if rivals:
            raise rivals[0].statement.tokens[0].error("this is a second matrix: keep one")
        is_blocks = isinstance(chosen.value, Items) and chosen.value.kind == "blocks"
        listed = values.need(chosen.value, Items).items if is_blocks else [chosen.value]
        blocks = [[list(map(script.entry, row)) for row in values.rows_of(b)] for b in listed]
        if len({(len(block), len(block[0])) for block in blocks}) > 1:
            raise chosen.value.place.error("the blocks differ in shape")
        expand = self._expander(script, chosen, [t for b in blocks for row in b for t in row])

        def entry(terms: Sequence[Term]) -> tuple[Expanded, Token]:
            parts = [expand.product({(i, ()): 1}, expand(term)) for i, term in enumerate(terms)]
            return expand.sum(parts), _first_place(terms[0])

        return [list(map(entry, zip(*rows, strict=True))) for rows in zip(*blocks, strict=True)]

    def rows(self, text: str, *, is_constant: bool) -> tuple[tuple[tuple[Value, ...], ...], ...]:
        rows = []
        for number, row in enumerate(self._entries(text), 1):
            for expanded, place in row:
                _require_entry(expanded, place, is_constant=is_constant)
            top = max(power for expanded, _ in row for power, _ in expanded)
            rows.append(
                tuple(tuple(self._value(e, i, at) for i in range(top + 1)) for e, at in row)
            )
            if not is_constant and not any(entry[-1] for entry in rows[-1]):
                cause = f"row {number} cannot reach its degree: each coefficient of z^{top} is zero"
                raise row[0][1].error(cause)
        return tuple(rows)

    def matrix(self, text: str) -> Matrix:
        rows = self._entries(text)
        return tuple(tuple(self._constant(*entry) for entry in row) for row in rows)

    def _constant(self, expanded: Expanded, place: Token) -> Value:
        if any(power for power, _ in expanded):
            raise place.error("z has no place here: use constants and named unknowns")
        return self._value(expanded, 0, place)

    def _parts(self, text: str, marks: Sequence[str]) -> tuple[list[Term], list[str], Expander]:
        """The expressions between these marks, and the marks."""
        tokens = stripped(respelled(tokenize(text), set()))
        script, parts = Script("", [], numbers=False), split(tokens, marks)
        if not all(parts):
            raise InputError("an expression is missing")
        terms = [script.entry(script.expression(part)) for part in parts]
        binding = Binding("", terms[0], Statement("data", list(tokens)))
        found = [token.kind for token in tokens if token.kind in marks]
        return terms, found, self._expander(script, binding, terms)

    def condition(self, text: str) -> tuple[bool, Value]:
        """Whether it is an equation, and the difference of its sides."""
        terms, relations, expand = self._parts(text, list(_RELATIONS))
        if len(relations) != 1:
            raise InputError("write one condition, as P == Q or P != Q")
        difference = expand.sum([expand(terms[0]), expand.negated(expand(terms[1]))])
        return _RELATIONS[relations[0]], self._constant(difference, terms[0].place)

    def constants(self, text: str) -> tuple[int, ...]:
        terms, _, expand = self._parts(text.strip().strip("[]{}"), [","])
        found = [self._constant(expand(term), term.place) for term in terms]
        if any(numbers for value in found for _, numbers in value):
            raise InputError("each must be a constant")
        return tuple(sorted({value[0][0] if value else 0 for value in found}))


def _first_place(term: Term) -> Token:
    return min([term.place, *map(_first_place, term.parts[:1])], key=lambda t: (t.line, t.column))


def _require_entry(expanded: Expanded, place: Token, *, is_constant: bool) -> None:
    for power, numbers in expanded:
        if power < 0 or (is_constant and power):
            raise place.error(f"this must be a {'constant' if is_constant else 'polynomial in z'}")
        if len(numbers) > 1:
            raise place.error(
                "this multiplies unknowns: give the product a name, as in --where '?d == ?b*?c'"
            )


def _several(given: Any) -> list[Any]:
    return [] if given is None else list(given) if isinstance(given, list | tuple) else [given]


def _matrices(given: Any) -> list[Any]:
    """One matrix of lists is told from a list of matrices by its entries, which are no lists."""
    items = _several(given)
    is_one = any(
        isinstance(row, list | tuple) and not isinstance(row[0], list | tuple)
        for row in items
        if row
    )
    return [given] if is_one else items


def _read(
    reader: _Reader, text: str, entries: Any, where: Any, nonzero_minors: Any, minors: str | None
) -> dict[str, Any]:
    with _within("the template"):
        rows = reader.rows(text, is_constant=minors is not None)
    reader.unknowns.is_closed, allowed, conditions, matrices = True, None, [], []
    if entries is not None:
        with _within("--entries"):
            is_listed = hasattr(entries, "__iter__") and not isinstance(entries, str)
            allowed = reader.constants(
                ",".join(map(constant_text, entries if is_listed else [entries]))
            )
    for condition in _several(where):
        with _within(f"--where {condition!r:.40}"):
            conditions.append(reader.condition(constant_text(condition)))
    for matrix in _matrices(nonzero_minors):
        with _within(f"--nonzero-minors {matrix!r:.40}"):
            matrices.append(reader.matrix(matrix_text(matrix)))
    for number, row in enumerate(rows, 1):
        has_constant = any(not numbers for entry in row for _, numbers in entry[-1])
        if allowed == (0,) and not has_constant and minors is None:
            raise InputError(f"row {number} of the template cannot reach its degree with entries 0")
    return {
        "names": tuple(reader.unknowns.names),
        "rows": rows,
        "entries": allowed,
        "zeros": tuple(value for is_zero, value in conditions if is_zero),
        "nonzeros": tuple(value for is_zero, value in conditions if not is_zero),
        "nonzero_minors": tuple(matrices),
        "minors": minors,
    }


def read_template(
    template: Given,
    q: int | None,
    modulus: Modulus | None = None,
    *,
    entries: Any = None,
    where: Any = None,
    nonzero_minors: Any = None,
    minors: str | None = None,
) -> Template:
    """With no q, the field varies. With `minors`, it is a constant matrix.

    >>> read_template("[1 + ?b*z, ? - ?b*z]", None).names
    ('b', '')
    """
    with _within("the template"):
        given = matrix_text(template), entries, where, nonzero_minors, minors
    with suppress(*[NeedsField] if q else []):
        return _finished(_Reader(q, modulus, is_portable=True), None, given)
    return _finished(_Reader(q, modulus, is_portable=False), q, given)


def _finished(reader: _Reader, field: int | None, given: tuple[Any, ...]) -> Template:
    template = Template(field, **_read(reader, *given))
    for warning in dict.fromkeys(reader.remarks.warnings):
        warnings.warn(warning, stacklevel=2)
    return template
