"""`mdsconv atlas`."""

import argparse
import re
from itertools import product
from math import prod
from pathlib import Path

from mdsconv.atlas import rate_table
from mdsconv.atlas.building import Builder
from mdsconv.atlas.entries import entry_of
from mdsconv.atlas.folder import Atlas, read_rates
from mdsconv.atlas.goals import DistanceGoal, Goal
from mdsconv.atlas.kinds import BEST, CRITERIA, MDS, TABLES, Table, require_size
from mdsconv.atlas.packed import pack
from mdsconv.atlas.rates import Rate
from mdsconv.atlas.summary import grids
from mdsconv.atlas.tables import markdown_table
from mdsconv.base.errors import InputError, LimitError, require_integer
from mdsconv.base.files import write_atomically
from mdsconv.base.parameters import Parameters
from mdsconv.cli import options as shared
from mdsconv.cli import searching
from mdsconv.cli.progress import progress_line
from mdsconv.model.constraints.profile import LONGEST_PROFILE
from mdsconv.model.searched_fields import LARGEST_SEARCH_FIELD, search_sizes
from mdsconv.search.settings import Settings

MOST_CELLS = 10_000
_DEEPEST = 100


def _range(text: str) -> range:
    match = re.fullmatch(r"(\d{1,6})(?:(?:-|–|\.\.)(\d{1,6}))?", text.strip())
    if match is None or int(match[2] or match[1]) < int(match[1]):
        raise argparse.ArgumentTypeError(f"write a number or a rising range like 2-6, not {text!r}")
    return range(int(match[1]), int(match[2] or match[1]) + 1)


