"""`mdsconv equivalent`."""

import argparse
import os
import re
from functools import partial

from mdsconv.api.equivalence import equivalent
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.cli.options import DECIDED, add_output, add_timeout, print_json, within
from mdsconv.cli.reading import add_reading, content_of, lengths_in, read_matrix
from mdsconv.model.census import GROUPS
from mdsconv.printing.equivalence_text import format_equivalence

_FILE_NAME = re.compile(r"[\w./\\:~-]*[A-Za-z][\w./\\:~-]*")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s A B [options]"
    parser.add_argument(
        "matrices",
        nargs="*",
        metavar="A B",
        help="each a file, - for stdin, or the matrix itself, in any notation that check reads",
    )
    parser.add_argument(
        "--up-to",
        choices=GROUPS,
        default="monomial",
        help="permuting and scaling coordinates (default); or also z → cz and automorphisms",
    )
    add_reading(parser)
    add_timeout(parser)
    add_output(parser, ("text", "json"))


def _read(label: str, given: str, options: argparse.Namespace, lengths: list[int] | None) -> Code:
    is_file = given == "-" or os.path.exists(given) or _FILE_NAME.fullmatch(given)
    try:
        return read_matrix(content_of(given) if is_file else given, options, lengths).code
    except InputError as error:
        raise type(error)(f"{label}: {error}") from None


def run(options: argparse.Namespace) -> int:
    given, words = options.matrices, options.constraint_length
    # argparse hands the matrices to --constraint-length when they follow the lengths.
    if words and 0 < (missing := 2 - len(given)) < len(words):
        words, given = words[:-missing], given + words[-missing:]
    if len(given) != 2 or given == ["-", "-"]:
        raise InputError("give two matrices, A and B, of which one may be - for stdin")
    lengths = lengths_in(words)
    first, second = (_read(*each, options, lengths) for each in zip("AB", given, strict=True))
    compare = partial(equivalent, first, second, up_to=options.up_to, timeout=options.timeout)
    result = within(options.timeout, compare)
    if options.format == "json":
        print_json(result.to_json())
    else:
        print(format_equivalence(result, second))
    return DECIDED
