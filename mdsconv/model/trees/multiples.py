"""For k = 1, the generators with a given prefix: A(z)·[1 | P(z)], cut off at the degree δ.

They hang below the full prefixes of a tree of series. docs/proofs/rates.md defines it.
"""

from dataclasses import dataclass
from functools import cached_property

from mdsconv.base.fields import prime_power
from mdsconv.model.trees.nodes import Node

_WORD_BITS = 63
_FEW_MESSAGES, _MOST_MESSAGES, _MOST_LOWS = 16, 2**18, 2**16


def _digits_within(q: int, most: int) -> int:
    return max(digits for digits in range(most.bit_length()) if q**digits <= most)


@dataclass(frozen=True)
class Multiples:
    """A = 1 + a_1 z + … + a_δ z^δ has the number Σ a_i q^(i−1).

    Its node is the prefix, and then the quotient and remainder of that number by `lows`.
    """

    q: int
    degree: int
    distance: int

    @property
    def count(self) -> int:
        return int(self.q**self.degree)

    @cached_property
    def lows(self) -> int:
        return min(self.count, int(self.q ** _digits_within(self.q, _MOST_LOWS)))

    @property
    def longest(self) -> int:
        """The most blocks of a codeword that is weighed, so that a column fits a machine word."""
        prime, power = prime_power(self.q)
        return _WORD_BITS // (power * (1 if prime == 2 else prime.bit_length() + 1))

    @cached_property
    def message_degree(self) -> int:
        """A leaf gives every message up to this degree at least the distance."""
        most = _digits_within(self.q, _MOST_MESSAGES)
        return min(most, self.degree + 2, self.longest - self.degree - 1)

    @property
    def short_degree(self) -> int:
        """The generators that pass the messages up to this degree are counted too."""
        return min(self.message_degree, _digits_within(self.q, _FEW_MESSAGES))

    def refusal(self) -> str | None:
        if self.message_degree < 0:
            return f"to enumerate multiples over GF({self.q}), δ is limited to {self.longest - 1}"
        return None

    def node(self, prefix: Node, number: int) -> Node:
        return (*prefix, *divmod(number, self.lows))

    def numbers(self, prefix: Node, start: Node, stop: Node | None) -> range:
        """Those with start ≤ node < stop."""
        return range(self._before(prefix, start), self._before(prefix, stop))

    def _before(self, prefix: Node, node: Node | None) -> int:
        if node is None or node[: len(prefix)] > prefix:
            return self.count
        if node <= prefix:
            return 0
        high, low = (*node[len(prefix) :], 0)[:2]
        is_past = len(node) > len(prefix) + 2
        return min(high * self.lows + min(low + is_past, self.lows), self.count)
