"""Which trees enumerate a case."""

from mdsconv.claims.cases import Case
from mdsconv.claims.questions import CodeQuestion
from mdsconv.claims.trees.minor_choice import minor_tree
from mdsconv.claims.trees.row_tree import row_tree


def trees_of(case: Case) -> list[str]:
    """ "minors" needs some minor to prune by. The others are the exact method's.

    "rows" is for MDS codes, and "columns" for a free distance that is asked for as a number.
    """
    question = case.question
    trees = ["minors"] * bool(question.families(case.degrees))
    if isinstance(question, CodeQuestion) and question.criteria is None:
        trees += ["columns"] * (question.distance is not None and not question.past_singleton)
        trees += ["rows"] * question.mds
    return trees


def depth_of(case: Case, tree: str) -> int:
    """How many counts each cube has. The tree of columns counts its leaves apart."""
    if tree == "columns":
        return case.question.width + 1
    return len(minor_tree(case).order) if tree == "minors" else row_tree(case).depth
