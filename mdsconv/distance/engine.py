"""Runs the kernels in slices: in Python at first, and compiled once that would have paid off."""

import sys
from array import array
from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from mdsconv.base.compiling import Kernel
from mdsconv.distance.budget import BLOCK_LIMIT, Budget, OutOfReach
from mdsconv.distance.kernels.layout import CURSOR, FUEL, INDEXED, PARTNER, PAUSED, Integers

# Python takes less time over these steps of a kernel than numba takes to load.
_INTERPRETED_STEPS = 800_000
# This much sooner does it pay when numba is loaded already, and the kernel is on disk.
_HEAD_START = 30
_SLICE = 10**7


def integers(values: Iterable[int]) -> Integers:
    return array("i", values)


def zeros(length: int) -> Integers:
    return array("i", [0]) * length


def lengthen(values: Integers, length: int) -> None:
    """Append zeros, in pieces so as not to need the memory twice."""
    while len(values) < length:
        values.extend(zeros(min(length - len(values), 2**20)))


def _compiled(kernel: Callable[..., int]) -> Kernel:
    # This loads numba.
    from mdsconv.distance.kernels.compiled import COMPILED

    return COMPILED[kernel]


class Engine:
    def __init__(self, interpreted_steps: int) -> None:
        self.interpreted_steps = interpreted_steps
        self._interpreted = Counter[Callable[..., int]]()
        self._is_cached: dict[Callable[..., int], bool] = {}

    def _steps_left(self, kernel: Callable[..., int], arguments: tuple[Any, ...]) -> int:
        """How many more steps to interpret."""
        done, early = self._interpreted[kernel], self.interpreted_steps // _HEAD_START
        if done < early:
            return early - done
        if kernel not in self._is_cached and "numba" in sys.modules:
            self._is_cached[kernel] = _compiled(kernel).is_cached(arguments)
        return 0 if self._is_cached.get(kernel) else self.interpreted_steps - done

    def run(
        self, kernel: Callable[..., int], registers: Integers, budget: Budget, *arguments: Any
    ) -> int:
        """Call a kernel until it returns for another reason than a pause."""
        fuel = _SLICE
        while True:
            left = self._steps_left(kernel, arguments)
            if left <= 0:
                budget.spend(0)
            given = min(fuel, left) if left > 0 else fuel
            registers[FUEL] = given = min(given, budget.work - budget.spent + 1)
            place = registers[CURSOR], registers[PARTNER], registers[INDEXED]
            status = kernel(*arguments) if left > 0 else _compiled(kernel)(arguments)
            if left > 0:
                self._interpreted[kernel] += given - registers[FUEL]
            budget.spend(given - registers[FUEL])
            if status != PAUSED:
                return status
            if place == (registers[CURSOR], registers[PARTNER], registers[INDEXED]):
                if fuel >= BLOCK_LIMIT:
                    raise OutOfReach(f"one block alone takes more than {BLOCK_LIMIT:.0e} steps")
                fuel = min(4 * fuel, BLOCK_LIMIT)


ENGINE = Engine(_INTERPRETED_STEPS)
