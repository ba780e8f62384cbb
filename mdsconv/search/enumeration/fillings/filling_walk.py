"""The depth-first walk, as a kernel that can pause before any node."""

from mdsconv.base.compiling import kernel
from mdsconv.search.enumeration.fillings.layout import (
    BEFORE,
    FINISHED,
    HAS_BEGUN,
    KNOWN,
    LAST,
    LEAF,
    LEVEL,
    PAUSED,
    STEPS,
    Circuit,
    Integers,
    Search,
    State,
    Tables,
    Tests,
)
from mdsconv.search.enumeration.fillings.pruning import is_heavy, meets_demands, sieve

_SHORT, _ABOVE, _REACHED = range(3)


def _side(node: Integers, level: int, other: Integers) -> int:
    """Whether the node's subtree is before the other node, or holds it, or has reached it."""
    for place in range(min(level + 1, len(other))):
        if node[place] != other[place]:
            return _SHORT if node[place] < other[place] else _REACHED
    return _ABOVE if level + 1 < len(other) else _REACHED


@kernel(_nrt=False, error_model="numpy")
def advance(
    tables: Tables, circuit: Circuit, tests: Tests, search: Search, state: State, most_steps: int
) -> int:
    """Up to the next leaf, the stop, or the first node after so many steps in all."""
    q, registers, node = tables.q, state.registers, state.node
    level = registers[LEVEL]
    while True:
        if node[level] >= (q if level else 1):
            if not level:
                return FINISHED
            level -= 1
            node[level] += 1
            continue
        value = state.values[level * q + node[level]]
        if level and not state.allowed[level * q + value]:
            node[level] += 1
            continue
        if _side(node, level, state.stop) == _REACHED:
            return FINISHED
        registers[LEVEL] = level
        if registers[HAS_BEGUN] and registers[STEPS] >= most_steps:
            return PAUSED
        side = _REACHED
        if not registers[HAS_BEGUN]:
            side = _side(node, level, state.start)
            registers[HAS_BEGUN], registers[BEFORE] = side == _REACHED, registers[STEPS]
        if (
            side != _SHORT
            and meets_demands(tables, circuit, state, level, value)
            and (level < registers[KNOWN] or is_heavy(tables, circuit, tests, search, state, level))
        ):
            state.counts[level] += side == _REACHED
            if level < registers[LAST]:
                level += 1
                node[level] = 0
                sieve(tables, circuit, state, level)
                continue
            if side == _REACHED:
                return LEAF
        node[level] += 1
