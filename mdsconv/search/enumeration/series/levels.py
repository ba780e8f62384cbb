"""The best prefixes, a few levels at a time. This is the walk that needs no profile in advance."""

from collections.abc import Iterable
from typing import NamedTuple

from mdsconv.model.trees.nodes import Node
from mdsconv.model.trees.series_tree import Blocks

WIDEST = 2**17
"""A level keeps no more prefixes than this."""


class Level(NamedTuple):
    """The prefixes of one length that have the best profile."""

    distance: int
    nodes: list[Node]
    """The first of them, in order."""
    families: list[tuple[Node, int]]
    """Each parent, and the number of its children, kept or not."""

    @property
    def is_whole(self) -> bool:
        return len(self.nodes) == sum(count for _, count in self.families)


class Piece(NamedTuple):
    """Some prefixes of one level, with its distance. They are extended at most up to P_last."""

    blocks: Blocks
    depth: int
    normal_form: bool
    nodes: list[Node]
    distance: int
    last: int


def extend(piece: Piece) -> tuple[list[Level], float]:
    """The best levels below these prefixes, and the work. It runs in a worker.

    They end with the first distance that rises: all levels before it need the same light words.
    """
    from mdsconv.search.enumeration.series.weigher import weigher_of  # It loads NumPy.

    weigher = weigher_of(piece.blocks, piece.depth, piece.normal_form)
    weigher.restart()
    levels, pending, first = list[Level](), piece.nodes[::-1], len(piece.nodes[0])
    while pending:
        node = pending.pop()
        place = len(node) - first
        before = levels[place - 1].distance if place else piece.distance
        best, most = (
            levels[place].distance if levels[place:] else before,
            before + piece.blocks.redundancy,
        )
        values, distances = weigher.children(node, best, min(best, most - 1))
        while best < max(distances, default=0):
            # All that was found for this level and below it is beaten.
            best, levels = best + 1, levels[:place]
            values, distances = weigher.children(node, best, min(best, most - 1))
        if values:
            levels += [Level(best, [], [])] * (len(levels) == place)
            level = levels[place]
            level.families.append((node, len(values)))
            room = (1 if len(node) == piece.depth else WIDEST) - len(level.nodes)
            level.nodes.extend(children := [(*node, value) for value in values[:room]])
            pending += children[::-1] if len(node) < piece.last and best == before else []
    return levels, weigher.work


def merged(pieces: Iterable[list[Level]]) -> list[Level]:
    """The levels of the pieces together. A piece counts as far as its profile is the best."""
    pieces, levels = list(pieces), list[Level]()
    # Pieces with the same distances end together.
    while (place := len(levels)) < len(pieces[0]):
        best = max(each[place].distance for each in pieces)
        pieces = [each for each in pieces if each[place].distance == best]
        nodes = [node for each in pieces for node in each[place].nodes][:WIDEST]
        levels.append(Level(best, nodes, [f for each in pieces for f in each[place].families]))
    return levels
