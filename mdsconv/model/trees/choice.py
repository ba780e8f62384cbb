"""Which trees enumerate a case."""

from mdsconv.model.cases import Case
from mdsconv.model.constraints.free_distance import FreeDistance
from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.model.trees.row_tree import row_tree

TESTED = {"minors": {"minors"}, "columns": {"ranks", "messages", "factors"}, "rows": set()}
"""The kinds of lazy constraint that every leaf of each tree meets."""


def trees_of(case: Case) -> list[str]:
    """A tree needs something to prune by. What it cannot prune by is tested at its leaves."""
    question, kinds = case.question, case.kinds()
    weighs = "messages" in kinds and not question.is_past_singleton
    applies = {
        "minors": "minors" in kinds,
        "columns": weighs and question.get(FreeDistance) is not None,
        "rows": weighs and question.is_mds,
    }
    return [tree for tree in applies if applies[tree]]


def leaves_are_answers(case: Case, tree: str) -> bool:
    """Whether the tree tests all that is asked."""
    question = case.question
    return case.kinds().keys() <= TESTED[tree] and not (question.domains or question.unstated)


def depth_of(case: Case, tree: str) -> int:
    """How many counts each cube has. The tree of columns counts its leaves apart."""
    if tree == "columns":
        return case.n + 1
    return len(minor_tree(case).order) if tree == "minors" else row_tree(case).depth
