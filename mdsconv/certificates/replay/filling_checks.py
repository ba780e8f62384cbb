"""The replay's two tests of a partial filling: minors by elimination, and weights by convolution.

The field's tables are flat, with x·q + y for the pair (x, y).
"""

from array import array
from typing import TypeAlias

from mdsconv.base.compiling import kernel

Integers: TypeAlias = "array[int]"
Field = tuple[int, Integers, Integers, Integers]
"""q, the sums, the products, and −1/x."""
UNDETERMINED = -1


@kernel(_nrt=False)
def has_zero_minor(field: Field, values: Integers, minors: Integers, square: Integers) -> bool:
    """`minors` gives each one's size, and then row by row the places of its entries in `values`."""
    q, add, multiply, opposite = field
    start = 0
    while start < len(minors):
        size = minors[start]
        for place in range(size * size):
            square[place] = max(values[minors[start + 1 + place]], 0)
        start += 1 + size * size
        for column in range(size):
            pivot = column
            while pivot < size and not square[pivot * size + column]:
                pivot += 1
            if pivot == size:
                return True
            for place in range(column, size):
                upper, lower = column * size + place, pivot * size + place
                square[upper], square[lower] = square[lower], square[upper]
            scale = opposite[square[column * size + column]]
            for row in range(column + 1, size):
                factor = multiply[scale * q + square[row * size + column]]
                for place in range(column, size if factor else 0):
                    term = multiply[factor * q + square[column * size + place]]
                    square[row * size + place] = add[term * q + square[row * size + place]]
    return False


@kernel(_nrt=False)
def has_light_word(
    field: Field,
    values: Integers,
    places: Integers,
    figures: tuple[int, int, int, int, int],
    room: tuple[Integers, Integers, Integers],
) -> bool:
    """`places` has those of the coefficients in `values`, by row, power and column."""
    q, add, multiply, _ = field
    (k, n, length, span, least), (choices, weights, message) = figures, room
    blocks, inputs, time, leading = len(places) // (k * n), q**k, 0, 1
    choices[0] = weights[0] = 0
    while time >= 0:
        choices[time] += 1
        # Multiples weigh the same, so the highest nonzero digit of the first block is 1.
        if time == 0 and choices[0] == 2 * leading:
            choices[0] = leading = leading * q
        if choices[time] >= (inputs if time < length else 1):
            time -= 1
            continue
        digits, weight = choices[time], weights[time]
        for row in range(k):
            digits, message[time * k + row] = divmod(digits, q)
        for column in range(n):
            symbol, is_open = 0, False
            for power in range(max(0, time + 1 - length), min(time + 1, blocks)):
                for row in range(k):
                    factor = message[(time - power) * k + row]
                    coefficient = values[places[(row * blocks + power) * n + column]]
                    if factor and coefficient == UNDETERMINED:
                        is_open = True
                    elif factor:
                        symbol = add[multiply[factor * q + coefficient] * q + symbol]
            weight += is_open or symbol != 0
        if weight < least:
            time += 1
            if time == span:
                return True
            choices[time], weights[time] = -1, weight
    return False
