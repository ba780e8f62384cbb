"""The free distance of a matrix with many rows that are short, as a long puncturing period gives.

A block of such a code has too many edges to list. Taken one symbol at a time, its trellis is as
narrow as that of the encoder before puncturing. docs/proofs/distance.md has the argument.
"""

from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import chain, zip_longest

from mdsconv.base.code import Message, trimmed
from mdsconv.distance.basis import Basis
from mdsconv.distance.budget import PYTHON_STEP, Budget
from mdsconv.distance.polynomials import ZERO

Node = tuple[int, tuple[int, ...]]
"""The place of the next symbol in its block, and what the inputs so far add from there on."""


@dataclass
class _Row:
    """`symbols` are those of a codeword in the order of sending, from `start` to the last."""

    start: int
    symbols: list[int]
    message: dict[tuple[int, int], int]
    """The codeword's message for the basis, by time and row. A time may be negative."""

    def edge(self, last: bool) -> int:
        return self.start + last * (len(self.symbols) - 1)


def _stripped(start: int, symbols: list[int], message: dict[tuple[int, int], int]) -> _Row:
    first = next(place for place, symbol in enumerate(symbols) if symbol)
    return _Row(start + first, list(trimmed(symbols[first:])), message)


class SymbolTrellis:
    """Holds a basis in which no two rows start, and no two end, at the same place of a block."""

    def __init__(self, basis: Basis, budget: Budget) -> None:
        self.field, self.n, self.budget = basis.field, basis.code.n, budget
        self.rows = [
            _stripped(0, list(chain(*zip_longest(*row, fillvalue=0))), {(0, index): 1})
            for index, row in enumerate(basis.rows)
        ]
        while self._shorten(last=False) or self._shorten(last=True):
            pass

    def _shorten(self, last: bool) -> bool:
        """Cancel an end of each row that shares its place with the end of a shorter one."""
        seen: dict[int, _Row] = {}
        waiting, self.rows, changed = sorted(self.rows, key=lambda r: len(r.symbols)), [], False
        for row in waiting:
            other = seen.setdefault(row.edge(last) % self.n, row)
            changed |= other is not row
            self.rows.append(row if other is row else self._cancelled(row, other, last))
        self.budget.spend(PYTHON_STEP * len(waiting))
        return changed

    def _cancelled(self, row: _Row, other: _Row, last: bool) -> _Row:
        field, message = self.field, dict(row.message)
        self.budget.spend(PYTHON_STEP * field.effort * (len(row.symbols) + len(other.message)))
        padding = [0] * (len(row.symbols) - len(other.symbols))
        aligned = padding + other.symbols if last else other.symbols + padding
        factor = field.multiply(row.symbols[-last], field.cancelling(aligned[-last]))
        shift = (row.edge(last) - other.edge(last)) // self.n
        for (time, index), value in other.message.items():
            key = time + shift, index
            message[key] = field.add(message.get(key, 0), field.multiply(factor, value))
        return _stripped(row.start, field.plus_multiple(row.symbols, factor, aligned), message)

    @property
    def size(self) -> int:
        """How many nodes there are at most."""
        spans = [0] * self.n
        for row in self.rows:
            for place in range(row.start, row.edge(last=True)):
                spans[place % self.n] += 1
        return sum(self.field.q**count for count in spans)

    def lighter_than(self, bound: int) -> tuple[int, Message] | None:
        """The free distance and a message for the basis, if it is below the bound (Dijkstra)."""
        field, starting = self.field, {row.start % self.n: row for row in self.rows}
        queue: list[tuple[int, Node, Node, int]] = []
        reached: dict[Node, tuple[Node, int]] = {}

        def go_on(weight: int, node: Node, factors: range) -> None:
            place, ahead = node
            symbols = starting[place].symbols if place in starting else []
            length = max(len(ahead), len(symbols))
            self.budget.spend(PYTHON_STEP * field.effort * len(factors) * (1 + length // 8))
            padded = [[*part, *[0] * (length - len(part))] for part in (ahead, symbols)]
            for factor in factors if symbols else [0]:
                sent, *rest = field.plus_multiple(padded[0], factor, padded[1])
                following = (place + 1) % self.n, trimmed([*rest, 0])
                if weight + bool(sent) < bound and following not in reached:
                    heappush(queue, (weight + bool(sent), following, node, factor))

        # Up to a scalar, the first input is 1.
        for place in starting:
            go_on(0, (place, ZERO), range(1, 2))
        while queue:
            weight, node, before, factor = heappop(queue)
            if node not in reached:
                reached[node] = before, factor
                if node[1] == ZERO:
                    return weight, self._message(node, reached, starting)
                go_on(weight, node, range(field.q))
        return None

    def _message(
        self, node: Node, reached: dict[Node, tuple[Node, int]], starting: dict[int, _Row]
    ) -> Message:
        total: dict[tuple[int, int], int] = {}
        field, position = self.field, node[0]
        while not total or node[1] != ZERO:
            (node, factor), position = reached[node], position - 1
            if factor:
                row = starting[node[0]]
                for (time, index), value in row.message.items():
                    key = time + (position - row.start) // self.n, index
                    total[key] = field.add(total.get(key, 0), field.multiply(factor, value))
        times = range(min(total)[0], max(total)[0] + 1)
        return tuple(
            trimmed([total.get((time, index), 0) for time in times])
            for index in range(len(self.rows))
        )
