"""Level i holds the codewords of at most ν + 1 + i blocks, where ν is the least row degree."""

from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from math import exp, lgamma, log

from mdsconv.base.parameters import Parameters


def short_rows(parameters: Parameters) -> int:
    """How many generic rows have the least degree."""
    return parameters.k - parameters.delta % parameters.k


@dataclass(frozen=True)
class Level:
    parameters: Parameters
    index: int

    @property
    def length(self) -> int:
        return self.parameters.n * (self.parameters.row_degrees[-1] + 1 + self.index)

    @property
    def dimension(self) -> int:
        return short_rows(self.parameters) + self.parameters.k * self.index

    @property
    def zeros(self) -> int:
        """The fewest zeros of a light word."""
        return self.length - self.parameters.singleton_bound + 1


@cache
def counting_steps(level: Level) -> int:
    """About how many steps it takes to count a level's light words to the end."""
    length, zeros = level.length, level.zeros
    # patterns[i] counts the dense patterns whose latest zero is at position i.
    patterns, steps = [length], level.dimension * length
    for chosen in range(1, level.dimension - 1):
        steps += sum(patterns) * (level.dimension - chosen + 1) * length // 2
        reach = chosen * length // zeros + 1
        patterns = [0, *accumulate(patterns + [0] * reach)][:reach]
    return steps


def expected_light(level: Level, q: int) -> float:
    """How many words of a random code have just enough zeros to be light, up to scalars."""
    length, zeros = level.length, level.zeros
    patterns = lgamma(length + 1) - lgamma(zeros + 1) - lgamma(length - zeros + 1)
    chance = (length - zeros) * log(1 - 1 / q) - zeros * log(q)
    return exp(min(patterns + chance + level.dimension * log(q) - log(q - 1), 700))
