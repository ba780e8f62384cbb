"""The tree of systematic prefixes."""

from mdsconv.model.cases import Case


def applies(case: Case) -> bool:
    return False
