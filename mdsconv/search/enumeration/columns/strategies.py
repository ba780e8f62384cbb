"""What the scheduler gets for a distance or a profile. This loads neither NumPy nor numba."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import comb
from typing import Any

from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.trees import column_tree
from mdsconv.model.trees.choice import trees_of
from mdsconv.search.enumeration.steps import Descend, Enumerator
from mdsconv.search.enumeration.walking import Enumerating
from mdsconv.search.strategy import Heuristic, Options, Strategy

_FEW_MATRICES = 2**26


def lower_distances(case: Case) -> Iterator[Case]:
    """Each step lowers the last column distances, and the free distance a step behind them."""
    tree = column_tree.ColumnTree.of(case)
    ends = dict(zip(("profile", "reverse_profile"), tree.profiles, strict=True))
    lag = any(tree.profiles) and not tree.distance_follows
    for step in range(1, tree.distance + lag):
        goals: dict[str, Any] = {
            key: [max(min(least, profile[-1] - step), 1) for least in profile]
            for key, profile in ends.items()
            if profile
        }
        goals |= {"distance": tree.distance - step + lag, "noncatastrophic": tree.noncatastrophic}
        yield replace(case, question=code_question(tree.q, case.parameters, **goals))


_COLUMNS = Enumerator("columns", "columns.column_engine:ColumnEngine", easier=lower_distances)

enumeration = Enumerating(_COLUMNS, column_tree.refusal, descends=lambda case: False)


def _is_soon_walked(case: Case) -> bool:
    """A best profile takes many refutations, and a guess would cost more than each small one."""
    if not column_tree.has_profile(case) or column_tree.refusal(case):
        return False
    tree = column_tree.ColumnTree.of(case)
    return tree.normal_form and comb(tree.column_count + tree.n - 1, tree.n) <= _FEW_MATRICES


def tabu_search(case: Case, options: Options) -> Iterator[Strategy]:
    """It stands apart from the enumeration, since it reaches much further."""
    q, k = case.question.q, len(case.degrees)
    fits = (
        q ** (sum(case.degrees) + k) <= column_tree.LONGEST_WORD
        and q**k <= column_tree.MOST_INPUTS
        and case.n <= column_tree.MOST_LENGTH
    )
    if options.settings.guesses and "columns" in trees_of(case) and fits:
        if options.settings.enumerates and _is_soon_walked(case):
            return
        # Its search for a light word may be cut short, so it does not vouch for the distance.
        inexact = _COLUMNS._replace(is_exact=False)
        yield Heuristic("tabu search", case, partial(Descend, enumerator=inexact))
