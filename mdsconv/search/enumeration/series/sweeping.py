"""The sweep of the multiples of one prefix, with each column of a codeword in a machine word."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.compiling import kernel
from mdsconv.model.trees.multiples import Multiples
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.series_tree import Blocks
from mdsconv.search.enumeration.columns.packed import Packing, add, arithmetic_of, weight

_WORK_PER_STEP, _WORK_PER_CALL = 2e-6, 0.1
index = np.uint64
"""numba need not test an index of this type for being negative."""


class Plan(NamedTuple):
    """Multipliers and messages are counted in digits over GF(p)."""

    carries: Any
    """For each number, how many of its last digits are zero."""
    scalings: Any
    """By digit of a message, where its scalar's multiple of the generator starts."""
    shifts: Any
    distance: int
    top: int
    """The lowest bit of the coefficient of z^δ."""
    short: int
    messages: int


@kernel(_nrt=False, error_model="numpy")
def next_leaf(
    plan: Plan, packing: Packing, columns: Any, steps: Any, low: int, end: int, word: Any
) -> tuple[int, int, int]:
    """The first leaf from `low` on, or `end`; how many passed the short messages; and the work.

    `columns` is the generator times each element of a basis of the field, and `word` is scratch.
    """
    passed, work, n = 0, 0, index(len(word))
    for number in range(low, end):
        if number > low:
            carry = plan.carries[index(number)]
            for place in range(index(len(columns))):
                columns[place] = add(columns[place], steps[carry, place], packing)
        total, tops = 0, 0
        for column in range(n):
            word[column] = columns[column]
            total, tops = total + weight(word[column], packing), tops | word[column]
        message = 0
        while total >= plan.distance and tops >> plan.top:
            message += 1
            if message == plan.messages:
                return number, passed + 1, (work + message) * len(word)
            # In a Gray code, each message differs from the one before it in one digit.
            digit, total = plan.carries[index(message)], 0
            for column in range(n):
                term = columns[index(plan.scalings[digit]) + column] << plan.shifts[digit]
                word[column] = add(word[column], term, packing)
                total += weight(word[column], packing)
        passed, work = passed + (message >= plan.short), work + message + 2
    return end, passed, work * len(word)


class Swept(NamedTuple):
    """A stretch of multiples."""

    end: int
    passed: int
    work: float
    leaf: Code | None
    """The last of them, if it is one."""


class Sweeper:
    def __init__(self, blocks: Blocks, multiples: Multiples) -> None:
        self._blocks, self._multiples = blocks, multiples
        self._arithmetic = arithmetic_of(q := blocks.q)
        prime, digit_bits, symbol_bits, *_ = self._arithmetic.packing
        self._basis = prime ** np.arange(symbol_bits // digit_bits)
        messages = q**multiples.message_degree
        carries = np.zeros(max(messages, multiples.lows), np.uint8)
        for digit in range(1, 20):
            carries[:: min(prime**digit, len(carries))] = digit
        powers, scalars = np.divmod(np.arange(20), len(self._basis))
        self._plan = Plan(
            carries,
            scalars * blocks.n,
            (powers + 1) * symbol_bits,
            multiples.distance,
            multiples.degree * symbol_bits,
            q**multiples.short_degree,
            messages,
        )

    def _packed(self, rows: Any) -> Any:
        """A polynomial's word for each element of the basis and each column, in that order."""
        arithmetic = self._arithmetic
        symbols = arithmetic.symbols[arithmetic.products[self._basis[:, None, None], rows]]
        shifts = np.arange(rows.shape[1]) * arithmetic.packing.symbol_bits
        return (symbols << shifts).sum(axis=2).ravel()

    def _times(self, series: Any, first: int, number: int) -> Any:
        """The series times first + a_1 z + …, where the a_i are the digits of the number."""
        arithmetic, length = self._arithmetic, series.shape[1]
        rows = arithmetic.products[first, series]
        for power in range(1, length):
            number, factor = divmod(number, self._blocks.q)
            if factor:
                term = arithmetic.products[factor, series[:, : length - power]]
                rows[:, power:] = arithmetic.sums[rows[:, power:], term]
        return rows

    def sweep(self, prefix: Node, numbers: range) -> Iterator[Swept]:
        """In stretches of a few milliseconds. Each leaf ends one."""
        q, lows, packing = self._blocks.q, self._multiples.lows, self._arithmetic.packing
        code, word = self._blocks.code(prefix), np.zeros(self._blocks.n, np.int64)
        series = np.array([[*each, *[0] * (len(prefix) - len(each))] for each in code.generator[0]])
        # Counting on adds 1 to the lowest digit, and to each that it carries into.
        ones = [1]
        while ones[-1] * packing.prime < lows:
            ones.append(ones[-1] * packing.prime + 1)
        steps = np.array([self._packed(self._times(series, 0, each)) for each in ones])
        number = numbers.start
        while number < numbers.stop:
            low, columns = number % lows, self._packed(self._times(series, 1, number))
            end = min(lows, low + numbers.stop - number)
            reached, passed, work = next_leaf(self._plan, packing, columns, steps, low, end, word)
            number, leaf = number + reached - low, None
            if reached < end:
                leaf, number = Code(q, [self._times(series, 1, number).tolist()]), number + 1
            yield Swept(number, passed, _WORK_PER_CALL + _WORK_PER_STEP * work, leaf)
