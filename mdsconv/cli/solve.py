"""`mdsconv solve`."""

import argparse

from mdsconv.api.solving import solve
from mdsconv.cli import options as shared
from mdsconv.cli import searching
from mdsconv.cli.progress import progress_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    searching.add_field(parser)
    searching.add_question(parser)
    searching.add_method(parser)
    searching.add_settings(parser)
    searching.add_certificate(parser)
    searching.add_emission(parser)
    searching.add_code_output(parser)


def _asks_only_distance(options: argparse.Namespace) -> bool:
    """Whether only the free distance was asked about, so that a lower one is the way on."""
    goals = ("column", "reverse_column", "complete", "profile", "reverse_profile", "template")
    has_more = any(getattr(options, name) is not None for name in goals)
    return set(options.properties or ()) <= {"mds", "none"} and not has_more


def run(options: argparse.Namespace) -> int:
    searching.require_printable(options)
    with progress_line() as progress:
        result = solve(progress=progress, **searching.keywords(options, solve))
    lines = [result.statement, f"Evidence: {result.evidence}.", *searching.source_lines(result)]
    if not options.solve:
        lines = [f"The formula is in {path}." for path in result.formulas]
    if result.certificate:
        lines.append(f"Certificate: {result.certificate}")
    if result.verdict == "none" and _asks_only_distance(options):
        flags = " ".join(f"--{name} {getattr(options, name)}" for name in ("q", "n", "k", "delta"))
        lines.append(f"For the best distance over this field: mdsconv best {flags}")
    searching.print_result(options, result.to_json(), lines, result)
    return shared.UNDECIDED if result.verdict == "unknown" and options.solve else shared.DECIDED
