"""The tree for MDS codes with one short row g, of degree ν, and long rows h.

Column c of block t gives the projective point (g_t, g_(t−1), h_t). A node lists first all these
points, in order of their numbers, and then the slot in that list which each column of blocks
1 to ν + 1 takes. docs/proofs/row-by-row.md says which nodes survive, and why.
"""

from collections.abc import Sequence
from math import perm

from mdsconv.base.code import Code
from mdsconv.base.parameters import Parameters
from mdsconv.model.trees.nodes import Node

_MOST_ROWS = 5
_MOST_MESSAGES, _MOST_SYMBOLS = 1_000_000, 50_000_000
_MOST_FRAMES = 20_000


class PointTree:
    """With h read in base q, (1, 0, h) has the number h, and (r, 1, h) has (1 + r)·sheet + h."""

    def __init__(self, q: int, parameters: Parameters) -> None:
        self.q, self.n, self.k = q, parameters.n, parameters.k
        self.bound = parameters.singleton_bound
        self.sheet: int = q ** (self.k - 1)
        self.points = (q + 1) * self.sheet
        self.size = self.bound + self.n
        """The length of a complete list."""
        self.depth = self.size + self.bound
        self.most_zeros = 2 * self.n
        """In a word of ν + 3 blocks."""
        self.watched_zeros = (self.most_zeros + 1) * 3 * self.n // (self.size + self.n)
        """Past block 1, only the words with so many zeros in their three known blocks are tested.

        That is the share of those blocks in a word with one zero too many.
        """

    @staticmethod
    def serves(q: int, parameters: Parameters) -> bool:
        n, k = parameters.n, parameters.k
        messages = (q ** (k + 1) - 1) // (q - 1) * q**k
        return (
            2 <= k <= _MOST_ROWS
            and parameters.top_rows == k - 1
            and messages <= min(_MOST_MESSAGES, _MOST_SYMBOLS // (parameters.singleton_bound + n))
            and perm(min(n, q ** (k - 1)), k) <= _MOST_FRAMES
        )

    def coordinates(self, point: int) -> tuple[int, ...]:
        layer, long = divmod(point, self.sheet)
        short = (layer - 1, 1) if layer else (1, 0)
        return *short, *(long // self.q**row % self.q for row in range(self.k - 1))

    def capacity(self, codimension: int) -> int:
        """The most points in a flat, by Griesmer's bound for the messages that vanish on it."""
        return self.size - sum(-(-self.bound // self.q**i) for i in range(codimension))

    def choices(self, length: int) -> range:
        """What may follow a node: a point of block 0, of block ν + 1 or between, or a slot."""
        n, sheet = self.n, self.sheet
        if length < 2 * n:
            return range(sheet) if length < n else range(sheet, 2 * sheet)
        if length < self.size:
            return range(2 * sheet, self.points)
        return range(2 * n, self.size) if length < self.depth - n else range(n, 2 * n)

    def code(self, leaf: Node, multiply: Sequence[Sequence[int]]) -> Code:
        """The matrix with g_0 = (1, …, 1). Each point is scaled to the g_(t−1) above it."""
        columns = []
        for column in range(self.n):
            scale, vectors = 1, []
            for slot in (column, *leaf[self.size + column :: self.n]):
                short, _, *long = (multiply[scale][x] for x in self.coordinates(leaf[slot]))
                scale = short
                vectors.append((*long, short))
            columns.append(list(zip(*vectors, strict=True)))
        return Code(self.q, list(zip(*columns, strict=True)))
