"""Running kernels as plain Python for as long as that is quicker than loading numba."""

import sys
from collections.abc import Callable
from typing import Any

from mdsconv.base.compiling import Kernel

# With numba loaded already, a kernel pays this much sooner.
_HEAD_START = 10


class Interpreter:
    """It runs so many steps in all, in one process. A step is about one table look-up."""

    def __init__(self, steps: float) -> None:
        self.steps, self.spent = steps, 0.0

    @property
    def left(self) -> float:
        return self.steps / (_HEAD_START if "numba" in sys.modules else 1) - self.spent

    def choose(self, kernel: Kernel, steps: float) -> Callable[..., Any]:
        """The form of the kernel for a call that may take so many steps."""
        return kernel.py_func if steps < self.left else kernel
