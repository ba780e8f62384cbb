"""A plain walk of the tree of fillings. It tries every value, and shares only the tree's data."""

from array import array
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from itertools import chain
from operator import gt

from mdsconv.base.code import Code
from mdsconv.base.interpreting import Interpreter
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.certificates.plain.templates import plain_filling, plain_value
from mdsconv.certificates.replay.filling_checks import UNDETERMINED, has_light_word, has_zero_minor
from mdsconv.model.cases import Case
from mdsconv.model.minor_families import MinorFamily
from mdsconv.model.templates.template import Matrix, Value
from mdsconv.model.trees.filling_tree import WeightTest, filling_tree
from mdsconv.model.trees.nodes import Counts, Node

INTERPRETER = Interpreter(3_000_000)
_SECONDS_PER_NODE, _SECONDS_PER_STEP, _SECONDS_PER_LEAF = 2e-5, 5e-10, 1e-3


class PlainFillings:
    """`values` has each polynomial in the unknowns that some test reads, at the latest node."""

    def __init__(self, case: Case) -> None:
        self.tree = tree = filling_tree(case)
        self._tables = tables = field_tables(q := case.question.q)
        add, multiply = (array("i", chain(*each)) for each in (tables.add, tables.multiply))
        self._field = q, add, multiply, array("i", [tables.negative[x] for x in tables.inverse])
        template, levels = tree.template, range(len(tree.order) + 1)
        constants = range(q) if template.entries is None else template.entries
        self.entries = sorted({plain_value(tables, ((each, ()),), ()) for each in constants})
        self.filling = [0] * len(tree.order)

        self._places: dict[Value, int] = {}
        self._ends = [array("i", map(self._place, tree.coefficients(end))) for end in (False, True)]
        self._minors, self._minor_steps = [array("i") for _ in levels], [0] * len(levels)
        for matrix, family in tree.matrices():
            for level, size, places in self._listed(matrix, family):
                self._minors[level].extend([size, *places])
                self._minor_steps[level] += size**2 * (size + 3)
        self._conditions: list[list[tuple[Value, bool]]] = [[] for _ in levels]
        for is_zero, values in ((True, template.zeros), (False, template.nonzeros)):
            for value in values:
                self._conditions[tree.level(value)].append((value, is_zero))
        self._due: list[list[tuple[int, Value]]] = [[] for _ in levels]
        for value, place in self._places.items():
            self._due[tree.level(value)].append((place, value))
        self.values = array("i", [UNDETERMINED]) * len(self._places)

        tests = tree.weight_tests()
        self._tests = [[test for test in tests if level in test.levels] for level in levels]
        room = array("i", [0]) * len(case.degrees) * max((test.span for test in tests), default=0)
        self._room = room[:], room[:], room[:]
        orders = (min(family.shape) for _, family in tree.matrices())
        self._square = array("i", [0]) * max(orders, default=0) ** 2

    def _place(self, value: Value) -> int:
        return self._places.setdefault(value, len(self._places))

    def _listed(self, matrix: Matrix, family: MinorFamily) -> Iterator[tuple[int, int, list[int]]]:
        """Each minor's level, size and places."""
        is_tall = len(matrix) > len(matrix[0])
        matrix = tuple(zip(*matrix, strict=True)) if is_tall else matrix
        places = [[self._place(value) for value in row] for row in matrix]
        levels = [[self.tree.level(value) for value in row] for row in matrix]

        @cache
        def level(rows: tuple[int, ...], columns: tuple[int, ...]) -> int:
            """The greatest in any term of the expansion with no written zero; −1 if it has none."""
            found = -1 if rows else 0
            for place, column in enumerate(columns):
                if matrix[rows[0]][column]:
                    rest = level(rows[1:], columns[:place] + columns[place + 1 :])
                    found = found if rest < 0 else max(found, rest, levels[rows[0]][column])
            return found

        for minor in family.minors():
            rows, columns = map(tuple, reversed(minor) if is_tall else minor)
            entries = [places[row][column] for row in rows for column in columns]
            yield max(level(rows, columns), 0), len(rows), entries

    def _weight_steps(self, test: WeightTest) -> int:
        case = self.tree.case
        return test.tries * case.n * len(case.degrees) * min(test.length, max(case.degrees) + 1) * 4

    def steps(self, level: int) -> int:
        """About how many a survivor takes."""
        return self._minor_steps[level] + sum(map(self._weight_steps, self._tests[level]))

    def survives(self, level: int) -> bool:
        """The first unknowns have their values in `filling`, and the node's parent has survived."""
        for place, value in self._due[level]:
            self.values[place] = plain_value(self._tables, value, self.filling)
        for value, is_zero in self._conditions[level]:
            if (plain_value(self._tables, value, self.filling) == 0) != is_zero:
                return False
        if steps := self._minor_steps[level]:
            run = INTERPRETER.choose(has_zero_minor, steps)
            is_zero = run(self._field, self.values, self._minors[level], self._square)
            INTERPRETER.spent += steps / 4 if is_zero else steps
            if is_zero:
                return False
        for test in self._tests[level]:
            run = INTERPRETER.choose(has_light_word, steps := self._weight_steps(test))
            figures = len(self.tree.case.degrees), self.tree.case.n, *test[1:4]
            is_light = run(self._field, self.values, self._ends[test.reverse], figures, self._room)
            INTERPRETER.spent += steps / 4 if is_light else steps
            if is_light:
                return False
        return True

    def forget(self, level: int) -> None:
        for place, _ in self._due[level]:
            self.values[place] = UNDETERMINED


_plain = lru_cache(maxsize=1)(PlainFillings)


def replay(
    case: Case,
    start: Node,
    stop: Node | None,
    on_leaf: Callable[[Code], None],
    most: Counts | None = None,
) -> Counts:
    """The survivors of each length from 0, with start ≤ node < stop. Each leaf goes to `on_leaf`.

    The walk ends early once some count has passed its figure in `most`.
    """
    plain = _plain(case)
    order, counts, is_over = plain.tree.order, [0] * (len(plain.tree.order) + 1), False

    def visit(node: Node) -> None:
        nonlocal is_over
        level = len(node)
        if is_over or node < start[:level] or (stop is not None and node >= stop):
            return
        try:
            if not plain.survives(level):
                return
            counts[level] += node >= start
            is_over = any(map(gt, counts, most or ()))
            if level == len(order) and node >= start:
                on_leaf(plain_filling(plain.tree.template, case.question.q, plain.filling))
            for value in plain.entries if level < len(order) else ():
                plain.filling[order[level]] = value
                visit((*node, value))
        finally:
            plain.forget(level)

    visit(())
    return tuple(counts)


def seconds(case: Case, counts: Counts) -> float:
    """Roughly. A node that dies is taken to cost a fiftieth of one that survives."""
    plain, total = _plain(case), _SECONDS_PER_LEAF * counts[-1]
    for level, (parents, survivors) in enumerate(zip((1, *counts), counts, strict=False)):
        tried = parents * len(plain.entries)
        steps = (survivors + tried / 50) * plain.steps(level)
        total += tried * _SECONDS_PER_NODE + steps * _SECONDS_PER_STEP
    return total
