"""Lower bounds on the weights of codewords, which is what most constraints come down to."""

from dataclasses import dataclass
from itertools import accumulate, zip_longest

Profile = tuple[int, ...]
"""Column distances d_0, d_1, …"""


def _greater(first: Profile, second: Profile) -> Profile:
    """Column distances never fall, so it ends where it stops rising."""
    rising = tuple(accumulate(map(max, zip_longest(first, second, fillvalue=0)), max))
    return rising[: rising.index(rising[-1]) + 1] if any(rising) else ()


@dataclass(frozen=True)
class Weights:
    """The least free distance, column distances and reverse column distances. 0 asks nothing."""

    free: int = 0
    columns: Profile = ()
    reverse_columns: Profile = ()

    def __or__(self, other: "Weights") -> "Weights":
        return Weights(
            max(self.free, other.free),
            _greater(self.columns, other.columns),
            _greater(self.reverse_columns, other.reverse_columns),
        )

    @property
    def least_distance(self) -> int:
        """No codeword is lighter than its first blocks."""
        return max(1, self.free, *self.columns, *self.reverse_columns)

    def covers(self, other: "Weights") -> bool:
        return self | other == self

    def last_optimal(self, redundancy: int) -> tuple[int, int]:
        """The last j at which d_j must be optimal, or −1; and the same for the reverse code."""
        forward, backward = (
            max((j for j, least in enumerate(end) if least > redundancy * (j + 1)), default=-1)
            for end in (self.columns, self.reverse_columns)
        )
        return forward, backward


def optimal_profile(redundancy: int, last: int) -> Profile:
    return tuple(redundancy * (index + 1) + 1 for index in range(last + 1))


def suboptimal_bounds(profile: Profile, redundancy: int) -> dict[int, int]:
    """By index, the bounds that no minors state, and that follow from neither neighbour.

    A column distance never falls, and gains at most n − k in a step.

    >>> suboptimal_bounds((3, 5, 6, 8, 8), redundancy=2)
    {3: 8}
    """
    return {
        index: least
        for index, (before, least, after) in enumerate(
            zip((1, *profile), profile, (*profile[1:], 0), strict=False)
        )
        if max(before, after - redundancy) < least <= redundancy * (index + 1)
    }
