"""Anneal within a family on the number of light words at levels 0 and 1.

A move changes too much of a longer word for the count at higher levels to guide the search, so
those are tested only when the cost is zero.
"""

from math import log
from typing import NamedTuple

import numpy as np

from mdsconv.base.compiling import kernel
from mdsconv.model.field_arrays import Elements
from mdsconv.search.local_search.arithmetic import Integers, Tables
from mdsconv.search.local_search.choices import NO_POINT
from mdsconv.search.local_search.counting import Scratch, count_light
from mdsconv.search.local_search.family import Family

UNCOUNTED = 2000
"""The cost of a member not yet counted, and the point at which counting stops."""
_MOVE_STEPS = 150
_SWAP_TRIES = 64


class Schedule(NamedTuple):
    """The levels to test, and the annealing schedule."""

    first_level: int
    last_level: int
    temperature: float
    patience: int
    """The temperature grows by its first value after this many refused moves."""


def _place(
    generator: Elements, family: Family, variable: int, choice: int, product: Elements
) -> None:
    first_row, rows = family.variables[variable, 0], family.variables[variable, 1]
    first_slot = family.variables[variable, 2]
    for slot in range(first_slot, family.variables[variable, 3]):
        column, power, scalar = family.slots[slot, 0], family.slots[slot, 1], family.slots[slot, 2]
        for row in range(rows):
            entry = family.choices[choice, slot - first_slot, row]
            generator[first_row + row, column, power] = product[scalar, entry]


def _below(bound: int) -> int:
    return int(np.random.random() * bound)


def _propose(family: Family, member: Integers) -> bool:
    """Redraw one variable. If it takes another's points of the curve, redraw that one too."""
    variable = _below(len(member))
    for attempt in range(_SWAP_TRIES):
        first, end = family.variables[variable, 4], family.variables[variable, 5]
        member[variable] = first + _below(end - first)
        label, holder = family.labels[member[variable]], variable
        if label != NO_POINT:
            for other in range(len(member)):
                if other != variable and family.labels[member[other]] == label:
                    holder = other
        if holder == variable:
            return True
        if attempt == 0:
            variable = holder
    return False


@kernel(_nrt=False)
def anneal(
    family: Family,
    member: Integers,
    trial: Integers,
    generator: Elements,
    degrees: Integers,
    schedule: Schedule,
    tables: Tables,
    scratch: Scratch,
    cost: int,
    budget: int,
    most_moves: int,
    seed: int,
) -> tuple[bool, int, int, int, int]:
    """Move `member`, of the given cost, until it passes every level or an allowance runs out.

    Return whether it passed (it is then in `generator`), its cost, the best score, and the steps
    and moves spent. A score is a cost, or else minus the first level that failed. `trial` is a
    workspace of the size of `member`.
    """
    np.random.seed(seed)
    best, steps, moves, refused = cost, 0, 0, 0
    while steps < budget and moves < most_moves:
        moves += 1
        steps += _MOVE_STEPS + 4 * generator.size
        for variable in range(len(member)):
            trial[variable] = member[variable]
        changed = cost == UNCOUNTED
        if not _propose(family, trial):
            continue
        for variable in range(len(member)):
            changed |= trial[variable] != member[variable]
            _place(generator, family, variable, trial[variable], tables.product)
        if not changed:
            continue
        # Drawing the threshold first lets the count stop as soon as the move is lost.
        heat = schedule.temperature * (1 + refused / schedule.patience)
        limit = cost + int(-heat * log(1 - np.random.random()))
        total, level = 0, schedule.first_level
        while level <= schedule.last_level:
            counted = level <= 1
            if total > (limit if counted else 0):
                break
            allowed = limit - total if counted else 0
            found, taken = count_light(
                generator, degrees, level, family.period, allowed, tables, scratch
            )
            steps += taken
            if counted:
                total += found
            elif found:
                break
            level += 1
        if total > limit and cost != UNCOUNTED:
            refused += 1
            continue
        refused = 0
        cost = min(total, UNCOUNTED - 1)
        best = min(best, cost if cost else -level)
        for variable in range(len(member)):
            member[variable] = trial[variable]
        if total == 0 and level > schedule.last_level:
            return True, cost, best, steps, moves
    return False, cost, best, steps, moves
