"""`mdsconv minfield`."""

import argparse

from mdsconv.api.solving import minfield
from mdsconv.cli import options as shared
from mdsconv.cli import searching
from mdsconv.cli.progress import progress_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    searching.add_question(parser)
    searching.add_fields_to_try(parser)
    searching.add_method(parser)
    searching.add_settings(parser)
    searching.add_certificate(parser)
    searching.add_code_output(parser)


def run(options: argparse.Namespace) -> int:
    with progress_line() as progress:
        least = minfield(progress=progress, **searching.keywords(options, minfield))
    lines = [least.statement, *searching.field_lines(least.fields)]
    lines += searching.source_lines(least.fields[-1])
    searching.print_result(options, least.to_json(), lines, least.fields[-1])
    return shared.DECIDED if least.least_q or least.impossible else shared.UNDECIDED
