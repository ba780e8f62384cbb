"""`mdsconv superregular`."""

import argparse
import re

from mdsconv.api.toeplitz import superregular
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.base.typesetting import field_line, format_element
from mdsconv.cli import options as shared
from mdsconv.cli import searching
from mdsconv.cli.progress import progress_line
from mdsconv.writing.scripts import format_matrix


def _block(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{1,6})\s*[x×,]\s*(\d{1,6})", text.strip().lower())
    if match is None:
        raise argparse.ArgumentTypeError(f"write rows x columns, such as 2x3, not {text!r}")
    return int(match[1]), int(match[2])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--size", type=int, metavar="R", help="rows of the matrix, in blocks")
    parser.add_argument(
        "--q", type=shared.field_size, help="field size; without it, the least field is sought"
    )
    searching.add_modulus(parser)
    searching.add_fields_to_try(parser)
    parser.add_argument("--reverse", action="store_true", help="its reverse is superregular too")
    parser.add_argument("--block", type=_block, metavar="KxN", help="block shape (default: 1x1)")
    searching.add_template(parser, "in place of a Toeplitz matrix, such as '[1, ?b; ?b, 1]'")
    parser.add_argument(
        "--minors", choices=("all", "full"), help="of a template, to be nonzero (default: all)"
    )
    group = parser.add_argument_group("turn the matrix into an (n, k, delta) MDS code")
    for name in ("--n", "--k", "--delta"):
        group.add_argument(name, type=int)
    searching.add_settings(parser)
    searching.add_certificate(parser)
    searching.add_emission(parser)
    searching.add_code_output(parser)


def _block_lines(matrix: Code, blocks: list[list[list[int]]], elements: str) -> list[str]:
    shown = [
        "; ".join(
            ", ".join(format_element(matrix, entry, elements) for entry in row) for row in block
        )
        for block in blocks
    ]
    if matrix.n == matrix.k == 1:
        return [f"First column, over {field_line(matrix)}: {', '.join(shown)}"]
    return [
        f"Blocks, over {field_line(matrix)}:",
        *(f"  A{i} = [{b}]" for i, b in enumerate(shown)),
    ]


def run(options: argparse.Namespace) -> int:
    code = (options.n, options.k, options.delta)
    if 0 < code.count(None) < len(code):
        raise InputError("a code needs all of --n, --k and --delta")
    searching.require_printable(options)
    with progress_line() as progress:
        given = searching.keywords(options, superregular)
        found = superregular(code=None if None in code else code, progress=progress, **given)
    made, last = found.code_result, found.fields[-1]
    lines = [found.statement, *searching.field_lines(found.fields)]
    if not options.solve:
        lines = [f"The formula is in {path}." for path in last.formulas]
    if last.code and found.blocks:
        lines += _block_lines(last.code, found.blocks, options.elements)
    lines += searching.value_lines(last, options.elements) + (
        [] if made is None else [made.statement]
    )
    is_shown = options.format == "json" or (options.format == "text" and found.blocks)
    if last.code and found.matrix and made is None and not is_shown:
        print(format_matrix(last.code, found.matrix, options.format, lines, options.elements))
    else:
        searching.print_result(options, found.to_json(), lines, made)
    undecided = found.verdict == "unknown" or (made is not None and made.code is None)
    return shared.UNDECIDED if undecided and options.solve else shared.DECIDED
