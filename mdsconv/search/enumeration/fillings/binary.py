"""The search for a light message over GF(2), with a word of bits for each column.

Each polynomial is two words: its coefficients, and which of them are undetermined.
"""

from mdsconv.search.enumeration.fillings.layout import STEPS, Search, State, Tests

MOST_BLOCKS = 62


def _ones(word: int) -> int:
    """LLVM makes one instruction of this loop."""
    count = 0
    while word:
        word &= word - 1
        count += 1
    return count


def pack(tests: Tests, search: Search, end: int) -> None:
    k, n, width = tests.k, tests.n, tests.width
    for row in range(end * k, (end + 1) * k):
        for column in range(n):
            ones = undetermined = 0
            for place in range((row + 1) * width - n + column, row * width - 1, -n):
                ones = 2 * ones + (search.matrix[place] & 1)
                undetermined = 2 * undetermined + (search.matrix[place] >> 1)
            search.words[2 * (row * n + column)] = ones
            search.words[2 * (row * n + column) + 1] = undetermined


def has_light_bits(tests: Tests, search: Search, state: State, test: int) -> bool:
    """As `has_light_message`. What is pending lies in `words`, after the two ends of the matrix."""
    k, size, figures, words = tests.k, 2 * tests.n, tests.figures, search.words
    inputs, weights = search.inputs, search.weights
    first, last = figures[test] * k, figures[test + 1] * k - 1
    span, least = figures[test + 2], figures[test + 3]
    step = time = row = steps = 0
    lead = k - 1
    inputs[0] = weights[0] = 0
    while step >= 0:
        factor = inputs[step]
        if factor == 2:
            step -= 1
            time, row = (time, row - 1) if row else (time - 1, k - 1)
            continue
        inputs[step] = factor + 1
        if step <= lead:
            lead = step if factor else lead
            if step == lead and not factor:
                continue
        source, own, shift = (2 * k + step) * size, (first + row) * size, int(row == k - 1)
        within = (1 << min(span - time - shift, MOST_BLOCKS)) - 1
        weight, nonzero, undetermined = weights[step], 0, 0
        for place in range(0, size, 2):
            ones = words[source + place] ^ (words[own + place] & -factor)
            unknown = words[source + place + 1] | (words[own + place + 1] & -factor)
            weight += (ones | unknown) & shift
            ones, unknown = ones >> shift, unknown >> shift
            words[source + size + place], words[source + size + place + 1] = ones, unknown
            nonzero += _ones((ones | unknown) & within)
            undetermined += _ones(unknown & within)
        steps += size
        if step >= lead and weight + nonzero < least:
            break
        if weight + undetermined < least and step < last:
            step += 1
            time, row = (time + 1, 0) if shift else (time, row + 1)
            inputs[step], weights[step] = 0, weight
    state.registers[STEPS] += steps
    return step >= 0
