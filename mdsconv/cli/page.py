"""`mdsconv page`: the atlas that came with the package, as one web page."""

import argparse
from pathlib import Path

from mdsconv import __version__
from mdsconv.atlas import packed
from mdsconv.atlas.page_packed import checked_html
from mdsconv.base.errors import InputError
from mdsconv.base.files import write_atomically
from mdsconv.cli import options as shared
from mdsconv.cli.progress import progress_line


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar="FILE", help="such as atlas.html")
    shared.add_output(parser, ("text", "json"))


def run(options: argparse.Namespace) -> int:
    path = Path(options.out)
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"cannot write {path}: it must be a file in a folder that exists")
    with progress_line() as progress:
        shelf, rates = packed.installed(), packed.installed_rates()
        text = checked_html(shelf, rates, packed.SOURCE, __version__, progress)
    write_atomically(path, text)
    address = path.resolve().as_uri()
    if options.format == "json":
        shared.print_json({"page": str(path), "address": address})
    else:
        print(f"The page is written. Open it in a browser: {address}")
    return shared.DECIDED
