"""Canonical forms of codes. docs/proofs/classes.md has the argument.

The columns are chosen one at a time. Each choice adds to the reduced echelon form of the short
codewords, and only the choices that make it least are kept. Scalars are handled as logarithms.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from mdsconv.base.code import Code
from mdsconv.base.errors import LimitError
from mdsconv.base.fields import prime_power
from mdsconv.distance.basis import Basis
from mdsconv.distance.budget import Budget
from mdsconv.distance.code_maps import CodeMap
from mdsconv.distance.duality import parity_check
from mdsconv.distance.echelon import popov_form, short_words
from mdsconv.distance.invariants import structure

LARGEST_FIELD = 2**16
_MOST_TIES = 200_000

Order = tuple[int, ...]
Scaling = tuple[int, ...]
"""The logarithms of the scalars of the columns, in their new order, and last that of z's factor."""
Place = tuple[int, int]
"""A column in the new order, and a power of z."""


class _Choice(NamedTuple):
    order: Order
    frobenius: int
    scaling: Scaling
    eliminations: tuple[tuple[int, list[int]], ...] = ()
    """For each pivot: its row, and what one unit of that row adds to a coordinate's vector."""


def _shift(scaling: Scaling, pivot: Place, place: Place) -> int:
    """What a scaling adds to the logarithm of an entry of the echelon form."""
    return scaling[place[0]] - scaling[pivot[0]] + (place[1] - pivot[1]) * scaling[-1]


class _Words:
    """The short codewords of one code, by their coordinates."""

    def __init__(self, code: Code, deadline: float | None) -> None:
        basis = Basis(code)
        self.field, self.n, self._budget = basis.field, code.n, Budget(deadline, 2**62)
        coordinates = list(zip(*short_words(basis), strict=True))
        self._blocks = [coordinates[column :: code.n][::-1] for column in range(code.n)]

    def _extended(self, choice: _Choice, column: int) -> tuple[list[Any], list[int], _Choice]:
        """Where the column's part of the echelon form is nonzero, and the logarithms there."""
        field, eliminations, pattern, values = self.field, choice.eliminations, [], []
        self._budget.spend(len(self._blocks[0]) * len(self._blocks[0][0]) ** 2 * 100)
        vector: Sequence[int]
        for vector in self._blocks[column]:
            for row, added in eliminations:
                if vector[row]:
                    vector = field.plus_multiple(vector, vector[row], added)
            rows = [row for row, _ in eliminations]
            pivot = next((row for row, x in enumerate(vector) if x and row not in rows), None)
            if pivot is None:
                pattern.append((False, [i for i, row in enumerate(rows) if vector[row]]))
                values += [vector[row] for row in rows if vector[row]]
            else:
                pattern.append((True, []))
                added = field.scaled(field.cancelling(vector[pivot]), vector)
                added[pivot] = field.add(added[pivot], field.invert(vector[pivot]))
                eliminations += ((pivot, added),)
        logarithms = [field.logarithms[0][x] * field.prime**choice.frobenius for x in values]
        order = (*choice.order, column)
        return pattern, logarithms, choice._replace(order=order, eliminations=eliminations)

    def _less(self, scaling: Scaling, times: int, other: Scaling) -> Scaling:
        modulus = self.field.q - 1
        return tuple((a - times * b) % modulus for a, b in zip(scaling, other, strict=True))

    def _spend(self, free: list[Scaling], pivot: Place, place: Place) -> tuple[Scaling, int]:
        """The scaling that shifts this entry least, with its shift. `free` then keeps the entry."""
        best, least = (0,) * (self.n + 1), self.field.q - 1
        for index, other in enumerate(free):
            shift = _shift(other, pivot, place) % (self.field.q - 1)
            while shift:
                times = least // shift
                best, other = other, self._less(best, times, other)
                least, shift = shift, least - times * shift
            free[index] = other
        free[:] = filter(any, free)
        return best, least

    def levels(
        self, following: Callable[[Order], Iterable[int]], scales_z: bool, automorphisms: int
    ) -> Iterator[tuple[object, list[_Choice]]]:
        """After each column: what it adds to the least form, and the choices that give that."""
        zero = (0,) * (self.n + 1)
        choices = [_Choice((), power, zero) for power in range(automorphisms)]
        free: list[Scaling] = [(*zero[1:], 1)] * scales_z
        pivots: list[Place] = []
        for position in range(self.n):
            free.append((*zero[:position], 1, *zero[position + 1 :]))
            pattern, tied = _least(
                (own, rest)
                for choice in choices
                for column in following(choice.order)
                for own, *rest in [self._extended(choice, column)]
            )
            entries: list[tuple[Place, Place]] = []
            for power, (is_pivot, rows) in enumerate(pattern):
                entries += [(pivots[row], (position, power)) for row in rows]
                pivots += [(position, power)] * is_pivot
            moves = [(*entry, *self._spend(free, *entry)) for entry in entries]
            values, choices = _least(self._scaled(moves, *each) for each in tied)
            yield (pattern, values), choices

    def _scaled(self, moves: Any, logarithms: list[int], choice: _Choice) -> tuple[Any, _Choice]:
        scaling, values = choice.scaling, []
        for (pivot, place, move, step), logarithm in zip(moves, logarithms, strict=True):
            times, value = divmod(logarithm + _shift(scaling, pivot, place), step)
            scaling = self._less(scaling, times, move) if any(move) else scaling
            values.append(value)
        return values, choice._replace(scaling=scaling)

    def _can_swap(self, *pair: int) -> bool:
        """Whether exchanging two columns, with some scalars, keeps the code."""
        rest = [column for column in range(self.n) if column not in pair]
        ways = (partial(_next_of, (*start, *rest)) for start in (pair, pair[::-1]))
        levels = (self.levels(following, False, 1) for following in ways)
        return all(one[0] == other[0] for one, other in zip(*levels, strict=True))

    def interchangeable(self) -> list[list[int]]:
        """The columns, in sets within which any order is as good as another."""
        sets: list[list[int]] = []
        for column in range(self.n):
            home = next((each for each in sets if self._can_swap(each[0], column)), [])
            sets += [] if home else [home]
            home.append(column)
        return sets


