"""`mdsconv classify`."""

import argparse
import os
import sys

from mdsconv.api.classifying import classify
from mdsconv.base.errors import InputError, LimitError
from mdsconv.base.typesetting import ELEMENTS
from mdsconv.cli import options as shared
from mdsconv.cli import searching
from mdsconv.cli.progress import progress_line
from mdsconv.model.census import GROUPS
from mdsconv.printing.census_text import LONGEST_TABLE, format_census, latex_table
from mdsconv.search.census.parts import CodeClass


def add_arguments(parser: argparse.ArgumentParser) -> None:
    searching.add_field(parser)
    searching.add_question(parser)
    parser.add_argument("--noncatastrophic", action="store_true", help="always so, in a census")
    for flag in ("--method", "--criteria"):
        parser.add_argument(flag, help=argparse.SUPPRESS)
    parser.add_argument(
        "--list", metavar="FILE", help="write one code of each class, as JSON Lines; it starts anew"
    )
    parser.add_argument(
        "--up-to",
        choices=GROUPS,
        default="monomial",
        help="the classes of --list and of --format latex (default: monomial)",
    )
    searching.add_settings(parser)
    searching.add_certificate(parser)
    shared.add_output(parser, ("text", "json", "latex"))
    parser.add_argument(
        "--elements", choices=ELEMENTS, default="polynomial", help="of GF(p^m), as they are printed"
    )


def run(options: argparse.Namespace) -> int:
    if options.criteria or options.method not in (None, "auto", "exact"):
        raise InputError("the criteria are about one generator, and a census counts codes")
    if options.list == "-":
        raise InputError("--list needs a file, as the counts go to stdout")
    searching.require_printable(options)
    table: list[CodeClass] = []

    def tabulate(each: CodeClass) -> None:
        table.append(each)
        if len(table) > LONGEST_TABLE:
            other = "--up-to extended, or " * (options.up_to == "monomial")
            raise LimitError(f"a table holds at most {LONGEST_TABLE} classes: try {other}--list")

    if options.list and os.path.isfile(options.list) and os.path.getsize(options.list):
        print(f"mdsconv: the list in {options.list} starts anew", file=sys.stderr)
    with progress_line() as progress:
        on_class = tabulate if options.format == "latex" else None
        keywords = searching.keywords(options, classify)
        census = classify(progress=progress, on_class=on_class, **keywords)
    if options.format == "json":
        shared.print_json(census.to_json())
    elif options.format == "latex":
        print(latex_table(census, table, options.up_to, options.elements))
    else:
        print(format_census(census, options.elements))
    return shared.UNDECIDED if census.lower_bounds else shared.DECIDED
