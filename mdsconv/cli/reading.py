"""The flags that say how a matrix is to be read, and reading it."""

import argparse
import re
import sys
from typing import TYPE_CHECKING

from mdsconv.base.errors import InputError
from mdsconv.cli.options import field_size
from mdsconv.formats.input_flags import BASES, KINDS, ORDERS
from mdsconv.formats.limits import FILE_BYTES

if TYPE_CHECKING:
    from mdsconv.formats.read import Reading

_FLAGS = ("q", "modulus", "octal", "base", "as_", "puncture", "name")


def add_reading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--q", type=field_size, help="such as 256 or 2^8, unless the file states it"
    )
    parser.add_argument(
        "--modulus", metavar="POLYNOMIAL", help="such as x^3+x^2+1 or 0xd; default: Conway's"
    )
    parser.add_argument(
        "--octal",
        choices=ORDERS,
        help="read octal generators, whose top bit (matlab) or bottom bit (lsb) is z^0",
    )
    parser.add_argument(
        "--constraint-length",
        nargs="+",
        metavar="K",
        help="bits in each row's octal numbers, such as 5,4; default: those of its longest",
    )
    parser.add_argument(
        "--base", type=int, choices=tuple(BASES), help="of bare numbers under --octal; default: 8"
    )
    parser.add_argument(
        "--as", dest="as_", choices=KINDS, help="what the matrix is; default: by its name and shape"
    )
    parser.add_argument("--name", help="the matrix to read, where the file defines several")
    parser.add_argument(
        "--puncture", metavar="PATTERN", help="a row of 0 and 1 for each output, such as 110,101"
    )


def lengths_in(words: list[str] | None) -> list[int] | None:
    if words is None:
        return None
    lengths = re.split(r"[,\s]+", " ".join(words).strip("[] "))
    if not all(re.fullmatch("[0-9]{1,9}", length) for length in lengths):
        raise InputError("--constraint-length takes one integer for each row, such as 5,4")
    return [int(length) for length in lengths]


def content_of(name: str) -> bytes:
    # One byte more than the limit is enough to refuse a larger, or endless, input.
    if name != "-":
        with open(name, "rb") as stream:
            return stream.read(FILE_BYTES + 1)
    if sys.stdin is None:
        raise InputError("stdin is closed")
    return sys.stdin.buffer.read(FILE_BYTES + 1)


def read_matrix(
    data: str | bytes, options: argparse.Namespace, lengths: list[int] | None
) -> "Reading":
    from mdsconv.formats.read import read_input

    flags = {key: getattr(options, key) for key in _FLAGS}
    reading = read_input(data, constraint_length=lengths, **flags)
    for warning in reading.warnings:
        print(f"mdsconv: warning: {warning}", file=sys.stderr)
    return reading
