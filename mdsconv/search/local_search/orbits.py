"""Matrices whose short codewords all lie in Reed–Solomon codes, and so are heavy.

Symbol c of block t gets the point Mᵗ(P_c) of the projective line, for a 2 × 2 matrix M. Each row is
orthogonal to the forms of degree S − 2 at those points. As M maps such forms to such forms, so is
each shift of a row. A codeword whose points are distinct therefore weighs at least S.
"""

from functools import reduce
from random import Random

from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.model.searched_fields import search_field
from mdsconv_encoder.field import Field

Point = tuple[int, int]


def _cross(field: Field, first: Point, second: Point) -> int:
    """Zero exactly if the two are the same point of the line."""
    times = field.product
    return field.sum[times[first[0]][second[1]]][field.negative[times[first[1]][second[0]]]]


def _points(field: Field, q: int, n: int, blocks: int, random: Random) -> list[Point] | None:
    """The points Mᵗ(P_c) for t < `blocks`, with random M and P_c, or None if they repeat."""
    scale, shear = (field.product[random.randrange(least, q)] for least in (1, 0))
    orbits: list[list[Point]] = []
    for point in random.sample([(1, 0), *((x, 1) for x in range(q))], q + 1):
        orbit: list[Point] = []
        taken = [each for other in orbits for each in other]
        while len(orbit) < blocks and all(_cross(field, point, each) for each in taken + orbit):
            orbit.append(point)
            point = scale[point[1]], field.sum[point[0]][shear[point[1]]]
        orbits += [orbit] * (len(orbit) == blocks)
        if len(orbits) == n:
            return [point for block in zip(*orbits, strict=True) for point in block]
    return None


def _word(field: Field, q: int, points: list[Point], distance: int, random: Random) -> list[int]:
    """A random word of the Reed–Solomon code of this distance, by Lagrange's formula."""
    form = [random.randrange(q) for _ in range(len(points) - distance + 1)]
    word = []
    for x, y in points:
        value, power = 0, 1
        for coefficient in form:
            value = field.sum[field.product[value][x]][field.product[coefficient][power]]
            power = field.product[power][y]
        differences = filter(None, (_cross(field, (x, y), other) for other in points))
        word.append(reduce(lambda a, b: field.product[a][field.inverse[b]], differences, value))
    return word


def orbit_matrix(parameters: Parameters, q: int, random: Random) -> Code | None:
    """A candidate code. It needs distinct points for two blocks more than a short row has."""
    field, n, degrees = search_field(q), parameters.n, parameters.row_degrees
    least = degrees[-1] + 3
    # Orbits seldom fill the line, so each failure asks for less of it.
    for blocks in range((q + 1) // n, least - 1, -1):
        for _ in range(4):
            if points := _points(field, q, n, blocks, random):
                bound = parameters.singleton_bound
                words = [_word(field, q, points[: n * (d + 1)], bound, random) for d in degrees]
                return Code(q, [[word[column::n] for column in range(n)] for word in words])
    return None
