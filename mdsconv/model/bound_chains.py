"""Bounds that pass from one block code to smaller ones. docs/proofs/bounds.md has the arguments."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from mdsconv.model.block_codes import DIRECT_RULES, BlockCode, Bound

LONGEST_PROGRAMME = 256


def residual(block: BlockCode, q: int, weight: int) -> BlockCode | None:
    """What is left outside the support of a word of this weight, if that tells anything."""
    distance = block.distance - weight - (-weight // q)
    if block.dimension < 2 or distance < 1 or weight < 2:
        return None
    return BlockCode(block.length - weight, block.dimension - 1, distance)


def by_residual(block: BlockCode, then: Bound) -> Bound:
    reason = f"its residual would be a {then.block} code, and {then.reason}"
    return Bound("residual", block, (), reason, then)


def _simple_bound(block: BlockCode, q: int) -> Bound | None:
    direct = filter(None, (rule(block, q) for rule in DIRECT_RULES))
    return next(direct, None) or residual_bound(block, q)


def residual_bound(block: BlockCode, q: int) -> Bound | None:
    """A chain of residuals that ends in a direct rule."""
    smaller = residual(block, q, block.distance)
    then = smaller and _simple_bound(smaller, q)
    return by_residual(block, then) if then else None


def possible_weights(block: BlockCode, q: int) -> list[int]:
    """The weights of nonzero words, less those whose residual cannot exist."""
    weights = range(block.distance, block.length + 1)
    return [w for w in weights if not ((rest := residual(block, q, w)) and _simple_bound(rest, q))]


@lru_cache(maxsize=1024)
def krawtchouk(length: int, q: int, weight: int) -> tuple[int, ...]:
    """K_j(weight) for each j: the coefficients of (1 − x)^weight (1 + (q − 1)x)^(the rest)."""
    values = [1]
    for factor in [-1] * weight + [q - 1] * (length - weight):
        values = [a + factor * b for a, b in zip([*values, 0], [0, *values], strict=True)]
    return tuple(values)


def by_programme(block: BlockCode, q: int, vector: Sequence[int]) -> Bound | None:
    """Delsarte's bound, if F = Σ vector[j]·K_j proves it."""
    length, dimension, _ = block
    if not 0 < len(vector) <= length + 1 <= LONGEST_PROGRAMME + 1:
        return None
    if vector[0] <= 0 or min(vector) < 0:
        return None

    def value(weight: int) -> int:
        return sum(y * k for y, k in zip(vector, krawtchouk(length, q, weight), strict=False))

    weights, most = possible_weights(block, q), value(0) // vector[0]
    if most >= q**dimension or any(value(weight) > 0 for weight in weights):
        return None
    lost = ", ".join(str(w) for w in range(block.distance, length + 1) if w not in weights)
    reason = f"Delsarte's inequalities allow only {most} < {q}^{dimension} words"
    reason += f", as a weight of {lost} would leave a residual that cannot exist" if lost else ""
    return Bound("linear", block, tuple(vector), reason)


def follow(
    block: BlockCode,
    q: int,
    stored: Mapping[str, Any],
    check: Callable[[list[BlockCode], int, Any], Bound],
) -> Bound | None:
    """The bound that a stored link gives, if any. `check` takes the rest of its chain."""
    if stored["rule"] == "residual":
        smaller = residual(block, q, block.distance)
        return by_residual(block, check([smaller], q, stored.get("then"))) if smaller else None
    vector = stored.get("numbers")
    is_vector = isinstance(vector, list) and all(type(number) is int for number in vector)
    return by_programme(block, q, stored["numbers"]) if is_vector else None
