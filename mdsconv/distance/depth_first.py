"""How far the light paths get, in memory that does not grow with their number."""

from mdsconv.distance.budget import BALL_BYTES, Budget, OutOfReach
from mdsconv.distance.engine import ENGINE, integers, lengthen, zeros
from mdsconv.distance.kernels.descend import INPUT, LONGEST, descend
from mdsconv.distance.kernels.layout import DONE, EDGES_FULL, SIZE
from mdsconv.distance.trellis import Trellis

_FIRST_EDGES = 64


def longest_path(trellis: Trellis, radius: int, horizon: int, budget: Budget) -> int:
    """The most blocks, up to `horizon`, of a path with v₀ ≠ 0 that weighs at most `radius`."""
    shape, memory = trellis.shape, max(trellis.degrees)
    taps = (
        row[column][age] if age < len(row[column]) else 0
        for column in range(shape.n)
        for age in range(1, memory + 1)
        for row in trellis.rows
    )
    encoder = trellis.forward._replace(taps=integers(taps))
    space = trellis.workspace(_FIRST_EDGES)
    # A record of zeros is the empty path.
    waiting, inputs = zeros(INPUT + shape.k), zeros((horizon + memory + 1) * shape.k)
    space.registers[SIZE] = 1
    while True:
        arguments = trellis.tables, shape, encoder, space, waiting, inputs, radius, horizon
        status = ENGINE.run(descend, space.registers, budget, *arguments)
        if status == DONE:
            return space.registers[LONGEST]
        length = 4 * len(space.edges if status == EDGES_FULL else waiting)
        if 4 * length > BALL_BYTES:
            raise OutOfReach(
                f"the edges of weight up to {radius} pass the limit of {BALL_BYTES >> 20} MB"
            )
        if status == EDGES_FULL:
            space = space._replace(edges=zeros(length))
        else:
            lengthen(waiting, length)
