"""Column distances: the least weight of the first j + 1 blocks of a codeword with v₀ ≠ 0."""

from bisect import bisect_left
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError, require_integer
from mdsconv.base.parameters import Parameters
from mdsconv.distance import viterbi
from mdsconv.distance.ball import Ball
from mdsconv.distance.basis import Basis, full_rank_basis, reverse
from mdsconv.distance.budget import LARGEST_TRELLIS_FIELD, Budget, OutOfReach
from mdsconv.distance.cost import ball_cost
from mdsconv.distance.depth_first import longest_path
from mdsconv.distance.kernels.layout import DEPTH, UNBOUNDED, WEIGHT
from mdsconv.distance.linear import rank
from mdsconv.distance.minors import column_minor_steps, column_minors_nonzero
from mdsconv.distance.trellis import Trellis

LAST_COLUMN = 10_000
_MANY_STATES = 2**16
_SMALL_BALL = 2**15


def checked_column(index: int) -> int:
    if require_integer("the index of a column distance", index, 0) > LAST_COLUMN:
        raise LimitError(f"column distances are computed up to index {LAST_COLUMN}, not {index}")
    return index


def _first_rank(basis: Basis) -> int:
    return rank(basis.field, [[entry[0] for entry in row] for row in basis.rows])


def _layer_minima(ball: Ball) -> list[int]:
    depths, weights = ball.field(DEPTH), ball.field(WEIGHT)
    starts = [bisect_left(depths, depth) for depth in range(1, depths[-1] + 2)]
    return [min(weights[starts[index] : starts[index + 1]]) for index in range(depths[-1])]


def _by_ball(
    trellis: Trellis, last: int, budget: Budget, ceiling: int, rise: int, room: int
) -> Iterator[int]:
    known, previous = 0, 1
    while known <= last:
        upper = min(previous + rise, ceiling)
        found = []
        if upper > previous:
            ball = Ball(trellis, trellis.forward, upper - 1, budget, last + 1, True, room)
            found = _layer_minima(ball)[known:]
            del ball
        found = found or [upper]
        yield from found
        known, previous = known + len(found), found[-1]


def _by_light_paths(basis: Basis, last: int, budget: Budget, ceiling: int) -> Iterator[int]:
    """d₀, d₁, …, none of which exceeds `ceiling`."""
    trellis, code, first_rank = Trellis(basis.field, basis.rows), basis.code, _first_rank(basis)
    # An input can cancel rank G₀ symbols of its block, or one fewer in the first block.
    rise = code.n - first_rank
    # Light paths seldom meet where the states are many, so a large table of them does not pay.
    is_long = first_rank == code.k and code.q ** sum(basis.degrees) > _MANY_STATES * (code.q - 1)
    known, previous, room = 0, 1, _SMALL_BALL if is_long else UNBOUNDED
    with suppress(OutOfReach):
        for previous in _by_ball(trellis, last, budget, ceiling, rise, room):
            known += 1
            yield previous
    weight = previous
    while known <= last:
        budget.spend(0)
        # No later distance is less than this weight, so it holds as far as such a path gets.
        is_forced = weight == ceiling or (known == last and weight == previous + rise)
        reached = last + 1 if is_forced else longest_path(trellis, weight, last + 1, budget)
        yield from [weight] * (reached - known)
        known, previous, weight = reached, weight if reached > known else previous, weight + 1


def _by_trellis(basis: Basis, last: int, budget: Budget, ceiling: int) -> Iterator[int]:
    """Follow the light paths, until that has cost more than the whole trellis would."""
    start, whole = budget.spent, viterbi.cost(basis, last)
    for known, distance in enumerate(_by_light_paths(basis, last, budget, ceiling), 1):
        yield distance
        if whole < min(budget.spent - start, budget.work - budget.spent):
            yield from islice(viterbi.column_distances(basis, last, budget), known, None)
            return


class Profile:
    """The column distances of a code, as far as they have been found."""

    def __init__(self, code: Code) -> None:
        self.code = code
        self.basis = full_rank_basis(code)
        self.first_rank = _first_rank(self.basis)
        self.distances: list[int] = []
        self.first_suboptimal: int | None = None if self.first_rank == code.k else 0
        """The first index whose distance misses the bound, if one is known."""

    def _append(self, distance: int) -> None:
        bound = (self.code.n - self.code.k) * (len(self.distances) + 1) + 1
        if self.first_suboptimal is None and distance < bound:
            self.first_suboptimal = len(self.distances)
        self.distances.append(distance)

    def _extend_by_minors(self, last: int, budget: Budget) -> None:
        """Go on while the distances are optimal, if minors are the cheaper way to reach `last`."""
        parameters = Parameters(self.code.n, self.code.k, sum(self.basis.degrees))
        costs: list[int] = []
        for index in range(min(last, parameters.last_optimal_column) + 1):
            cost = self.basis.field.effort * column_minor_steps(parameters.n, parameters.k, index)
            if sum(costs) + cost > budget.work:
                break
            costs.append(cost)
        if len(costs) <= len(self.distances):
            return
        radius = parameters.column_bound(len(costs) - 1) - 1
        trellis = ball_cost(parameters, self.code.q, radius, len(costs))[1]
        if self.code.q > LARGEST_TRELLIS_FIELD or sum(costs) < trellis:
            for index in range(len(self.distances), len(costs)):
                if not column_minors_nonzero(self.code, index, budget):
                    self.first_suboptimal = index
                    return
                self._append(parameters.column_bound(index))

    def find(
        self, last: int, budget: Budget, ceiling: int = UNBOUNDED, while_optimal: bool = False
    ) -> None:
        """Find d₀ to d_last, given that none exceeds `ceiling`."""
        if not self.first_rank:
            raise InputError("G₀ is zero, so the column distances are not defined")
        if len(self.distances) > last:
            return
        budget.spend(0)
        if self.first_suboptimal is None and self.code.k < self.code.n:
            self._extend_by_minors(last, budget)
        rest = islice(_by_trellis(self.basis, last, budget, ceiling), len(self.distances), None)
        while len(self.distances) <= last:
            if while_optimal and self.first_suboptimal is not None:
                return
            self._append(ceiling if self.distances[-1:] == [ceiling] else next(rest))


def column_distances(code: Code, last: int, *, deadline: float | None = None) -> list[int]:
    """d₀ to d_last.

    >>> column_distances(Code(2, [[[1, 0, 1], [1, 1, 1]]]), 5)
    [2, 3, 3, 4, 4, 5]
    """
    profile = Profile(code)
    profile.find(checked_column(last), Budget(deadline))
    return profile.distances


def profile_of(code: Code, last: int, free_distance: int | None) -> list[int]:
    """d₀ to d_last. Those that equal the free distance, if it is known, cost nothing."""
    profile = Profile(code)
    profile.find(checked_column(last), Budget(), free_distance or UNBOUNDED)
    return profile.distances


def reverse_column_distances(code: Code, last: int, *, deadline: float | None = None) -> list[int]:
    """The column distances of the reverse code."""
    return column_distances(reverse(code), last, deadline=deadline)


def optimal_column(code: Code, index: int, *, deadline: float | None = None) -> bool:
    """Whether G₀ has full rank and d_index meets its bound (n − k)(index + 1) + 1."""
    require_integer("the index of a column distance", index, 0)
    basis = Basis(code)
    if basis.kernel or _first_rank(basis) < code.k:
        return False
    if index > Parameters(code.n, code.k, sum(basis.degrees)).last_optimal_column:
        return False
    profile = Profile(code)
    profile.find(index, Budget(deadline), while_optimal=True)
    return profile.first_suboptimal is None
