"""The counting bounds again, as stated in docs/proofs/soundness.md and bounds.md.

Nothing here is shared with the code that finds a bound and puts it in words.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import ceil, comb
from typing import Any

Block = tuple[int, int, int]
"""The length, dimension and least distance of a linear block code."""


def _breaks_singleton(block: Block, q: int) -> bool:
    length, dimension, distance = block
    return dimension + distance > length + 1


def _breaks_griesmer(block: Block, q: int) -> bool:
    length, dimension, distance = block
    return length < sum(ceil(Fraction(distance, q**i)) for i in range(dimension))


def _breaks_plane_arc(block: Block, q: int) -> bool:
    length, dimension, distance = block
    points = length - (dimension - 3)
    r = points - distance
    if dimension < 3 or r < 2 or r > q:
        return False
    if points == (r - 1) * (q + 1) + 1:
        return q % r != 0
    crossings = q % r * (q + 2 - r)
    return points == (r - 1) * (q + 1) and not (crossings <= q and crossings % r == q % r)


def _dual(block: Block) -> Block | None:
    """Known only for an MDS code."""
    length, dimension, distance = block
    is_mds = dimension + distance == length + 1 and distance > 1
    return (length, distance - 1, dimension + 1) if is_mds else None


def _residual(block: Block, q: int, weight: int) -> Block | None:
    length, dimension, distance = block
    left = distance - weight + ceil(Fraction(weight, q))
    return (length - weight, dimension - 1, left) if dimension > 1 and left > 0 else None


_DIRECT = {
    "singleton": _breaks_singleton,
    "griesmer": _breaks_griesmer,
    "plane-arc": _breaks_plane_arc,
}


def _breaks_any(block: Block | None, q: int) -> bool:
    """A direct rule, in the code, in its dual, or further down its chain of residuals."""
    while block is not None:
        codes = filter(None, (block, _dual(block)))
        if any(rule(code, q) for code in codes for rule in _DIRECT.values()):
            return True
        block = _residual(block, q, block[2])
    return False


def _breaks_delsarte(block: Block, q: int, vector: list[int]) -> bool:
    length, dimension, distance = block

    def value(weight: int) -> int:
        return sum(
            y * (-1) ** i * (q - 1) ** (j - i) * comb(weight, i) * comb(length - weight, j - i)
            for j, y in enumerate(vector)
            for i in range(j + 1 if y else 0)
        )

    if vector[0] < 1 or min(vector) < 0 or value(0) >= vector[0] * q**dimension:
        return False
    weights = range(distance, length + 1)
    return all(value(w) <= 0 or _breaks_any(_residual(block, q, w), q) for w in weights)


def _block(stored: Mapping[str, Any]) -> Block:
    return stored["length"], stored["dimension"], stored["distance"]


def rules_out(stored: Mapping[str, Any], q: int) -> bool:
    """Whether the stored rule shows that the stored block code does not exist."""
    rule, block = stored["rule"], _block(stored)
    if rule == "residual":
        smaller = _residual(block, q, block[2])
        return smaller == _block(stored["then"]) and rules_out(stored["then"], q)
    if rule == "linear":
        return _breaks_delsarte(block, q, stored["numbers"])
    code = _dual(block) if rule.startswith("dual-") else block
    return code is not None and _DIRECT[rule.removeprefix("dual-")](code, q)
