"""How a check fails, and how its inner loop runs: interpreted at first, and then compiled."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from mdsconv.base.compiling import kernel
from mdsconv.base.errors import CheckError, LimitError

MOST_STEPS = 6 * 10**10
_MOST_BYTES = 2**28
PAUSED = -1
_steps_to_interpret = 3_000_000  # in a process: about as long as loading numba takes
_compiled = cache(kernel)
_allowed: ContextVar[float] = ContextVar("allowed", default=float("inf"))


class PastReach(LimitError):
    """The plain checker cannot decide. The message names what it could not reach."""


def require(holds: bool, failure: str) -> None:
    if not holds:
        raise CheckError(f"the plain checker rejects the matrix: {failure}")


@contextmanager
def within(steps: float) -> Iterator[None]:
    """Lower the limit on work for each property."""
    token = _allowed.set(steps)
    try:
        yield
    finally:
        _allowed.reset(token)


class Effort:
    """The steps that are left for one property. A step is about one field operation."""

    def __init__(self, subject: str, share: int = 1) -> None:
        self.subject, self.left = subject, int(min(MOST_STEPS, _allowed.get())) // share

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise PastReach(f"{self.subject} is past the plain checker's limit on work")

    def memory(self, size: int) -> bytearray:
        self.spend(size // 16 if size <= _MOST_BYTES else self.left + 1)
        return bytearray(size)

    def run(self, loop: Callable[..., tuple[int, int]], *arguments: object) -> int:
        """The loop keeps its state in the arguments, and pauses so that Ctrl-C gets through."""
        global _steps_to_interpret
        outcome = PAUSED
        while outcome == PAUSED:
            chosen, pause = (loop, 10**5) if _steps_to_interpret > 0 else (_compiled(loop), 10**8)
            outcome, steps = chosen(pause, *arguments)
            _steps_to_interpret -= steps
            # With numba loaded and the loop on disk, there is nothing more to save.
            ready = outcome == PAUSED and _steps_to_interpret > 0 and "numba" in sys.modules
            if ready and _compiled(loop).is_cached(pause, *arguments):
                _steps_to_interpret = 0
            self.spend(steps)
        return outcome
