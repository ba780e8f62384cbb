"""The generator matrices with one symmetry, laid out as arrays for the annealer.

A slot is the vector of one band's coefficients of one power of z in one column. The symmetry
permutes the slots, so each orbit of slots is one variable, and its first slot decides the rest.
"""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

import numpy as np

from mdsconv.model.field_arrays import Elements, field_arrays
from mdsconv.model.searched_fields import search_field
from mdsconv.search.local_search.arithmetic import Integers, field_tables
from mdsconv.search.local_search.choices import NO_POINT, closed_orbits
from mdsconv.search.local_search.symmetry import Band, Symmetry

Slots = list[tuple[int, int, int]]
"""The column, power and scalar factor of each slot of an orbit."""


class Family(NamedTuple):
    variables: Integers
    """For each: first row, number of rows, first and end slot, first and end choice."""
    slots: Integers
    choices: Elements
    """Indexed by choice, step along the orbit and row."""
    labels: Integers
    """For each choice, its orbit of points on the curve. No two variables may share one."""
    period: int
    """Shifting the columns by this many places preserves the weights."""


def build_family(symmetry: Symmetry, random: Random) -> Family | None:
    """Return None if some variable can take no value."""
    variables, pools, labels = [], [], []
    slots: Slots = []
    ranges: dict[tuple[int, int, int], tuple[int, int]] = {}
    total = 0
    for columns in _column_cycles(symmetry.cycles):
        wrap = _draw_wrap(symmetry, len(columns), random)
        if wrap is None:
            return None
        for band in symmetry.bands:
            for orbit, closing in _slot_orbits(symmetry, band, columns, wrap):
                key = (band.degree, len(orbit), closing)
                if key not in ranges:
                    pool, label = closed_orbits(
                        band, symmetry.substitution, symmetry.order, len(orbit), closing
                    )
                    # A zero in a short row would leave level 0 a light word.
                    usable = pool[:, 0].any(axis=1) | (band is not symmetry.bands[0])
                    if not usable.any():
                        return None
                    pools.append(pool[usable])
                    labels.append(label[usable])
                    ranges[key] = (total, total + len(pools[-1]))
                    total += len(pools[-1])
                span = (len(slots), len(slots) + len(orbit))
                variables.append((band.first_row, len(band.matrix), *span, *ranges[key]))
                slots += orbit
    choices = np.zeros((total, symmetry.order, max(pool.shape[2] for pool in pools)), np.uint8)
    for (first, end), pool in zip(ranges.values(), pools, strict=True):
        choices[first:end, : pool.shape[1], : pool.shape[2]] = pool
    return Family(
        np.array(variables), np.array(slots), choices, np.concatenate(labels), _period(symmetry)
    )


def draw_member(family: Family, random: Random) -> Integers | None:
    """A choice for each variable, or None if the curve has too few points for them."""
    member = np.zeros(len(family.variables), np.int64)
    # The spare last entry is that of NO_POINT.
    free = np.ones(family.labels.max() + 2, bool)
    for index, (first, end) in enumerate(family.variables[:, 4:].tolist()):
        (open_choices,) = free[family.labels[first:end]].nonzero()
        if not len(open_choices):
            return None
        member[index] = first + open_choices[random.randrange(len(open_choices))]
        label = family.labels[member[index]]
        free[label] = label == NO_POINT
    return member


def _column_cycles(cycles: tuple[int, ...]) -> Iterator[range]:
    """Interleave cycles of equal length, so that the symmetry is a shift of the columns."""
    for index, length in enumerate(cycles):
        if cycles[0] == cycles[-1]:
            yield range(index, sum(cycles), len(cycles))
        else:
            yield range(sum(cycles[:index]), sum(cycles[:index]) + length)


def _period(symmetry: Symmetry) -> int:
    cycles = symmetry.cycles
    if cycles[0] != cycles[-1]:
        return sum(cycles)
    # Only the even powers of a reversing symmetry keep the order within a column.
    return len(cycles) * (2 if symmetry.substitution.reverses and cycles[0] % 2 == 0 else 1)


def _draw_wrap(symmetry: Symmetry, length: int, random: Random) -> int | None:
    """A random factor for the step from a cycle's last column back to its first.

    Over `order` steps, these factors must cancel the symmetry's scalar. None if no factor does.
    """
    q = symmetry.substitution.q
    conjugates = field_arrays(q).automorphisms
    conjugate = conjugates[symmetry.substitution.twist * length % len(conjugates)]
    totals = np.ones(q, np.uint8)
    for _ in range(symmetry.order // length):
        totals = field_tables(q).product[np.arange(q), conjugate[totals]]
    (wraps,) = (totals == search_field(q).inverse[symmetry.scalar]).nonzero()
    return random.choice(wraps.tolist()) if len(wraps) else None


def _slot_orbits(
    symmetry: Symmetry, band: Band, columns: range, wrap: int
) -> Iterator[tuple[Slots, int]]:
    """Each orbit of a band's slots in a cycle of columns, and the factor with which it closes."""
    substitution = symmetry.substitution
    product = search_field(substitution.q).product
    conjugate = field_arrays(substitution.q).automorphisms[substitution.twist]
    folded = substitution.reverses and len(columns) % 2 == 1
    for first in range(band.degree // 2 + 1 if folded else band.degree + 1):
        orbit: Slots = []
        wraps = 1
        for step, (power, scalar) in enumerate(substitution.trail(band.degree, first)):
            if step and step % len(columns) == 0:
                wraps = product[wraps][wrap]
                if power == first:
                    yield orbit, product[wraps][scalar]
                    break
            orbit.append((columns[step % len(columns)], power, product[wraps][scalar]))
            wraps = int(conjugate[wraps])
