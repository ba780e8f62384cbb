"""`classify` and `classes`."""

import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from typing import Any, Unpack

from mdsconv.api.census_result import Census
from mdsconv.api.census_run import CensusRun
from mdsconv.api.parameters import explained
from mdsconv.api.run import FilePath, certificate_folder
from mdsconv.base.notation import Modulus
from mdsconv.search.census.parts import CodeClass
from mdsconv.search.settings import SearchOptions


@explained(
    list="A file for the classes, as JSON Lines. Such a run starts anew, and does not resume.",
    on_class="A function that gets each `CodeClass`. Such a run does not resume either.",
)
def classify(
    q: int | str,
    n: int | None = None,
    k: int | None = None,
    delta: int | None = None,
    *,
    properties: str | Sequence[str] | None = None,
    column: int | None = None,
    reverse_column: int | None = None,
    complete: int | None = None,
    distance: int | None = None,
    profile: str | Sequence[int] | None = None,
    reverse_profile: str | Sequence[int] | None = None,
    template: FilePath | Sequence[Any] | None = None,
    entries: str | Sequence[int | str] | None = None,
    where: str | Sequence[str] | None = None,
    nonzero_minors: FilePath | Sequence[Any] | None = None,
    modulus: Modulus | None = None,
    up_to: str = "monomial",
    list: FilePath | None = None,
    on_class: Callable[[CodeClass], object] | None = None,
    certificate: FilePath | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> Census:
    """Count the noncatastrophic (n, k, δ) codes over GF(q) that meet the goals, and their classes.

    The goals are those of `solve`. With the property "none" alone, all such codes count.

    >>> census = classify(q=4, n=2, k=1, delta=2)
    >>> census.codes, census.monomial_classes, census.extended_classes, census.double_counted
    (126, 21, 5, True)
    """
    call, listed = CensusRun(locals(), lists=list is not None or on_class is not None), 0
    folder = certificate_folder(certificate)
    with ExitStack() as stack:
        # Each line is written whole, so a run that is killed leaves no half.
        stream = None if list is None else stack.enter_context(open(list, "wb", buffering=0))
        pool = stack.enter_context(call.pool())
        for each in stack.enter_context(closing(call.classes(pool))):
            listed += 1
            if stream:
                stream.write(json.dumps(each.to_json()).encode() + b"\n")
            if on_class:
                on_class(each)
        return call.result(pool, folder, listed if stream else None)


@explained()
def classes(
    q: int | str,
    n: int | None = None,
    k: int | None = None,
    delta: int | None = None,
    *,
    properties: str | Sequence[str] | None = None,
    column: int | None = None,
    reverse_column: int | None = None,
    complete: int | None = None,
    distance: int | None = None,
    profile: str | Sequence[int] | None = None,
    reverse_profile: str | Sequence[int] | None = None,
    template: FilePath | Sequence[Any] | None = None,
    entries: str | Sequence[int | str] | None = None,
    where: str | Sequence[str] | None = None,
    nonzero_minors: FilePath | Sequence[Any] | None = None,
    modulus: Modulus | None = None,
    up_to: str = "monomial",
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> Iterator[CodeClass]:
    """The classes that `classify` counts, one at a time. It raises TimeoutError if time runs out.

    >>> [each.size for each in classes(q=3, n=2, k=1, delta=2)]
    [4, 4]
    """
    return _all_classes(CensusRun(locals(), lists=True))


def _all_classes(call: CensusRun) -> Iterator[CodeClass]:
    with call.pool() as pool:
        yield from call.classes(pool)
    if not call.counting.is_whole:
        raise TimeoutError("the time ran out before the last class")
