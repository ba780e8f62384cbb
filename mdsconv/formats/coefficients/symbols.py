"""What the numbers and names in a matrix mean. What could mean two things is refused."""

import re
from dataclasses import dataclass
from functools import cache

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.fields import prime_power
from mdsconv.base.typesetting import format_element
from mdsconv.distance.field import Field
from mdsconv.formats.meaning.multiplying import ONE, Quotient, element
from mdsconv.formats.meaning.scope import Binding
from mdsconv.formats.meaning.script import Script
from mdsconv.formats.meaning.values import GENERATOR, INDETERMINATE, Term
from mdsconv.formats.syntax import spellings
from mdsconv.formats.syntax.spellings import BAR, INDETERMINATES
from mdsconv.formats.syntax.tokens import quoted

_UNNAMED = "$.1"
_OTHERS = {INDETERMINATE: spellings.OTHER_INDETERMINATES, GENERATOR: spellings.OTHER_ROOTS}
_USUAL = dict.fromkeys((*INDETERMINATES, "P.1", "R.1"), INDETERMINATE)
_USUAL |= dict.fromkeys(spellings.ROOTS, GENERATOR)


def _letter(name: str) -> str:
    return name.translate(str.maketrans("αω", "aw")).removesuffix(BAR)


@dataclass
class Symbols:
    """The meaning of each symbol of one matrix."""

    file: Script
    matrix: Binding
    field: Field
    symbols: set[tuple[str, str]]
    """All that the matrix has: some are settled by their company."""
    modulus_flag: str
    constant: bool
    """In coefficient blocks there is no indeterminate."""
    exact: bool

    def __post_init__(self) -> None:
        file, name, self.text = self.file, self.matrix.name, self.matrix.statement.text
        self.script = self.exact or getattr(self.matrix.value, "kind", "") == "matrix"
        self.names, self.degree = {name for name, _ in self.symbols}, prime_power(self.field.q)[1]
        # With --modulus b^2+b+1, b is the generator; x is only the modulus's own variable.
        letters = re.findall(r"\b[^\W\dzDxZXtyaαwω]\b", self.modulus_flag)
        roles = dict.fromkeys([*file.roots, *letters], GENERATOR)
        roles |= {n: INDETERMINATE if s.base else GENERATOR for n, s in file.declared.items()}
        arguments = [a for n, a in file.arguments.items() if a and (n[0] in "GgHh" or n == name)]
        roles |= {argument[0]: INDETERMINATE for argument in arguments if argument[0] not in "aαwω"}
        self.declared = {_letter(name): role for name, role in roles.items()}
        # z⁻¹ is the delay after G(z⁻¹) =, or where z has no other powers. G(z) is not one.
        parts = (file.bindings[part].statement.text for part in self.matrix.uses & {*file.bindings})
        powers = re.findall(r"(?i)(?!(?<=\()z\))z(\^[({]?-)?", " ".join([self.text, *parts]))
        self.inverse = any("-" in a for a in arguments) or (bool(powers) and all(powers))
        self.used: dict[str, str] = {}
        """The name that plays each role."""
        self.large: int | None = None
        """The first integer that was read as Σ cᵢpⁱ, or as a residue."""
        self.numbers: set[str] = set()
        self._role = cache(self._find_role)

    def __call__(self, term: Term, labels: bool) -> Quotient:
        return self._symbol(term) if term.symbols else element(self._number(term, labels))

    def notes(self, code: Code) -> list[str]:
        notes, large, variable = [], self.large, self.used.get(INDETERMINATE)
        if large and code.modulus:
            notes.append(
                f"Integers name elements by their base-{self.field.prime} digits, as in galois: "
                f"{large} is {format_element(code, large)}."
            )
        elif large:
            notes.append(f"Integers are residues, as in the script: {large} is {large % code.q}.")
        if GENERATOR in self.used:
            notes.append(f"{self.used[GENERATOR]} is read as a root of the modulus.")
        if variable and (self.inverse or variable not in INDETERMINATES):
            notes.append(f"{variable}{'^-1' * self.inverse} is read as the indeterminate z.")
        if not variable and not self.constant:
            notes.append("No indeterminate occurs, so every entry is read as a constant.")
        return notes

    def _number(self, term: Term, labels: bool) -> int:
        digits, value, prime, q = term.text, term.integer or 0, self.field.prime, self.field.q
        if value >= q == prime and self.exact and not labels and self.names:
            self.large = self.large or value
            return value % q
        if term.integer is None:
            raise InputError(f"{digits} has a digit that its base does not have")
        padded = bool(re.fullmatch("0[0-9]+", digits))
        self.numbers.add(digits)
        if padded and self.names & set("abcdefD") and not re.search("[-+*^]", self.text):
            raise InputError("these look like hexadecimal elements: write each as 0x1b")
        if value >= q or (padded and (q == 2 or (value > 9 and len(digits) > len(str(q - 1))))):
            cause = f"{digits} is no element of GF({q})"
            if q == 2 and not self.names and re.fullmatch("[01]+", digits):
                cause += ": for strings of bits, lowest power first, give --as taps"
            elif q == 2 and not self.names:
                cause += (
                    f"; if these are {'octal' if digits.isdigit() else 'the bits of'} generators, "
                    "say which bit order they have: "
                    "--octal matlab (top bit is z^0) or --octal lsb (bottom bit is z^0)"
                )
            raise InputError(cause + ": check q, or reduce the number" * (":" not in cause))
        if value >= prime and not labels:
            rooted = any((role or self._role(name)) == GENERATOR for name, role in self.symbols)
            if self.script or (rooted and digits.isdigit()):
                raise InputError(
                    f"{digits} is ambiguous in GF({q}) here: the residue {value % prime}, or the "
                    f"element with the base-{prime} digits of {value}; write it with the generator"
                )
        self.large = self.large or (value if value >= prime else None)
        return value

    def _usual_role(self, name: str) -> str | None:
        name = _letter(name)
        if name in self.declared:
            return self.declared[name]
        if _USUAL.get(name) == GENERATOR:
            # An undeclared a beside a declared generator b may be any element.
            named = (n for n, role in self.declared.items() if role == GENERATOR)
            return None if set(named) - set(INDETERMINATES) else GENERATOR
        root = re.fullmatch(r"G?[FK]\w*\.1", name) or self._is_sage(name)
        return _USUAL.get(name) or (GENERATOR if root else None)

    def _find_role(self, name: str) -> str | None:
        if role := self._usual_role(name):
            return role
        taken = {role or self._usual_role(other) for other, role in self.symbols}
        taken |= {INDETERMINATE} if self.constant else {GENERATOR} if self.degree == 1 else set()
        free = [role for role in _OTHERS if role not in taken]
        # Magma prints $.1 for the generator of any unnamed structure, and coefficients first.
        if name == _UNNAMED:
            last = free == [GENERATOR] and re.search(r"[A-Za-z][\^0-9)]*\*\$", self.text)
            return free[0] if len(free) == 1 and not last else None
        fitting = [r for r in free if name in _OTHERS[r] and r not in self.declared.values()]
        return fitting[0] if len(fitting) == 1 and not self.script else None

    def _is_sage(self, name: str) -> bool:
        """Sage calls the generator of GF(p^m) zm. But z² pasted from a PDF is z2 as well."""
        if self.degree == 1 or name.replace("_", "") != f"z{self.degree}":
            return False
        if self.constant or self.script or "_" in name or self.names & {"D", "x"}:
            return True
        # Sage writes its operators out, and the highest power first.
        printed = re.search(rf"[*^]|\[\(|\bz \+ {name}\b", self.text) or "," not in self.text
        typed = re.search(rf"(?<![\w^])[0-9]+ *\+|{name} *\+ *z\b", self.text)
        return f"{name}*" in self.text or bool(printed and not typed)

    def _symbol(self, term: Term) -> Quotient:
        ((name, role),) = term.symbols
        field = self.field
        role = role or self._role(name) or ""
        if not role or (name.endswith(BAR) and (field.q, role) != (4, GENERATOR)):
            raise InputError(self._unknown(name))
        if role == GENERATOR and self.degree == 1:
            raise InputError(
                f"{name} would be a generator, but GF({field.q}) is a prime field: "
                "write its elements as integers, or check q"
            )
        if role == INDETERMINATE and self.constant:
            raise InputError(f"a coefficient block holds field elements only, not {name}")
        if term.operation == "primitive":
            if not field.is_primitive(field.prime):
                raise InputError("the root of this modulus is not primitive: use the root itself")
            return element(field.prime)
        other = self.used.setdefault(role, name.removesuffix(BAR))
        if _letter(other) != _letter(name):
            raise InputError(f"two different names for the {role}: {other} and {name}")
        if role == INDETERMINATE:
            return (ONE, {1: 1}) if self.inverse else ({1: 1}, ONE)
        return element(field.prime + name.endswith(BAR))

    def _unknown(self, name: str) -> str:
        if name == _UNNAMED:
            return (
                "$.1 may be the field's generator or the indeterminate: "
                "name both in Magma, as in F<a> and R<z>"
            )
        advice = (
            "the indeterminate is z, D or x, and the field's generator is a, α or w, "
            "unless the file declares another"
        )
        if match := re.fullmatch(r"([zDxaw])([0-9]+)", name):
            advice = f"for a power, write {match[1]}^{match[2]}"
            if match[1] == "z" and int(match[2]) > 1:
                own = "write a" if int(match[2]) == self.degree else "check q"
                advice += f"; for Sage's generator of GF(p^{match[2]}), {own}"
        elif GENERATOR in self.declared.values() and _USUAL.get(_letter(name)) == GENERATOR:
            advice = "the file gives the field's generator another name"
        elif name.startswith("?"):
            advice = "only --template has unknowns"
        elif name.endswith(BAR):
            advice = "a bar is read over GF(4) only, so write the element as a power"
        return f"unknown name {quoted(name)}: {advice}"
