"""Linear block codes, and the counting arguments that rule one out directly."""

from dataclasses import dataclass
from typing import NamedTuple


class BlockCode(NamedTuple):
    """A linear code of at least this distance, which must exist if the code sought does."""

    length: int
    dimension: int
    distance: int

    def __str__(self) -> str:
        return f"[{self.length},{self.dimension},{self.distance}]"


@dataclass(frozen=True)
class Bound:
    """Why `block` does not exist. `numbers` are the figures that `reason` puts in words."""

    rule: str
    block: BlockCode
    numbers: tuple[int, ...]
    reason: str
    then: "Bound | None" = None
    """For a rule that only passes to another code: why that one does not exist."""

    def __str__(self) -> str:
        return f"it would give a {self.block} block code, but {self.reason}"


def singleton(block: BlockCode, q: int) -> Bound | None:
    """Griesmer's bound implies this one, which is the better reason for a distance past S."""
    most = block.length - block.dimension + 1
    if block.distance <= most:
        return None
    reason = f"the Singleton bound allows a distance of at most {most}, over any field"
    return Bound("singleton", block, (most,), reason)


def _griesmer(block: BlockCode, q: int) -> Bound | None:
    terms = [block.distance]
    while len(terms) < block.dimension:
        terms.append(-(-terms[-1] // q))
    if sum(terms) <= block.length:
        return None
    shown = " + ".join(map(str, terms if len(terms) <= 8 else [*terms[:7], "…"]))
    shown += f" = {sum(terms)}" * (len(terms) > 1)
    reason = f"the Griesmer bound needs length {shown} > {block.length}"
    return Bound("griesmer", block, tuple(terms), reason)


def _plane_arc(block: BlockCode, q: int) -> Bound | None:
    """Shortened to dimension 3, the columns are points of a plane, with few on each line."""
    points = block.length - block.dimension + 3
    per_line = points - block.distance
    if block.dimension < 3 or not 2 <= per_line <= q:
        return None
    slack, residue = (per_line - 1) * (q + 1) + 1 - points, q % per_line
    outside = q + 2 - per_line
    if slack == 0 and residue:
        count = f"every line meets them in 0 or {per_line}, and {per_line} does not divide {q}"
    elif slack == 1 and (residue * outside > q or (residue * outside - q) % per_line):
        count = (
            f"{q} lines with {per_line - 1} of them cross another such line in {outside} points, "
            f"{residue} mod {per_line} at each, which does not add up"
        )
    else:
        return None
    reason = (
        f"its columns would give {points} points of PG(2,{q}) with at most {per_line} on a line; "
        f"then {count}"
    )
    return Bound("plane-arc", block, (points, per_line, slack, residue), reason)


def _dual(block: BlockCode, q: int) -> Bound | None:
    length, dimension, distance = block
    if distance != length - dimension + 1 or dimension >= length:
        return None
    dual = BlockCode(length, length - dimension, dimension + 1)
    bound = _griesmer(dual, q) or _plane_arc(dual, q)
    if bound is None:
        return None
    reason = f"its dual would be a {dual} code, and {bound.reason}"
    return Bound(f"dual-{bound.rule}", block, bound.numbers, reason)


DIRECT_RULES = (_griesmer, _plane_arc, _dual)
