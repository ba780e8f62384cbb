"""A generator matrix in the form that the kernels read."""

from collections.abc import Sequence
from functools import lru_cache
from random import Random

from mdsconv.base.code import Message
from mdsconv.distance.budget import LARGEST_TRELLIS_FIELD, OutOfReach
from mdsconv.distance.engine import integers, zeros
from mdsconv.distance.field import Field
from mdsconv.distance.kernels.layout import COUNT, SYMBOLS, Encoder, Shape, Tables, Workspace
from mdsconv.distance.linear import with_identity
from mdsconv.distance.polynomials import degree

_LARGEST_WORKSPACE = 2**24


@lru_cache(maxsize=16)
def _tables(field: Field) -> Tables:
    if field.q > LARGEST_TRELLIS_FIELD:
        raise OutOfReach(f"the trellis search takes fields up to {LARGEST_TRELLIS_FIELD} elements")
    return Tables(field.q, field.prime, *map(integers, field.logarithms))


@lru_cache(maxsize=64)
def _layout(n: int, degrees: tuple[int, ...]) -> tuple[Shape, list[tuple[int, int]]]:
    """The shape of a node, and the (age, row) of each symbol of its state."""
    k, memoryless = len(degrees), degrees.count(0)
    state = sorted((age, row) for row in range(k) for age in range(degrees[row]))
    place = {symbol: SYMBOLS + memoryless + index for index, symbol in enumerate(state)}
    salt = Random(0)
    shape = Shape(
        n=n,
        k=k,
        memoryless=memoryless,
        record=SYMBOLS + memoryless + len(state),
        degrees=integers(degrees),
        state=integers(place.values()),
        kept=integers(place[age - 1, row] for age, row in state if age),
        mirrored=integers(place[degrees[row] - 1 - age, row] for age, row in state if age),
        oldest=integers(place[degrees[row] - 1, row] for row in range(memoryless, k)),
        salt=integers(salt.getrandbits(30) for _ in state),
    )
    return shape, state


class Trellis:
    """The trellis whose states are the last inputs. The rows must come in order of degree."""

    def __init__(self, field: Field, rows: Sequence[Message]) -> None:
        self.field, self.rows = field, rows
        self.tables = _tables(field)
        self.degrees = tuple(map(degree, rows))
        self.shape, state = _layout(len(rows[0]), self.degrees)
        padded = [
            [entry + (0,) * (top + 1 - len(entry)) for entry in row]
            for row, top in zip(rows, self.degrees, strict=True)
        ]
        self.forward = self._encoder(padded, state)
        self.backward = self._encoder([[entry[::-1] for entry in row] for row in padded], state)

    def _encoder(self, rows: list[list[tuple[int, ...]]], state: list[tuple[int, int]]) -> Encoder:
        first = with_identity([[entry[0] for entry in row] for row in rows])
        taps = [rows[row][column][age + 1] for column in range(self.shape.n) for age, row in state]
        return Encoder(integers([value for row in first for value in (*row, 0)]), integers(taps))

    def workspace(self, edges: int) -> Workspace:
        """Scratch memory for one run of a kernel, with room for so many edges."""
        k = self.shape.k
        span = self.shape.n + k + 1
        matrices = (k + 1) * (k + 2) // 2 * span
        if matrices > _LARGEST_WORKSPACE:
            raise OutOfReach(f"a block of {k}×{self.shape.n} is too large for the trellis search")
        return Workspace(
            registers=zeros(COUNT + 1),
            matrices=zeros(matrices),
            stack=zeros(2 * k + 2),
            digits=zeros(k),
            key=zeros(self.shape.record),
            offset=zeros(span),
            edges=zeros(edges * (k + 2)),
        )
