"""`mdsconv lookup`: a least field or a best distance from an atlas, with its code."""

import argparse
from functools import partial

from mdsconv.api.lookup import lookup
from mdsconv.atlas import rate_table
from mdsconv.atlas.citations import BEST_TABLES
from mdsconv.atlas.folder import holds_atlas
from mdsconv.atlas.kinds import BEST
from mdsconv.atlas.packed import SOURCE
from mdsconv.base.errors import InputError
from mdsconv.cli import options as shared
from mdsconv.cli import searching


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--n", type=int, required=True, help="length")
    parser.add_argument("--k", type=int, required=True, help="rank")
    parser.add_argument("--delta", type=int, help="degree; with --q and without it, the whole rate")
    parser.add_argument("--q", type=shared.field_size, help="give the best code over GF(q) instead")
    searching.add_goals(parser)
    searching.add_method(parser)
    parser.add_argument("--characteristic-2", action="store_true", help="only the fields GF(2^m)")
    parser.add_argument(
        "--atlas",
        metavar="DIR",
        help="default: instances/atlas if there is one here, or else the package's own values",
    )
    shared.add_timeout(parser)
    searching.add_code_output(parser)


def run(options: argparse.Namespace) -> int:
    goals = {
        name: getattr(options, name)
        for name in ("properties", "column", "complete", "noncatastrophic")
    }
    goals["criteria"] = options.criteria if options.method == "criteria" else None
    for name in ("reverse_column", "distance", "profile", "reverse_profile"):
        if getattr(options, name) is not None:
            flag = "--" + name.replace("_", "-")
            raise InputError(f"no table of an atlas is about {flag}: try solve or minfield")
    # An atlas of an earlier release has no best distances, which the package does have.
    here = holds_atlas(SOURCE) if options.q is None else holds_atlas(SOURCE, [BEST])
    here &= options.delta is not None or (SOURCE / rate_table.NAME).is_dir()
    atlas = SOURCE if options.atlas is None and here else options.atlas
    goals |= {"q": options.q, "characteristic_2": options.characteristic_2, "atlas": atlas}
    task = partial(lookup, options.n, options.k, options.delta, **goals)
    found = shared.within(options.timeout, task)
    lines = [f"  {what:<7} {verdict}: {path}" for what, verdict, path in found.evidence]
    lines = [found.statement, *lines, *found.note.splitlines()]
    if found.published_distance:
        lines.append(f"Published: {found.published_distance} ({BEST_TABLES}).")
    searching.print_result(options, found.to_json(), lines, found.code_result)
    return shared.DECIDED if found.settled or found.best_profile else shared.UNDECIDED
