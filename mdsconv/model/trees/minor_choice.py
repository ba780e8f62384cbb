"""Which tree of minors a case has, and whether it is too large to be listed."""

from functools import lru_cache

from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.constraints.superregular import Superregular
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees.form_tree import FormTree, necessary_families
from mdsconv.model.trees.minor_tree import MOST_ENTRIES, MOST_MINORS, MinorTree
from mdsconv.model.trees.toeplitz_tree import ToeplitzTree


def is_one_way_toeplitz(case: Case) -> bool:
    question = case.question
    return bool(question.get(Superregular)) and Symmetry.PIVOTING in question.symmetries


def refusal(case: Case) -> str | None:
    """The limit that the case is past. A Toeplitz tree counts its minors only as it lists them."""
    entries = case.n * sum(degree + 1 for degree in case.degrees)
    if entries > MOST_ENTRIES:
        return (
            f"the matrix has {entries:,} coefficients, past enumeration's limit of {MOST_ENTRIES}"
        )
    if is_one_way_toeplitz(case):
        return None
    if not case.question.families(case.degrees):
        return "the question names no minors to enumerate by"
    total = 0
    for family in sorted(necessary_families(case), key=lambda family: family.shape):
        if (total := total + family.count) > MOST_MINORS:
            return f"the question has over {MOST_MINORS:,} minors, past enumeration's limit"
    return None


@lru_cache(maxsize=8)
def minor_tree(case: Case) -> MinorTree:
    if reason := refusal(case):
        raise LimitError(reason)
    return ToeplitzTree(case) if is_one_way_toeplitz(case) else FormTree(case)


def applies(case: Case) -> bool:
    return "minors" in case.kinds()


def tested(case: Case) -> set[str]:
    return {"minors"}


def depth(case: Case) -> int:
    return len(minor_tree(case).order)
