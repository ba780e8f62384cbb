"""The inside of a worker process: run what the parent sends, and end with the parent."""

import gc
import logging
import os
import pickle
import sys
import threading
import traceback
import warnings
from typing import IO, NoReturn

from mdsconv_solvers.compile_times import LOGGER
from mdsconv_solvers.faults import is_out_of_memory
from mdsconv_solvers.systems import end_with_parent, kernel_ends_orphans

MARK = b"\0message\0"
"""It sets a message apart from whatever a library prints. The length follows in eight bytes."""


class _Sender(logging.Handler):
    def __init__(self, stream: IO[bytes]) -> None:
        super().__init__()
        self._stream, self._writing = stream, threading.Lock()

    def send(self, kind: str, content: object) -> None:
        data = pickle.dumps((kind, content))
        with self._writing:
            self._stream.write(MARK + len(data).to_bytes(8) + data)
            self._stream.flush()

    def emit(self, record: logging.LogRecord) -> None:
        self.send("log", (record.name, record.levelno, record.getMessage()))


def _work(requests: IO[bytes], sender: _Sender) -> None:
    logger = logging.getLogger("mdsconv")
    logger.handlers, logger.filters, logger.propagate = [sender], [], False
    logger.setLevel(logging.INFO)
    logging.getLogger(LOGGER).setLevel(logging.DEBUG)
    warnings.showwarning = lambda message, *_, **__: sender.send("warning", message)
    while size := int.from_bytes(requests.read(8)):
        request = requests.read(size)
        try:
            function, arguments = pickle.loads(request)
            sender.send("value", function(*arguments))
        except Exception as error:
            error.add_note(f"In the worker:\n{traceback.format_exc()}")
            sender.send("error", MemoryError() if is_out_of_memory(error) else error)


def serve(parent: int) -> NoReturn:
    """Never returns: a forked child must not run its parent's clean-up."""
    try:
        sys.stdout = sys.stderr = os.fdopen(2, "w", 1, "utf-8", "replace", closefd=False)
        end_with_parent()
        if kernel_ends_orphans() and os.getppid() != parent:
            os._exit(1)
        # No task does linear algebra, and each idle thread of OpenBLAS takes memory.
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
        # Clauses are millions of small lists with no cycles: collecting rarely loses nothing,
        # and leaving the parent's objects alone keeps their pages shared.
        gc.freeze()
        gc.set_threshold(200_000, 10, 10)
        _work(os.fdopen(0, "rb"), _Sender(os.fdopen(1, "wb")))
    except BaseException as error:
        os.write(2, f"{error!r}\n".encode())
    finally:
        os._exit(1)


if __name__ == "__main__":
    serve(int(sys.argv[1]))
