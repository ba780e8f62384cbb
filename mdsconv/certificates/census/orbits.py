"""Counting classes by listing all that their members can be turned into."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial, reduce
from itertools import permutations

from mdsconv.base.fields import prime_power
from mdsconv.certificates.plain.effort import Effort, PastReach
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.spaces import Degrees

MOST_MATRICES = 3_000_000
"""In one set, for the sake of memory."""
STEPS_PER_COLUMN = 300

Column = bytes
"""Its coefficients, row after row, each from z⁰ to the row's degree."""
Matrix = tuple[Column, ...]
Move = Callable[[Column], Column]


class Orbits:
    def __init__(self, q: int, degrees: Degrees, effort: Effort) -> None:
        self._field, self._effort = field_tables(q), effort
        self._places = [(row, power) for row, top in enumerate(degrees) for power in range(top + 1)]
        root = next(x for x in range(1, q) if len({self._power(x, e) for e in range(q)}) == q - 1)
        self._rows: list[Move] = [
            partial(self._multiplied, [root if row == scaled else 1 for row, _ in self._places])
            for scaled in range(len(degrees))
        ]
        self._rows += [
            partial(self._added, target, source, shift)
            for target, source in permutations(range(len(degrees)), 2)
            for shift in range(degrees[target] - degrees[source] + 1)
        ]
        conjugates = [self._power(x, prime_power(q)[0]) for x in range(q)]
        self._twists: list[Move] = [
            partial(self._multiplied, [self._power(root, power) for _, power in self._places]),
            lambda column: bytes(conjugates[x] for x in column),
        ]

    def _power(self, base: int, exponent: int) -> int:
        return reduce(lambda value, _: self._field.multiply[value][base], range(exponent), 1)

    def _multiplied(self, factors: Sequence[int], column: Column) -> Column:
        return bytes(self._field.multiply[a][x] for a, x in zip(factors, column, strict=True))

    def _added(self, target: int, source: int, shift: int, column: Column) -> Column:
        at = dict(zip(self._places, column, strict=True))
        return bytes(
            self._field.add[x][at.get((source, power - shift), 0) * (row == target)]
            for (row, power), x in at.items()
        )

    def _scaled(self, move: Move, column: Column) -> Column:
        lead = next(filter(None, image := move(column)), 1)
        return self._multiplied([self._field.inverse[lead]] * len(image), image)

    def _count(self, matrices: Iterable[Matrix], moves: list[Move], arrange: Callable) -> int:
        left, number = {tuple(arrange(each)) for each in matrices}, 0
        while left:
            waiting, number = [left.pop()], number + 1
            orbit = set(waiting)
            for matrix in waiting:
                self._effort.spend(STEPS_PER_COLUMN * len(moves) * len(matrix))
                images = {tuple(arrange(map(move, matrix))) for move in moves} - orbit
                orbit |= images
                waiting += images
                if len(orbit) > MOST_MATRICES:
                    raise PastReach("a class is too large for the recount's memory")
            left -= orbit
        return number

    def codes(self, matrices: Iterable[Matrix]) -> int:
        return self._count(matrices, [cache(move) for move in self._rows], tuple)

    def classes(self, matrices: Iterable[Matrix], *, extended: bool) -> int:
        # Once the columns are scaled, scaling the first row adds nothing.
        moves = self._rows[1:] + self._twists * extended
        scaled = cache(partial(self._scaled, bytes))
        on_points: list[Move] = [cache(partial(self._scaled, move)) for move in moves]
        return self._count((tuple(map(scaled, each)) for each in matrices), on_points, sorted)
