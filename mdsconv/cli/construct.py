"""`mdsconv construct`: a code from an explicit construction."""

import argparse
from functools import partial

from mdsconv.api.constructing import construct
from mdsconv.cli.options import (
    DECIDED,
    UNDECIDED,
    add_output,
    add_parameters,
    add_timeout,
    field_size,
    print_json,
    within,
)
from mdsconv.printing.construction_text import describe


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_parameters(parser)
    parser.add_argument(
        "--q", type=field_size, help="field size; default: the least that is constructed"
    )
    parser.add_argument(
        "--construction",
        metavar="NAME",
        help="degree-one, degree-two, reed-solomon, concatenation or powers (Theorem 5.2); "
        "default: the one with the smallest field",
    )
    add_timeout(parser)
    add_output(parser)


def run(options: argparse.Namespace) -> int:
    build = partial(
        construct,
        options.n,
        options.k,
        options.delta,
        q=options.q,
        construction=options.construction,
        timeout=options.timeout,
    )
    found = within(options.timeout, build)
    if options.format == "json":
        print_json(found.to_json())
    else:
        print(describe(found, options.format, options.elements))
    return DECIDED if found.verdict == "exists" else UNDECIDED
