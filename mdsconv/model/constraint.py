"""What a constraint must say of itself. CONTRIBUTING.md shows how to add one.

Encoders and engines see only its *primitives*: a template, domains, minors, weights and factors.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, ClassVar, NamedTuple, Self

from mdsconv.base.code import Code
from mdsconv.model.bounds import BlockCode
from mdsconv.model.minor_families import MinorFamily
from mdsconv.model.normal_form import Position
from mdsconv.model.spaces import Degrees, Generators, Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.templates.template import Template
from mdsconv.model.weights import Weights


class Words(NamedTuple):
    """A constraint's place in "BEFORE (3,1,3) KIND code with HAVING AFTER"."""

    before: str = ""
    kind: str = ""
    having: str = ""
    after: str = ""


@dataclass(frozen=True)
class Constraint(ABC):
    """By default it has no symmetry, implies only itself, and asks nothing."""

    key: ClassVar[str]
    """Its key in JSON, which is also the library's keyword."""
    is_property: ClassVar[bool] = False
    """Whether the key is listed under "properties" instead."""
    version: ClassVar[int] = 1
    """The first format of certificates that has it."""
    space: ClassVar[type[Space]] = Generators
    forbids_factors: ClassVar[bool] = False
    """Whether the full-size minors may have no common factor but a power of z."""
    is_basic: ClassVar[bool] = False
    """Whether its very definition admits only delay-free, noncatastrophic codes."""

    @abstractmethod
    def words(self) -> Words: ...

    def validate(self, space: Space) -> None:  # noqa: B027
        """Raise InputError if it makes no sense in this space."""

    def symmetries(self, space: Space) -> Symmetry:
        return Symmetry.NONE

    @property
    def template(self) -> Template | None:
        """If there is one, the unknowns are its own, and so are the row degrees."""
        return None

    def domains(self, space: Space) -> Mapping[Position, Collection[int]]:
        """The values that some coefficients may take."""
        return {}

    def minors(self, space: Space, degrees: Degrees) -> Sequence[MinorFamily]:
        """Those that must be nonzero."""
        return ()

    def weights(self, space: Space) -> Weights:
        return Weights()

    def is_stated(self, space: Space) -> bool:
        """Whether the primitives say all of it. If not, no solver can take it."""
        return True

    def holds(self, space: Space, matrix: Code) -> bool:
        """For a matrix with the right domains, weights and factors, by the distance code."""
        families = self.minors(space, space.degrees_of(matrix))
        return not any(family.vanishing(matrix, limit=1) for family in families)

    def implied_weights(self, space: Space) -> Weights:
        """Those that follow from it, and so need not be enforced."""
        return Weights()

    def block_codes(self, space: Space) -> Iterable[BlockCode]:
        """Those that follow from its minors, for the counting bounds."""
        return ()

    def implies(self, other: "Constraint", space: Space) -> bool:
        return self == other

    def follows(self, space: Space, constraints: Iterable["Constraint"], weights: Weights) -> bool:
        """From these constraints, which together guarantee these weights."""
        return any(each.implies(self, space) for each in constraints)

    def to_json(self) -> Any:
        """True if it has no field, the value of a single one, and otherwise a list."""
        values = [getattr(self, each.name) for each in fields(self)]
        return values[0] if len(values) == 1 else values or True

    @classmethod
    def from_json(cls, value: Any) -> Self:
        count = len(fields(cls))
        return cls(*(value if count > 1 else [value][:count]))


class WeightConstraint(Constraint):
    """One that its `weights` define, so that any others that give them imply it."""

    def symmetries(self, space: Space) -> Symmetry:
        return Symmetry.CODE | Symmetry.REVERSAL

    def follows(self, space: Space, constraints: Iterable[Constraint], weights: Weights) -> bool:
        return weights.covers(self.weights(space))
