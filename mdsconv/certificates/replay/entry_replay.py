"""The children of a node of the tree of entries: each is tested afresh, window by window."""

from itertools import product
from math import comb, prod
from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.base.compiling import kernel
from mdsconv.certificates.plain.plain_field import field_tables
from mdsconv.model.trees.entry_images import images
from mdsconv.model.trees.entry_tree import EntryTree
from mdsconv.model.trees.nodes import Node


@kernel
def _has_light_word(spaces: Any, leading: int, spare: int, field: Any) -> bool:
    """Whether a word of spaces[0] that starts has at most `spare` nonzero symbols.

    A row holds `leading` coefficients of its message, of which a word that starts has a nonzero
    one, and then its symbols. Each symbol is made zero, by an elimination, or else is paid for.
    spaces[e] spans what is left after e eliminations.
    """
    add, multiply, negative, inverse = field
    _, dimension, width = spaces.shape
    branches = [(0, leading, spare)]
    while branches:
        done, column, spare = branches.pop()
        if width - column <= spare:
            return True
        rows, pivot = dimension - done, -1
        for row in range(rows):
            pivot = row if spaces[done, row, column] else pivot
        if pivot < 0:
            branches.append((done, column + 1, spare))
            continue
        if spare:
            branches.append((done, column + 1, spare - 1))
        starts, scale = False, negative[inverse[spaces[done, pivot, column]]]
        for kept in range(rows - 1):
            row = kept + (kept >= pivot)
            factor = multiply[scale, spaces[done, row, column]]
            for at in range(width):
                value = add[spaces[done, row, at], multiply[factor, spaces[done, pivot, at]]]
                spaces[done + 1, kept, at] = value
                starts |= at < leading and value != 0
        if starts:
            branches.append((done + 1, column + 1, spare))
    return False


@kernel
def _without_light_words(
    matrices: Any, symbols: Any, leading: int, spare: int, field: Any, spaces: Any
) -> Any:
    passed = np.zeros(len(matrices), np.bool_)
    for index in range(len(matrices)):
        for term in range(symbols.shape[1]):
            for at in range(leading):
                spaces[0, term, at] = term == at
            for at in range(len(symbols)):
                spaces[0, term, leading + at] = matrices[index, symbols[at, term]]
        passed[index] = not _has_light_word(spaces, leading, spare, field)
    return passed


class PlainEntries:
    def __init__(self, tree: EntryTree) -> None:
        self.tree = tree
        self._field = tuple(np.array(table, np.uint8) for table in field_tables(tree.q))
        self._powers = tree.q ** np.arange(tree.k)
        self._tests = [self._windows_at(place) for place in range(tree.depth)]

    def _windows_at(self, place: int) -> list[tuple[Any, int, int]]:
        """The known symbols of the windows that gain one here, and how many may be nonzero."""
        tests = []
        for symbols, leading, least in self.tree.windows:
            known = [each for each in symbols if max(each) // self.tree.k <= place]
            spare = least - 1 - (len(symbols) - len(known))
            if spare >= 0 and any(max(each) // self.tree.k == place for each in known):
                tests.append((np.array(known), leading, spare))
        return tests

    def children(self, node: Node) -> list[int]:
        tree, place = self.tree, len(node)
        vectors = np.array(list(product(*(tree.values(place, row) for row in range(tree.k)))))
        vectors = vectors[vectors @ self._powers >= tree.floor(node)]
        # One more entry, which stays 0, is what the index ZERO reads.
        matrices = np.zeros((len(vectors), (place + 1) * tree.k + 1), np.uint8)
        matrices[:, : place * tree.k] = [
            v // power % tree.q for v in node for power in self._powers
        ]
        matrices[:, place * tree.k : -1] = vectors
        for symbols, leading, spare in self._tests[place]:
            known, terms = symbols.shape
            spaces = np.zeros((terms, terms, leading + known), np.uint8)
            passed = _without_light_words(matrices, symbols, leading, spare, self._field, spaces)
            matrices = matrices[passed]
        values = (matrices[:, place * tree.k : -1] @ self._powers).tolist()
        children = [(*node, value) for value in sorted(values)]
        return [each[-1] for each in children if all(each <= image for image in images(tree, each))]

    def counts_below(self, node: Node) -> None:
        """No subtree is counted at one go."""

    def code(self, leaf: Node) -> Code:
        return self.tree.code(leaf)

    def seconds(self, length: int) -> float:
        """A survivor has been through every branch. Most of its children fail within a few."""
        tree = self.tree
        own, later = (
            sum(comb(spare + len(each[0]), spare + 1) for each, _, spare in self._tests[place])
            for place in (length - 1, length)
        )
        vectors = prod(len(tree.values(length, row)) for row in range(tree.k))
        symmetries = 1e-3 if tree.normal_form and tree.n <= length <= 2 * tree.n else 0
        return 3e-5 + symmetries + 2e-8 * (own + vectors * (15 + min(later, 200)))
