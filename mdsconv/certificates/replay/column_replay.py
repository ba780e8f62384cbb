"""A plain walk of a tree of columns. It shares only the tree with the engine."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import Any

import numpy as np

from mdsconv.base.code import Code
from mdsconv.certificates.plain.effort import Effort
from mdsconv.certificates.plain.strings import basis, flat_field, string
from mdsconv.certificates.plain.walk import light_word, lighter_than
from mdsconv.certificates.replay.column_profiles import plain_profiles
from mdsconv.certificates.replay.column_steps import next_matrix
from mdsconv.certificates.replay.column_tables import PlainTables, plain_tables
from mdsconv.model.cases import Case
from mdsconv.model.trees.column_symmetry import column_order
from mdsconv.model.trees.column_tree import ColumnTree, column_tree
from mdsconv.model.trees.nodes import Counts, Node

_NO_RULE = np.zeros(0, np.int64)
_NO_LIMIT = 2**62


_tables_of = lru_cache(maxsize=1)(plain_tables)


@lru_cache(maxsize=1)
def _plain(tree: ColumnTree) -> tuple[PlainTables, Any, Any]:
    """The tables, the demands, and whether each column leaves the others what they can give."""
    tables, messages = _tables_of(tree.layout)
    demands = np.minimum(messages.demands(tree), 2**14).astype(np.int16)
    least = (demands - (tree.n - 1) * tables.spans)[: tables.weights.shape[1]]
    possible = np.ones(len(tables.lows), np.bool_)
    for message in np.flatnonzero(least > 0):
        possible &= tables.weights[:, message] >= least[message]
    return tables, demands, possible


def replay(
    case: Case,
    start: Node,
    stop: Node | None,
    on_leaf: Callable[[Code], None],
    most: Counts | None = None,
) -> Counts:
    """The survivors of each length with start ≤ node < stop, and then the leaves.

    Every leaf goes to `on_leaf`. It ends early once a count is past its figure in `most`.
    """
    tree = column_tree(case)
    counts, limits = np.zeros(tree.n + 1, np.int64), np.full(tree.n + 1, _NO_LIMIT)
    for length, figure in enumerate((most or ())[: tree.n + 1]):
        limits[length] = min(figure, _NO_LIMIT)
    for node in _matrices(
        tree, start, (tree.column_count,) if stop is None else stop, counts, limits
    ):
        if _is_leaf(tree, code := tree.code(column_order(tree).columns[node].tolist())):
            counts[-1] += 1
            on_leaf(code)
    return tuple(counts.tolist())


def _matrices(tree: ColumnTree, start: Node, stop: Node, counts: Any, most: Any) -> Iterator[Any]:
    n, order, (tables, demands, possible) = tree.n, column_order(tree), _plain(tree)
    profiles = plain_profiles(tree)

    def padded(node: Node) -> Any:
        return np.array([*(min(each, tree.column_count) for each in node), *[-1] * (n + 1)])

    allowed = np.zeros((n, tables.heavy.shape[1]), np.int64)
    root = np.packbits(np.pad(possible, (0, -len(possible) % 64)), bitorder="little")
    allowed[0] = root.view("<i8")
    needs = np.tile(demands[: tables.weights.shape[1]], (n, 1))
    node, totals = np.zeros(n, np.int64), np.zeros(len(tables.spans), np.int16)
    begin, end = padded(start), padded(stop)
    firsts = order.firsts[(begin[0] <= order.firsts) & (order.firsts <= end[0])]
    for run, has_rule in _runs(firsts[possible[firsts]].tolist(), set(order.stabilised.tolist())):
        if (run[0],) >= stop or (counts > most).any():
            return
        leaders = order.leaders_after(run[0]) if has_rule else _NO_RULE
        waiting = np.array(run)
        while next_matrix(
            tables,
            demands,
            profiles,
            tree.normal_form,
            waiting,
            leaders,
            begin,
            end,
            node,
            needs,
            allowed,
            totals,
            counts,
            most,
        ):
            yield node
            if counts[-1] > most[-1]:
                return
            begin = padded((*node[:-1].tolist(), int(node[-1]) + 1))
            waiting = waiting[np.searchsorted(waiting, node[0]) :]


def _runs(firsts: list[int], stabilised: set[int]) -> Iterator[tuple[list[int], bool]]:
    """A first column with a rule of its own is walked alone, and those in between together."""
    for own, run in groupby(firsts, lambda first: first if first in stabilised else None):
        yield list(run), own is not None


def _is_leaf(tree: ColumnTree, code: Code) -> bool:
    """By the plain checker."""
    field, n, k = flat_field(tree.q, code.modulus), tree.n, tree.k
    for powers in ((0,) * k, tree.degrees):
        block = (
            bytes(code.coefficient(row, column, power) for column in range(n))
            for row, power in enumerate(powers)
        )
        if len(basis(field, n, block).rows) < k:
            return False
    if tree.noncatastrophic:
        columns = basis(field, k, map(string, zip(*code.generator, strict=True)))
        if any(columns.degrees):
            return False
    rows = basis(field, n, map(string, code.generator))
    for end, index, least in tree.rises:
        effort, allowed = Effort("a column distance of a leaf"), [least - 1] * (n * (index + 1) + 1)
        if light_word(effort, rows.reverse() if end else rows, allowed):
            return False
    effort = Effort("the free distance of a leaf")
    return tree.distance_follows or not lighter_than(effort, rows, tree.distance)


def seconds(case: Case, counts: Counts) -> float:
    """Roughly, and without the tables, which are built once for all cubes."""
    tree = column_tree(case)
    words = tree.column_count / 64
    firsts, inner, (matrices, leaves) = sum(counts[:1]), sum(counts[:-2]), (0, 0, *counts)[-2:]
    return 1e-4 + 2e-5 * firsts + (2e-7 + 3e-9 * words) * inner + 3e-6 * matrices + 5e-3 * leaves
