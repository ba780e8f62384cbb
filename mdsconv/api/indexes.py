"""The findings of `verify` on atlas indexes."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from mdsconv.atlas.index import check_index
from mdsconv.base.errors import CheckError
from mdsconv.certificates.checking import Checked
from mdsconv.certificates.reading import Claim, read_claim


def _undisputed(results: Mapping[Path, Checked | Exception]) -> dict[Path, Claim]:
    """The claims that have not failed. An atlas does not count an uncertified UNSAT in any case."""
    claims = {}
    for path, result in results.items():
        if isinstance(result, Checked):
            claims[path] = result.claim
        elif not isinstance(result, CheckError):
            with suppress(CheckError, OSError):
                claims[path] = read_claim(path)
    return claims


def check_indexes(
    paths: Iterable[Path], results: Mapping[Path, Checked | Exception], proved: Mapping[Path, Claim]
) -> Iterator[tuple[Path, Any, str, str]]:
    """The path, status, statement and detail of each index."""
    for path in paths:
        try:
            yield path, "verified", check_index(path, proved), "its certificates show all of it"
        except CheckError:
            try:
                summary = check_index(path, _undisputed(results))
                yield path, "unchecked", summary, "it rests on certificates that are unchecked"
            except CheckError as error:
                yield path, "failed", "", str(error)
