"""A matrix under examination, with what more than one constraint asks of it."""

from collections.abc import Sequence
from functools import cached_property

from mdsconv.base.code import Code
from mdsconv.certificates.plain.effort import Effort, PastReach, require
from mdsconv.certificates.plain.minor_goals import mds_by_criteria
from mdsconv.certificates.plain.strings import Basis, basis, flat_field, start, string
from mdsconv.certificates.plain.walk import light_word, lighter_than
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.spaces import Generators, Space

# Once the criteria have shown a code to be MDS, the walk is only a second opinion.
_SHARE_AFTER_CRITERIA = 20


class Candidate:
    """With `by_criteria`, the criteria may stand in for a free distance that is past reach."""

    def __init__(self, space: Space, code: Code, by_criteria: bool) -> None:
        self.space, self.code, self.by_criteria = space, code, by_criteria
        self.meets_criteria = False
        if isinstance(space, Generators):
            self.reduced = self._reduced()
        elif isinstance(space, SystematicPrefixes):
            self.reduced = self._systematic(space)

    def _systematic(self, space: SystematicPrefixes) -> Basis:
        code, n, k = self.code, space.n, space.k
        require((code.k, code.n) == (k, n), f"it is {code.k} × {code.n}, not {k} × {n}")
        require(max(code.row_degrees) <= space.depth, "it has too many blocks")
        for index, row in enumerate(code.generator):
            unit = tuple((int(column == index),) for column in range(k))
            require(row[:k] == unit, "it does not start with the identity matrix")
        return basis(flat_field(code.q, code.modulus), n, map(string, code.generator))

    def _reduced(self) -> Basis:
        """Raises CheckError unless it generates a delay-free code with the space's parameters."""
        code, wanted = self.code, self.space.parameters
        n, k = code.n, code.k
        Effort("row reduction", 200).spend((n * k * (max(code.row_degrees) + 1)) ** 2)
        reduced = basis(flat_field(code.q, code.modulus), n, map(string, code.generator))
        require(len(reduced.rows) == k, f"its rank is {len(reduced.rows)}, not {k}")
        found = f"({n},{k},{sum(reduced.degrees)})"
        require(found == str(wanted), f"its parameters are {found}, not {wanted}")
        require(all(start(row) < n for row in reduced.rows), "G_0 is singular")
        return reduced

    def require_noncatastrophic(self) -> None:
        # Column operations keep the gcd of the k × k minors, and leave it as a determinant.
        columns = map(string, zip(*self.code.generator, strict=True))
        degrees = basis(self.reduced.field, self.code.k, columns).degrees
        require(not any(degrees), "it is catastrophic")

    def column_reaches(self, effort: Effort, index: int, least: int, *, reverse: bool) -> bool:
        rows = self.reduced.reverse() if reverse else self.reduced
        return not light_word(effort, rows, [least - 1] * (rows.n * (index + 1) + 1))

    def require_optimal(self, last: int, *, reverse: bool = False) -> str:
        name = "reverse column distance" if reverse else "column distance"
        effort = Effort(f"{name} {last}")
        # An optimal distance makes the earlier ones optimal, and those fail more quickly.
        for index in range(last + 1):
            bound = self.space.parameters.column_bound(index)
            optimal = self.column_reaches(effort, index, bound, reverse=reverse)
            require(optimal, f"{name} {last} is not optimal")
        return f"{name}s"

    def require_profile(self, profile: Sequence[int], *, reverse: bool) -> str:
        name = "reverse column distance" if reverse else "column distance"
        effort = Effort(f"{name} {len(profile) - 1}")
        for index, least in enumerate(profile):
            # A column distance is no less than an earlier one.
            if least > max([0, *profile[:index]]):
                reached = self.column_reaches(effort, index, least, reverse=reverse)
                require(reached, f"{name} {index} is less than {least}")
        return f"{name}s"

    def require_distance(self, least: int, name: str = "", share: int = 1) -> None:
        light = lighter_than(Effort("its free distance", share), self.reduced, least)
        require(not light, f"its free distance is less than {name}{least}")

    @cached_property
    def mds(self) -> str:
        """How it was shown to be MDS."""
        parameters, is_shown = self.space.parameters, self.by_criteria and self.meets_criteria
        try:
            share = _SHARE_AFTER_CRITERIA if is_shown else 1
            self.require_distance(parameters.singleton_bound, "S = ", share)
        except PastReach as reason:
            if is_shown:
                return "and MDS by those criteria"
            if not self.by_criteria:
                raise
            return mds_by_criteria(parameters, self.code, self.reduced, reason)
        return "exact distance"
