"""`mdsconv suite`."""

import argparse
from pathlib import Path

from mdsconv.api.suite import GRADES, SUFFIXES, suite
from mdsconv.cli.output import DECIDED, add_output, print_json
from mdsconv.cli.progress import progress_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder to write")
    parser.add_argument(
        "--backend",
        choices=SUFFIXES,
        default="sat",
        help="sat for DIMACS (default), z3 for SMT-LIB",
    )
    parser.add_argument(
        "--up-to", choices=GRADES, default="hard", help="the hardest grade to write"
    )
    add_output(parser, ("text", "json"))


def run(options: argparse.Namespace) -> int:
    with progress_line() as progress:
        manifest = suite(
            options.out, backend=options.backend, up_to=options.up_to, progress=progress
        )
    if options.format == "json":
        print_json(manifest)
    else:
        statuses = [each["status"] for each in manifest["instances"]]
        print(
            f"{len(statuses)} formulas are written, {statuses.count('satisfiable')} of them "
            f"satisfiable. Their manifest is {Path(options.out, 'manifest.json')}."
        )
    return DECIDED
