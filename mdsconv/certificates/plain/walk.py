"""Light codewords, sought one symbol at a time. docs/proofs/plain-checker.md has the arguments."""

from array import array

from mdsconv.certificates.plain.effort import PAUSED, Effort
from mdsconv.certificates.plain.strings import Basis, start

_TOO_HEAVY = 2**40


def _walk(
    pause: int, add: bytes, times: bytes, negative: bytes, inverse: bytes, values: int,
    rows: bytes, width: int, starting: "array[int]", allowed: "array[int]",
    stack: "array[int]", vectors: bytearray, room: int,
) -> tuple[int, int]:  # fmt: skip
    """A level holds a set of words: its first vector plus any combination of its others."""
    level, length, q, steps = stack[-1], len(starting), len(inverse), 0
    stride = length + width
    while level >= 0 and steps < pause:
        place, weight, held = stack[3 * level], stack[3 * level + 1], stack[3 * level + 2]
        if weight > allowed[place]:
            level -= 1
            continue
        if place == length:
            return 1, steps
        here, pivot = level * room * stride + place, -1
        if starting[place] >= 0:
            for j in range(width):
                vectors[here + held * stride + j] = rows[starting[place] * width + j]
            held, steps = held + 1, steps + width
        for i in range(held):
            vectors[here + i * stride + width] = 0
            pivot = i if vectors[here + i * stride] else pivot
        # This level goes on, and pays for the symbol unless it is zero in all of its words.
        stack[3 * level], stack[3 * level + 1] = place + 1, weight + (pivot >= 0)
        stack[3 * level + 2], steps = held, steps + held + 4
        if pivot <= 0:
            continue
        # A new level takes the words in which it is zero. Or else each value gets a level.
        stack[3 * level + 1] += _TOO_HEAVY * (values > 1)
        source, reach = here + pivot * stride, min(width + 1, length - place)
        for value in range(values if weight < allowed[place + 1] else 1):
            level, steps = level + 1, steps + held * reach
            stack[3 * level], stack[3 * level + 1] = place + 1, weight + (value > 0)
            stack[3 * level + 2] = held - 1
            for i in range(held - 1):
                old, new = here + (i + (i >= pivot)) * stride, (level * room + i) * stride + place
                change = add[q * value + negative[vectors[old]]]
                factor = q * times[q * change + inverse[vectors[source]]]
                for j in range(1, reach):
                    product = times[factor + vectors[source + j]]
                    vectors[new + j] = add[q * vectors[old + j] + product]
    stack[-1] = level
    return (PAUSED if level >= 0 else 0), steps


def light_word(effort: Effort, code: Basis, allowed: list[int], whole: bool = False) -> bool:
    """Whether some word with v₀ ≠ 0 weighs at most `allowed[p]` in its first p symbols, for each
    p. If `whole`, it must also end within the last p."""
    length, width, q = len(allowed) - 1, max(map(len, code.rows)), len(code.field[-1])
    starting, stack = array("q", [-1] * length), array("q")
    for number, row in enumerate(code.rows):
        for shift in range(0, length - (len(row) - 1 if whole else start(row)), code.n):
            starting[shift + start(row)] = number
        if len(row) <= length or not whole:
            stack.extend((min(start(row), length), 0, 0))  # the words that begin with this row
    values = q if q * len(code.rows) <= 3 * code.n else 1  # whichever makes fewer branches
    levels = len(code.rows) + values * (length - starting.count(-1))
    room = 2 if values > 1 else min(levels, max(0, *allowed) + 2)
    stack.extend([0] * 3 * levels + [len(stack) // 3 - 1])
    vectors = effort.memory(levels * room * (length + width))
    rows = b"".join(row.lstrip(b"\0").ljust(width, b"\0") for row in code.rows)
    state = rows, width, starting, array("q", allowed), stack, vectors, room
    return effort.run(_walk, *code.field, values, *state) > 0


def lighter_than(effort: Effort, code: Basis, distance: int) -> bool:
    """Whether some nonzero polynomial message has a codeword of less weight."""
    backwards, length = code.reverse(), code.n * (code.degrees[0] + 1)
    tail = [0]  # The last m symbols of a codeword weigh at least tail[m].
    while True:
        half, n = length // 2, code.n  # A light tail that has stopped rising is followed further.
        while len(tail) <= half or 2 * tail[-1] == 2 * tail[-2 * n :][0] < distance:
            same = light_word(effort, backwards, [tail[-1]] * (len(tail) + 1))
            tail.append(weight := tail[-1] + (not same))
            if 0 < 2 * weight < distance and weight * (sum(code.degrees) + 1) * n < len(tail):
                return True  # That tail runs into a loop of weight zero, and two make a codeword.
        allowed = [distance - 1 - tail[min(length - p, half)] for p in range(length + 1)]
        if not light_word(effort, code, allowed[: length - half + 1]):
            return False  # No word of this length or more starts lightly enough.
        if light_word(effort, code, allowed, whole=True):
            return True
        length += n
