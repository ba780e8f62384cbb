"""For each lane, q flags that say which values are pruned. A *plane* holds eight of them.

These functions run only inside a kernel.
"""

from typing import Any

import numpy as np

from mdsconv.search.enumeration.minors.lanes import (
    LANES,
    every,
    if_equal,
    if_less,
    is_full,
    load,
    look_up,
    store,
    trailing_zeros,
)
from mdsconv.search.enumeration.minors.logarithms import Bytes, greater, lesser


def allow_only(flags: Bytes, low: Any, high: Any, bits_below: Bytes) -> None:
    for plane in range(len(flags) // LANES):
        edge = every(8 * plane)
        below = lesser(greater(low, edge) - edge, every(8))
        up_to = if_less(high, edge, every(0), lesser(high - edge, every(7)) + every(1))
        above = every(255) - look_up(bits_below, 9, up_to)
        store(flags, plane * LANES, look_up(bits_below, 9, below) | above)


def prune(flags: Bytes, edges: Any, bits: Any) -> None:
    """Set these bits of the plane whose first value is the lane's edge."""
    for plane in range(len(flags) // LANES):
        new = if_equal(edges, every(8 * plane), bits, every(0))
        store(flags, plane * LANES, load(flags, plane * LANES) | new)


def is_exhausted(flags: Bytes, dead: Any) -> bool:
    """Whether no lane has a value left."""
    full = every(255)
    for offset in range(0, len(flags), LANES):
        full = full & load(flags, offset)
    return is_full(full | dead)


def list_values(flags: Bytes, dead: Any, words: Any, first: int, children: Any, found: int) -> int:
    """Append 256·(first + lane) + value for each value that is left. `words` is a workspace."""
    for plane in range(len(flags) // LANES):
        store(flags, plane * LANES, load(flags, plane * LANES) | dead)
        for lane in range(LANES):
            clear = np.uint64(flags[plane * LANES + lane] ^ 255) << np.uint64(plane % 8 * 8)
            words[plane // 8, lane] = clear | words[plane // 8, lane] if plane % 8 else clear
    for lane in range(LANES):
        for index in range(len(words)):
            word = words[index, lane]
            while word:
                children[found] = 256 * (first + lane) + 64 * index + trailing_zeros(word)
                word &= word - np.uint64(1)
                found += 1
    return found
