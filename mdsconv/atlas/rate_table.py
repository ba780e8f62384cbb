"""The table `rates`: its index, Markdown and plot, and their check against the certificates."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from mdsconv.atlas import rate_chart
from mdsconv.atlas.entries import FILE_NAME, index_text
from mdsconv.atlas.markup_tree import parse
from mdsconv.atlas.proofreading import numbers, require
from mdsconv.atlas.rates import LEGEND, NAME, TITLE, Rate, RateCell, proofs
from mdsconv.atlas.summary import Sheet
from mdsconv.atlas.tables import markdown_table
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.base.files import write_atomically
from mdsconv.base.text import decode
from mdsconv.certificates.reading import (
    LARGEST_FILE,
    Claim,
    malformed_as_failure,
    read_json,
    require_format,
)
from mdsconv.model.constraints.profile import profile_text

FORMAT, FORMAT_VERSION = "mdsconv-atlas-rates", 1


def entry_of(cell: RateCell, folder: Path) -> dict[str, Any]:
    names = [path.relative_to(folder).as_posix() for path in cell.certificates]
    proved = {"profile": list(cell.profile), "code": cell.code.to_json(), "certificates": names}
    return cell.rate._asdict() | proved


def cell_of(entry: Mapping[str, Any], folder: Path) -> RateCell:
    if odd := sorted(entry.keys() ^ {*Rate._fields, "profile", "code", "certificates"}):
        raise CheckError(f"the key {odd[0]!r:.40} of a cell is unknown or missing")
    found, refuted = (folder / name for name in entry["certificates"])
    rate, code = Rate(*map(entry.__getitem__, Rate._fields)), Code.from_json(entry["code"])
    return RateCell(rate, tuple(entry["profile"]), code, (found, refuted))


def markdown_rows(cells: Sequence[RateCell]) -> str:
    rows = [[*map(str, c.rate), str(len(c.profile) - 1), profile_text(c.profile)] for c in cells]
    lines = markdown_table(Sheet(["q", "n", "k", "last j"], [row[:-1] for row in rows], 3))
    # Profiles differ too much in length to be aligned.
    last = ["profile", ":--", *(row[-1] for row in rows)]
    return "\n".join(f"{a} {b} |" for a, b in zip(lines.splitlines(), last, strict=True))


def write(folder: Path, cells: Sequence[RateCell]) -> None:
    if cells:
        header = {"format": FORMAT, "format_version": FORMAT_VERSION}
        write_atomically(
            folder / FILE_NAME, index_text(header, (entry_of(c, folder) for c in cells))
        )
        picture = "![The best profiles against the optimal line](atlas.svg)"
        sections = [f"# {TITLE}", LEGEND, picture, markdown_rows(cells)]
        write_atomically(folder / "atlas.md", "\n\n".join(sections) + "\n")
        write_atomically(folder / "atlas.svg", rate_chart.svg(cells))


def is_index(path: Path) -> bool:
    with suppress(CheckError, AttributeError):
        return bool(read_json(path).get("format") == FORMAT)
    return False


def _text(path: Path) -> str:
    if not path.is_file():
        return ""
    require(path.stat().st_size <= LARGEST_FILE, f"{path.name} is too large")
    return decode(path.read_bytes())


def _check_views(folder: Path, known: Mapping[Rate, Sequence[RateCell]]) -> None:
    # The page prints matrices, so its check alone loads the formats.
    from mdsconv.atlas import page_rates
    from mdsconv.atlas.page_sections import Site

    def check(name: str, rate: Rate, profile: Sequence[int]) -> None:
        proved = known[rate][0].profile if rate in known else ()
        require((*profile,) == proved[: len(profile)], f"{name}: {rate} has a wrong profile")

    for row in re.findall(r"(?m)^\|.*[0-9].*", _text(folder / "atlas.md")):
        q, n, k, last, *profile = map(int, numbers(row))
        require(last == len(profile) - 1, f"atlas.md: the row {row!r:.40} has a wrong last j")
        check("atlas.md", Rate(q, n, k), profile)
    pictures = [("atlas.svg", parse(_text(folder / "atlas.svg")))]
    for part in parse(_text(folder.parent / "atlas.html")).find("div"):
        if part.get("id") == NAME:
            pictures.append(("atlas.html", part))
            try:
                page_rates.check_part(part, known, Site(folder.parent, (), None))
            except CheckError as error:
                raise CheckError(f"atlas.html: {error}. `mdsconv atlas` writes it anew") from None
    for name, picture in pictures:
        for curve in picture.find("title"):
            k, n, q, *profile = map(int, numbers(curve.text))
            check(name, Rate(q, n, k), profile)


def check_index(path: Path, claims: Mapping[Path, Claim]) -> str:
    """Raise CheckError if the index, or a view made with it, says more than the claims show."""
    folder, known = path.parent.resolve(), proofs({p.resolve(): c for p, c in claims.items()})
    with malformed_as_failure():
        require_format(data := read_json(path), FORMAT, FORMAT_VERSION)
        require(
            data.keys() == {"format", "format_version", "cells"}, "the index has an unknown key"
        )
        cells = [cell_of(entry, folder) for entry in data["cells"]]
        require(0 < len({cell.rate for cell in cells}) == len(cells), "it must list each rate once")
        for cell in cells:
            shown = f"{cell.rate}: its verified certificates do not show that profile and code"
            require(cell in known.get(cell.rate, ()), shown)
        _check_views(folder, known)
    return f"The atlas's table {NAME}, of {len(cells)} cells."
