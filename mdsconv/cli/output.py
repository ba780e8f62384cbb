"""Exit codes and output formats."""

import argparse
import json
from collections.abc import Sequence

DECIDED, CHECK_FAILED, BAD_INPUT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 130
FORMATS = ("text", "json", "latex", "sage", "magma")
"""Those that can print a code over any field."""
_CODE_FORMATS = (*FORMATS, "matlab", "c")


def add_output(parser: argparse.ArgumentParser, formats: Sequence[str] = _CODE_FORMATS) -> None:
    """Add --format and --json; both set `format`."""
    parser.add_argument("--format", choices=formats, default="text", help="default: text")
    parser.add_argument(
        "--json", action="store_const", const="json", dest="format", help="print one JSON object"
    )
    if formats is _CODE_FORMATS:
        parser.add_argument(
            "--elements",
            choices=("polynomial", "power", "integer", "hex"),
            default="polynomial",
            help="how elements of GF(p^m) are printed (default: polynomial)",
        )


def print_json(data: object) -> None:
    print(json.dumps(data))
