"""What the scheduler gets for the tree of series. This loads neither NumPy nor numba."""

from collections.abc import Iterator

from mdsconv.model.asking import rate_question
from mdsconv.model.cases import Case
from mdsconv.model.constraints.profile import GreaterProfile, LeastProfile
from mdsconv.model.trees.series_tree import Blocks, series_tree
from mdsconv.search.enumeration.steps import Enumerator
from mdsconv.search.enumeration.walking import Enumerating


def lower_profiles(case: Case) -> Iterator[Case]:
    """Ever shorter starts of the profile, each without its last rise."""
    tree = series_tree(case)
    floors, kind = tree.floors, GreaterProfile if tree.seeks_greater else LeastProfile
    longest = 2 * len(floors) // 3
    for index in range(longest, -1, -1):
        if index <= longest and floors[index] > (floors[index - 1] if index else 0):
            question = rate_question(*tree.blocks, kind((*floors[:index], floors[index] - 1)))
            yield Case(question, question.cases()[0], case.normal_form)
            longest = 3 * index // 4


def refusal(case: Case) -> str | None:
    return Blocks(case.question.q, case.n, len(case.degrees)).refusal(case.degrees[0])


_PREFIXES = Enumerator("series", "series.series_engine:SeriesEngine", easier=lower_profiles)

enumeration = Enumerating(_PREFIXES, refusal, descends=lambda case: False)
