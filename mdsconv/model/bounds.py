"""Ruling out a block code, and with it the code that would contain it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from mdsconv.base.errors import CheckError
from mdsconv.model.block_codes import DIRECT_RULES, BlockCode, Bound, singleton
from mdsconv.model.bound_chains import follow, residual_bound

__all__ = ["BlockCode", "Bound", "all_bounds", "bound_to_json", "check_bound", "subcodes"]


def subcodes(n: int, row_degrees: Sequence[int], distance: int) -> Iterator[BlockCode]:
    """The codewords of degree at most i, for each i until the bounds can tighten no more."""
    degree, dimension = min(row_degrees), 0
    while dimension <= distance.bit_length() + 3:
        dimension = sum(max(0, degree + 1 - row) for row in row_degrees)
        yield BlockCode(n * (degree + 1), dimension, distance)
        degree += 1


def all_bounds(blocks: Iterable[BlockCode], q: int) -> Iterator[Bound]:
    """Every argument that needs no search, the simplest rule first."""
    blocks = list(blocks)
    for rule in DIRECT_RULES:
        yield from filter(None, (rule(block, q) for block in blocks))
    yield from filter(None, (residual_bound(block, q) for block in blocks))


def bound_to_json(bound: Bound) -> dict[str, Any]:
    stored = {"rule": bound.rule, **bound.block._asdict(), "numbers": list(bound.numbers)}
    return stored | ({"then": bound_to_json(bound.then)} if bound.then else {})


def check_bound(blocks: Iterable[BlockCode], q: int, stored: Any) -> Bound:
    """The bound that is stored, derived again. Raises CheckError unless it follows."""
    for block in blocks:
        if isinstance(stored, dict) and block == tuple(map(stored.get, block._fields)):
            found = [rule(block, q) for rule in (singleton, *DIRECT_RULES)]
            if stored.get("rule") in ("residual", "linear"):
                found = [follow(block, q, stored, check_bound)]
            for bound in found:
                if bound and bound_to_json(bound) == stored:
                    return bound
    raise CheckError("the bound's arithmetic does not follow from the claim's parameters")
