"""Flags and output that the searching commands share."""

import argparse
import inspect
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from mdsconv.api.asking import chosen_modulus
from mdsconv.api.results import Result
from mdsconv.base.code import Code
from mdsconv.base.typesetting import format_element
from mdsconv.cli.options import add_output, add_parameters, add_timeout, field_size, print_json
from mdsconv.criteria import FAMILIES
from mdsconv.distance.duality import parity_check
from mdsconv.model.asking import PROPERTIES
from mdsconv.model.searched_fields import LARGEST_SEARCH_FIELD
from mdsconv.search.settings import CROSS_CHECKS, ENGINES
from mdsconv.writing.octal import octal_line
from mdsconv.writing.scripts import format_code, format_comments, require_style

_SWITCHES = {
    "normal_form": "use no symmetry",
    "bounds": "use no counting bound",
    "relaxations": "search no smaller question in place of the code",
    "guesses": "run no heuristic: no local search and no restart",
    "cubes": "never split a formula or an enumeration",
    "resume": "neither keep nor read finished cubes",
}


def add_field(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--q", type=field_size, required=True, help="field size, a prime power")
    add_modulus(parser)


def add_modulus(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--modulus", help="of GF(p^m), such as 'x^4+x+1' (default: Conway's)")


def add_fields_to_try(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--max-q", type=field_size, metavar="Q", help="the largest field to try")
    parser.add_argument("--characteristic-2", action="store_true", help="try only GF(2^m)")


def add_method(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        choices=("auto", "criteria", "exact"),
        default="auto",
        help="auto (default) and exact decide existence; criteria decides only the criteria",
    )
    parser.add_argument(
        "--criteria",
        choices=FAMILIES,
        default="relaxed",
        help="the family of criteria (default: relaxed)",
    )
    parser.add_argument("--noncatastrophic", action="store_true", help="no catastrophic codes")


def add_goals(parser: argparse.ArgumentParser, default: str = "mds") -> None:
    group = parser.add_argument_group("what to look for")
    group.add_argument(
        "--property",
        dest="properties",
        action="append",
        choices=(*PROPERTIES, "none"),
        help=f"default: {default}; repeat to require several; none leaves only the other goals",
    )
    for flag, kind in (("", "column"), ("reverse-", "reverse column")):
        optimal, least = f"also optimal {kind} distances to J", f"also {kind} distances of at least"
        group.add_argument(f"--{flag}column", type=int, metavar="J", help=optimal)
        group.add_argument(f"--{flag}profile", metavar="D0,D1,…", help=least)
    group.add_argument("--complete", type=int, metavar="J", help="complete J-MDP, in place of mds")
    group.add_argument(
        "--distance", type=int, metavar="D", help="free distance at least D, in place of mds"
    )


def add_question(parser: argparse.ArgumentParser, default: str = "mds") -> None:
    """Parameters or a template, and the goals."""
    add_parameters(parser, required=False)
    add_goals(parser, default)
    add_template(parser, "such as '[1 + ?b*z, ? + ?b*z]', or a file; it gives n, k and δ")


def add_template(parser: argparse.ArgumentParser, example: str) -> None:
    group = parser.add_argument_group("a matrix with unknowns")
    group.add_argument("--template", metavar="T", help=example)
    group.add_argument("--entries", metavar="0,1,a", help="the values that each unknown may take")
    group.add_argument(
        "--where", action="append", metavar="CONDITION", help="such as '?b*?c != 1'; repeatable"
    )
    group.add_argument(
        "--nonzero-minors",
        action="append",
        metavar="M",
        help="a matrix of constants and named unknowns with no zero full-size minor; repeatable",
    )


def add_emission(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--emit", metavar="FILE", help="write the formula at once: DIMACS, or SMT-LIB for z3"
    )
    parser.add_argument("--no-solve", dest="solve", action="store_false", help="then stop")


def keywords(options: argparse.Namespace, function: Callable[..., object]) -> dict[str, Any]:
    """The flags that were given and that the library's function takes, with the settings."""
    names = inspect.signature(function).parameters.keys() & vars(options).keys()
    given = {name: getattr(options, name) for name in names}
    return {name: value for name, value in given.items() if value is not None} | settings(options)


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


def value_lines(result: Result, elements: str) -> list[str]:
    if not (result.values and result.code):
        return []
    values = (
        f"?{name} = {format_element(result.code, v, elements)}" for name, v in result.values.items()
    )
    return [f"Values: {', '.join(values)}"]


def add_code_output(parser: argparse.ArgumentParser) -> None:
    add_output(parser)
    parser.add_argument("--parity-check", action="store_true", help="also print H(z) for the code")


def require_printable(options: argparse.Namespace) -> None:
    """Refuse a format before the search, and not after it."""
    q, modulus = (getattr(options, name, None) for name in ("q", "modulus"))
    if q is not None and q <= LARGEST_SEARCH_FIELD:
        require_style(
            options.format, options.elements, Code(q, [[[1]]], chosen_modulus(q, modulus))
        )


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
    else:
        show = partial(
            format_code, code, style, parity_check=options.parity_check, elements=options.elements
        )
        measured = [*code_lines(result), *value_lines(result, options.elements), *more]
        if style == "text":
            print(*lines, "", show(), "", *measured, sep="\n")
        else:
            print(show(comments=[*lines, *measured]))
