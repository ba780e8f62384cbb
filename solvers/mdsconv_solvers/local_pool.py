"""Worker processes on this machine.

CaDiCaL cannot be interrupted, so a time limit or Ctrl-C is enforced by killing its process.
The standard pools can neither kill one running task nor start without importing `__main__`.
"""

import logging
import pickle
import re
import sys
import time
import warnings
from collections.abc import Callable, Hashable
from contextlib import suppress
from itertools import count
from typing import Any

from mdsconv_solvers.compile_times import BEGUN, LOGGER, Compilation, CompileTimes
from mdsconv_solvers.guard import Guard
from mdsconv_solvers.pool import Finished, Pool, WorkerLost
from mdsconv_solvers.systems import Child, hear, kernel_ends_orphans, memory_limit
from mdsconv_solvers.worker import MARK, serve

_SECONDS_TO_CLEAN_UP = 1.0
_NO_MEMORY = re.compile(r"bad_alloc|out.?of.?memory|MemoryError|allocat|failed to map", re.I)


class _Worker:
    def __init__(self, times: CompileTimes) -> None:
        try:
            self.child = Child(serve)
            self._guard = None if kernel_ends_orphans() else Guard()
            if self._guard:
                self._guard.watch(self.child.process.pid)
        except (OSError, RuntimeError) as error:
            raise WorkerLost(f"cannot start a worker process ({error})") from None
        self._heard, self._printed = bytearray(), ""
        self._times = times
        self._compilation: Compilation | None = None

    def _end_compilation(self, *, is_whole: bool) -> None:
        if self._compilation:
            self._compilation.end, self._compilation.is_whole = time.monotonic(), is_whole
        self._compilation = None

    def send(self, request: bytes) -> None:
        # A worker that has died shows as such when it is listened to.
        with suppress(OSError):
            self.child.input.write(len(request).to_bytes(8) + request)
            self.child.input.flush()

    def take(self, chunk: bytes) -> tuple[str, Any] | None:
        """Pass warnings and log lines on, and return the task's reply once it is whole."""
        self._heard += chunk
        while (mark := self._heard.find(MARK)) >= 0:
            start = mark + len(MARK) + 8
            end = start + int.from_bytes(self._heard[start - 8 : start])
            if len(self._heard) < end:
                break
            self._printed += self._heard[:mark].decode(errors="replace")
            kind, content = pickle.loads(self._heard[start:end])
            del self._heard[:end]
            if kind == "log" and content[0] == LOGGER:
                self._end_compilation(is_whole=True)
                if content[2] == BEGUN:
                    self._compilation = self._times.begin()
            elif kind == "log":
                logging.getLogger(content[0]).log(*content[1:])
            elif kind == "warning":
                warnings.warn(content, stacklevel=1)
            else:
                if self._printed and sys.stderr and not isinstance(content, MemoryError):
                    sys.stderr.write(self._printed)
                self._printed = ""
                return kind, content
        return None

    def death(self) -> Exception:
        """What its exit code and its last words say."""
        status = self.stop(ended=True)
        printed = self._printed + self._heard.partition(MARK)[0].decode(errors="replace")
        if _NO_MEMORY.search(printed):
            return MemoryError()
        causes = [f"signal {-status}" if status < 0 else f"exit code {status}"]
        causes += printed.strip().splitlines()[-1:]
        # Z3 crashes without a word when an allocation fails.
        hint = f", with memory limited to {limit >> 20} MB" if (limit := memory_limit()) else ""
        return WorkerLost(f"a worker process died ({': '.join(causes):.200}){hint}")

    def stop(self, *, ended: bool = False) -> int:
        """Kill the process, and return its exit code."""
        self.child.process.kill()
        self._end_compilation(is_whole=False)
        if self._guard:
            self._guard.dismiss()
        status = self.child.process.wait()
        # The pipe stays open while a guard of the worker's own removes its files.
        while not ended:
            ended = not hear([self.child], _SECONDS_TO_CLEAN_UP).get(self.child)
        self.child.close()
        return status


class LocalPool(Pool):
    """Workers start when first needed, and are kept so that they load their kernels once."""

    def __init__(self, jobs: int = 1) -> None:
        self._jobs = jobs
        self._idle: list[_Worker] = []
        self._busy: dict[Hashable, _Worker] = {}
        self._tickets, self._times = count(), CompileTimes()

    @property
    def slots(self) -> int:
        return self._jobs

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Hashable:
        ticket, request = next(self._tickets), pickle.dumps((function, arguments))
        worker = self._busy[ticket] = self._idle.pop() if self._idle else _Worker(self._times)
        worker.send(request)
        return ticket

    def wait(self, seconds: float) -> list[Finished]:
        deadline = time.monotonic() + seconds
        while True:
            tickets = {worker.child: ticket for ticket, worker in self._busy.items()}
            heard = hear(list(tickets), max(deadline - time.monotonic(), 0))
            ended = [self._receive(tickets[child], chunk) for child, chunk in heard.items()]
            if any(ended) or not heard or time.monotonic() >= deadline:
                return [each for each in ended if each]

    def _receive(self, ticket: Hashable, chunk: bytes) -> Finished | None:
        if not chunk:
            return Finished(ticket, error=self._busy.pop(ticket).death())
        if (reply := self._busy[ticket].take(chunk)) is None:
            return None
        kind, content = reply
        if kind == "error" and isinstance(content, MemoryError):
            # Its libraries may be half loaded, and it holds the memory that the next task needs.
            self.cancel(ticket)
        else:
            self._idle.append(self._busy.pop(ticket))
        return Finished(ticket, content) if kind == "value" else Finished(ticket, error=content)

    def compiling_remark(self, deadline: float) -> str:
        return self._times.remark(deadline)

    def cancel(self, ticket: Hashable) -> None:
        if ticket in self._busy:
            self._busy.pop(ticket).stop()

    def close(self) -> None:
        for ticket in list(self._busy):
            self.cancel(ticket)
        while self._idle:
            self._idle.pop().stop()
