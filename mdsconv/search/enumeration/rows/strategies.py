"""What the scheduler gets for an MDS question. This loads neither NumPy nor numba."""

from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.trees.row_tree import row_tree
from mdsconv.search.enumeration.steps import Enumerator
from mdsconv.search.enumeration.walking import Enumerating
from mdsconv.search.heuristics import asks_only_mds


def refusal(case: Case) -> str | None:
    """The limit that the case is past, if any. The trees' own limits keep memory under 1 GB."""
    try:
        row_tree(case)
    except LimitError as error:
        return str(error)
    return None


def descends(case: Case) -> bool:
    """Whether its heuristics add to the local search: with further goals or one short row."""
    return not asks_only_mds(case) or case.degrees[-2:-1] > case.degrees[-1:]


enumeration = Enumerating(Enumerator("rows", "rows.row_engine:RowEngine"), refusal, descends)
