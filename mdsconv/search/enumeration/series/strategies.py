"""What the scheduler gets for the tree of series. This loads neither NumPy nor numba."""

from collections.abc import Iterator
from dataclasses import replace

from mdsconv.base.errors import LimitError
from mdsconv.model.asking import code_question, rate_question
from mdsconv.model.cases import Case
from mdsconv.model.constraints.profile import GreaterProfile, LeastRateProfile
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.trees.series_tree import series_tree
from mdsconv.search.enumeration.steps import Enumerator
from mdsconv.search.enumeration.walking import Enumerating
from mdsconv.search.strategy import Options, Strategy

FEWEST_MULTIPLES = 2**12
"""With fewer, the other trees are done before this one is loaded."""


def lower_profiles(case: Case) -> Iterator[Case]:
    """Ever shorter starts of the profile, each without its last rise."""
    tree = series_tree(case)
    floors, kind = tree.floors, GreaterProfile if tree.seeks_greater else LeastRateProfile
    longest = 2 * len(floors) // 3
    for index in range(longest, -1, -1):
        if index <= longest and floors[index] > (floors[index - 1] if index else 0):
            question = rate_question(*tree.blocks, kind((*floors[:index], floors[index] - 1)))
            yield Case(question, question.cases()[0], case.normal_form)
            longest = 3 * index // 4


def lower_degrees(case: Case) -> Iterator[Case]:
    """About half the degree, with ever lower distances."""
    tree, degree = series_tree(case), case.degrees[0]
    code = replace(case.parameters, delta=(degree + 1) // 2)
    profile = [min(least, code.singleton_bound) for least in tree.floors[: code.delta + 1]]
    for least in range(
        max(case.question.weights.free * (code.delta + 2) // (degree + 2), 1), 0, -1
    ):
        question = code_question(case.question.q, code, distance=least, profile=profile)
        yield Case(question, code.row_degrees, case.normal_form)


def refusal(case: Case) -> str | None:
    try:
        series_tree(case)
    except LimitError as error:
        return str(error)
    return None


_PREFIXES = Enumerator("series", "series.series_engine:SeriesEngine", easier=lower_profiles)
_OF_RATES = Enumerating(_PREFIXES, refusal, descends=lambda case: False)
_OF_CODES = replace(_OF_RATES, enumerator=_PREFIXES._replace(easier=lower_degrees))


def enumeration(case: Case, options: Options) -> Iterator[Strategy]:
    if isinstance(case.question.space, SystematicPrefixes):
        yield from _OF_RATES(case, options)
    elif case.question.q ** case.degrees[0] >= FEWEST_MULTIPLES:
        yield from _OF_CODES(case, options)
