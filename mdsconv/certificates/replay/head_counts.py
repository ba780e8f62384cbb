"""The check of a tree's symmetry rules: the images of the heads that they keep are all heads."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from operator import mul

import numpy as np

from mdsconv.base.errors import CheckError
from mdsconv.certificates.replay import minor_replay
from mdsconv.certificates.replay.head_images import HeadImages
from mdsconv.certificates.replay.heads import Head, NotCounted, head_of
from mdsconv.claims.cases import Case
from mdsconv.claims.trees.minor_choice import minor_tree
from mdsconv.claims.trees.minor_tree import MinorTree, Square
from mdsconv.claims.trees.nodes import Counts, Node

MOST_HEADS = 2**28
"""The table of heads takes a byte for each possible one."""
_HEADS_AT_ONCE = 128


class _Unruled(MinorTree):
    """The tree of all heads: minors, and no rule."""

    def __init__(self, head: Head) -> None:
        self.q, self.order, self._head = head.q, head.free, head
        self.floors, self.tested = {}, {}

    def values(self, entry: int) -> range:
        return range(self.q)

    def minors(self, entry: int) -> tuple[Square, ...]:
        return self._head.minors[entry]

    def are_first(self, nodes: Sequence[Node]) -> list[bool]:
        return [True] * len(nodes)


class _Ruled(_Unruled):
    """A tree itself, as far as its head goes."""

    def __init__(self, head: Head, tree: MinorTree) -> None:
        super().__init__(head)
        self.floors, self.tested, self._tree = tree.floors, tree.tested, tree

    def values(self, entry: int) -> range:
        return self._tree.values(entry)

    def are_first(self, nodes: Sequence[Node]) -> list[bool]:
        return self._tree.are_first(nodes)


def count_heads(case: Case, stated: Counts | None = None) -> int:
    """Raise CheckError unless each head has an image that the tree keeps. Return their number.

    `stated` are the whole tree's counts in a certificate. The work stops if they prove false.
    """
    tree = minor_tree(case)
    head = head_of(tree)
    heads, most = _all_heads(head), stated and stated[: len(head.free)]
    kept: list[Node] = []
    if heads:
        counts = minor_replay.replay_tree(_Ruled(head, tree), (), None, kept.append, most)
        if most is not None and counts != most:
            raise CheckError(f"the first blocks do not have {list(most)} survivors")
    if (reached := _images_reached(head, tuple(kept)) if kept else 0) != heads:
        raise CheckError(
            f"the symmetry rules lose matrices: of {heads:,} heads, "
            f"{reached:,} are images of the {len(kept):,} that the tree keeps"
        )
    return heads


@lru_cache(maxsize=64)
def _all_heads(head: Head) -> int:
    return minor_replay.replay_tree(_Unruled(head), (), None, None)[-1]


@lru_cache(maxsize=8)
def _images_reached(head: Head, kept: Sequence[Node]) -> int:
    """The size of the closure of these heads under the generators."""
    if head.q ** len(head.free) > MOST_HEADS:
        raise NotCounted("the heads are too many")
    images, seen = HeadImages(head), np.zeros((head.q,) * len(head.free), np.bool_)
    # A few orbits at a time keep the arrays small.
    for start in range(0, len(kept), _HEADS_AT_ONCE):
        found = [np.array(kept[start : start + _HEADS_AT_ONCE], np.uint8).T]
        while found:
            new = []
            for nodes in found:
                new.append(nodes[:, ~seen[tuple(nodes)]])
                seen[tuple(new[-1])] = True
            nodes = np.concatenate(new, axis=1)
            # Else equal numbers would not show equal sets.
            if not images.are_heads(nodes):
                raise NotCounted("the symmetries do not keep the minors of a head")
            found = list(images.images(nodes)) if nodes.size else []
    return int(np.count_nonzero(seen))


def seconds(case: Case, stated: Counts) -> float:
    """About how long `count_heads` takes, if each minor is zero for one value in q."""
    head = head_of(minor_tree(case))
    children = (head.q * (1 - 1 / head.q) ** len(minors) for minors in head.minors)
    *inner, heads = accumulate(children, mul, initial=1.0)
    if max(*inner, heads) > MOST_HEADS:
        raise NotCounted("the heads are too many")
    kept, rest = stated[: len(head.free)], len(stated) - len(head.free)
    # Where there is no head at all, the rules are not run.
    rules = minor_replay.seconds(case, kept + (0,) * rest) if kept[-1] else 0
    return 0.01 + rules + 1e-6 * sum(inner) + 2e-6 * heads
