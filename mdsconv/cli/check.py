"""`mdsconv check`: read a generator matrix and say what it is."""

import argparse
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
    print_json,
    within,
)
from mdsconv.cli.reading import add_reading, content_of, lengths_in, read_matrix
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
    add_reading(parser)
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
    return name, lengths_in(words)


def run(options: argparse.Namespace) -> int:
    start = time.monotonic()
    name, lengths = _file_and_lengths(options)

    if options.plot:
        require_plottable(options.plot)
    given = vars(options)
    reading = read_matrix(content_of(name), options, lengths)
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
