"""`mdsconv check`: read a generator matrix and say what it is."""

import argparse
import re
import sys
import time
from dataclasses import replace
from functools import partial
from pathlib import Path

from mdsconv.api.report import check
from mdsconv.base.errors import InputError
from mdsconv.cli.options import (
    DECIDED,
    UNDECIDED,
    add_output,
    add_timeout,
    field_size,
    print_json,
    within,
)
from mdsconv.formats.input_flags import BASES, KINDS, ORDERS
from mdsconv.formats.limits import FILE_BYTES
from mdsconv.printing.plot import require_plottable, save_plot
from mdsconv.printing.report_text import format_report

# With no time left, the report still gives the structure and the first bounds.
_LEAST_SECONDS = 1e-3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s FILE [options]"
    parser.add_argument(
        "file",
        nargs="?",
        metavar="FILE",
        help="polynomials, blocks G0, G1, ..., LaTeX, a script, octal or JSON; - is stdin",
    )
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
    parser.add_argument(
        "--property", choices=("complete-mdp",), help="decide this, however long it takes"
    )
    parser.add_argument("--complete", type=int, metavar="J", help="decide complete J-MDP")
    parser.add_argument("--parity-check", action="store_true", help="print a parity-check matrix")
    parser.add_argument("--columns", type=int, metavar="J", help="column distances 0 to J")
    parser.add_argument(
        "--spectrum", type=int, default=0, metavar="TERMS", help="terms of the distance spectrum"
    )
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="draw the distance profiles (png, pdf, svg, eps)"
    )
    add_timeout(parser)
    add_output(parser)


def _file_and_lengths(options: argparse.Namespace) -> tuple[str, list[int] | None]:
    name, words = options.file, options.constraint_length
    # argparse hands the file to --constraint-length when it follows the lengths.
    if name is None and words and len(words) > 1:
        *words, name = words
    if name is None:
        raise InputError("give a FILE, or - for stdin (see mdsconv check --help)")
    if words is None:
        return name, None
    lengths = re.split(r"[,\s]+", " ".join(words).strip("[] "))
    if not all(re.fullmatch("[0-9]{1,9}", length) for length in lengths):
        raise InputError("--constraint-length takes one integer for each row, such as 5,4")
    return name, [int(length) for length in lengths]


def _content(name: str) -> bytes:
    # One byte more than the limit is enough to refuse a larger, or endless, input.
    if name != "-":
        with open(name, "rb") as stream:
            return stream.read(FILE_BYTES + 1)
    if sys.stdin is None:
        raise InputError("stdin is closed")
    return sys.stdin.buffer.read(FILE_BYTES + 1)


def run(options: argparse.Namespace) -> int:
    start = time.monotonic()
    name, lengths = _file_and_lengths(options)

    from mdsconv.formats.read import read_input

    if options.plot:
        require_plottable(options.plot)
    given = vars(options)
    flags = {
        key: given[key] for key in ("q", "modulus", "octal", "base", "as_", "puncture", "name")
    }
    reading = read_input(_content(name), constraint_length=lengths, **flags)
    for warning in reading.warnings:
        print(f"mdsconv: warning: {warning}", file=sys.stderr)
    timeout = options.timeout and max(start + options.timeout - time.monotonic(), _LEAST_SECONDS)
    wanted = {key: given[key] for key in ("columns", "spectrum", "complete", "parity_check")}
    # The reader has done what --as says, and then nothing more is transposed.
    wanted |= {"properties": options.property or (), "as_": options.as_ and "generator"}
    report = within(timeout, partial(check, reading.code, timeout=timeout, **wanted))
    report = replace(report, notes=(*reading.warnings, *report.notes))
    if options.format == "json":
        print_json(report.to_json() | {"input_notes": list(reading.notes)})
    else:
        print(format_report(report, options.format, reading.notes, options.elements))
    if options.plot:
        save_plot(report, options.plot)
    return UNDECIDED if report.timed_out else DECIDED
