"""The tests of a node. These run inside the kernel, or as they stand."""

from mdsconv.search.enumeration.fillings.binary import has_light_bits, pack
from mdsconv.search.enumeration.fillings.layout import (
    NONZERO,
    STEPS,
    ZERO,
    Circuit,
    Search,
    State,
    Tables,
    Tests,
)


def sieve(tables: Tables, circuit: Circuit, state: State, level: int) -> None:
    """Strike out the values that an affine gate forbids, from what it is at 0 and at 1."""
    q, sums, products, roots, entries = tables
    factors, ends, gates, twins = circuit.factors, circuit.ends, state.gates, state.twins
    allowed, size, left, steps = state.allowed, q + 1, 0, q
    for value in range(q):
        allowed[level * q + value] = entries[value]
        left += entries[value]
    gates[q + level], twins[q + level] = 0, 1
    for gate in range(circuit.firsts[level], circuit.firsts[level + 1]):
        if not circuit.is_affine[gate]:
            continue
        low = high = 0
        for place in range(ends[gate - 1], ends[gate], 2):
            first, second = factors[place], factors[place + 1]
            low = sums[products[gates[first] * size + gates[second]] * size + low]
            high = sums[products[twins[first] * size + twins[second]] * size + high]
        gates[gate], twins[gate] = low, high
        steps += ends[gate] - ends[gate - 1] + 2
        if circuit.demands[gate] & NONZERO:
            root = roots[low * size + high]
            if root < q:
                left -= allowed[level * q + root]
                allowed[level * q + root] = 0
            if left == 0 or low == high == 0:
                state.node[level] = q
                break
    state.registers[STEPS] += steps


def meets_demands(tables: Tables, circuit: Circuit, state: State, level: int, value: int) -> bool:
    sums, products, size = tables.sums, tables.products, tables.q + 1
    factors, ends, gates, twins = circuit.factors, circuit.ends, state.gates, state.twins
    gates[tables.q + level] = twins[tables.q + level] = value
    steps, meets = 8, True
    for gate in range(circuit.firsts[level], circuit.firsts[level + 1]):
        total = 0
        for place in range(ends[gate - 1], ends[gate], 2):
            product = products[gates[factors[place]] * size + gates[factors[place + 1]]]
            total = sums[product * size + total]
        gates[gate] = twins[gate] = total
        steps += (ends[gate] - ends[gate - 1]) // 2 + 2
        if circuit.demands[gate] & (ZERO if total else NONZERO):
            meets = False
            break
    state.registers[STEPS] += steps
    return meets


def has_light_message(
    tables: Tables, tests: Tests, search: Search, state: State, test: int
) -> bool:
    """Depth first. A later symbol that is undetermined stays so, and counts at once."""
    q, sums, products, size = tables.q, tables.sums, tables.products, tables.q + 1
    k, n, width, _, figures = tests
    matrix, inputs, weights, pending, _ = search
    end, length, span, least = (
        figures[test],
        figures[test + 1],
        figures[test + 2],
        figures[test + 3],
    )
    step = time = row = steps = 0
    # The step of the first nonzero symbol, which is 1. It moves up from the last row.
    lead = k - 1
    inputs[0] = weights[0] = 0
    while step >= 0:
        factor = inputs[step]
        if step <= lead and factor:
            lead = step
        if factor == (q if step > lead else 2):
            step -= 1
            time, row = (time, row - 1) if row else (time - 1, k - 1)
            continue
        inputs[step] += 1
        if step == lead and not factor:
            continue
        source, coefficient, times = step * width, (end * k + row) * width, factor * size
        weight, settled = weights[step], n if row == k - 1 else 0
        for place in range(settled):
            added = products[times + matrix[coefficient + place]]
            weight += sums[pending[source + place] * size + added] != 0
        steps += settled + 4
        if weight >= least:
            continue
        nonzero = undetermined = 0
        reach = min(width, (span - time) * n)
        for place in range(settled, reach):
            added = products[times + matrix[coefficient + place]]
            symbol = sums[pending[source + place] * size + added]
            pending[source + width + place - settled] = symbol
            nonzero += symbol != 0
            undetermined += symbol == q
        steps += reach - settled
        if step >= lead and weight + nonzero < least:
            break
        if weight + undetermined < least and step + 1 < length * k:
            step += 1
            time, row = (time + 1, 0) if settled else (time, row + 1)
            inputs[step], weights[step] = 0, weight
    state.registers[STEPS] += steps
    return step >= 0


def is_heavy(
    tables: Tables, circuit: Circuit, tests: Tests, search: Search, state: State, level: int
) -> bool:
    """Whether the node passes the weight tests of its level."""
    filled, block, is_binary = 0, tests.k * tests.width, len(search.words) > 0
    for test in range(tests.firsts[level], tests.firsts[level + 1], 4):
        while filled <= tests.figures[test]:
            for place in range(filled * block, (filled + 1) * block):
                is_determined = circuit.determined[place] <= level
                gate = circuit.coefficients[place]
                search.matrix[place] = state.gates[gate] if is_determined else tables.q
            if is_binary:
                pack(tests, search, filled)
            state.registers[STEPS] += block
            filled += 1
        if is_binary:
            if has_light_bits(tests, search, state, test):
                return False
        elif has_light_message(tables, tests, search, state, test):
            return False
    return True
