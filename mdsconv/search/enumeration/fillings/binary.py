"""The search for a light message over GF(2), where a row fits a word of bits.

A row, and what is pending, is two words: its symbols, and which of them are undetermined.
"""

from mdsconv.search.enumeration.fillings.layout import STEPS, Search, State, Tests

MOST_BITS = 62
ENTRY = 5
"""The words for an entry of the stack."""


def _ones(word: int) -> int:
    """LLVM makes one instruction of this loop."""
    count = 0
    while word:
        word &= word - 1
        count += 1
    return count


def pack(tests: Tests, search: Search, end: int) -> None:
    for row in range(end * tests.k, (end + 1) * tests.k):
        ones = undetermined = 0
        for place in range(tests.width):
            coefficient = search.matrix[row * tests.width + place]
            ones |= (coefficient & 1) << place
            undetermined |= (coefficient >> 1) << place
        search.words[2 * row], search.words[2 * row + 1] = ones, undetermined


def has_light_bits(tests: Tests, search: Search, state: State, test: int) -> bool:
    """As `has_light_message`. The stack lies in `words`, after the two ends of the matrix.

    Each child is written to the stack, and kept only if it is light: a branch would be slower.
    """
    k, n, figures, words = tests.k, tests.n, tests.figures, search.words
    first, length = 2 * k * figures[test], figures[test + 1]
    span, least = figures[test + 2], figures[test + 3]
    bottom, steps, is_light = 4 * k, 0, False
    for lead in range(k):
        top, has_begun = bottom, False
        ones = unknown = weight = time = 0
        row = lead
        while not is_light:
            own, open_own = words[first + 2 * row], words[first + 2 * row + 1]
            shift = n if row == k - 1 else 0
            time, row = (time + 1, 0) if shift else (time, row + 1)
            settled, within = (1 << shift) - 1, (1 << min((span - time) * n, MOST_BITS)) - 1
            for child in range(2):
                symbols = ones if child else ones ^ own
                opens = unknown if child else unknown | open_own
                total = weight + _ones((symbols | opens) & settled)
                symbols, opens = symbols >> shift, opens >> shift
                counts = has_begun | (child == 0)
                is_light |= counts & (total + _ones((symbols | opens) & within) < least)
                words[top], words[top + 1], words[top + 2] = symbols, opens, total
                words[top + 3], words[top + 4] = time, row
                top += ENTRY * (counts & (total + _ones(opens & within) < least) & (time < length))
            steps, has_begun = steps + 5, True
            if top == bottom:
                break
            top -= ENTRY
            ones, unknown, weight = words[top], words[top + 1], words[top + 2]
            time, row = words[top + 3], words[top + 4]
    state.registers[STEPS] += steps
    return is_light
