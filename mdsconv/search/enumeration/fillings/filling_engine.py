"""The engine for a template."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import chain
from math import inf
from random import Random
from typing import Any

from mdsconv.base.code import Code
from mdsconv.base.interpreting import Interpreter
from mdsconv.model.cases import Case
from mdsconv.model.searched_fields import search_field
from mdsconv.model.templates import fillings
from mdsconv.model.trees.filling_tree import FillingTree, filling_tree
from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.base_engine import Leaf, Leaves, Walk
from mdsconv.search.enumeration.estimating import EstimatingEngine, Expansion
from mdsconv.search.enumeration.fillings import binary, layout
from mdsconv.search.enumeration.fillings.circuit import circuit_of
from mdsconv.search.enumeration.fillings.filling_walk import advance
from mdsconv.search.enumeration.fillings.layout import Integers, Search, State, Tables, Tests

INTERPRETER = Interpreter(2_000_000)
_STEPS_PER_WORK = 500_000
_LEAF_WORK, _SAMPLING_WORK = 0.5, 0.02
_SHORTEST_DIVE, _LEAVES_PER_DIVE = 0.5, 4


def _integers(values: Iterable[int]) -> Integers:
    return array("i", values)


def _flat(table: Iterable[Iterable[int]]) -> Integers:
    return _integers(chain.from_iterable(table))


def _zeros(length: int, kind: str = "i") -> Integers:
    return array(kind, [0]) * length


def tables_of(tree: FillingTree) -> Tables:
    field = search_field(q := tree.case.question.q)
    sums = [*([*row, q] for row in field.sum), [q] * (q + 1)]
    products = [[*row, q if factor else 0] for factor, row in enumerate(field.product)]
    roots = [[q] * (q + 1) for _ in range(q)]
    for low, line in enumerate(roots):
        for slope in range(1, q):
            line[field.sum[low][slope]] = field.product[field.negative[low]][field.inverse[slope]]
    entries = fillings.domain(tree.template, field)
    allowed = _integers(value in entries for value in range(q))
    return Tables(q, _flat(sums), _flat(products), _flat(roots), allowed)


class FillingEngine(EstimatingEngine):
    def __init__(self, case: Case) -> None:
        super().__init__(case)
        self._tree = tree = filling_tree(case)
        self.depth, listed = len(tree.order), tree.weight_tests()
        k, width = len(case.degrees), case.n * (max(case.degrees) + 1)
        tests = Tests(k, case.n, width, _integers([0]), _integers([]))
        for level in range(self.depth + 1):
            tests.figures.extend(x for test in listed if level in test.levels for x in test[:4])
            tests.firsts.append(len(tests.figures))
        steps = k * max((test.length for test in listed), default=0) + 1
        circuit, q = circuit_of(tree), case.question.q
        is_binary = q == 2 and width <= binary.MOST_BITS
        sizes = 2 * k * width, steps, steps, steps * width
        words = _zeros(is_binary * (4 * k + binary.ENTRY * (steps + 1)), "q")
        search = Search._make([*map(_zeros, sizes), words])
        self._fixed = tables_of(tree), circuit, tests, search
        self._gates = _integers(range(q)) + _zeros(len(circuit.ends) - q)
        self._rising = _integers(range(q)) * (self.depth + 1)
        self._dearest_node = len(circuit.factors) + width * sum(test.tries for test in listed)

    def _begin(self, start: Node, stop: Node | None) -> State:
        levels, q = self.depth + 1, self.case.question.q
        # A greater entry than q means the same as q, and might not fit.
        first, last = (_integers([0, *(min(x, q) for x in end)]) for end in (start, stop or ()))
        last[0] = stop is None
        registers = array("q", [0, 0, 0, self.depth, 0, 0])
        nodes = _zeros(levels, "q"), _zeros(levels), first, last
        gates = self._gates[:], self._gates[:]
        return State(registers, *nodes, self._rising, _zeros(levels * q), *gates)

    def _nodes(self, state: State, budget: float, leaf_work: float) -> Iterator[Node]:
        """The leaves. Afterwards the level is −1 if the walk is over."""
        registers, most = state.registers, int(min(budget * _STEPS_PER_WORK, 2**62))
        while True:
            before, run = registers[layout.STEPS], INTERPRETER.choose(advance, self._dearest_node)
            until = most if run is advance else min(most, before + int(INTERPRETER.left))
            status = run(*self._fixed, state, until)
            INTERPRETER.spent += registers[layout.STEPS] - before
            level = registers[layout.LEVEL]
            if status == layout.LEAF:
                registers[layout.STEPS] += int(leaf_work * _STEPS_PER_WORK)
                yield tuple(state.node[1 : level + 1])
                state.node[level] += 1
            elif status == layout.FINISHED:
                registers[layout.LEVEL] = -1
                return
            elif registers[layout.STEPS] >= most:
                return

    def _code(self, state: State) -> Code:
        filling, q = [0] * self.depth, self.case.question.q
        for level, number in enumerate(self._tree.order, 1):
            filling[number] = state.values[level * q + state.node[level]]
        return fillings.filled(self._tree.template, search_field(q), filling)

    def leaves(self, start: Node, stop: Node | None, budget: float) -> Leaves:
        state = self._begin(start, stop)
        for node in self._nodes(state, budget, _LEAF_WORK):
            yield Leaf(node, self._code(state), _work(state))
        level = state.registers[layout.LEVEL]
        reached = None if level < 0 else tuple(state.node[1 : level + 1])
        return Walk(tuple(state.counts), reached, _work(state))

    def random_leaves(self, seed: int, budget: float) -> Iterator[Code]:
        """Walks with the values of each level in a random order, and Luby's lengths."""
        random, q, length, dives = Random(seed), self.case.question.q, 1, 1
        while budget > 0:
            shuffled = (random.sample(range(q), q) for _ in range(self.depth + 1))
            state = self._begin((), None)._replace(values=_flat(shuffled))
            nodes = self._nodes(state, min(length * _SHORTEST_DIVE, budget), _LEAF_WORK)
            for _ in zip(range(_LEAVES_PER_DIVE), nodes, strict=False):
                yield self._code(state)
            if state.registers[layout.LEVEL] < 0:
                return
            budget -= _work(state) + _SAMPLING_WORK
            length, dives = (1, dives + 1) if dives & -dives == length else (2 * length, dives)

    def expand(self, nodes: Any) -> Iterator[Expansion]:
        for node in map(tuple, nodes.tolist()):
            if len(node) == self.depth:
                yield Expansion([_LEAF_WORK], [0], [], 0)
                continue
            state = self._begin(node, (*node, self.case.question.q))
            state.registers[layout.LAST] = len(node) + 1
            state.registers[layout.KNOWN] = len(node) + 1 if node else 0
            values = [child[-1] for child in self._nodes(state, inf, 0)]
            own = _work(state) - state.registers[layout.BEFORE] / _STEPS_PER_WORK
            spent = _work(state) + _SAMPLING_WORK * (1 + len(values))
            yield Expansion([own], [len(values)], values, spent)


def _work(state: State) -> float:
    return state.registers[layout.STEPS] / _STEPS_PER_WORK
