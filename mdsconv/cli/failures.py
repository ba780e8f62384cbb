"""Turning what ended a command into one line and an exit code."""

import os
import sys
from contextlib import suppress
from typing import TextIO

from mdsconv.base.errors import CheckError, InputError
from mdsconv.cli.output import BAD_INPUT, CHECK_FAILED, INTERRUPTED, UNDECIDED
from mdsconv_solvers.faults import describe, is_out_of_memory
from mdsconv_solvers.pool import TimeRanOut

_READER_LEFT = 141


def _last_words(stream: TextIO | None, text: str) -> None:
    if stream is None:
        return
    try:
        stream.write(text)
        stream.flush()
    except OSError:
        # Without this, Python complains again as it exits.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _meaning(error: BaseException) -> tuple[str, int]:
    if isinstance(error, InputError):
        return f"error: {error}", BAD_INPUT
    if isinstance(error, CheckError):
        return f"CHECK FAILED: {error}", CHECK_FAILED
    if isinstance(error, KeyboardInterrupt):
        return f"interrupted. {'; '.join(getattr(error, '__notes__', ()))}".strip(), INTERRUPTED
    if isinstance(error, TimeoutError) and not error.filename:
        cause = error if isinstance(error, TimeRanOut) else "the time ran out"
        return f"undecided: {cause}", UNDECIDED
    if isinstance(error, BrokenPipeError):
        return "", _READER_LEFT
    if is_out_of_memory(error):
        return "error: out of memory; nothing was decided", BAD_INPUT
    if isinstance(error, OSError):
        return f"error: {describe(error)}", BAD_INPUT
    raise error


def explain(error: BaseException, output_format: str | None) -> int:
    """Return the exit code. An error that is the program's own fault is raised again."""
    message, status = _meaning(error)
    timed_out = status == UNDECIDED and output_format == "json"
    _last_words(sys.stdout, '{"verdict": "unknown", "code": null, "timed_out": true}\n' * timed_out)
    _last_words(sys.stderr, message and f"mdsconv: {message}\n")
    return status
