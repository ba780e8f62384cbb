"""A least profile: each column distance d_j of the code, or of its reverse, is at least D_j."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError, require_integer
from mdsconv.model.constraint import Constraint, WeightConstraint, Words
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.spaces import Space
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.weights import Profile, Weights

LONGEST_PROFILE = 1000


def profile_text(profile: Profile) -> str:
    return ", ".join(map(str, profile))


def continued(bounds: Profile, length: int) -> Profile:
    """So many lower bounds on column distances. The last one holds for all that follow."""
    return (*bounds, *[max(bounds, default=0)] * length)[:length]


def _read(given: Any, name: str) -> Profile:
    """From integers, or from text with commas or blanks between them."""
    if isinstance(given, str):
        words = re.split(r"\s*,\s*|\s+", given.strip().strip("[]()").strip())
        given = [int(word) if re.fullmatch("[0-9]{1,9}", word) else word for word in words]
    if not hasattr(given, "__len__") or isinstance(given, dict | set | bytes) or not len(given):
        raise InputError(f"the {name} is a list of integers, such as 3,5,7, not {given!r:.40}")
    if len(given) > LONGEST_PROFILE:
        raise LimitError(f"the {name} is past the limit of {LONGEST_PROFILE:,} distances")
    return tuple(require_integer(f"d_{j} of the {name}", each, 0) for j, each in enumerate(given))


@dataclass(frozen=True)
class _LeastDistances(WeightConstraint):
    profile: Profile
    key, version = "profile", 4

    def __post_init__(self) -> None:
        object.__setattr__(self, "profile", _read(self.profile, self._name))

    @property
    def _name(self) -> str:
        return self.key.replace("_", " ")

    def validate(self, space: Space) -> None:
        redundancy, singleton = space.columns - space.rows, space.singleton_bound
        for index, least in enumerate(self.profile):
            optimal = redundancy * (index + 1) + 1
            bounds = {optimal: f"(n − k)(j + 1) + 1 = {optimal}"}
            bounds |= {singleton: f"the Singleton bound S = {singleton}"} if singleton else {}
            if least > min(bounds):
                raise InputError(
                    f"no field allows d_{index} = {least} in the {self._name}: "
                    f"it is at most {bounds[min(bounds)]}"
                )

    def words(self) -> Words:
        kind = self._name.replace("profile", "column distances")
        return Words(having=f"{kind} at least {profile_text(self.profile)}")

    def weights(self, space: Space) -> Weights:
        """A column distance gains at most n − k in a step, and no codeword is lighter than it."""
        gain = space.columns - space.rows
        backwards = accumulate(reversed(self.profile), lambda later, own: max(own, later - gain))
        greatest = max(self.profile)
        return Weights(greatest if greatest == space.singleton_bound else 0, (*backwards,)[::-1])


class LeastProfile(_LeastDistances):
    """Of a code of a given degree."""


class LeastRateProfile(_LeastDistances):
    """Of a rate. It is no `LeastProfile`, as the trees for that need exact row degrees."""

    space = SystematicPrefixes


class LeastReverseProfile(LeastProfile):
    key = "reverse_profile"

    def weights(self, space: Space) -> Weights:
        forward = super().weights(space)
        return Weights(forward.free, reverse_columns=forward.columns)


@dataclass(frozen=True)
class GreaterProfile(Constraint):
    """d_0 … d_J come after this profile in lexicographic order. Refuting it bounds all of them."""

    profile: Profile
    key, version, space = "greater_profile", 4, SystematicPrefixes

    def __post_init__(self) -> None:
        object.__setattr__(self, "profile", _read(self.profile, "profile"))

    def validate(self, space: Space) -> None:
        LeastRateProfile(self.profile).validate(space)

    def words(self) -> Words:
        return Words(having=f"a profile lexicographically above {profile_text(self.profile)}")

    def symmetries(self, space: Space) -> Symmetry:
        return Symmetry.CODE

    def is_stated(self, space: Space) -> bool:
        return False

    def holds(self, space: Space, matrix: Code) -> bool:
        from mdsconv.distance import column_distances  # `verify` does not load it.

        return tuple(column_distances(matrix, len(self.profile) - 1)) > self.profile

    def follows(self, space: Space, constraints: Iterable[Constraint], weights: Weights) -> bool:
        return self in constraints or continued(weights.columns, len(self.profile)) > self.profile
