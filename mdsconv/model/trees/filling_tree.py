"""The tree of a template's fillings."""

from mdsconv.model.cases import Case


def applies(case: Case) -> bool:
    return False
