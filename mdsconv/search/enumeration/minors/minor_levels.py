"""From a batch of nodes to their children, with the work that it takes counted."""

import numpy as np
from numpy.typing import NDArray

from mdsconv.model.trees.minor_tree import MinorTree
from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.toeplitz_tree import ToeplitzTree
from mdsconv.search.enumeration.minors.images import ImageTest
from mdsconv.search.enumeration.minors.lanes import LANES
from mdsconv.search.enumeration.minors.logarithms import Bytes, tables_of
from mdsconv.search.enumeration.minors.programs import Program, programs_of
from mdsconv.search.enumeration.minors.sieve import aligned, extended, sieve, workspace

Nodes = Bytes
"""Nodes of one length, one to a column."""
Children = NDArray[np.uint32]
"""Each is 256 times the column of its parent, plus its newest entry."""

ROOT: Nodes = np.empty((0, 1), np.uint8)
LEAF_WORK = 1.0
_CALL, _PRODUCT, _NODE, _CHILD = 0.02, 1.2e-5, 1.2e-5, 4e-6
_TEST, _IMAGE, _COMPILED_IMAGE = 0.08, 0.008, 5e-5
_MOST_CHILDREN = 1 << 20


def node_at(nodes: Nodes, column: int) -> Node:
    return tuple(nodes[:, column].tolist())


class Levels:
    def __init__(self, tree: MinorTree) -> None:
        self.tree, self.work = tree, 0.0
        self.widest = min(1 << 14, _MOST_CHILDREN // tree.q)
        """The most nodes in one batch."""
        self._programs = programs_of(tree)
        self._slots, self._workspace = aligned(0), workspace(tree.q)
        self._listed = np.empty(_MOST_CHILDREN, np.uint32)
        self._verdicts: dict[Node, bool] = {}
        self.image_tests: dict[int, ImageTest] = {}
        """By length. Other trees than Toeplitz ones run their own tests, in Python."""
        if isinstance(tree, ToeplitzTree):
            self.image_tests = {length: ImageTest(tree, length) for length in tree.tested}

    def children(self, nodes: Nodes) -> Children:
        """The children, among the values that the tree allows, that forward checking leaves."""
        entry = len(nodes)
        if not (values := self.tree.values(entry)):
            return self._listed[:0]
        floor = self.tree.floors.get(entry)
        least = values[0] if floor is None else np.maximum(nodes[floor], values[0])
        return self.between(nodes, least, values[-1])

    def between(self, nodes: Nodes, least: int | Bytes, most: int | Bytes) -> Children:
        """As `children`, with values from `least` to `most`. Each node may have its own bounds."""
        return self._run(self._programs.at(len(nodes))[0], nodes, least, most)

    def passing(self, parents: Nodes, children: Children) -> Nodes:
        """The children as nodes, if the minors that are not affine in the new entry are nonzero."""
        return extended(parents, self._tested(parents, children))

    def leaves_among(self, candidates: Nodes) -> Nodes:
        """The whole matrices in which every minor is nonzero."""
        for entry in range(len(candidates)):
            if not candidates.shape[1]:
                break
            parents, values = candidates[:entry], candidates[entry]
            kept = self._tested(parents, self.between(parents, values, values))
            candidates = candidates.take(kept >> 8, axis=1)
            self.work += _CHILD / 3 * candidates.size
        return candidates

    def _tested(self, parents: Nodes, children: Children) -> Children:
        self.work += _CHILD / 4 * len(parents) * len(children)
        if testing := self._programs.at(len(parents))[1]:
            return children[self._run(testing, extended(parents, children), 0, 0) >> 8]
        return children

    def first(self, nodes: Nodes) -> Nodes:
        """The nodes that are lex-leaders."""
        if len(nodes) not in self.tree.tested:
            return nodes
        return nodes.compress(self._are_lex_leaders(nodes), axis=1)

    def survivors(self, nodes: Nodes) -> NDArray[np.uint32]:
        """The columns of the nodes that both `passing` and `first` would keep."""
        kept: Children = np.arange(nodes.shape[1], dtype=np.uint32)
        if len(nodes):
            children = (kept << 8 | nodes[-1]).astype(np.uint32)
            kept = self._tested(nodes[:-1], children) >> np.uint32(8)
        if len(nodes) in self.tree.tested:
            kept = kept.compress(self._are_lex_leaders(nodes.take(kept, axis=1)))
        return kept

    def _are_lex_leaders(self, nodes: Nodes) -> NDArray[np.bool_] | list[bool]:
        if test := self.image_tests.get(len(nodes)):
            kept, images = test.run(nodes)
            self.work += _CALL + _COMPILED_IMAGE * images
            return kept
        return [self.is_lex_leader(node_at(nodes, column)) for column in range(nodes.shape[1])]

    def is_lex_leader(self, node: Node) -> bool:
        if node not in self._verdicts:
            if len(self._verdicts) >= _MOST_CHILDREN // 8:
                self._verdicts.clear()
            self._verdicts[node] = self.tree.are_lex_leaders([node])[0]
        # Charged even if it is known, so that work does not depend on what ran before.
        images = self.tree.tested[len(node)]
        self.work += _TEST + _IMAGE * (images if self._verdicts[node] else images / 50)
        return self._verdicts[node]

    def _run(
        self, program: Program, nodes: Nodes, least: int | Bytes, most: int | Bytes
    ) -> Children:
        needed = (2 * len(nodes) + 4 + len(program.ends)) * LANES
        if len(self._slots) < needed:
            self._slots = aligned(needed)
        q, count = self.tree.q, nodes.shape[1]
        bounds = np.empty((2, count), np.uint8)
        bounds[0], bounds[1] = least, most
        buffers = *self._workspace, self._slots, self._listed
        found, products = sieve(nodes, bounds, tuple(program), tables_of(q), q, buffers)
        self.work += _CALL + _PRODUCT * products * (1 + q // 64) + _NODE * count + _CHILD * found
        return self._listed[:found].copy()
