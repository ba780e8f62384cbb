"""Flags and exit codes that several commands share."""

import argparse
import math
import time
from collections.abc import Callable
from typing import TypeVar

from mdsconv.base import notation
from mdsconv.cli.output import DECIDED as DECIDED
from mdsconv.cli.output import UNDECIDED as UNDECIDED
from mdsconv.cli.output import add_output as add_output
from mdsconv.cli.output import print_json as print_json

_GRACE_SECONDS = 1.5

Answer = TypeVar("Answer")


def seconds(text: str) -> float:
    value = float(text)
    if not (math.isfinite(value) and value > 0):
        raise argparse.ArgumentTypeError(f"must be a positive number of seconds, not {text}")
    return value


def field_size(text: str) -> int:
    """Whether it is a prime power is for the command to say."""
    try:
        return int(text)
    except ValueError:
        try:
            return notation.field_size(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None


def add_parameters(parser: argparse.ArgumentParser, *, required: bool = True) -> None:
    parser.add_argument("--n", type=int, required=required, help="length")
    parser.add_argument("--k", type=int, required=required, help="rank")
    parser.add_argument("--delta", type=int, required=required, help="degree")


def add_timeout(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--timeout", type=seconds, metavar="SECONDS", help="wall-clock limit for the command"
    )


def within(timeout: float | None, function: Callable[[], Answer]) -> Answer:
    """Call a function that watches the clock itself, but kill it if it overruns all the same."""
    if timeout is None:
        return function()
    from mdsconv_solvers.local_pool import LocalPool

    with LocalPool() as pool:
        answer: Answer = pool.call(time.monotonic() + timeout + _GRACE_SECONDS, function)
    return answer
