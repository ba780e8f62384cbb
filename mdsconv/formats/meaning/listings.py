"""Evaluating what brackets, bare lines and strings hold, among named values."""

import re
from dataclasses import replace

from mdsconv.base.errors import InputError
from mdsconv.formats.meaning import builders, structures, values
from mdsconv.formats.meaning.matrix_algebra import STEP
from mdsconv.formats.meaning.values import Items, Kind, Term, Text, Unknown, Value, integer, need
from mdsconv.formats.syntax import tokens as lexical
from mdsconv.formats.syntax.grids import is_matrix, read_grid, without_bars
from mdsconv.formats.syntax.lexer import tokenize
from mdsconv.formats.syntax.spacing import require_one_entry
from mdsconv.formats.syntax.spellings import respelled
from mdsconv.formats.syntax.tokens import ENVIRONMENT, Token, Tokens, kinds_of, split, stripped


class Listings(structures.Context):
    def entry(self, value: Value) -> Term:
        """The polynomial that a value is, or that a string spells. A string sees no variable."""
        if not isinstance(value, Text):
            return need(value, Term)
        self.work.spend(STEP * (10 + len(value.text)))
        place, names, self.names = value.place, self.names, {}
        try:
            # MATLAB writes x4 for x^4.
            caret = "^" * (self.language == "MATLAB")
            text = re.sub("(?<=[A-Za-z])(?=[0-9])", caret, value.text)
            tokens = respelled(stripped(tokenize(text)), set())
            for token in lexical.flattened(tokens):
                token.line, token.column = place.line, place.column + token.column
            return need(self.expression(tokens or [place.part('"')]), Term)
        except InputError as error:
            raise place.error(str(error).partition(": ")[2] or str(error), type(error)) from None
        finally:
            self.names = names

    def value(self, tokens: Tokens, *, products: bool = False) -> Value:
        """A statement's value: an expression, or entries with no brackets round them."""
        flat = lexical.without_line_ends(tokens)
        matrices = any(is_matrix(t) or isinstance(self.names.get(t.text), Items) for t in flat)
        formula = matrices or (self.language and not lexical.joints(flat))
        lines = split(tokens, ("\n",))
        rows = all(len(line) <= 1 for line in lines) and ENVIRONMENT not in kinds_of(flat[1:])
        if formula and not rows and not {",", ";", "&"}.intersection(kinds_of(flat)):
            return self.expression(flat)
        return self.listing(tokens, None, products)

    def listing(self, tokens: Tokens, bracket: Token | None, products: bool = False) -> Value:
        """What brackets or bare lines hold: a list, a list of rows, or a single entry."""
        tokens, opening = stripped(tokens), bracket.kind if bracket else ""
        if not self.language and opening != "{":
            tokens = without_bars(tokens)
        place, kinds = tokens[0] if tokens else bracket or self.place, kinds_of(tokens)
        keyword = ":" if self.language == "Magma" else "for"
        if any(token.text == keyword for token in tokens[1:]):
            return self._comprehension(lexical.without_line_ends(tokens), keyword)
        if self.language and len(ends := split(tokens, ("..",))) == 2 and all(ends):
            first, last = (integer(self.expression(end)) for end in ends)
            return builders.integers(self, range(first, last + 1))
        if kinds[1:2] == ["|"] and self.language == "Magma":
            over = structures.structure_of(self, self.expression(tokens[:1]))
            return builders.within(self, self.listing(tokens[2:], bracket), over)
        if len(tokens) == 1 and place.kind in lexical.BRACKETS:
            inner = self.listing(place.content, place)
            if opening != "[" or place.kind == ENVIRONMENT:
                return inner
            return _items(tokens, [inner], inner.kind if isinstance(inner, Items) else "list")
        nested = all(token.kind in (",", "\n") or is_matrix(token) for token in tokens)
        script = nested or self.language in ("Python", "Magma")
        grid = read_grid(tokens, opening, script=script, products=products)
        matlab = self.language == "MATLAB" and opening == "["
        for entry in (entry for row in grid for entry in row if matlab):
            require_one_entry(entry)
        rows = [[self.expression(entry) for entry in row] for row in grid]
        for unknown in (entry for row in rows for entry in row if isinstance(entry, Unknown)):
            raise unknown.error.with_traceback(None)
        if matlab and any(isinstance(self.names.get(token.text), Items) for token in tokens):
            whole = builders.stacked(self, *(builders.augmented(self, *row) for row in rows))
            rows = [list(row) for row in values.rows_of(whole)]
            grid = [[[row[0].place]] for row in rows]
        # In MATLAB and in papers, [A, B] sets two matrices side by side.
        named = (self.names.get(token.text) for token in tokens if not self.language)
        typed = (value for value in named if isinstance(value, Items) and value.kind == "typed")
        beside = any(row[1:] and Items in map(type, row) for row in rows)
        if beside and len(rows) == 1 and any(map(builders.is_identity, rows[0])):
            return builders.systematic(self, *rows[0])
        if beside and (any(map(values.symbols_of, typed)) or "," not in kinds):
            raise place.error("put each row on a new line, and write out adjoining blocks")
        if len(rows) > 1:
            lists = [
                row[0] if list(map(type, row)) == [Items] else Items(first[0], tuple(row), "typed")
                for row, (first, *_) in zip(rows, grid, strict=True)
            ]
            return _items(tokens, lists, "typed")
        row = rows[0] if rows else []
        if len(row) == 1 and opening not in ("[", ENVIRONMENT) and "," not in kinds:
            return row[0]
        return Items(place, tuple(row), "list" if "," in kinds or len(row) < 2 else "typed")

    def _comprehension(self, tokens: Tokens, keyword: str) -> Value:
        start = [token.text for token in tokens].index(keyword, 1)
        body, rest = tokens[:start], tokens[start + 1 :]
        if len(rest) < 3 or rest[1].text != "in" or lexical.joints(rest[2:]):
            raise tokens[start].error("only [entry for name in list] is read")
        name, items = rest[0].text, []
        choices, hidden = need(self.expression(rest[2:]), Items), self.names.get(name)
        try:
            for choice in choices.items:
                self.names[name] = choice
                items.append(self.expression(body))
        finally:
            self.names.pop(name, None)
            self.names |= {name: hidden} if hidden else {}
        return Items(tokens[0], tuple(items))


def _items(tokens: Tokens, items: list[Value], kind: Kind) -> Items:
    result = Items(tokens[0], tuple(items), kind)
    # Only numpy prints three dimensions without commas.
    if result.depth == 3 and set(kinds_of(lexical.flattened(tokens))) <= {"[", "NUMBER", "\n"}:
        return replace(result, kind="blocks")
    return result
