"""The keys that a certificate may have. Any other might narrow the claim, so it is refused."""

from collections.abc import Mapping
from typing import Any

from mdsconv.base.errors import CheckError
from mdsconv.model.asking import goal_keys

_HEADER = "format format_version claim question q"
_RELAXATIONS = {"toeplitz": "size block_rows block_columns", "parity-check": ""}
_RELAXATIONS["rate"] = "n k depth profile"
_SEARCH = "row_degrees evidence encoding normal_form"


def _require_only(data: Mapping[str, Any], keys: str, where: str) -> None:
    if unknown := sorted(data.keys() - keys.split()):
        raise CheckError(
            f"{where} has the unknown key {unknown[0]!r:.40}, which may change what is claimed"
        )


def _asked_keys(data: Mapping[str, Any]) -> str:
    return {
        "code": " ".join(["n k delta", *goal_keys()]),
        "toeplitz": "size block_rows block_columns reverse",
        "matrix": "rows columns template",
        "rate": "n k depth profile greater_profile",
    }[data["question"]]


def require_formula_keys(header: Mapping[str, Any]) -> None:
    keys = f"{_HEADER} {_asked_keys(header)} row_degrees normal_form is_exact"
    _require_only(header, keys, "the header")


def require_known_keys(claim: Mapping[str, Any]) -> None:
    evidence = "code" if claim["claim"] == "exists" else "necessary cases"
    _require_only(claim, f"{_HEADER} {_asked_keys(claim)} {evidence}", "the certificate")
    if isinstance(claim.get("code"), dict):
        _require_only(claim["code"], "format_version q modulus generator", "the code")
    if "necessary" in claim:
        keys = _RELAXATIONS.get(claim["necessary"]["question"], "")
        _require_only(claim["necessary"], f"question {keys}", '"necessary"')
    for case in claim.get("cases", ()):
        if "bound" in case:
            _require_only(case, "row_degrees bound reason", "a case")
            link = case["bound"]
            while link is not None:
                _require_only(link, "rule length dimension distance numbers then", "a bound")
                link = link.get("then")
        elif case["evidence"] == "enumeration":
            _require_only(case, f"{_SEARCH} tree cubes", "a case")
            for cube in case["cubes"]:
                _require_only(cube, "start stop counts", "a cube")
        else:
            _require_only(case, f"{_SEARCH} parts", "a case")
            for part in case["parts"]:
                _require_only(part, "cube children constraints formula_sha256 proof", "a part")
