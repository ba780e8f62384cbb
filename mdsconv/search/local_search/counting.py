"""Count the light codewords of one level by their zero patterns, at a cost independent of q.

The codewords of a level form a block code of length M and dimension D, and one is light when it
has at least Z zeros. By the cycle lemma, some rotation of the positions leaves such a word with
its share Z/M of zeros in every prefix. So for each rotation it is enough to try the dense patterns
of D − 2 independent zeros; each leaves a pencil of words, which one histogram settles.
"""

from typing import NamedTuple

import numpy as np
from numba import uint64

from mdsconv.base.compiling import kernel
from mdsconv.model.field_arrays import Elements
from mdsconv.search.local_search.arithmetic import Integers, Tables
from mdsconv.search.local_search.levels import Level

# Fixed costs in steps, the unit of all work counts: about one operation on a symbol.
_NODE_STEPS = 30
_CALL_STEPS = 300


class Scratch(NamedTuple):
    """The workspace of `count_light`. A kernel that allocates nothing compiles sooner."""

    layers: Elements
    """Layer d spans the words that vanish on the first d chosen positions."""
    cursor: Integers
    zeros: Integers
    first_zeros: Integers
    """By depth, how many chosen positions lie in the first block."""
    last_zeros: Integers
    histogram: Integers
    block_of: Integers


def scratch_for(level: Level, q: int) -> Scratch:
    """A workspace for counting at this level and those below."""
    dimension, length = level.dimension, level.length
    sizes = [dimension] * 4 + [q + 2, 2 * length]
    layers = np.zeros((dimension - 1, dimension, 2 * length), np.uint8)
    return Scratch(layers, *(np.zeros(size, np.int64) for size in sizes))


def _write_sliding_matrix(
    layers: Elements, generator: Elements, degrees: Integers, blocks: int
) -> None:
    """Write the matrix twice side by side, so that every rotation is a window of it.

    Positions run through one column of G after another, so a shift of columns is a rotation.
    """
    k, n, _ = generator.shape
    target = 0
    for row in range(k):
        for shift in range(blocks - degrees[row]):
            for column in range(n):
                for block in range(blocks):
                    power, position = block - shift, column * blocks + block
                    entry = generator[row, column, power] if 0 <= power <= degrees[row] else 0
                    layers[0, target, position] = layers[0, target, position + n * blocks] = entry
            target += 1


@kernel(_nrt=False)
def count_light(
    generator: Elements,
    degrees: Integers,
    level: int,
    period: int,
    limit: int,
    tables: Tables,
    scratch: Scratch,
) -> tuple[int, int]:
    """Return how many words of this level are light, stopping past `limit`, and the steps taken.

    `generator` is indexed by row, column and power. If shifting its columns by `period` is a
    symmetry, only one word of each orbit is counted. A word with spare zeros counts several times.
    The level must have dimension 2 at least.
    """
    add, multiply, root = tables
    q = len(add)
    k, n, _ = generator.shape
    blocks = degrees[k - 1] + 1 + level
    length, dimension = n * blocks, 0
    for row in range(k):
        dimension += blocks - degrees[row]
    needed = dimension + (n - k) * level
    layers, cursor, zeros, first_zeros, last_zeros, histogram, block_of = scratch
    _write_sliding_matrix(layers, generator, degrees, blocks)
    for x in range(q + 2):
        histogram[x] = 0
    for column in range(2 * n):
        for block in range(blocks):
            block_of[column * blocks + block] = block
    found, floor, steps = 0, 0, _CALL_STEPS + 2 * dimension * length

    for start in range(period * blocks if dimension > 2 else 1):
        depth, end = 0, start + length
        cursor[0], zeros[0] = start, 0
        while depth >= 0:
            position, count, rows = cursor[depth], zeros[depth], dimension - depth
            layer = uint64(depth)
            if rows == 2:
                # Raising the floor empties the histogram.
                floor += length
                histogram[q + 1], peak = floor, floor
                for i in range(uint64(position), uint64(end)):
                    x = root[layers[layer, 0, i], layers[layer, 1, i]]
                    height = max(histogram[x], floor) + 1
                    histogram[x] = height
                    peak = max(peak, height if x <= q else floor)
                steps += _NODE_STEPS + end - position
                missing = needed - count - (histogram[q + 1] - floor)
                if peak - floor >= missing:
                    for x in range(q + 1):
                        if max(histogram[x] - floor, 0) < missing:
                            continue
                        # Other rotations meet this word too. Count it where it is dense throughout.
                        seen, dense = count, True
                        for i in range(position, end if limit and dimension > 2 else position):
                            y = root[layers[layer, 0, i], layers[layer, 1, i]]
                            seen += y == x or y > q
                            dense &= seen * length >= (i + 1 - start) * needed
                        found += dense
                        steps += end - position
                    if found > limit:
                        return found, steps
                depth -= 1
                continue
            if count >= needed:
                found += q
                if found > limit:
                    return found, steps
                depth -= 1
                continue
            if count * length < (position - start) * needed:
                depth -= 1
                continue
            cursor[depth] += 1
            here, pivot = uint64(position), rows - 1
            while pivot >= 0 and layers[layer, pivot, here] == 0:
                pivot -= 1
            steps += rows
            if pivot < 0:
                zeros[depth] += 1
                continue
            in_first = first_zeros[depth] + (block_of[here] == 0)
            in_last = last_zeros[depth] + (block_of[here] == blocks - 1)
            # With k independent zeros an end block vanishes, which leaves words of a lower level.
            if in_first == k or in_last == k:
                continue
            below, pivot_row = uint64(depth + 1), uint64(pivot)
            for row in range(rows - 1):
                source, target = uint64(row + (row >= pivot)), uint64(row)
                factor = root[layers[layer, source, here], layers[layer, pivot_row, here]]
                for i in range(uint64(position + 1), uint64(end)):
                    layers[below, target, i] = add[
                        layers[layer, source, i], multiply[factor, layers[layer, pivot_row, i]]
                    ]
            steps += _NODE_STEPS + (rows - 1) * (end - position)
            depth += 1
            cursor[depth], zeros[depth] = position + 1, count + 1
            first_zeros[depth], last_zeros[depth] = in_first, in_last
    return found, steps
