"""When a pool's workers were compiling, so that a timeout can say where the time went."""

import time
from dataclasses import dataclass, field
from math import inf

LOGGER = "mdsconv.compiling"
"""A worker logs `BEGUN` here before it compiles a kernel, and anything else afterwards."""
BEGUN = "compiling a kernel"
# With less of the time, compiling is not why it ran out.
_NOTABLE_SHARE = 0.25


@dataclass
class Compilation:
    start: float = field(default_factory=time.monotonic)
    end: float = inf
    is_whole: bool = False


class CompileTimes:
    def __init__(self) -> None:
        self._opened = time.monotonic()
        self._compilations: list[Compilation] = []

    def begin(self) -> Compilation:
        self._compilations.append(compilation := Compilation())
        return compilation

    def remark(self, deadline: float) -> str:
        """What to tell a user whose time ran out at this deadline. It is empty if nothing."""
        seconds, counted = 0.0, self._opened
        for each in self._compilations:
            # Workers may compile side by side, and that time counts once.
            start, end = max(each.start, counted), min(each.end, deadline)
            seconds, counted = seconds + max(end - start, 0), max(counted, end)
        spent = f"{seconds:.1f} s went to compiling kernels"
        if any(not each.is_whole and each.end >= deadline for each in self._compilations):
            return (
                f"{spent}, and an unfinished one is not kept, "
                "so run once with a timeout of a minute or more"
            )
        if seconds > _NOTABLE_SHARE * max(deadline - self._opened, 0):
            return f"{spent}, which is done once, so run it again"
        return ""
