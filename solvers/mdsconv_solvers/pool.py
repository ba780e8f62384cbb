"""What a place to run tasks offers, whether it is local processes or a cluster."""

import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Self


class WorkerLost(OSError):
    """The process that ran a task died. That decides nothing."""


class ClusterError(OSError):
    """The cluster cannot be used."""


class TimeRanOut(TimeoutError):
    """Its argument says where the time went, or is empty."""

    def __str__(self) -> str:
        return "; ".join(filter(None, ("the time ran out", *self.args)))


@dataclass(frozen=True)
class Finished:
    """A task's return value, or the exception that ended it."""

    ticket: Hashable
    value: Any = None
    error: BaseException | None = None

    def result(self) -> Any:
        if self.error is not None:
            raise self.error
        return self.value


class Pool(ABC):
    """Runs picklable functions elsewhere, so that any of them can be stopped at once."""

    @property
    @abstractmethod
    def slots(self) -> int:
        """How many tasks may be under way together."""

    @abstractmethod
    def submit(self, function: Callable[..., Any], *arguments: Any) -> Hashable:
        """Start a task, and return its ticket."""

    @abstractmethod
    def wait(self, seconds: float) -> list[Finished]:
        """Tasks that have ended, waiting at most this long for one."""

    @abstractmethod
    def cancel(self, ticket: Hashable) -> None:
        """Stop a task; it will not be reported."""

    @abstractmethod
    def close(self) -> None:
        """Stop every task and release the workers."""

    def compiling_remark(self, deadline: float) -> str:
        """Words for a user whose time ran out at this deadline, if it went to compiling."""
        return ""

    def call(self, deadline: float, function: Callable[..., Any], *arguments: Any) -> Any:
        """Run one task on an idle pool. Raises TimeoutError at the `time.monotonic()` deadline."""
        ticket = self.submit(function, *arguments)
        while (left := deadline - time.monotonic()) > 0:
            for finished in self.wait(min(left, 1)):
                return finished.result()
        self.cancel(ticket)
        raise TimeRanOut(self.compiling_remark(deadline))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
