"""Which trees enumerate a case.

Each tree's module has three functions of a case. `applies` says whether it has something to prune
by. `tested` gives the kinds of lazy constraint that all its leaves meet; the rest is tested at the
leaves. `depth` is the number of counts of each cube.
"""

from importlib import import_module
from typing import Any

from mdsconv.model.cases import Case

_MODULES = {
    "minors": "minor_choice",
    "columns": "column_tree",
    "rows": "row_tree",
    "series": "series_tree",
    "fillings": "filling_tree",
}
_BY_SPACE = {
    "code": ("minors", "columns", "rows", "series"),
    "parity-check": ("minors",),
    "toeplitz": ("minors",),
    "rate": ("series",),
}


def _module(tree: str) -> Any:
    """Loaded late, as most small questions end before any tree."""
    return import_module(f"{__package__}.{_MODULES[tree]}")


def trees_of(case: Case) -> list[str]:
    """A tree serves only the spaces that it was written for. A template is a space of its own."""
    question = case.question
    candidates = ("fillings",) if question.template else _BY_SPACE.get(question.space.key, ())
    return [name for name in candidates if _module(name).applies(case)]


def tested_by(case: Case, tree: str) -> set[str]:
    return set(_module(tree).tested(case))


def leaves_are_answers(case: Case, tree: str) -> bool:
    """Whether the tree tests all that is asked."""
    question, kinds = case.question, case.kinds().keys()
    return kinds <= tested_by(case, tree) and not (question.domains or question.unstated)


def depth_of(case: Case, tree: str) -> int:
    return int(_module(tree).depth(case))
