"""Flags and output that the searching commands share."""

import argparse
from collections.abc import Iterable
from typing import Any

from mdsconv.api.results import Result
from mdsconv.cli.options import add_output, add_timeout, field_size, print_json
from mdsconv.criteria import FAMILIES
from mdsconv.distance.duality import parity_check
from mdsconv.formats.octal import octal_line, require_binary
from mdsconv.formats.write import format_code, format_comments
from mdsconv.model.asking import PROPERTIES
from mdsconv.search.settings import CROSS_CHECKS, ENGINES

_SWITCHES = {
    "normal_form": "use no symmetry",
    "bounds": "use no counting bound",
    "relaxations": "ask for no superregular matrix in place of the code",
    "guesses": "run no heuristic: no local search and no restart",
    "cubes": "never split a formula or an enumeration",
    "resume": "neither keep nor read finished cubes",
}


def add_field(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--q", type=field_size, required=True, help="field size, a prime power")


def add_goals(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("what to look for")
    group.add_argument(
        "--method",
        choices=("auto", "criteria", "exact"),
        default="auto",
        help="auto (default) and exact decide existence; criteria decides only the criteria",
    )
    group.add_argument(
        "--criteria",
        choices=FAMILIES,
        default="relaxed",
        help="the family of criteria (default: relaxed)",
    )
    group.add_argument(
        "--property",
        action="append",
        choices=(*PROPERTIES, "none"),
        help="default: mds; repeat to require several; none leaves only the column goals",
    )
    for flag, kind in (("--column", "column"), ("--reverse-column", "reverse column")):
        group.add_argument(flag, type=int, metavar="J", help=f"also optimal {kind} distances to J")
    group.add_argument("--complete", type=int, metavar="J", help="complete J-MDP, in place of mds")
    group.add_argument(
        "--distance", type=int, metavar="D", help="free distance at least D, in place of mds"
    )
    group.add_argument("--noncatastrophic", action="store_true", help="no catastrophic codes")


def goals(options: argparse.Namespace) -> dict[str, Any]:
    names = ["method", "criteria", "column", "reverse_column", "complete", "distance"]
    names += ["noncatastrophic"]
    return {name: getattr(options, name) for name in names} | {"properties": options.property}


def add_settings(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("how to search")
    group.add_argument(
        "--backend",
        choices=ENGINES,
        default="auto",
        help="default: auto, which shares the time between sat and enumerate",
    )
    group.add_argument("--seed", type=int, default=0, help="with one job, it fixes the code found")
    group.add_argument("--jobs", type=int, default=1, metavar="N", help="local worker processes")
    group.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask cluster instead")
    group.add_argument("--work-folder", metavar="DIR", help="where finished cubes are kept")
    group.add_argument(
        "--cross-check",
        choices=CROSS_CHECKS,
        default="auto",
        help="how much of a verdict a second program confirms (default: auto, what is quick)",
    )
    group.add_argument(
        "--verbose", dest="steps", action="store_true", help="list each step on stderr"
    )
    for name, effect in _SWITCHES.items():
        flag = "--no-" + name.replace("_", "-")
        group.add_argument(flag, dest=name, action="store_false", help=effect)
    group.add_argument(
        "--no-systematic", dest="relaxations", action="store_false", help=argparse.SUPPRESS
    )
    add_timeout(parser)


def settings(options: argparse.Namespace) -> dict[str, Any]:
    names = ("backend", "seed", "timeout", "jobs", "scheduler", "work_folder", "cross_check")
    return {name: getattr(options, name) for name in (*names, *_SWITCHES)}


def add_certificate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--certificate", metavar="DIR", help="write evidence for `mdsconv verify`")


def _listed(values: Iterable[object] | None) -> str:
    return ", ".join(map(str, values or ()))


def field_lines(fields: Iterable[Result]) -> list[str]:
    return [f"  {f'GF({each.q})':<7} {each.verdict}: {each.evidence}" for each in fields]


def source_lines(result: Result) -> list[str]:
    return [f"Criteria: {result.criteria_source}."] if result.criteria_source else []


def code_lines(result: Result) -> list[str]:
    """What the distance code measured."""
    weight, bound = result.free_distance, result.singleton_bound
    distance = f"{weight} = S" if weight == bound else f"{weight}, below S = {bound}"
    if result.verified_by == "criteria":
        distance += " (MDS by the criteria; not computed on the trellis)"
    met = _listed(result.conditions_met) or "the column goals" * ("distance" not in result.question)
    return [
        *([octal_line(result.code)] if result.code and result.q == 2 else []),
        f"Free distance: {'out of reach' if weight is None else distance}",
        f"Column distances: {_listed(result.column_distances) or 'out of reach'}",
        f"Reverse column distances: {_listed(result.reverse_column_distances) or 'out of reach'}",
        f"Catastrophic: {'yes' if result.catastrophic else 'no'}",
        *([f"Conditions met: {met}"] if met else []),
    ]


def add_code_output(parser: argparse.ArgumentParser) -> None:
    add_output(parser)
    parser.add_argument("--parity-check", action="store_true", help="also print H(z) for the code")


def require_printable(options: argparse.Namespace) -> None:
    """Refuse a format before the search, and not after it."""
    if options.format == "matlab":
        require_binary(options.q)


def print_result(
    options: argparse.Namespace,
    data: dict[str, Any],
    lines: list[str],
    result: "Result | None",
    more: Iterable[str] = (),
) -> None:
    """The verdict first; then the code, if there is one, its measurements, and `more` of them."""
    style, code = options.format, None if result is None else result.code
    if style == "json":
        if options.parity_check:
            data["parity_check"] = code and parity_check(code).generator
        print_json(data)
    elif result is None or code is None:
        print("\n".join(lines) if style == "text" else format_comments(lines, style))
    elif style == "text":
        matrix = format_code(code, style, parity_check=options.parity_check)
        print(*lines, "", matrix, "", *code_lines(result), *more, sep="\n")
    else:
        comments = [*lines, *code_lines(result), *more]
        print(format_code(code, style, comments=comments, parity_check=options.parity_check))
