"""`solve` and `minfield`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Unpack

from mdsconv.api import emitting
from mdsconv.api.asking import asked_question, chosen_modulus, tried_family
from mdsconv.api.parameters import explained
from mdsconv.api.results import LeastField, Result
from mdsconv.api.run import FilePath, Run
from mdsconv.base.notation import Modulus
from mdsconv.search.settings import SearchOptions, Settings


@explained()
def solve(
    q: int | str,
    n: int | None = None,
    k: int | None = None,
    delta: int | None = None,
    *,
    method: str = "auto",
    criteria: str = "relaxed",
    properties: str | Sequence[str] | None = None,
    column: int | None = None,
    reverse_column: int | None = None,
    complete: int | None = None,
    distance: int | None = None,
    profile: str | Sequence[int] | None = None,
    reverse_profile: str | Sequence[int] | None = None,
    noncatastrophic: bool = False,
    template: FilePath | Sequence[Any] | None = None,
    entries: str | Sequence[int | str] | None = None,
    where: str | Sequence[str] | None = None,
    nonzero_minors: FilePath | Sequence[Any] | None = None,
    modulus: Modulus | None = None,
    certificate: FilePath | None = None,
    emit: FilePath | None = None,
    solve: bool = True,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> Result:
    """Find an (n, k, δ) code over GF(q) with these properties, or prove that there is none.

    The property is "mds", unless `properties`, `complete` or `distance` is given.

    >>> result = solve(q=7, n=3, k=1, delta=3)
    >>> result.verdict.value, result.free_distance
    ('exists', 12)
    >>> solve(3, template="[1 + z + z^2, 1 + ?b*z + ?c*z^2]", where="?c == ?b^2").values
    {'b': 2, 'c': 1}
    """
    question, tried = asked_question(locals()), tried_family(locals())
    settings = emitting.settings_for(question, Settings(**options), emit, solve)
    with Run(settings, certificate, progress, tried, chosen_modulus(q, modulus)) as run:
        return emitting.decide(run, question, emit, solve)


@explained()
def minfield(
    n: int | None = None,
    k: int | None = None,
    delta: int | None = None,
    *,
    max_q: int | None = None,
    characteristic_2: bool = False,
    method: str = "auto",
    criteria: str = "relaxed",
    properties: str | Sequence[str] | None = None,
    column: int | None = None,
    reverse_column: int | None = None,
    complete: int | None = None,
    distance: int | None = None,
    profile: str | Sequence[int] | None = None,
    reverse_profile: str | Sequence[int] | None = None,
    noncatastrophic: bool = False,
    template: FilePath | Sequence[Any] | None = None,
    entries: str | Sequence[int | str] | None = None,
    where: str | Sequence[str] | None = None,
    nonzero_minors: FilePath | Sequence[Any] | None = None,
    certificate: FilePath | None = None,
    progress: Callable[[str], None] | None = None,
    **options: Unpack[SearchOptions],
) -> LeastField:
    """Find the least q for which `solve` has a code, refuting every smaller prime power.

    >>> minfield(n=3, k=1, delta=3).least_q
    4
    """
    question, tried = asked_question(locals()), tried_family(locals())
    with Run(Settings(**options), certificate, progress, tried) as run:
        if not question.is_past_singleton:
            return run.least_field(question, max_q, characteristic_2=characteristic_2)
        words = (
            f"No field will do: no {question.subject()} exists, "
            f"as the Singleton bound is {question.space.singleton_bound}."
        )
        return replace(run.least_field(question, 2), statement=words, impossible=True)
