"""The format version and the encoding that a certificate's content needs."""

from collections.abc import Mapping
from typing import Any

from mdsconv.model.question import Question

_RULE_VERSIONS = {"residual": 2, "linear": 2, "singleton": 3}


def _version_of(question: Question) -> int:
    return max(each.version for each in question.constraints)


def least_version(question: Question, claim: Mapping[str, Any]) -> int:
    """The first version that can say this claim, given as JSON.

    It is the one written, so that older releases read all that they can check. A lower one
    fails, since an older release would pass over the keys that it does not know.
    """
    versions = [_version_of(question)]
    if "necessary" in claim:
        versions.append(4 if claim["necessary"]["question"] == "rate" else 2)
    for case in claim.get("cases", ()):
        bound = case.get("bound")
        versions.append(_RULE_VERSIONS.get(bound["rule"], 1) if bound else case["encoding"])
    return max(versions)


def encoding_of(question: Question, refuted: Question, *, enumerated: bool) -> int:
    """The first encoding that has the formulas or trees of such a refutation."""
    if (version := max(_version_of(question), _version_of(refuted))) > 2:
        return version
    return 2 if enumerated or refuted != question else 1
