"""Which tree decides an MDS question without criteria. docs/proofs/row-by-row.md defines both."""

from functools import lru_cache

from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees.entry_tree import EntryTree
from mdsconv.model.trees.point_tree import PointTree

MOST_DEPTHS = 250


@lru_cache(maxsize=8)
def row_tree(case: Case) -> EntryTree | PointTree:
    """Raises LimitError for a case that neither tree serves."""
    question = case.question
    if not question.is_mds or "messages" not in case.kinds():
        raise LimitError("rows are enumerated only for MDS codes, by the exact method")
    parameters, q = case.parameters, question.q
    if case.degrees != parameters.row_degrees:
        raise LimitError("rows are enumerated only at the generic row degrees")
    if parameters.n * (2 * parameters.memory + 1) > MOST_DEPTHS:
        raise LimitError(f"to enumerate rows, n(2μ + 1) is limited to {MOST_DEPTHS}")
    # Only the tree of entries prunes by column distances.
    has_columns = question.weights.columns or question.weights.reverse_columns
    is_symmetric = case.may_break(Symmetry.CODE | Symmetry.REVERSAL)
    if is_symmetric and not has_columns and PointTree.serves(q, parameters):
        return PointTree(q, parameters)
    return EntryTree(case)


def applies(case: Case) -> bool:
    return "messages" in case.kinds() and case.question.is_mds


def tested(case: Case) -> set[str]:
    return set()


def depth(case: Case) -> int:
    return row_tree(case).depth
