"""Statements with =: names that get a value, entries that change, and equations."""

import re
from dataclasses import replace
from functools import partial

from mdsconv.formats.meaning import effects, structures, values
from mdsconv.formats.meaning.matrix_algebra import transpose, with_element
from mdsconv.formats.meaning.numbered import varies
from mdsconv.formats.meaning.roles import role_of
from mdsconv.formats.meaning.scope import Scope, not_evaluated
from mdsconv.formats.meaning.values import Items, Structure, Term, Unknown, Value, attempt, need
from mdsconv.formats.syntax import tokens as lexical
from mdsconv.formats.syntax.spellings import FIELD_NAME, INDETERMINATES, names_field
from mdsconv.formats.syntax.statements import Statement
from mdsconv.formats.syntax.tokens import Tokens, kinds_of, names_in, spelled, stripped


def _is_value(side: Tokens) -> bool:
    """Whether a side between two = is a value, and no further name."""
    return side[0].kind != "NAME" or bool(re.match(r"[zD]$|[zDx] ?[-+^]", spelled(side)))


class Assignments(Scope):
    def states_field(self, words: set[str], value: Value) -> bool:
        """Take a value as the field or the modulus, if the words before it say that it is one."""
        if isinstance(value, Structure) or getattr(value, "text", "") in ("F", "K"):
            return True
        polynomial = "polynomial" in words and words & {"primitive", "irreducible", "minimal"}
        root = "of" in words and words & {"root", "zero"}
        if not (polynomial or root or words & {"mod", "modulo", "modulus"}):
            return False
        if isinstance(value, Term) and value.text.isdigit():
            self.place = value.place
            need(attempt(value.place, partial(structures.residues, self, value)), Structure)
        else:
            self.moduli.append(value)
        return True

    def change(self, statement: Statement, target: Tokens, new: Tokens) -> None:
        """G[i, j] = new or G *= new. With a bare name as its target, G.append(new)."""
        first, sign = target[0], target[-1:] if target[-1].kind in lexical.OPERATORS else []
        name, brackets = first.text, target[1 : len(target) - len(sign)]

        def changed() -> Value:
            if name not in self.names or not set(kinds_of(brackets)) <= {"(", "["} or not new:
                raise not_evaluated(first, name)
            old = self.names[name]
            value = self.value([*target, first.part("(", *new)] if sign else new)
            self.work.spend(values.size(old))
            if brackets:
                return with_element(old, self.path(old, brackets), value)
            if sign:
                return value
            return replace(need(old, Items), items=(*need(old, Items).items, value))

        if isinstance(result := attempt(first, changed), Unknown):
            self.skipped.append(statement)
        if name in self.shared:
            self.forget_contents({name}, statement)
        self.bind(name, result, statement, names_in(statement.tokens))
        self.share(name, new)

    def _is_change(self, target: Tokens) -> bool:
        first, *rest = target
        formula = {",", "^"} & {*kinds_of(rest[:-1])}
        if first.kind != "NAME" or not rest or names_field(target) or formula:
            return False
        # G(z) and G(z^-1) name a matrix, but G(i) and G(1, 2) are entries of one.
        inside = spelled(rest[0].content) if kinds_of(rest) == ["("] else ""
        function = re.fullmatch(r"[^\W\d](?:\^[({]?-1[)}]?)?", inside)
        if function and getattr(self.names.get(inside), "integer", None) is None:
            return False
        return rest[-1].kind in lexical.OPERATORS or rest[0].kind in ("(", "[", ".")

    def assignment(self, statement: Statement) -> None:
        *targets, tokens = (stripped(side, ("\n", "&", ";")) for side in statement.sides)
        # Python's annotations are dropped. Any other colon, or Magma's where, hides a statement.
        targets = [side[:1] if kinds_of(side[1:2]) == [":"] else side for side in targets]
        if self.language and any(t.text in (":", "where") for side in targets for t in side):
            return self.block(statement)
        if not all(targets):
            raise statement.tokens[0].error("a name such as G must stand before =")
        changed = self.changed_by_calls(statement.tokens)
        self.forget_contents(changed, statement)
        # A lambda, or another name for a function, may make its change later.
        if changed and (len(tokens) == 1 or tokens[0].text == "λ"):
            self.functions[targets[0][0].text] = [True], changed
        if len(targets) == 1 and self._is_change(targets[0]):
            return self.change(statement, targets[0], tokens)
        first, fields = targets[0][0], len(self.fields)
        # Only a row has entries that single blanks part.
        scalar = "^" in kinds_of(targets[0]) or bool(re.fullmatch("[a-z].+|[α-ω]", first.text))
        value = self.attempted(tokens, first, products=scalar)
        uses = names_in(tokens).union(*(names_in(t[0].content) for t in targets[1:]))
        sides = [side for side in targets[1:] if _is_value(side) and not self.language]
        # g(x) = x^3 + x + 1 = 0 gives a modulus.
        if sides and role_of(first.text) not in ("", "modulus") and spelled(tokens) != "0":
            value = self._one_spelling(sides, value)
            targets[1:] = [side for side in targets[1:] if not _is_value(side)]
        described = statement.words or names_field(targets[0])
        if isinstance(value, Structure | Term) and not described:
            for made in self.fields[fields:]:
                if isinstance(made, Structure) and made.place.kind == "NAME":
                    made.exact |= not FIELD_NAME.fullmatch(made.place.text)
        if kinds_of(targets[0][1:]) in ([], ["("], ["GENERATORS"]) and first.text != "q":
            # prim_poly = 13 lists bits, while modulus = 13 gives GF(13).
            bits = getattr(value, "text", "").isdigit() and first.text.lower() != "modulus"
            if self.states_field({*statement.words, "" if bits else role_of(first.text)}, value):
                self.heeded.add(first.text)
        if isinstance(value, Unknown):
            self.skipped.append(statement)
        for target in targets:
            self.work.spend(len(statement.tokens))
            self._target(target, value, statement, uses)
        if targets[1:]:
            self.share(first.text, [], *(target[0].text for target in targets[1:]))

    def _one_spelling(self, sides: list[Tokens], last: Value) -> Value:
        """Of g = 1 + D = 3, the last side of the kind that the flags ask for."""
        given = [*(self.attempted(side, side[0]) for side in sides), last]
        given = [value for value in given if isinstance(value, Term | Items)]
        self.work.spend(sum(map(values.size, given)))
        fitting = [v for v in given if (varies(v) or getattr(v, "text", "") == "1") != self.numbers]
        chosen = fitting[-1] if fitting and not isinstance(last, Unknown) else last
        self.spellings += [(chosen, other) for other in given if other is not chosen]
        return chosen

    def _target(self, target: Tokens, value: Value, statement: Statement, uses: set[str]) -> None:
        first, kinds, changes = target[0], kinds_of(target), self._is_change(target)
        listed = first.content if kinds in (["("], ["["]) else target
        if [token.text for token in target[2:]] == ["^", "T"]:
            value = attempt(first, partial(transpose, self, value))
            self._target(target[:2], value, statement, uses)
        elif names_field(target):
            self._equation(self.attempted(target, first), value)
        elif kinds in (["NAME"], ["NAME", "GENERATORS"], ["NAME", "("]) and not changes:
            self.shared.pop(first.text, set()).discard(first.text)
            if kinds[-1] == "(":
                self.arguments[first.text] = spelled(target[1].content)
            for name in re.findall(r"\w+", target[-1].text) if kinds[-1] == "GENERATORS" else ():
                made = attempt(first, partial(self._generator, value, name))
                self.bindings.pop(name := getattr(made, "text", name), None)
                self.bind(name, made, statement, uses)
            self.bind(first.text, value, statement, uses)
            self.share(first.text, statement.sides[-1])
        elif set(kinds_of(listed)) <= {"NAME", ",", "~"} and (len(target) == 1 or "," in kinds):
            names = [token for token in listed if token.kind == "NAME"]
            if isinstance(value, Items) and len(value.items) == len(names):
                for token, item in zip(names, value.items, strict=True):
                    self._target([token], item, statement, uses)
            elif self.language or isinstance(value, Unknown):
                self.forget(names_in(names), statement)
            else:
                raise first.error("a name such as G must stand before =")
        elif isinstance(value, Items) and first is not statement.tokens[0] and not self.language:
            pass  # As in G = U·M = [...].
        elif not changes and (not self.language or {"^", "+"} & {*kinds}):
            self._equation(self.attempted(target, first, products=True), value)
        else:
            self.forget_contents(names_in(target), statement)
            bound, changed, _ = effects.assigned(statement.tokens)
            self.forget(bound | changed, statement)

    def _generator(self, value: Value, name: str) -> Value:
        structure = structures.named(self, need(value, Structure), name)
        return structures.generator(self, structure)

    def _equation(self, left: Value, right: Value) -> None:
        """Between two fields or two numbers it only explains. Otherwise it gives the modulus."""
        if isinstance(left, Structure):
            # F_4 = {0, 1, a, a²} adds nothing, and F_4 = F_2[a] names the root.
            if not isinstance(right, Items) and (ring := need(right, Structure)).base:
                ring.field.exact = True
                structures.named(self, left, ring.name)
        elif isinstance(left, Items) or isinstance(right, Items):
            raise left.place.error("a name such as G must stand before =")
        else:
            difference = values.operation(left.place, "+", need(left, Term), values.negated(right))
            if difference.integer != 0:
                self.moduli.append(difference)
                self.roots |= {name for name, _ in difference.symbols} - set(INDETERMINATES)
