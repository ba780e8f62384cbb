"""Claims that cannot both be true."""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from mdsconv.base.errors import CheckError
from mdsconv.certificates.checking import Checked
from mdsconv.model.relaxations import implies


def contradictions(checked: Mapping[Path, Checked]) -> dict[Path, CheckError]:
    """Each refutation fails if a code at hand answers its question, or a stricter one."""
    codes = defaultdict(list)
    for path, each in checked.items():
        if each.claim.code is not None:
            codes[each.claim.question.q].append((path, each.claim.question))
    return {
        path: CheckError(f"the matrix in {other} contradicts it")
        for path, each in checked.items()
        if each.claim.code is None
        for other, answered in codes[each.claim.question.q]
        if implies(answered, each.claim.question)
    }
