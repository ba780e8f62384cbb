"""The flat arrays of a walk. They are Python's own, so that the kernel also runs uncompiled."""

from array import array
from typing import NamedTuple, TypeAlias

Integers: TypeAlias = "array[int]"

NONZERO, ZERO = 1, 2
"""What may be demanded of a gate, as bits."""
FINISHED, PAUSED, LEAF = range(3)
LEVEL, HAS_BEGUN, STEPS, LAST, KNOWN, BEFORE = range(6)
"""The registers of a walk. Its leaves are at level LAST, and weights are tested from KNOWN on.

BEFORE is the number of steps that it took to get to its start.
"""


class Circuit(NamedTuple):
    """Gate g is the sum of the products of pairs in factors[ends[g − 1] : ends[g]]."""

    factors: Integers
    ends: Integers
    demands: Integers
    is_affine: Integers
    """In the unknown of the level that works it out."""
    firsts: Integers
    """The first gate of each level."""
    coefficients: Integers
    """Their gates, by end, row, power and column."""
    determined: Integers
    """From which level each coefficient is."""


class Tables(NamedTuple):
    """The field with one more element q, for what is not determined. Only a factor 0 removes it."""

    q: int
    sums: Integers
    products: Integers
    roots: Integers
    """Entry (a, b) is the root of the line through a at 0 and b at 1, or q if a = b."""
    entries: Integers
    """Whether an unknown may take each value."""


class Tests(NamedTuple):
    """The weight tests of each level."""

    k: int
    n: int
    width: int
    """The number of coefficients in a row."""
    firsts: Integers
    figures: Integers
    """Four for each test: its end, length, span and least weight."""


class Search(NamedTuple):
    """Room for the search for a light message, which takes a step for each of its symbols."""

    matrix: Integers
    inputs: Integers
    weights: Integers
    """Of the blocks that are settled before each step."""
    pending: Integers
    """For each step, what the earlier ones add to the blocks that are not."""
    words: Integers
    """The matrix and what is pending, as bits. Empty unless a row over GF(2) fits a word."""


class State(NamedTuple):
    """Nodes begin with a 0 for the root, so that the root is a level like any other."""

    registers: Integers
    counts: Integers
    node: Integers
    start: Integers
    stop: Integers
    values: Integers
    """For each level, the value that each entry of a node stands for."""
    allowed: Integers
    gates: Integers
    twins: Integers
    """The same as `gates`, but where a level is sieved at 0 it has the values at 1."""
