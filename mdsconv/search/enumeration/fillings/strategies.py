"""What the scheduler gets for the tree of fillings. This loads neither NumPy nor numba."""

from mdsconv.model.cases import Case
from mdsconv.model.trees.filling_tree import refusal
from mdsconv.search.enumeration.fillings.easier import easier_fillings
from mdsconv.search.enumeration.steps import Enumerator
from mdsconv.search.enumeration.walking import Enumerating

_FEW_FILLINGS = 10**6


def has_few_fillings(case: Case) -> bool:
    """Whether it has a template, whose tree is too small for a heuristic or a solver to pay."""
    if (template := case.question.template) is None:
        return False
    values = case.question.q if template.entries is None else len(template.entries)
    return bool(values ** len(template.names) <= _FEW_FILLINGS)


_FILLINGS = Enumerator("fillings", "fillings.filling_engine:FillingEngine", easier=easier_fillings)

enumeration = Enumerating(_FILLINGS, refusal, descends=lambda case: not has_few_fillings(case))
