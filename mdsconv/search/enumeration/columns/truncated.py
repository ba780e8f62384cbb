"""The least weight of a truncated codeword, depth first."""

from typing import Any, NamedTuple

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.search.enumeration.columns.packed import Packing, add

_MOST_EDGES = 2**22


class Path(NamedTuple):
    """The memory of one search. Each array is by time."""

    most_edges: int
    blocks: Any
    """The input that is being tried."""
    weights: Any
    pending: Any
    """The weight of the earlier blocks, and what each column has yet to put out."""


def empty_path(length: int, n: int) -> Path:
    blocks, weights = np.zeros((2, length + 1), np.int64)
    return Path(_MOST_EDGES, blocks, weights, np.zeros((length + 1, n), np.int64))


@kernel(_nrt=False)
def column_distance(
    inputs: Any, q: int, index: int, floor: int, ceiling: int, path: Path, packing: Packing
) -> tuple[int, int]:
    """The lesser of d_index and `ceiling`, or any weight below `floor`; and the edges tried.

    `inputs` has each input block's codeword in each column. It gives −1 past `path.most_edges`.
    """
    blocks, weights, pending = path.blocks, path.weights, path.pending
    symbol, time, edges = (1 << packing.symbol_bits) - 1, 0, 0
    blocks[0], top = 0, 1
    while time >= 0 and ceiling >= floor:
        blocks[time] += 1
        # Up to scalars, the top digit of the first block is 1.
        if not time and blocks[0] == 2 * top:
            blocks[0] = top = top * q
        if blocks[time] == len(inputs):
            time -= 1
            continue
        so_far, block, edges = weights[time], blocks[time], edges + 1
        if edges > path.most_edges:
            return -1, edges
        for column in range(inputs.shape[1]):
            word = add(pending[time, column], inputs[block, column], packing)
            pending[time + 1, column] = word >> packing.symbol_bits
            so_far += word & symbol != 0
        if so_far < ceiling and time == index:
            ceiling = so_far
        elif so_far < ceiling:
            time += 1
            blocks[time], weights[time] = -1, so_far
    return ceiling, edges
