"""Short depth-first searches in a random order. They heed the minors, and no symmetry rule."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from mdsconv.model.trees.nodes import Node
from mdsconv.search.enumeration.minors.lanes import LANES
from mdsconv.search.enumeration.minors.logarithms import Bytes
from mdsconv.search.enumeration.minors.minor_levels import ROOT, Children, Levels, Nodes, node_at

Rule = Callable[[Nodes], Bytes]
"""The one value that a descent gives the next entry, for each node."""
_LEAVES_AT_ONCE = 4
_SHORTEST_DIVE, _SAMPLING = 2.0, 1.5e-5


@dataclass
class Descents:
    levels: Levels
    random: np.random.Generator
    rules: Mapping[int, Rule] = field(default_factory=dict)

    def leaves(self, budget: float) -> Iterator[Node]:
        """Restart with doubling budgets, up to about an eighth of the whole, and then anew."""
        end, length = self.levels.work + budget, _SHORTEST_DIVE
        while (left := end - self.levels.work) > 0:
            yield from self._dive(min(length, left))
            length = 2 * length if length < budget / 8 else _SHORTEST_DIVE

    def _dive(self, work: float) -> Iterator[Node]:
        levels, end = self.levels, self.levels.work + work
        widths = [LANES] * len(levels.tree.order)

        def below(parents: Nodes) -> Nodes:
            entry = len(parents)
            if entry == len(widths) or not parents.shape[1]:
                return parents
            children, done = self._children(parents), 0
            if widths[entry] == LANES:
                children = self._shuffled(children)
            while done < len(children) and not (done and levels.work >= end):
                width = widths[entry]
                leaves = below(levels.passing(parents, children[done : done + width]))
                if leaves.shape[1]:
                    return leaves
                done += width
                widths[entry] = min(2 * width, levels.widest)
            return ROOT[:, :0]

        return self._some(below(ROOT))

    def _children(self, nodes: Nodes) -> Children:
        if rule := self.rules.get(len(nodes)):
            forced = rule(nodes)
            return self.levels.between(nodes, forced, forced)
        values = self.levels.tree.values(len(nodes))
        return self.levels.between(nodes, values.start, self.levels.tree.q - 1)

    def _shuffled(self, children: Children) -> Children:
        self.levels.work += _SAMPLING * len(children)
        return self.random.permutation(children)

    def _some(self, leaves: Nodes) -> Iterator[Node]:
        """A small random sample, since the leaves of one descent are much alike."""
        columns = self.random.permutation(leaves.shape[1])[:_LEAVES_AT_ONCE]
        return (node_at(leaves, column) for column in columns)
