"""A question: has this space of matrices over GF(q) one that meets all these constraints?"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import and_, or_
from typing import TypeVar

from mdsconv.base.errors import InputError, keep_integer
from mdsconv.model.bounds import BlockCode
from mdsconv.model.constraint import Constraint
from mdsconv.model.minor_families import MinorFamily, column_families
from mdsconv.model.normal_form import Position
from mdsconv.model.searched_fields import require_search_field
from mdsconv.model.spaces import Degrees, Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.templates.template import Template
from mdsconv.model.weights import Weights

Kind = TypeVar("Kind", bound=Constraint)


@dataclass(frozen=True)
class Question:
    """All that it says is gathered from its constraints. It knows none of them by name."""

    q: int
    space: Space
    constraints: tuple[Constraint, ...]

    def __post_init__(self) -> None:
        require_search_field(keep_integer(self, "q", 2))
        for each in self.constraints:
            if not isinstance(each, Constraint) or not isinstance(self.space, each.space):
                raise InputError(f"{each!r:.80} is no constraint on a {self.space.key} matrix")
            each.validate(self.space)
        if self.template and self.template.field not in (None, self.q):
            raise InputError(f"the template's constants are elements of GF({self.template.field})")

    def get(self, kind: type[Kind]) -> Kind | None:
        return next((each for each in self.constraints if isinstance(each, kind)), None)

    def over(self, q: int) -> "Question":
        return replace(self, q=q)

    def implies(self, other: "Question") -> bool:
        """Whether each answer is one to `other` too. `relaxations.implies` goes across spaces."""
        if (self.q, self.space) != (other.q, other.space):
            return False
        weights = self.weights | self.implied_weights
        weights |= Weights(weights.least_distance)
        return all(
            each.follows(self.space, self.constraints, weights) for each in other.constraints
        )

    def without(self, kind: type[Constraint]) -> "Question":
        rest = tuple(each for each in self.constraints if not isinstance(each, kind))
        return replace(self, constraints=rest)

    @cached_property
    def implied_weights(self) -> Weights:
        """Those that follow from minors, and are not enforced themselves."""
        implied = (each.implied_weights(self.space) for each in self.constraints)
        return reduce(or_, implied, Weights())

    @cached_property
    def weights(self) -> Weights:
        """Those that are asked for. An implied free distance counts, as it settles the cases."""
        asked = (each.weights(self.space) for each in self.constraints)
        return reduce(or_, asked, Weights(self.implied_weights.free))

    @property
    def is_mds(self) -> bool:
        return self.weights.free == self.space.singleton_bound

    @property
    def is_past_singleton(self) -> bool:
        """Whether no field has a code of the free distance that is asked for."""
        return self.weights.free > (self.space.singleton_bound or 0)

    @property
    def redundancy(self) -> int:
        """For a code of a given degree n − k, the most that a column distance gains in a step."""
        return self.space.redundancy

    @cached_property
    def symmetries(self) -> Symmetry:
        """Those that every constraint has."""
        own = (each.symmetries(self.space) for each in self.constraints)
        is_even = self.weights.columns == self.weights.reverse_columns
        return reduce(and_, own, ~Symmetry.NONE if is_even else ~Symmetry.REVERSAL)

    @property
    def template(self) -> Template | None:
        return next((each.template for each in self.constraints if each.template), None)

    @cached_property
    def domains(self) -> list[tuple[Position, list[int]]]:
        domains = (each.domains(self.space) for each in self.constraints)
        return [(place, sorted(values)) for each in domains for place, values in each.items()]

    @property
    def forbids_factors(self) -> bool:
        return any(each.forbids_factors for each in self.constraints)

    @cached_property
    def unstated(self) -> list[Constraint]:
        """The constraints that can only be tested on whole matrices."""
        return [each for each in self.constraints if not each.is_stated(self.space)]

    def cases(self) -> list[Degrees]:
        return [self.template.degrees] if self.template else self.space.cases(self.weights)

    def families(self, degrees: Degrees) -> list[MinorFamily]:
        """The constraints' own minors, then those of optimal column distances, then the reverse.

        Certificates number them in this order.
        """
        own = [family for each in self.constraints for family in each.minors(self.space, degrees)]
        ends = self.weights.last_optimal(self.redundancy)
        return own + column_families(self.space.columns, degrees, *ends)

    def block_codes(self, degrees: Degrees) -> Iterator[BlockCode]:
        yield from self.space.block_codes(degrees, self.weights)
        for each in self.constraints:
            yield from each.block_codes(self.space)

    def subject(self) -> str:
        """What is sought, without the field: "noncatastrophic (3,1,3) MDS code"."""
        words = [each.words() for each in self.constraints]
        before, kinds, having, after = (
            separator.join(filter(None, (each[place] for each in words)))
            for place, separator in enumerate((" ", " and ", " and ", " "))
        )
        # Only delay-free codes are searched, which is worth a word if it may lose some.
        loses_none = (
            self.weights.free >= (self.space.singleton_bound or 0)
            or Symmetry.COLUMN_DELAY in self.symmetries
            or any(each.is_basic for each in self.constraints)
        )
        parts = "" if loses_none else "delay-free", before, self.space.noun(kinds)
        return " ".join(" ".join((*parts, having and f"with {having}", after)).split())
