"""The heuristic: short tabu searches, half of them among symmetric matrices.

It needs no table of columns, so it also serves cases that are too large to enumerate.
"""

from collections.abc import Iterator
from random import Random

import numpy as np

from mdsconv.base.code import Code
from mdsconv.model.trees.column_messages import tree_messages
from mdsconv.model.trees.column_tree import ColumnTree
from mdsconv.search.enumeration.columns import tabu
from mdsconv.search.enumeration.columns.examining import FAILS, examination
from mdsconv.search.enumeration.columns.moves import draw_moves
from mdsconv.search.enumeration.columns.packed import arithmetic_of, digit_words

_MESSAGE_COUNTS = (64, 256, 1024)
_MOST_EFFECTS = 2**22
_SYMMETRIC_SHARE = 0.5
_RUN_WORK = 10.0
_SETUP_WORK = 1.5
_CANDIDATE_WORK = 10.0


def tabu_leaves(tree: ColumnTree, random: Random, budget: float) -> Iterator[Code]:
    """Matrices in which no light word was found. The search for one may have been cut short."""
    arithmetic, test = arithmetic_of(tree.q), examination(tree)._replace(reduced=True)
    messages = tree_messages(tree, _MESSAGE_COUNTS[-1])
    words, demands = digit_words(tree, messages), messages.demands(tree)
    places = np.array([power * tree.k + row for row, power in tree.digits])
    work = 0.0
    while work < budget:
        moves = draw_moves(tree, random, work > 0 and random.random() < _SYMMETRIC_SHARE)
        work += _SETUP_WORK
        room = _MOST_EFFECTS // max(moves.vectors[:, :, 0].size, 1)
        count = min(random.choice(_MESSAGE_COUNTS), words.shape[2], room)
        position = tabu.Position(
            words,
            demands,
            places,
            np.zeros((*moves.vectors.shape[:2], count), np.int64),
            np.zeros((tree.n, count), np.int64),
            np.zeros((len(moves.bounds) - 1, count), np.int64),
            np.zeros(count, np.int64),
            np.zeros(tree.n * len(places), np.int64),
        )
        test.matrix[:] = 0
        verdict, nanoseconds = tabu.search(
            moves, position, test, arithmetic, random.getrandbits(62), 1e6 * _RUN_WORK
        )
        work += 1e-6 * nanoseconds
        if verdict != FAILS:
            work += _CANDIDATE_WORK
            yield Code(tree.q, [test.matrix[:, row :: tree.k].tolist() for row in range(tree.k)])
