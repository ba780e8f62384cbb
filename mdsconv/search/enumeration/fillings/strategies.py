"""What the scheduler gets for the tree of fillings. This loads neither NumPy nor numba."""

from mdsconv.model.cases import Case
from mdsconv.model.trees.filling_tree import filling_tree, refusal
from mdsconv.search.enumeration.fillings.easier import easier_fillings
from mdsconv.search.enumeration.steps import Enumerator
from mdsconv.search.enumeration.walking import Enumerating

_FEW_FILLINGS = 10**6


def descends(case: Case) -> bool:
    """A small tree is walked as soon as it is sampled."""
    template = filling_tree(case).template
    values = case.question.q if template.entries is None else len(template.entries)
    return bool(values ** len(template.names) > _FEW_FILLINGS)


_FILLINGS = Enumerator("fillings", "fillings.filling_engine:FillingEngine", easier=easier_fillings)

enumeration = Enumerating(_FILLINGS, refusal, descends)
