"""A census by brute force. It walks no tree, and finds the number of codes from no class's size.

Every multiset of columns up to scalars is tested, or else every filling of the template.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import chain, combinations_with_replacement, islice, product
from math import comb, factorial, prod

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.durations import duration
from mdsconv.base.errors import CheckError
from mdsconv.certificates.census.orbits import MOST_MATRICES, STEPS_PER_COLUMN, Matrix, Orbits
from mdsconv.certificates.census.trellises import BATCH_BYTES, HEAVIEST, Trellis
from mdsconv.certificates.plain.answers import check_answer
from mdsconv.certificates.plain.candidate import Candidate
from mdsconv.certificates.plain.effort import Effort, PastReach
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.certificates.plain.templates import plain_filling
from mdsconv.certificates.plain.walk import lighter_than
from mdsconv.model.census import Tally, demands, generators_per_code
from mdsconv.model.question import Question
from mdsconv.model.spaces import Degrees
from mdsconv.model.templates.template import Template

_STEPS_PER_SECOND = 10**9
_STEPS_PER_CHECK = 400_000
_STEPS_TO_LIST_A_COLUMN = 50
_LARGEST_TABLE, _LISTED_AT_ONCE = 2**27, 2**16


class _Time(Effort):
    """A step is about a nanosecond."""

    def __init__(self, seconds: float) -> None:
        super().__init__("the recount")
        self.left = int(min(seconds * _STEPS_PER_SECOND, 1e30))

    def require(self, steps: int) -> None:
        if steps > self.left:
            estimate = duration(min(steps, 10**30) / _STEPS_PER_SECOND)
            raise PastReach(f"the recount would take at least {estimate}")

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise PastReach("the recount takes longer than it was given")


def _answers(question: Question, code: Code, effort: Effort) -> bool:
    effort.spend(_STEPS_PER_CHECK)
    try:
        check_answer(question, code, by_criteria=False)
    except CheckError:
        return False
    return True


def _code(q: int, degrees: Degrees, matrix: Matrix) -> Code:
    columns = list(map(iter, matrix))
    return Code(q, [[list(islice(column, top + 1)) for column in columns] for top in degrees])


def _multisets(
    question: Question, degrees: Degrees, effort: Effort
) -> Iterator[tuple[Matrix, int]]:
    """Those that answer, each with its free distance."""
    q, n, least = question.q, question.space.columns, demands(question)
    trellis = Trellis(q, degrees, effort)
    columns, edges = list(map(bytes, trellis.columns)), q ** len(trellis.columns[0])
    places = chain.from_iterable(combinations_with_replacement(range(len(columns)), n))
    tested = max(64, BATCH_BYTES // edges)
    while len(batch := np.fromiter(islice(places, _LISTED_AT_ONCE * n), np.intp).reshape(-1, n)):
        batch = trellis.may_reach(batch, least.free)
        for first in range(0, len(batch), tested):
            some = batch[first : first + tested]
            free = trellis.free_distances(some, least)
            for chosen, distance in zip(some[free > 0].tolist(), free[free > 0], strict=True):
                matrix = tuple(columns[place] for place in chosen)
                if not question.unstated or _answers(question, _code(q, degrees, matrix), effort):
                    yield matrix, int(distance)


def _fillings(question: Question, template: Template, time: _Time) -> Iterator[tuple[Matrix, int]]:
    q, negative = question.q, field_tables(question.q).negative
    entries = range(q) if template.entries is None else template.entries
    values = {negative[1] if x < 0 else x for x in entries}
    time.require(len(values) ** len(template.names) * _STEPS_PER_CHECK)
    for filling in product(values, repeat=len(template.names)):
        if _answers(question, code := plain_filling(template, q, filling), time):
            reduced, free = Candidate(question.space, code, False).reduced, demands(question).free
            while not lighter_than(Effort("a free distance"), reduced, free + 1):
                time.spend(_STEPS_PER_CHECK)
                free += 1
            places = [(r, t) for r, top in enumerate(template.degrees) for t in range(top + 1)]
            columns = range(code.n)
            yield tuple(bytes(code.coefficient(r, c, t) for r, t in places) for c in columns), free


def _generators(q: int, matrix: Matrix) -> int:
    """How many matrices have these columns, in any order and with any scalars."""
    orders = factorial(len(matrix)) // prod(map(factorial, Counter(matrix).values()))
    return int(orders * (q - 1) ** sum(map(any, matrix)))


def _require_reach(question: Question, claimed: Tally, time: _Time) -> None:
    """The claim serves only to refuse early."""
    q, n, k = question.q, question.space.columns, question.space.rows
    edges, cases = q ** (question.space.degree + k), question.cases()
    columns = (edges - 1) // (q - 1) + 1
    if columns * edges > _LARGEST_TABLE or n * (question.space.degree + 1) >= HEAVIEST:
        raise PastReach("the recount's table of the trellis is too large for memory")
    listing = len(cases) * comb(columns + n - 1, n) * n * _STEPS_TO_LIST_A_COLUMN
    answers = sum(
        number * generators_per_code(q, degrees) // (factorial(n) * (q - 1) ** n)
        for (degrees, _, name), number in claimed.items()
        if name == "codes"
    )
    time.require(listing + answers * (10 * edges + 3 * k * n * STEPS_PER_COLUMN))
    time.spend(listing)


def recount(question: Question, claimed: Tally, seconds: float) -> None:
    """Raise CheckError unless the counts are right, or PastReach if that takes about so long."""
    q, time, tally, template = question.q, _Time(seconds), Tally(), question.template
    if not template:
        _require_reach(question, claimed, time)
    for degrees in question.cases():
        by_distance, orbits = defaultdict(list), Orbits(q, degrees, time)
        for number, (matrix, free) in enumerate(
            _fillings(question, template, time) if template else _multisets(question, degrees, time)
        ):
            by_distance[free].append(matrix)
            if number > MOST_MATRICES:
                raise PastReach("the codes are too many for the recount's memory")
        for free, matrices in by_distance.items():
            key = tuple(sorted(degrees, reverse=True)), free
            if template:
                tally[*key, "fillings"], tally[*key, "codes"] = (
                    len(matrices),
                    orbits.codes(matrices),
                )
            else:
                generators = sum(_generators(q, matrix) for matrix in matrices)
                tally[*key, "codes"], rest = divmod(generators, generators_per_code(q, degrees))
                if rest:
                    raise CheckError("the recount's generators make no whole number of codes")
            tally[*key, "monomial_classes"] = orbits.classes(matrices, extended=False)
            tally[*key, "extended_classes"] = orbits.classes(matrices, extended=True)
    for entry in sorted(tally.keys() | claimed.keys()):
        if tally[entry] != claimed[entry]:
            raise CheckError(
                f"the recount finds {tally[entry]:,} {entry[2].replace('_', ' ')} with the row "
                f"degrees {entry[0]} and the free distance {entry[1]}, and not {claimed[entry]:,}"
            )
