"""The tree of a superregular Toeplitz matrix: its first blocks, then column by column.

Transposing the blocks keeps superregularity, so the work is done on blocks that are at most as
high as wide. A *place* is (power, column, row) in such a block. Matrices compare in that order.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, islice, product
from math import isqrt, perm

from mdsconv.base.errors import LimitError
from mdsconv.base.fields import prime_power
from mdsconv.model.cases import Case
from mdsconv.model.normal_form import Position
from mdsconv.model.trees.minor_tree import (
    MOST_MINORS,
    MinorTree,
    Square,
    smallest_first,
    symbols,
)
from mdsconv.model.trees.nodes import Node

Place = tuple[int, int, int]
Lines = tuple[tuple[int, int], ...]
"""Rows or columns of the Toeplitz matrix, each as (block, index within it)."""
_MOST_FRAMES = 5040


class ToeplitzTree(MinorTree):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        height, width = len(case.degrees), case.n
        self._size, self._turned = case.degrees[0] + 1, height > width
        self._rows, self._columns = sorted((height, width))
        places = _places(self._size, self._columns, self._rows)
        self._places = _free_places(self._size, self._columns, self._rows, case.normal_form)
        self.order = tuple(map(self._position, self._places))
        self.fixed = {self._position(p): 1 for p in places if p not in self._places}
        self.floors = {}
        self._room: dict[int, int] = {}
        self._parts: dict[int, tuple[int, int]] = {}
        if case.normal_form:
            self._sort_lines()
            self._choose_tests()
        conjugates = prime_power(self.q)[1]
        self.tested = {n: conjugates * self._frames(part[1]) for n, part in self._parts.items()}

    def _frames(self, width: int) -> int:
        return perm(self._rows + width, self._rows + 1)

    def _position(self, place: Place) -> Position:
        power, column, row = place
        return (column, row, power) if self._turned else (row, column, power)

    def _sort_lines(self) -> None:
        """Columns rise in their first free entry, and so do rows. Equal ones would give a zero."""
        power, row = (1, 0) if self._rows == 1 else (0, 1)
        across = [i for i, p in enumerate(self._places) if (p[0], p[2]) == (power, row)]
        down = [i for i, p in enumerate(self._places) if p[:2] == (0, 1) and p[2]]
        for line in (across, down):
            self.floors = {**self.floors, **dict(zip(line[1:], line, strict=False))}
        self._room = {entry: later for later, entry in enumerate(reversed(across))}

    def _choose_tests(self) -> None:
        """The parts to compare with their images, as (blocks, columns): few, and near the root."""
        rows, columns, size = self._rows, self._columns, self._size
        blocks = 3 if columns == 1 else 2 if rows == 1 else 1
        # With nothing to come after those blocks, a test costs more than it saves.
        widest = columns if size > blocks else 2 if size == 1 and rows > 2 else 0
        parts = [
            (blocks, width)
            for width in range(min(2, columns), widest + 1)
            if self._frames(width) <= _MOST_FRAMES
        ]
        parts += [(2, 2)] if rows == 2 and _prefix_blocks(size, columns, rows) == 2 else []
        for blocks, width in parts:
            self._parts[self._places.index((blocks - 1, width - 1, rows - 1)) + 1] = blocks, width

    def values(self, entry: int) -> range:
        return range(1, self.q - self._room.get(entry, 0))

    def minors(self, entry: int) -> tuple[Square, ...]:
        return _minors(self._size, self._columns, self._rows, self.case.normal_form, entry)

    def part(self, length: int) -> list[list[list[int]]]:
        """What is tested at this length, by column, row and power, as the cells of a `Square`."""
        blocks, width = self._parts[length]
        cell = symbols(self._places[:length], {})
        return [
            [[cell.get((power, c, row), 1) for power in range(blocks)] for row in range(self._rows)]
            for c in range(width)
        ]

    def transposes(self, length: int) -> bool:
        """Whether that part is compared with the images of its transpose too."""
        return self._rows == self._columns == self._parts[length][1] > 1

    def are_lex_leaders(self, nodes: Sequence[Node]) -> list[bool]:
        # This loads NumPy.
        from mdsconv.model.trees.frames import have_no_earlier_image

        cells = [(0,) * len(nodes), (1,) * len(nodes), *zip(*nodes, strict=True)]
        length = len(nodes[0])
        parts = [[[cells[c] for c in entry] for entry in column] for column in self.part(length)]
        return have_no_earlier_image(self.q, parts, transposing=self.transposes(length))


def _prefix_blocks(size: int, columns: int, rows: int) -> int:
    """Eight symmetries keep every 2 × 2 first block, so there only the second tells them apart."""
    return 2 if rows == 1 or (columns == 2 and size > 3) else 1


def _places(size: int, columns: int, rows: int) -> list[Place]:
    """In the order of filling. A deep column completes more minors than a wide block."""
    prefix = _prefix_blocks(size, columns, rows)
    places = product(range(size), range(columns), range(rows))
    return sorted(places, key=lambda place: -1 if place[0] < prefix else place[1])


def _free_places(size: int, columns: int, rows: int, scaled: bool) -> list[Place]:
    """Scalings make ones of the others. If that would leave nothing to choose, the last is free."""
    places = _places(size, columns, rows)
    free = [p for p in places if not scaled or (p != (1, 0, 0) and (p[0] or (p[1] and p[2])))]
    return free or places[-1:]


@lru_cache(maxsize=256)
def _minors(size: int, columns: int, rows: int, scaled: bool, entry: int) -> tuple[Square, ...]:
    """Those that are no products, shifted so that they have a row in block 0."""
    places, free = _places(size, columns, rows), _free_places(size, columns, rows, scaled)
    cell = symbols(free, dict.fromkeys(places, 1))
    power, column, row = free[entry]
    filled = places[: places.index(free[entry]) + 1]
    widths = list(Counter(place[0] for place in filled if not place[2]).values())

    def choices(block: int, down: Lines, across: Lines) -> Iterator[tuple[Lines, Lines]]:
        """Rows lead columns in number until they draw level, which ends the minor."""
        for height in range(rows + 1):
            lead = len(down) + height - len(across)
            for width in range(max(0, lead - sum(widths[block + 1 :])), lead + (block >= power)):
                ending = column if block == power else None
                for more_across in _lines(block, widths[block], width, ending):
                    for more_down in _lines(block, rows, height, None if block else row):
                        minor = down + more_down, across + more_across
                        yield from [minor] if width == lead else choices(block + 1, *minor)

    chosen = list(islice(choices(0, (), ()), MOST_MINORS // 2 + 1))
    if len(chosen) > MOST_MINORS // 2:
        raise LimitError(
            f"one entry has over {MOST_MINORS // 2:,} minors, past enumeration's limit"
        )
    found = {
        bytes([cell[t - s, c, r] if t >= s else 0 for s, r in down for t, c in across])
        for down, across in chosen
    }
    return smallest_first({min(minor, _mirrored(minor)) for minor in found})


def _lines(block: int, count: int, taken: int, ending: int | None) -> Iterator[Lines]:
    """The ways to take some of a block's rows or columns, perhaps with a given last one."""
    if ending is None:
        yield from combinations([(block, index) for index in range(count)], taken)
    elif taken:
        yield from ((*rest, (block, ending)) for rest in _lines(block, ending, taken - 1, None))


def _mirrored(minor: Square) -> Square:
    """Reflected in the other diagonal: the same determinant, and for 1 × 1 blocks another minor."""
    order = isqrt(len(minor))
    return b"".join(minor[column::order] for column in range(order))[::-1]
