"""`equivalent` and `same_code`."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any

from mdsconv import distance
from mdsconv.api.parameters import explained
from mdsconv.api.results import HasVerdict
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError, LimitError, deadline_after
from mdsconv.base.fields import prime_power
from mdsconv.distance.basis import Basis
from mdsconv.distance.canonical import LARGEST_FIELD, canonical_map
from mdsconv.distance.code_maps import CodeMap
from mdsconv.distance.echelon import popov_form, spans_same
from mdsconv.distance.field import field_of
from mdsconv.distance.isomorphisms import over_conway, over_modulus
from mdsconv.model.census import require_group

_MOST_EDGES = 2**12
"""Of a trellis whose distances are worth finding, only to name an invariant."""

Invariant = tuple[str, Callable[[Code], Any]]


@dataclass(frozen=True, repr=False)
class Equivalence(HasVerdict):
    """Whether two codes are equivalent, with a map or an invariant to show it."""

    equivalent: bool
    up_to: str
    statement: str
    same_code: bool = False
    """Whether the two matrices generate the same module."""
    map: CodeMap | None = None
    """It takes the first code to the second, as applying it has shown."""
    root: int | None = None
    """Between two moduli: the second field's element for the first's root, before the map."""
    invariant: str | None = None
    values: tuple[Any, Any] | None = None
    """Of the invariant, for the two codes."""

    def to_json(self) -> dict[str, Any]:
        data = {
            key: getattr(self, key) for key in ("equivalent", "up_to", "statement", "same_code")
        }
        found = self.map and {
            key: list(value) if isinstance(value, tuple) else value
            for key, value in (vars(self.map) | {"root": self.root}).items()
        }
        values = [each.to_json() if isinstance(each, Code) else each for each in self.values or ()]
        differing = self.invariant and {"name": self.invariant, "values": values}
        return data | {"map": found, "invariant": differing}


def _require_codes(*codes: Code) -> None:
    for code in codes:
        if not isinstance(code, Code):
            raise InputError("give two of Code: make each with read_code or Code.from_array")
        if not any(any(entry) for row in code.generator for entry in row):
            raise InputError("a zero matrix generates no code")


def same_code(first: Code, second: Code) -> bool:
    """Whether two matrices over one modulus generate the same module. `==` compares matrices.

    >>> first, second = Code(3, [[[1, 1], [1]]]), Code(3, [[[2, 2], [2]]])
    >>> first == second, same_code(first, second)
    (False, True)
    """
    _require_codes(first, second)
    if first.q == second.q and first.modulus != second.modulus:
        raise InputError("the moduli differ, and no one isomorphism joins them: use equivalent")
    return (first.q, first.n) == (second.q, second.n) and spans_same(first, second)


_ALGEBRAIC: list[Invariant] = [
    ("field size", lambda code: code.q),
    ("length", lambda code: code.n),
    ("rank", lambda code: len(Basis(code).rows)),
    ("row degrees", lambda code: list(Basis(code).degrees[::-1])),
    (
        "number of zero columns",
        lambda code: sum(not any(map(any, c)) for c in zip(*code.generator, strict=True)),
    ),
    (
        "degree of the minors' common factor",
        lambda code: len(distance.structure(popov_form(code)).common_factor) - 1,
    ),
]


def _distances(code: Code, deadline: float | None) -> Iterator[Invariant]:
    degrees = Basis(code).degrees
    if len(degrees) < code.n and code.q ** (sum(degrees) + len(degrees)) <= _MOST_EDGES:
        yield "free distance", lambda each: distance.free_distance(each, deadline=deadline).weight
        reach: dict[str, Any] = {"last": 2 * degrees[-1] + 1, "deadline": deadline}
        yield "column distances", partial(distance.column_distances, **reach)
        yield "reverse column distances", partial(distance.reverse_column_distances, **reach)


def _differing(invariants: Any, *codes: Code) -> tuple[str, Any] | None:
    measured = ((name, tuple(map(measure, codes))) for name, measure in invariants)
    return next(((name, values) for name, values in measured if values[0] != values[1]), None)


def _compare(first: Code, second: Code, **group: Any) -> tuple[CodeMap | None, tuple[Code, Code]]:
    """A map between the codes, if the group has one, and their canonical forms."""
    one, other = (canonical_map(each, **group) for each in (first, second))
    forms = popov_form(one.apply(first)), popov_form(other.apply(second))
    if forms[0] != forms[1]:
        return None, forms
    field = field_of(first.q, first.modulus)
    found = one.then_undoing(other, field, prime_power(first.q)[1])
    if not spans_same(found.apply(first), second):
        raise CheckError("the map that was found does not take the first code to the second")
    return found, forms


@explained(
    first="A generator matrix, of any rank.",
    second="Another. If its modulus differs, any isomorphism of the two fields may be used.",
    timeout="Wall-clock seconds, after which it raises TimeoutError.",
)
def equivalent(
    first: Code, second: Code, *, up_to: str = "monomial", timeout: float | None = None
) -> Equivalence:
    """Decide whether a map of the group takes the module of one matrix to that of the other.

    >>> result = equivalent(Code(3, [[[1, 1], [1, 2]]]), Code(3, [[[2, 1], [1, 1]]]))
    >>> result.equivalent, result.map.permutation
    (True, (1, 0))
    """
    _require_codes(first, second)
    require_group(up_to)
    deadline, root, remark = deadline_after(timeout), None, ""
    if not (differing := _differing(_ALGEBRAIC, first, second)):
        if first.modulus != second.modulus:
            if first.q > LARGEST_FIELD:
                raise LimitError(f"two moduli are compared only up to GF({LARGEST_FIELD})")
            rooted = Code(first.q, [[[prime_power(first.q)[0]]]], first.modulus)
            first, rooted = (over_modulus(over_conway(c), second.modulus) for c in (first, rooted))
            root = rooted.coefficient(0, 0, 0)
        elif spans_same(first, second):
            words = "The two matrices generate the same code."
            identity = CodeMap(tuple(range(first.n)), (1,) * first.n)
            return Equivalence(True, up_to, words, True, identity)
        compare = partial(_compare, first, second, deadline=deadline)
        found, forms = compare(conjugates=root is not None)
        words = "The codes are equivalent under a monomial map."
        if not found and up_to == "extended":
            found, forms = compare(scales_z=True, conjugates=True)
            words = "The codes are equivalent under an extended map, and under no monomial one."
        if found:
            return Equivalence(True, up_to, words, map=found, root=root)
        # The answer is known. What follows only explains it better.
        with suppress(TimeoutError, LimitError):
            differing = _differing(_distances(first, deadline), *map(popov_form, (first, second)))
            if not differing and up_to == "monomial" and compare(scales_z=True, conjugates=True)[0]:
                remark = " An extended map does take one to the other."
        differing = differing or ("canonical form", forms)
    words = f"The codes are not equivalent under {up_to} maps: they differ in their {differing[0]}."
    return Equivalence(False, up_to, words + remark, invariant=differing[0], values=differing[1])
