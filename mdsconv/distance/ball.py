"""The states within a given weight of one end of the trellis."""

from mdsconv.distance.budget import BALL_BYTES, Budget, OutOfReach, most_nodes
from mdsconv.distance.engine import ENGINE, lengthen, zeros
from mdsconv.distance.kernels.grow import grow
from mdsconv.distance.kernels.layout import (
    COUNT,
    DEPTH,
    DONE,
    EDGES_FULL,
    INDEXED,
    PARENT,
    SIZE,
    SYMBOLS,
    UNBOUNDED,
    WEIGHT,
    Encoder,
    Integers,
)
from mdsconv.distance.trellis import Trellis

_FIRST_CAPACITY = 256
_FIRST_EDGES = 64


def hash_table(entries: int) -> Integers:
    return zeros(1 << (2 * entries - 1).bit_length())


class Ball:
    """Paths of weight at most `radius`, in order of length. See `grow` for which are kept."""

    def __init__(
        self,
        trellis: Trellis,
        encoder: Encoder,
        radius: int,
        budget: Budget,
        horizon: int = UNBOUNDED,
        layered: bool = False,
        room: int = UNBOUNDED,
    ) -> None:
        self.radius = radius
        self.shape = shape = trellis.shape
        space = trellis.workspace(_FIRST_EDGES)
        registers = space.registers
        # A record of zeros is the empty path.
        self.nodes, slots = zeros(_FIRST_CAPACITY * shape.record), hash_table(_FIRST_CAPACITY)
        registers[SIZE] = 1
        while True:
            arguments = trellis.tables, shape, encoder, space, self.nodes, slots
            status = ENGINE.run(grow, registers, budget, *arguments, radius, horizon, layered)
            if status == DONE:
                break
            needed, most = registers[SIZE] + registers[COUNT], min(most_nodes(shape.record), room)
            if needed > most or (status == EDGES_FULL and 4 * registers[COUNT] > most):
                raise OutOfReach(
                    f"the states of weight up to {radius} pass the limit of {BALL_BYTES >> 20} MB"
                )
            if status == EDGES_FULL:
                space = space._replace(edges=zeros(4 * len(space.edges)))
            else:
                capacity = min(needed * (4 if needed < 2**18 else 2), most)
                lengthen(self.nodes, capacity * shape.record)
                slots, registers[INDEXED] = hash_table(capacity), 0
        self.size = registers[SIZE]

    def field(self, place: int) -> Integers:
        """One field of every node's record."""
        return self.nodes[place : self.size * self.shape.record : self.shape.record]

    def weight(self, node: int) -> int:
        return self.nodes[node * self.shape.record + WEIGHT]

    def inputs(self, node: int) -> list[Integers]:
        """The input blocks along a path."""
        blocks = []
        for _ in range(self.nodes[node * self.shape.record + DEPTH]):
            base = node * self.shape.record
            blocks.append(self.nodes[base + SYMBOLS : base + SYMBOLS + self.shape.k])
            node = self.nodes[base + PARENT]
        return blocks[::-1]
