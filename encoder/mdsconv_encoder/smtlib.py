"""Lowering to SMT-LIB. An element of GF(p^m) is a bit-vector that holds its m digits.

It shares no clause with the CNF lowering, so the two back ends check each other.
"""

from collections.abc import Iterable, Sequence

from mdsconv_encoder.expressions import Product, Sum, Unknown
from mdsconv_encoder.formula import AnyOf, Atom, Formula


class SmtLowering:
    """Follows a growing formula."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula
        self._digit_width = (formula.field.prime - 1).bit_length()
        self.width = self._digit_width * formula.field.degree
        self._sort = f"(_ BitVec {self.width})"
        self._lines = [self._addition()]
        self._terms: dict[int, str] = {}
        self._functions: set[str] = set()
        self._nodes_seen = self._constraints_seen = 0
        self.unknowns: list[str] = []

    def bits(self, element: int) -> int:
        prime, degree = self.formula.field.prime, self.formula.field.degree
        return sum(element // prime**i % prime << i * self._digit_width for i in range(degree))

    def _literal(self, element: int) -> str:
        return f"(_ bv{self.bits(element)} {self.width})"

    def _addition(self) -> str:
        field, width = self.formula.field, self._digit_width
        body = "(bvxor x y)"
        if field.prime > 2:
            prime, digits = f"(_ bv{field.prime} {width})", []
            for low in range(0, self.width, width):
                x, y = (f"((_ extract {low + width - 1} {low}) {name})" for name in "xy")
                gap = f"(bvsub {prime} {y})"
                digits.append(f"(ite (bvult {x} {gap}) (bvadd {x} {y}) (bvsub {x} {gap}))")
            body = digits[0]
            for digit in digits[1:]:
                body = f"(concat {digit} {body})"
        return self._function("gf_add", "xy", body)

    def _function(self, name: str, arguments: str, body: str) -> str:
        declared = " ".join(f"({argument} {self._sort})" for argument in arguments)
        return f"(define-fun {name} ({declared}) {self._sort} {body})"

    def _by_bits(self, multiples: Sequence[str]) -> str:
        """The sum of the multiples that the bits of x select: a product, by linearity."""
        terms = [
            f"(ite (= ((_ extract {bit} {bit}) x) #b1) {multiple} {self._literal(0)})"
            for bit, multiple in enumerate(multiples)
        ]
        body = terms[0]
        for term in terms[1:]:
            body = f"(gf_add {term} {body})"
        return body

    def _bit_values(self) -> list[int]:
        field = self.formula.field
        digit = [2**bit for bit in range(self._digit_width)]
        return [value * field.prime**place for place in range(field.degree) for value in digit]

    def _scaled(self, factor: int, term: str) -> str:
        if factor == 1:
            return term
        name, field = f"gf_times_{factor}", self.formula.field
        if name not in self._functions:
            self._functions.add(name)
            times = field.product[factor]
            if field.prime == 2:
                body = self._by_bits([self._literal(times[v]) for v in self._bit_values()])
            else:
                body = self._literal(0)
                for value in range(1, field.q):
                    body = (
                        f"(ite (= x {self._literal(value)}) {self._literal(times[value])} {body})"
                    )
            self._lines.append(self._function(name, "x", body))
        return f"({name} {term})"

    def _product(self, left: str, right: str) -> str:
        if "gf_multiply" not in self._functions:
            self._functions.add("gf_multiply")
            body = self._by_bits([self._scaled(value, "y") for value in self._bit_values()])
            self._lines.append(self._function("gf_multiply", "xy", body))
        return f"(gf_multiply {left} {right})"

    def _shifted(self, node: int, offset: int) -> str:
        term = self._term(node)
        return f"(gf_add {term} {self._literal(offset)})" if offset else term

    def _term(self, node: int) -> str:
        if node not in self._terms:
            match self.formula.nodes[node]:
                case Sum(left, factor, right):
                    body = f"(gf_add {self._term(left)} {self._scaled(factor, self._term(right))})"
                case Product(left, left_offset, right, right_offset):
                    body = self._product(
                        self._shifted(left, left_offset), self._shifted(right, right_offset)
                    )
            self._terms[node] = f"t{node}"
            self._lines.append(self._function(f"t{node}", "", body))
        return self._terms[node]

    def _atom(self, atom: Atom) -> str:
        equality = f"(= {self._term(atom.node)} {self._literal(atom.value)})"
        return equality if atom.holds else f"(not {equality})"

    @staticmethod
    def _at_most(statements: Sequence[str], bound: int) -> str:
        """A tally in unary: each true statement shifts one of bound + 1 ones out of a register.

        Z3's own cardinality constraint is not used: with it, Z3 5.5 gave models that broke it.
        """
        width = bound + 1
        steps = "".join(
            f"(let ((tally (ite {statement} (bvshl tally (_ bv1 {width})) tally))) "
            for statement in statements
        )
        left = f"(= ((_ extract {bound} {bound}) tally) #b1)"
        return f"(let ((tally #b{'1' * width})) {steps}{left}{')' * len(statements)})"

    def advance(self) -> str:
        """The commands for all that the formula has gained since the last call."""
        formula = self.formula
        for number in range(self._nodes_seen, len(formula.nodes)):
            if isinstance(node := formula.nodes[number], Unknown):
                self._terms[number] = node.name
                self.unknowns.append(node.name)
                self._lines.append(f"(declare-const {node.name} {self._sort})")
                choices = [self._atom(Atom(number, value, True)) for value in node.values]
                self._lines.append(f"(assert {_any_of(choices)})")
        for constraint in formula.constraints[self._constraints_seen :]:
            statements = [self._atom(atom) for atom in constraint.atoms]
            if isinstance(constraint, AnyOf):
                self._lines.append(f"(assert {_any_of(statements)})")
            else:
                self._lines.append(f"(assert {self._at_most(statements, constraint.bound)})")
        self._nodes_seen, self._constraints_seen = len(formula.nodes), len(formula.constraints)
        lines, self._lines = self._lines, []
        return "\n".join(lines)


def _any_of(statements: Sequence[str]) -> str:
    if len(statements) > 1:
        return f"(or {' '.join(statements)})"
    return statements[0] if statements else "false"


def smtlib(formula: Formula, comments: Iterable[str] = ()) -> str:
    """A complete script in the standard logic QF_BV."""
    lines = [f"; {line}" for comment in comments for line in comment.splitlines()]
    lines += ["(set-option :produce-models true)", "(set-logic QF_BV)"]
    lines += [SmtLowering(formula).advance(), "(check-sat)", "(get-model)"]
    return "\n".join(lines) + "\n"
