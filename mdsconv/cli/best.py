"""`mdsconv best`."""

import argparse

from mdsconv.api.best import best
from mdsconv.api.best_result import BestCode
from mdsconv.base.code import Code
from mdsconv.cli import options as shared
from mdsconv.cli import searching
from mdsconv.cli.progress import progress_line
from mdsconv.model.constraints.profile import profile_text
from mdsconv.writing.octal import octal_line
from mdsconv.writing.scripts import format_code


def add_arguments(parser: argparse.ArgumentParser) -> None:
    searching.add_field(parser)
    searching.add_question(parser, default="none")
    parser.add_argument(
        "--maximize",
        metavar="A[,B]",
        help="of distance (default), profile and bidirectional-profile; B breaks ties",
    )
    parser.add_argument(
        "--depth",
        type=int,
        metavar="J",
        help="compare d_0 … d_J only; with no --delta, over all degrees",
    )
    parser.add_argument(
        "--spectrum",
        type=int,
        metavar="TERMS",
        help="for k = 1: of the best codes, one whose first TERMS information weights are least",
    )
    searching.add_settings(parser)
    searching.add_certificate(parser)
    searching.add_code_output(parser)


def _evidence_lines(result: BestCode) -> list[str]:
    rows = result.evidence()
    width = max([7, *(len(words) for words, _ in rows)])
    lines = [f"  {words:<{width}} {each.verdict}: {each.evidence}" for words, each in rows]
    if result.obstacle and result.maximize != ("distance",):
        so_far = (
            f" The best code so far has {profile_text(result.profile)}." if result.profile else ""
        )
        lines.append(f"The rest is undecided: {result.obstacle}.{so_far}")
    elif result.obstacle and result.lower_bound < result.upper_bound:
        lines.append(f"The distances in between are undecided: {result.obstacle}.")
    if paths := [str(each.certificate) for _, each in rows if each.certificate]:
        lines.append(f"Certificates: {', '.join(paths)}")
    return lines


def _spectrum_lines(result: BestCode) -> list[str]:
    if result.spectrum_is_least is None:
        return []
    if result.spectrum_events is None or result.spectrum_info_weight is None:
        return [f"The spectrum was not counted: {result.obstacle}"]
    events, weights = (
        f"from d = {result.lower_bound}: {', '.join(map(str, terms))}"
        for terms in (result.spectrum_events, result.spectrum_info_weight)
    )
    rank = f"not known to be the least: {result.obstacle}"
    rank = "the least of all codes with this distance" if result.spectrum_is_least else rank
    return [f"Events {events}", f"Information weights {weights} ({rank})"]


def _print_systematic(
    options: argparse.Namespace, lines: list[str], code: Code, profile: tuple[int, ...]
) -> None:
    """Of a code that stands for a rate, only the first column distances are measured."""
    style = {"parity_check": options.parity_check, "elements": options.elements}
    measured = [octal_line(code)] if code.q == 2 else []
    measured.append(f"Column distances: {profile_text(profile)}")
    if options.format == "text":
        print(*lines, "", format_code(code, "text", **style), "", *measured, sep="\n")
    else:
        print(format_code(code, options.format, comments=[*lines, *measured], **style))


def run(options: argparse.Namespace) -> int:
    searching.require_printable(options)
    with progress_line() as progress:
        result = best(progress=progress, **searching.keywords(options, best))
    lines = [result.statement, *_evidence_lines(result)]
    if result.code and result.cell["delta"] is None and options.format != "json":
        _print_systematic(options, lines, result.code, result.profile or ())
    else:
        more = _spectrum_lines(result)
        searching.print_result(options, result.to_json(), lines, result.found, more)
    return shared.UNDECIDED if result.obstacle else shared.DECIDED