def _next_of(whole: Order, order: Order) -> Order:
    return whole[len(order) :][:1]


def _first_unused(sets: list[list[int]], order: Order) -> list[int]:
    return [column for each in sets for column in [c for c in each if c not in order][:1]]


def _least(pairs: Iterable[tuple[Any, Any]]) -> tuple[Any, list[Any]]:
    """The least key, and all the values that have it."""
    least, tied = None, list[Any]()
    for key, value in pairs:
        if least is None or key < least:
            least, tied = key, []
        if key == least:
            tied.append(value)
        if len(tied) > _MOST_TIES:
            raise LimitError(f"more than {_MOST_TIES:,} orders of the columns tie, past the limit")
    return least, tied


def canonical_map(
    code: Code, *, scales_z: bool = False, conjugates: bool = False, deadline: float | None = None
) -> CodeMap:
    """A map that takes all the codes of one class to the same code. The matrix may not be zero."""
    if code.q > LARGEST_FIELD:
        raise LimitError(f"canonical forms are limited to fields up to GF({LARGEST_FIELD})")
    # Choices tie until the echelon form has all its pivots, and the dual may have fewer.
    found = structure(code := popov_form(code))
    is_dual = code.k < code.n < 2 * code.k and found.common_factor == (1,)
    words = _Words(parity_check(code, deadline=deadline) if is_dual else code, deadline)
    following = partial(_first_unused, words.interchangeable())
    for _, choices in words.levels(following, scales_z, prime_power(code.q)[1] ** conjugates):
        order, frobenius, scaling, _ = choices[0]
    *scalars, factor = (words.field.logarithms[1][each] for each in scaling)
    result = CodeMap(order, tuple(scalars), factor, frobenius)
    return replace(result, scalars=tuple(map(words.field.invert, scalars))) if is_dual else result


def canonical_form(code: Code, *, extended: bool = False) -> Code:
    """Equal for two matrices over one modulus exactly if their codes are equivalent.

    >>> canonical_form(Code(3, [[[1, 1], [2]]])) == canonical_form(Code(3, [[[1], [2, 2]]]))
    True
    """
    return popov_form(canonical_map(code, scales_z=extended, conjugates=extended).apply(code))
