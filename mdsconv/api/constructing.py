"""`construct`: an explicit code or, where `solve` cannot go, one lifted from a subfield."""

from contextlib import suppress
from math import inf
from random import Random

from mdsconv import constructions
from mdsconv.api.parameters import explained
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, deadline_after
from mdsconv.base.notation import field_size
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.certificates.plain.effort import PastReach
from mdsconv.constructions import Constructed, Verification
from mdsconv.constructions.catalogue import NoConstruction
from mdsconv.constructions.lifting import lift, subfields
from mdsconv.constructions.result import unchecked
from mdsconv.distance import OutOfReach, structure, trellis_refusal
from mdsconv.distance.budget import Budget
from mdsconv.distance.free import DistanceSearch
from mdsconv.model.asking import code_question
from mdsconv.model.searched_fields import LARGEST_SEARCH_FIELD
from mdsconv_solvers.local_pool import LocalPool

_NAME = "subfield"
_DRAWS = 100
# Steps of the distance code for all the draws over one subfield: a few seconds.
_WORK = 3 * 10**9


def _drawn(parameters: Parameters, q: int, deadline: float | None) -> Code | None:
    """A noncatastrophic MDS code, if one of a few random matrices is one."""
    random, budget = Random(0), Budget(deadline, _WORK)

    def row(degree: int) -> list[list[int]]:
        return [[random.randrange(1, q) for _ in range(degree + 1)] for _ in range(parameters.n)]

    with suppress(OutOfReach):
        for _ in range(_DRAWS):
            facts = structure(code := Code(q, list(map(row, parameters.row_degrees))))
            shape = facts.rank, facts.delta, facts.common_factor
            if shape != (parameters.k, parameters.delta, (1,)):
                continue
            if DistanceSearch(code).run(budget).weight == parameters.singleton_bound:
                return code
    return None


def _second_check(code: Code, parameters: Parameters, deadline: float | None) -> str:
    """The distance code picked this code, so it is no independent check of it."""
    reason = f"the plain checker takes fields up to GF({LARGEST_SEARCH_FIELD})"
    if code.q <= LARGEST_SEARCH_FIELD:
        question = code_question(code.q, parameters, noncatastrophic=True)
        try:
            # The plain checker does not watch the clock.
            with LocalPool() as pool:
                pool.call(deadline or inf, check_answer, question, code)
        except PastReach as limit:
            reason = str(limit)
        else:
            return "the plain checker, which the search does not use, confirmed that it is MDS"
    return f"no second program has checked that, as {reason}"


def _lifted(parameters: Parameters, q: int, deadline: float | None, needs: str) -> Constructed:
    sizes = [size for size in subfields(q) if not trellis_refusal(parameters, size)]
    # Of the subfields that the plain checker takes, the largest has the most codes.
    small = [size for size in sizes if size <= LARGEST_SEARCH_FIELD][-1:]
    for size in small + [size for size in sizes if size > LARGEST_SEARCH_FIELD]:
        if (code := _drawn(parameters, size, deadline)) is None:
            continue
        detail = (
            f"the search computed its free distance over GF({size}) exactly, as "
            f"{parameters.singleton_bound}; {_second_check(code, parameters, deadline)}"
        )
        if size < q:
            code = lift(code, q)
            detail += f"; the embedding in GF({q}), which keeps that distance, was checked"
        source, check = f"a short random search over GF({size})", Verification("distance", detail)
        return Constructed("exists", parameters, _NAME, source, check, code, catastrophic=False)
    advice = f". A code over a subfield would do: try `solve --q {small[0]}`" if small else ""
    raise InputError(
        f"neither a construction nor a short search over the subfields gives a {parameters} code "
        f"over GF({q}), though one may exist: {needs}{advice}"
    )


@explained(
    construction="The name of the one to use; by default any.",
    timeout="Wall-clock seconds for the check of the code.",
)
def construct(
    n: int,
    k: int,
    delta: int,
    *,
    q: int | str | None = None,
    construction: str | None = None,
    timeout: float | None = None,
) -> Constructed:
    """An MDS code from an explicit construction, by default over the smallest field of any.

    If none applies and q is too large for `solve`, a short search over subfields is tried.
    Raises `InputError` with the conditions that fail if there is still no code.

    >>> found = construct(5, 1, 2)
    >>> found.construction, found.code.q, found.free_distance
    ('concatenation', 4, 15)
    """
    deadline, parameters = deadline_after(timeout), Parameters(n, k, delta)
    field = None if q is None else field_size(q)
    try:
        return constructions.construct(n, k, delta, q=q, construction=construction, timeout=timeout)
    except NoConstruction as error:
        needs = str(error)
    if field is None or field <= LARGEST_SEARCH_FIELD:
        raise InputError(
            f"no construction gives a {parameters} code over GF({field}), though one may exist "
            f"(try solve): {needs}"
        )
    try:
        return _lifted(parameters, field, deadline, needs)
    except TimeoutError:
        return unchecked(parameters, _NAME, "a short random search")