def _amount(text: str) -> float:
    return 0.0 if text == "0" else shared.seconds(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for name in ("--n", "--k", "--delta"):
        parser.add_argument(
            name, type=_range, metavar="A-B", help="with no ranges, nothing is searched"
        )
    parser.add_argument(
        "--table",
        choices=(*TABLES, rate_table.NAME),
        default="mds",
        help="least fields for MDS codes (default), for optimal column distances and MDP, for both "
        "at once, and for complete J-MDP; or, over each field of --q, the best codes, or the "
        "best profile of each rate",
    )
    parser.add_argument(
        "--q", type=_range, metavar="A-B", help="search only these fields; best and rates need it"
    )
    parser.add_argument(
        "--column", type=_range, metavar="A-B", help="only these J (default: each up to L)"
    )
    parser.add_argument(
        "--depth",
        type=int,
        metavar="J",
        help="for rates, the last j (default: as the budget allows)",
    )
    parser.add_argument("--out", required=True, metavar="DIR", help="made, or resumed")
    parser.add_argument(
        "--pack", metavar="FILE", help="also write its values and codes there, with no evidence"
    )
    for flag, default, unit, meaning in (
        ("--budget", 20, "SECONDS", "for each cell, and again for each variant of it"),
        ("--criteria-budget", 3, "SECONDS", "for the least field of each cell's criteria"),
        ("--profile-budget", 5, "SECONDS", "for the best profile of each cell of the table best"),
        ("--largest-proof", 2, "MB", "for a larger proof, only its command is kept"),
    ):
        help_text = f"{meaning} (default: {default})"
        parser.add_argument(flag, type=_amount, default=default, metavar=unit, help=help_text)
    parser.add_argument(
        "--no-concatenation",
        dest="concatenation",
        action="store_false",
        help="make no code from those of other cells",
    )
    searching.add_settings(parser)
    shared.add_output(parser, ("text", "json"))


def _fields(sizes: range | None) -> list[int]:
    if sizes and sizes[-1] > LARGEST_SEARCH_FIELD:
        raise LimitError(f"q = {sizes[-1]} is past the limit of {LARGEST_SEARCH_FIELD}")
    if not (fields := [q for q in search_sizes() if not sizes or q in sizes]):
        raise InputError("the range of --q holds no prime power")
    return fields


def _goals(options: argparse.Namespace, table: Table, fields: list[int]) -> set[Goal]:
    too_many = LimitError(f"the ranges span more than the limit of {MOST_CELLS:,} cells")
    ranges = (options.n, options.k, options.delta)
    if None in ranges:
        raise InputError("give all of --n, --k and --delta, or none to search nothing")
    if prod(map(len, ranges)) > MOST_CELLS:
        raise too_many
    grid = [Parameters(n, k, delta) for n, k, delta in product(*ranges) if k < n]
    if not grid:
        raise InputError("the ranges hold no cell with k < n")
    require_size(max(grid))
    if options.column and table in (MDS, BEST):
        raise InputError("--column needs a table with column distances: see --table")
    if table is BEST:
        if options.q is None:
            raise InputError("--table best needs --q")
        if len(fields) * len(grid) > MOST_CELLS:
            raise too_many
        return {DistanceGoal.over(q, parameters) for q, parameters in product(fields, grid)}
    goals: set[Goal] = set()
    for parameters in grid:
        cells = table.goals(parameters)
        goals.update(g for g in cells if not options.column or g.optimal in options.column)
        if len(goals) > MOST_CELLS:
            raise too_many
    if not goals:
        raise InputError(
            "the ranges hold no cell: J is at most L, and complete MDP needs n − k | δ"
        )
    return goals


def _renew(options: argparse.Namespace) -> int:
    """Make all that is derived from the certificates again."""
    root = Path(options.out)
    atlas = Atlas(root) if root.is_dir() else None
    counts = {cells[0].table.name: len(cells) for cells in atlas.publish()} if atlas else {}
    counts |= {rate_table.NAME: len(rates)} if (rates := read_rates(root)) else {}
    if not counts:
        raise InputError(f"{root} holds no atlas: give --n, --k and --delta to build one")
    if options.format == "json":
        shared.print_json({"tables": counts})
    else:
        print(f"The indexes, tables and page of {sum(counts.values())} cells are in {root}.")
    return shared.DECIDED


def _build_rates(options: argparse.Namespace) -> int:
    from mdsconv.atlas.rate_building import fill_rates  # It loads the enumerations.

    if None in (options.q, options.n, options.k) or options.delta or options.column:
        raise InputError("--table rates needs --q, --n and --k, and takes no --delta or --column")
    if len(fields := _fields(options.q)) * len(options.n) * len(options.k) > MOST_CELLS:
        raise LimitError(f"the ranges span more than the limit of {MOST_CELLS:,} cells")
    rates = [Rate(q, n, k) for q, n, k in product(fields, options.n, options.k) if 0 < k < n]
    root, settings = Path(options.out), Settings(**searching.settings(options))
    if not (rates and settings.enumerates):
        raise InputError("the table rates needs some 0 < k < n, and the back end auto or enumerate")
    depth = _DEEPEST if options.depth is None else require_integer("the depth", options.depth, 0)
    with progress_line() as progress:
        fill_rates(root, rates, min(depth, LONGEST_PROFILE - 1), options.budget, settings, progress)
    cells = [cell for cell in read_rates(root) if cell.rate in rates]
    if options.format == "json":
        shared.print_json(
            {"cells": [rate_table.entry_of(c, root / rate_table.NAME) for c in cells]}
        )
    else:
        print(f"{len(cells)} of {len(rates)} rates have a profile; the atlas is in {root}.\n")
        print(rate_table.markdown_rows(cells))
    reached = sum(len(cell.profile) > (options.depth or 0) for cell in cells)
    return shared.DECIDED if reached == len(rates) else shared.UNDECIDED


def _build(options: argparse.Namespace) -> int:
    if options.table == rate_table.NAME:
        return _build_rates(options)
    if options.depth is not None:
        raise InputError("--depth is for --table rates")
    table, fields = TABLES[options.table], _fields(options.q)
    goals = _goals(options, table, fields)
    settings = Settings(**searching.settings(options))
    if settings.backend == "z3":
        raise InputError("an atlas holds only checked proofs, which Z3 does not give")
    atlas = Atlas(Path(options.out), options.largest_proof * 1e6)
    with progress_line() as progress:
        budgets = options.budget, options.criteria_budget
        builder = Builder(
            atlas,
            table,
            settings,
            fields,
            *budgets,
            options.concatenation,
            progress,
            options.profile_budget,
        )
        cells = atlas.shelf.cells(table, builder.fill(goals))
    settled = sum(cell.range.least is not None for cell in cells)
    if options.format == "json":
        shared.print_json({"settled": settled, "cells": [entry_of(c, atlas.root) for c in cells]})
    else:
        print(f"{settled} of {len(cells)} cells are settled; the atlas is in {options.out}.\n")
        print(*map(markdown_table, grids(cells)), sep="\n\n")
    ranges = (cell.scopes[s].range for cell in cells for s in table.scopes if s is not CRITERIA)
    return shared.DECIDED if all(each.least for each in ranges) else shared.UNDECIDED


def run(options: argparse.Namespace) -> int:
    packed = options.pack and Path(options.pack)
    if packed and (packed.is_dir() or not packed.parent.is_dir()):
        raise InputError(f"cannot write {packed}: it must be a file in a folder that exists")
    ranges = (options.n, options.k, options.delta, options.column, options.q)
    status = _build(options) if any(ranges) else _renew(options)
    if packed:
        write_atomically(packed, pack(Path(options.out)))
    return status
