"""What each name of a file stands for.

A statement that is not understood is never just skipped: whatever it may change becomes unknown,
and the file is refused if the matrix or its field needs that.
"""

from dataclasses import dataclass, field
from functools import partial
from itertools import compress

from mdsconv.base.errors import InputError
from mdsconv.formats.meaning import effects
from mdsconv.formats.meaning.interpreter import Interpreter
from mdsconv.formats.meaning.values import Encoder, Items, Unknown, Value, attempt
from mdsconv.formats.syntax.statements import Statement
from mdsconv.formats.syntax.tokens import (
    Language,
    Token,
    Tokens,
    flattened,
    kinds_of,
    names_in,
    split,
)


@dataclass
class Binding:
    """A value, and the statement that gave it. One that stands alone has no name."""

    name: str
    value: Value
    statement: Statement
    uses: set[str] = field(default_factory=set)
    earlier: "Binding | None" = None
    """What the name stood for before."""
    echo: Value | None = None
    """The value as the transcript prints it."""
    inside: str = ""
    """The function that it was passed to, or the command that printed it."""


def not_evaluated(place: Token, name: str) -> InputError:
    return place.error(f"this statement may change {name}, and it is not evaluated")


class Scope(Interpreter):
    def __init__(self, language: Language, numbers: bool) -> None:
        super().__init__(language)
        self.numbers = numbers
        """Whether the flags say that the generators are numbers or taps."""
        self.roots: set[str] = set()
        """The letters that the prose calls roots of the modulus."""
        self.bindings: dict[str, Binding] = {}
        self.unnamed: list[Binding] = []
        self.skipped: list[Statement] = []
        self.unread: list[str] = []
        """Any text that is not used. It may still hint at a modulus."""
        self.heeded: set[str] = set()
        """Names that no statement needs to read: they state the field, or have their warning."""
        self.spellings: list[tuple[Value, Value]] = []
        """From g = 1 + D = 3, the value that is read and the other one."""
        self.shared: dict[str, set[str]] = {}
        """For each name, those that may stand for the same Python object."""
        self.owners: dict[str, set[str]] = {}
        """The fields of each struct."""
        self.functions: dict[str, tuple[list[bool], set[str]]] = {}
        """Of the file's own functions: which arguments each may change, and which other names."""

    def attempted(self, tokens: Tokens, place: Token, products: bool = False) -> Value:
        if not tokens:
            return Unknown(place, place.error(f"{place.text} has no value"))
        return attempt(tokens[0], partial(self.value, tokens, products=products))

    def bind(self, name: str, value: Value, statement: Statement, uses: set[str]) -> None:
        earlier = self.bindings.get(name)
        self.work.spend(len(uses) + (len(earlier.uses) if earlier else 0))
        if earlier and name in uses:
            uses = uses | earlier.uses
        elif earlier and not self.language and earlier.statement.text != statement.text:
            value = Unknown(value.place, statement.tokens[0].error(f"{name} is given twice"))
        self.bindings[name] = Binding(name, value, statement, uses, earlier)
        self.names[name] = value
        # A change to t.outputs is one to t, and a new cfg has a new cfg.trellis.
        if isinstance(self.names.get(owner := name.rpartition(".")[0]), Items | Encoder):
            self.forget({owner}, statement)
        elif name in self.owners:
            self.forget(self.owners.pop(name), statement)
        self.owners.setdefault(owner, set()).add(name)

    def forget(self, names: set[str], statement: Statement) -> None:
        place = statement.tokens[0]
        for name in sorted(names):
            self.bind(name, Unknown(place, not_evaluated(place, name)), statement, {name})

    def forget_contents(self, names: set[str], statement: Statement) -> None:
        """Only lists and matrices change in place, and then under all their names."""
        names = names.union(*(self.shared.get(name, ()) for name in names))
        self.work.spend(len(names))
        self.forget({name for name in names if isinstance(self.names.get(name), Items)}, statement)

    def share(self, name: str, value: Tokens, *others: str) -> None:
        new = self.names.get(name)
        shallow = isinstance(new, Items) and new.kind == "list" and new.depth > 1
        if self.language == "Python" and (others or shallow or effects.is_view(value)):
            lists = [n for n in names_in(value) if isinstance(self.names.get(n), Items | Unknown)]
            group = {name}.union(*(self.shared.get(n, {n}) for n in (name, *lists, *others)))
            self.work.spend(len(group))
            self.shared |= dict.fromkeys(group, group)

    def changed_by_calls(self, tokens: Tokens) -> set[str]:
        changed, flat = effects.changed_by_calls(tokens), flattened(tokens)
        for token, after in zip(flat, [*flat[1:], None], strict=True):
            if token.text in self.functions:
                changes, outer = self.functions[token.text]
                given = split(after.content, (",",)) if after and after.kind == "(" else []
                plain = given and len(given) <= len(changes) and "=" not in kinds_of(flat)[2:]
                affected = compress(given, changes) if plain else [tokens] * any(changes)
                changed = changed.union(outer, *map(names_in, affected))
                self.work.spend(len(flat))
        return changed | set(self.bindings) if effects.runs_code(tokens) else changed

    def block(self, statement: Statement) -> None:
        """A loop or a branch is not followed, and a function matters only once it is called."""
        tokens = statement.tokens
        bound, changed, sources = effects.assigned(tokens)
        inner = changed | self.changed_by_calls(tokens)
        inner = effects.with_sources(inner, sources if self.language == "Python" else {})
        self.skipped.append(statement)
        if tokens[0].text in ("def", "class") and tokens[2:]:
            parameters = [part[0].text for part in split(tokens[2].content, (",",)) if part]
            changes = [name in inner or name == "*" for name in parameters]
            outer = inner | effects.returned(tokens)
            outer = outer | bound if "global" in names_in(tokens) else outer - bound
            self.forget({tokens[1].text}, statement)
            self.functions[tokens[1].text] = changes, outer - set(parameters)
        elif not {"function", "procedure"} & {token.text for token in tokens[:3]}:
            self.forget_contents(inner, statement)
            self.forget(bound | changed, statement)
