"""Following a file's statements in order."""

import re
from dataclasses import replace

from mdsconv.base.errors import LimitError
from mdsconv.formats import limits
from mdsconv.formats.meaning.assignments import Assignments
from mdsconv.formats.meaning.scope import Binding
from mdsconv.formats.meaning.values import Encoder, Items, Structure, Unknown, need
from mdsconv.formats.syntax import tokens as lexical
from mdsconv.formats.syntax.spellings import INDETERMINATES, names_field
from mdsconv.formats.syntax.statements import Statement
from mdsconv.formats.syntax.tokens import Language, kinds_of, names_in, quoted, spelled, stripped

_KEYWORDS = re.compile(
    r"print|printf|assert|del|delete|clear|clearvars|clc|close|hold|grid|format|figure|tic|toc|pkg"
    r"|warning|axis|return|pass|end|quit|exit|load|attach"
)
_DISPLAYS = {"print", "show", "disp", "display", "pprint", "pretty_print", "latex", "rows", "str"}


class Script(Assignments):
    def __init__(self, language: Language, statements: list[Statement], numbers: bool) -> None:
        super().__init__(language, numbers)
        self.words = {word for statement in statements for word in statement.words}
        self.statements, self._waiting = statements, set(range(len(statements)))
        # A paper may say what a name means after using it.
        self._definitions: dict[str, list[int]] = {}
        for index, statement in enumerate(() if language else statements):
            for side in statement.sides[:-1]:
                if 1 <= len(side) <= 2 and side[0].text not in INDETERMINATES:
                    self._definitions.setdefault(side[0].text, []).append(index)
        for index in range(len(statements)):
            self._run(index, 0)

    def _run(self, index: int, depth: int) -> None:
        if index not in self._waiting:
            return
        self._waiting.remove(index)
        statement = self.statements[index]
        tokens, asked = statement.tokens, self.statements[index - 1].tokens if index else []
        if depth > limits.NESTING:
            raise tokens[0].error(f"past the limit of {limits.NESTING} nested names", LimitError)
        for name in sorted(names_in(statement.sides[-1]) - {t.text for t in tokens[:1]}):
            for later in () if name in self.names else self._definitions.pop(name, ()):
                self._run(later, depth + 1)
        if len(asked) == 1 and statement.words & {"root", "zero", "element"}:
            self.roots.add(asked[0].text)
        if statement.kind == "output":
            self._output(statement, asked)
        elif tokens:
            rules = {"block": self.block, "assignment": self.assignment}
            rules.get(statement.kind, self._bare)(statement)
        for function, label, value, written in self.passed:
            if isinstance(value, Items | Encoder) or getattr(value, "meant", None):
                own = Statement(statement.kind, written)
                self.unnamed.append(Binding(label, value, own, names_in(written), inside=function))
        self.passed.clear()
        # Other limits only make a value unknown, but this one ends the reading.
        self.work.spend(0)

    def _output(self, statement: Statement, command: lexical.Tokens) -> None:
        """The print of a name must agree with its value, or gives it where that is unknown."""
        tokens, asked = statement.tokens, names_in(command) - _DISPLAYS
        plain = {*kinds_of(lexical.flattened(command))} <= {"NAME", "(", "."}
        name = asked.pop() if len(asked) == 1 and plain else ""
        if kinds_of(tokens[1:2]) == ["="]:
            name, tokens = tokens[0].text, stripped(tokens[2:])
        self.unread.append(spelled(tokens))
        fields, known = len(self.fields), self.names.get(name)
        value = self.attempted(tokens, (tokens or command or statement.tokens)[0])
        if isinstance(value, Items) and isinstance(known, Items):
            self.bindings[name].echo = value
        elif name and isinstance(known, Unknown | None) and (isinstance(value, Items) or not known):
            self.bind(name, value, statement, {name})
        elif isinstance(value, Items) and not name:
            self.unnamed.append(Binding("", value, statement, inside=spelled(command)))
        else:
            del self.fields[fields:]

    def _is_prose(self, statement: Statement) -> bool:
        first, *rest = statement.tokens[:2]
        if first.kind != "NAME" or len(first.text) == 1 or _KEYWORDS.fullmatch(first.text):
            return False
        if statement.prompt and self.language:
            return False
        called = any(token.kind in ("(", ".") and not token.gap for token in rest)
        # MATLAB has commands such as "rng default".
        command = self.language == "MATLAB" and first.text.islower()
        sentence = statement.words or (kinds_of(rest) == ["NAME"] and not command)
        return not called and bool(sentence or not self.language)

    def _bare(self, statement: Statement) -> None:
        tokens, first, words = statement.tokens, statement.tokens[0], set(statement.words)
        if first.text in ("import", "from", "syms"):
            for name in names_in(tokens):
                self.bindings.pop(name, None)
                self.names.pop(name, None)
            return
        if [token.text for token in tokens[1:]] == [".", "append", "("]:
            return self.change(statement, tokens[:1], tokens[3].content)
        if kinds_of(tokens[:3]) in (["NAME", "+", "+"], ["NAME", "-", "-"]) and self.language:
            return self.forget({first.text}, statement)
        self.forget_contents(self.changed_by_calls(tokens), statement)
        value = self.attempted(tokens, first, bool(words & {"modulus", "of"}))
        known, command = first.text in self.names, statement.kind == "command"
        if self.states_field(words, value):
            return
        if (names_field(tokens) or words & {"over", "∈"}) and not isinstance(value, Items):
            need(value, Structure)
        if command and kinds_of(tokens) == ["NAME"] and (known or len(first.text) == 1):
            return
        if command and not known and self._is_prose(statement):
            cause = f"expected a generator matrix, not {quoted(first.text)}"
            raise first.error(f"{cause}; comments start with #")
        # Outside a script, only a plain call is known to be idle.
        idle = self.language or _KEYWORDS.fullmatch(first.text) or not lexical.joints(tokens)
        if not idle:
            statement = replace(statement, kind="data")
        if statement.kind == "command" and not isinstance(value, Items):
            self.skipped.append(statement)
        self.unnamed.append(Binding("", value, statement, names_in(tokens)))
