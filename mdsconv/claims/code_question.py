"""The question whether a code exists. It is plain data, and splits into cases by row degrees."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mdsconv.base.errors import InputError, LimitError, keep_integer
from mdsconv.base.parameters import Parameters
from mdsconv.claims.bounds import BlockCode, subcodes
from mdsconv.claims.criteria_minors import block_shapes, criteria_families
from mdsconv.claims.minor_families import MinorFamily, column_families, row_degree_choices
from mdsconv.claims.searched_fields import require_search_field

PROPERTIES = {
    "mds": "MDS",
    "mdp": "MDP",
    "strongly-mds": "strongly MDS",
    "reverse-mdp": "reverse MDP",
    "complete-mdp": "complete MDP",
}
MOST_COEFFICIENTS = 2000

Degrees = tuple[int, ...]


def require_size(coefficients: int) -> None:
    if coefficients > MOST_COEFFICIENTS:
        raise LimitError(
            f"the matrix has {coefficients:,} coefficients, past the limit of {MOST_COEFFICIENTS:,}"
        )


def property_names(given: str | Sequence[str] | None, *in_place: int | None) -> tuple[str, ...]:
    """The default is MDS, unless one of the goals `in_place` is given. "none" names nothing."""
    if given is None:
        return ("mds",) if all(goal is None for goal in in_place) else ()
    return tuple(name for name in ([given] if isinstance(given, str) else given) if name != "none")


@dataclass(frozen=True)
class CodeQuestion:
    """Is there a delay-free (n, k, δ) code over GF(q) with these properties?

    With `criteria`, the question is instead whether some matrix also meets that family.
    With `distance`, the free distance must be at least that. docs/best.md has its arguments.
    """

    q: int
    parameters: Parameters
    properties: tuple[str, ...] = ("mds",)
    column: int | None = None
    reverse_column: int | None = None
    noncatastrophic: bool = False
    criteria: str | None = None
    complete: int | None = None
    distance: int | None = None

    def __post_init__(self) -> None:
        require_search_field(keep_integer(self, "q", 2))
        parameters = self.parameters
        require_size(parameters.n * (parameters.delta + parameters.k))
        for name in self.properties:
            if name not in PROPERTIES:
                raise InputError(f"unknown property {name!r:.40}: use {', '.join(PROPERTIES)}")
        object.__setattr__(self, "properties", tuple(p for p in PROPERTIES if p in self.properties))
        last = parameters.last_optimal_column
        for name in ("column", "reverse_column", "complete"):
            if getattr(self, name) is not None and (index := keep_integer(self, name, 0)) > last:
                raise InputError(
                    f"an optimal column distance at J = {index} is impossible over any field: "
                    f"past L = {last}, its bound {parameters.column_bound(index)} exceeds "
                    f"S = {parameters.singleton_bound}"
                )
        if self.complete_index >= 0 and parameters.delta % (parameters.n - parameters.k):
            raise InputError(f"complete MDP needs n − k to divide δ, unlike {parameters}")
        if self.distance is not None:
            keep_integer(self, "distance", 1)
        elif not self.properties and not self.has_column_goal:
            raise InputError("nothing is asked for: give a property, a column index or a distance")
        if self.criteria is not None and self.distance is not None:
            self._require_mds_without_criteria()
        if self.criteria is not None and self.complete_index >= 0:
            # They speak of one generator, which a parity-check matrix does not single out.
            raise InputError("the criteria cannot be asked together with complete MDP")
        if self.criteria is not None:
            self.families(parameters.row_degrees)

    def _require_mds_without_criteria(self) -> None:
        if not replace(self, criteria=None).mds:
            raise InputError(
                f"the criteria are for MDS codes, of distance S = {self.parameters.singleton_bound}"
                f", and cannot be asked together with the distance {self.distance}"
            )

    @property
    def width(self) -> int:
        return self.parameters.n

    @property
    def least_distance(self) -> int:
        """The free distance that the code must reach, or 0 if none is asked for."""
        mds = {"mds", "strongly-mds"} & set(self.properties) or self.criteria
        return max(self.distance or 0, self.parameters.singleton_bound if mds else 0)

    @property
    def mds(self) -> bool:
        """Whether that distance is S, by whichever name it was asked for."""
        return self.least_distance == self.parameters.singleton_bound

    @property
    def past_singleton(self) -> bool:
        """Whether that distance exceeds S, so that no field has such a code."""
        return self.least_distance > self.parameters.singleton_bound

    @property
    def has_column_goal(self) -> bool:
        """Whether anything is asked of the column distances."""
        goals = self.forward, self.backward, self.complete_index
        return max(goals) >= 0 or "strongly-mds" in self.properties

    @property
    def asks_one_end_only(self) -> bool:
        """Whether optimal column distances at one end are all that is asked of the distances."""
        more = self.least_distance or self.complete_index >= 0
        return not more and min(self.forward, self.backward) < 0

    @property
    def needs_enumeration(self) -> bool:
        """Whether a complete code has further goals, which no formula for its checks can state."""
        columns = max(self.forward, self.backward)
        more = self.least_distance > 0 or columns > self.complete_index
        return self.complete_index >= 0 and more

    @property
    def is_plain(self) -> bool:
        """Whether MDS is all that is asked of the distances."""
        return self.mds and not self.has_column_goal

    @property
    def reversible(self) -> bool:
        """Whether both ends are treated alike."""
        alike = self.forward == self.backward and "strongly-mds" not in self.properties
        return alike and self.criteria is None

    @property
    def complete_index(self) -> int:
        """The j for which the code must be complete j-MDP, or −1."""
        if "complete-mdp" in self.properties:
            return self.parameters.last_optimal_column
        return -1 if self.complete is None else self.complete

    @property
    def forward(self) -> int:
        """The last column distance that must be optimal, or −1."""
        last = self.parameters.last_optimal_column
        # Where M = L, the bound on that column distance is S: strongly MDS is then MDP.
        strong = "strongly-mds" in self.properties
        strong &= self.parameters.first_singleton_column == last
        if strong or {"mdp", "reverse-mdp"} & set(self.properties):
            return last
        return -1 if self.column is None else self.column

    @property
    def backward(self) -> int:
        """The last reverse column distance that must be optimal, or −1."""
        if "reverse-mdp" in self.properties:
            return self.parameters.last_optimal_column
        return -1 if self.reverse_column is None else self.reverse_column

    def cases(self) -> list[Degrees]:
        """The row degrees to search: the generic ones for a distance of S, and otherwise all."""
        if self.mds or self.past_singleton:
            return [self.parameters.row_degrees]
        return row_degree_choices(self.parameters.k, self.parameters.delta)

    def families(self, degrees: Degrees) -> list[MinorFamily]:
        """The minors that must be nonzero: those of the criteria, then those of column goals."""
        families: list[MinorFamily] = []
        if self.criteria is not None:
            families += criteria_families(self.parameters, self.criteria)
        if max(self.forward, self.backward) >= 0:
            families += column_families(self.width, degrees, self.forward, self.backward)
        return families

    def block_codes(self, degrees: Degrees) -> Iterator[BlockCode]:
        parameters, last = self.parameters, max(self.forward, self.backward)
        n, k = parameters.n, parameters.k
        least = max(self.least_distance, parameters.column_bound(last))
        yield from subcodes(n, degrees, least)
        # The last block column of G_j^c, where it is no higher than it is wide.
        shapes = [(rows, n) for rows in range(k, min(k * (last + 1), n) + 1, k)]
        if self.criteria is not None:
            shapes += block_shapes(parameters, self.criteria)
        yield from (BlockCode(length, rows, length - rows + 1) for rows, length in shapes)

    def subject(self, with_criteria: bool = False) -> str:
        """What is sought, without the field: "noncatastrophic (3,1,3) MDS code"."""
        kinds = [PROPERTIES[name] for name in self.properties]
        kinds += [] if self.complete is None else [f"complete {self.complete}-MDP"]
        extras = [] if self.distance is None else [f"free distance at least {self.distance}"]
        extras += [
            f"optimal {name} distances up to j = {index}"
            for name, index in (("column", self.column), ("reverse column", self.reverse_column))
            if index is not None
        ]
        # Without a column goal, a code with a delay gives one without.
        narrowed = self.has_column_goal and self.complete_index < 0
        words = [
            "delay-free" if narrowed and not (self.mds or self.past_singleton) else "",
            "noncatastrophic" if self.noncatastrophic else "",
            str(self.parameters),
            " and ".join(kinds),
            "code",
            "with " + " and ".join(extras) if extras else "",
            f"that meets the {self.criteria} criteria" if with_criteria and self.criteria else "",
        ]
        return " ".join(filter(None, words))
