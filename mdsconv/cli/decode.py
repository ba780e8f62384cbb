"""`mdsconv decode`."""

import argparse

from mdsconv.api.decoding import decode
from mdsconv.cli import searching
from mdsconv.cli.options import add_timeout
from mdsconv.cli.output import CHECK_FAILED, DECIDED
from mdsconv.search.settings import CROSS_CHECKS
from mdsconv.writing.scripts import format_matrix


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("formula", metavar="FORMULA", help="a file that --emit wrote")
    parser.add_argument("model", metavar="MODEL", help="a file with the solver's output")
    parser.add_argument("--cross-check", choices=CROSS_CHECKS, default="auto", help="default: auto")
    searching.add_modulus(parser)
    searching.add_certificate(parser)
    add_timeout(parser)
    searching.add_code_output(parser)


def run(options: argparse.Namespace) -> int:
    names = ("modulus", "certificate", "cross_check", "timeout")
    found = decode(options.formula, options.model, **{n: getattr(options, n) for n in names})
    lines, result = [found.statement], found.result
    if result is not None:
        lines.append(f"Evidence: {result.evidence}.")
        lines += [f"Certificate: {result.certificate}"] if result.certificate else []
    if result is not None and found.matrix and options.format != "json":
        lines += searching.value_lines(result, options.elements)
        print(format_matrix(found.candidate, found.matrix, options.format, lines, options.elements))
    else:
        searching.print_result(options, found.to_json(), lines, result if found.code else None)
    return CHECK_FAILED if found.failure else DECIDED
