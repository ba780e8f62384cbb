"""The check of symmetry breaking: the orbits of the prefixes that it keeps hold all prefixes."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from operator import mul

import numpy as np

from mdsconv.base.errors import CheckError
from mdsconv.certificates.replay import minor_replay
from mdsconv.certificates.replay.prefix_images import PrefixImages
from mdsconv.certificates.replay.prefixes import NotCounted, Prefix, prefix_of
from mdsconv.model.cases import Case
from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.model.trees.minor_tree import MinorTree, Square
from mdsconv.model.trees.nodes import Counts, Node

MOST_PREFIXES = 2**28
"""The table of prefixes takes a byte for each possible one."""
_HEADS_AT_ONCE = 128


class _Unruled(MinorTree):
    """The tree of all prefixes: minors, and no rule."""

    def __init__(self, prefix: Prefix) -> None:
        self.q, self.order, self._prefix = prefix.q, prefix.free, prefix
        self.floors, self.tested = {}, {}

    def values(self, entry: int) -> range:
        return range(self.q)

    def minors(self, entry: int) -> tuple[Square, ...]:
        return self._prefix.minors[entry]

    def are_lex_leaders(self, nodes: Sequence[Node]) -> list[bool]:
        return [True] * len(nodes)


class _Ruled(_Unruled):
    """A tree itself, as far as its prefix goes."""

    def __init__(self, prefix: Prefix, tree: MinorTree) -> None:
        super().__init__(prefix)
        self.floors, self.tested, self._tree = tree.floors, tree.tested, tree

    def values(self, entry: int) -> range:
        return self._tree.values(entry)

    def are_lex_leaders(self, nodes: Sequence[Node]) -> list[bool]:
        return self._tree.are_lex_leaders(nodes)


def count_prefixes(case: Case, stated: Counts | None = None) -> int:
    """Raise CheckError unless each prefix has an image that the tree keeps. Return their number.

    `stated` are the whole tree's counts in a certificate. The work stops if they prove false.
    """
    tree = minor_tree(case)
    prefix = prefix_of(tree)
    prefixes, most = _all_prefixes(prefix), stated and stated[: len(prefix.free)]
    kept: list[Node] = []
    if prefixes:
        counts = minor_replay.replay_tree(_Ruled(prefix, tree), (), None, kept.append, most)
        if most is not None and counts != most:
            raise CheckError(f"the first blocks do not have {list(most)} survivors")
    if (reached := _images_reached(prefix, tuple(kept)) if kept else 0) != prefixes:
        raise CheckError(
            f"the symmetry rules lose matrices: of {prefixes:,} prefixes, "
            f"{reached:,} are images of the {len(kept):,} that the tree keeps"
        )
    return prefixes


@lru_cache(maxsize=64)
def _all_prefixes(prefix: Prefix) -> int:
    return minor_replay.replay_tree(_Unruled(prefix), (), None, None)[-1]


@lru_cache(maxsize=8)
def _images_reached(prefix: Prefix, kept: Sequence[Node]) -> int:
    """The size of the closure of these prefixes under the generators."""
    if prefix.q ** len(prefix.free) > MOST_PREFIXES:
        raise NotCounted("the prefixes are too many")
    images, seen = PrefixImages(prefix), np.zeros((prefix.q,) * len(prefix.free), np.bool_)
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
            if not images.are_prefixes(nodes):
                raise NotCounted("the symmetries do not keep the minors of a prefix")
            found = list(images.images(nodes)) if nodes.size else []
    return int(np.count_nonzero(seen))


def seconds(case: Case, stated: Counts) -> float:
    """About how long `count_prefixes` takes, if each minor is zero for one value in q."""
    prefix = prefix_of(minor_tree(case))
    children = (prefix.q * (1 - 1 / prefix.q) ** len(minors) for minors in prefix.minors)
    *inner, prefixes = accumulate(children, mul, initial=1.0)
    if max(*inner, prefixes) > MOST_PREFIXES:
        raise NotCounted("the prefixes are too many")
    kept, rest = stated[: len(prefix.free)], len(stated) - len(prefix.free)
    # Where there is no prefix at all, the rules are not run.
    rules = minor_replay.seconds(case, kept + (0,) * rest) if kept[-1] else 0
    return 0.01 + rules + 1e-6 * sum(inner) + 2e-6 * prefixes
