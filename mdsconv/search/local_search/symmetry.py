"""Draw a random symmetry to impose on a generator matrix."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, reduce
from itertools import islice
from math import gcd, lcm
from random import Random

from mdsconv.base.parameters import Parameters
from mdsconv.model.field_arrays import Elements, field_arrays
from mdsconv.model.searched_fields import search_field
from mdsconv.search.local_search.curve import curve_points, symmetric_power
from mdsconv.search.local_search.levels import Level, short_rows
from mdsconv.search.local_search.semilinear import draw_matrix

_LONGEST_CYCLE = 32
_CURVE_SHARE = 0.7


@dataclass(frozen=True)
class Substitution:
    """Apply a power of Frobenius, put `stretch`·z for z, and perhaps reverse each row."""

    q: int
    twist: int
    stretch: int
    reverses: bool

    def trail(self, degree: int, power: int) -> Iterator[tuple[int, int]]:
        """The power and coefficient of the term z^power after 0, 1, 2, … substitutions."""
        product = search_field(self.q).product
        conjugate = field_arrays(self.q).automorphisms[self.twist]
        factors = [1]
        for _ in range(degree):
            factors.append(product[factors[-1]][self.stretch])
        scalar = 1
        while True:
            yield power, scalar
            scalar = product[factors[power]][conjugate[scalar]]
            power = degree - power if self.reverses else power


@dataclass(frozen=True)
class Band:
    """The rows of one degree, and the constant row operation that the symmetry applies to them."""

    first_row: int
    degree: int
    matrix: Elements
    on_curve: bool


@dataclass(frozen=True)
class Symmetry:
    """A substitution and a row operation that together take each column to the next in its cycle.

    Done `order` times, they multiply every column by `scalar`.
    """

    substitution: Substitution
    bands: tuple[Band, ...]
    cycles: tuple[int, ...]
    order: int
    scalar: int


def draw_symmetry(
    parameters: Parameters, q: int, random: Random, *, trivial: bool = False
) -> Symmetry | None:
    """A random symmetry, or None if the choices made do not fit together."""
    field = search_field(q)
    twist, reverses, longest = 0, False, 1
    if not trivial:
        twist = random.choice([0, random.randrange(field.degree)])
        reverses = parameters.delta > 0 and random.random() < 0.5
        lengths = range(1, min(parameters.n, _LONGEST_CYCLE) + 1)
        # Columns left over lie in short cycles, where they have little freedom.
        (longest,) = random.choices(lengths, [4.0 ** -(parameters.n % each) for each in lengths])
    order = lcm(longest, 1 + reverses, field.degree // gcd(field.degree, twist))
    cycles = [longest] * (parameters.n // longest)
    while rest := parameters.n - sum(cycles):
        cycles.append(max(each for each in range(1, rest + 1) if order % each == 0))

    substitution = random.choice(_substitutions(q, twist, reverses, order))
    short = _draw_short_band(parameters, substitution, order, random)
    if short is None:
        return None
    band, scalar = short
    bands = [band]
    if band.first_row:
        own = _scalar_after(substitution, order, band.degree + 1, 0)
        wanted = field.product[scalar][field.inverse[own]]
        drawn = draw_matrix(q, twist, order, band.first_row, wanted, random)
        if drawn is None:
            return None
        bands.append(Band(0, band.degree + 1, drawn[0], on_curve=False))
    return Symmetry(substitution, tuple(bands), tuple(cycles), order, scalar)


@cache
def _substitutions(q: int, twist: int, reverses: bool, order: int) -> list[Substitution]:
    """The substitutions whose `order`-th power is a scalar. That with stretch 1 always is."""
    candidates = (Substitution(q, twist, stretch, reverses) for stretch in range(1, q))
    return [
        each
        for each in candidates
        if _scalar_after(each, order, 1, 0) == _scalar_after(each, order, 1, 1)
    ]


def _scalar_after(substitution: Substitution, steps: int, degree: int, power: int) -> int:
    return next(islice(substitution.trail(degree, power), steps, None))[1]


def _draw_short_band(
    parameters: Parameters, substitution: Substitution, order: int, random: Random
) -> tuple[Band, int] | None:
    q, rows, degree = substitution.q, short_rows(parameters), parameters.row_degrees[-1]
    product = search_field(q).product
    on_curve = (
        rows >= 2
        and Level(parameters, 0).length <= len(curve_points(q, rows))
        # In the plane every point is on the curve. In more dimensions, other arcs add symmetries.
        and (rows == 2 or random.random() < _CURVE_SHARE)
    )
    drawn = draw_matrix(q, substitution.twist, order, 2 if on_curve else rows, None, random)
    if drawn is None:
        return None
    matrix, scalar = drawn
    if on_curve:
        matrix = symmetric_power(q, matrix, rows)
        scalar = reduce(lambda a, b: product[a][b], [scalar] * (rows - 1))
    scalar = product[scalar][_scalar_after(substitution, order, degree, 0)]
    return Band(parameters.k - rows, degree, matrix, on_curve), scalar
