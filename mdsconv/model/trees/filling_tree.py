"""The tree of a template's fillings: one unknown a level, and no symmetry.

Stored counts rest on all of this. docs/proofs/templates.md has the definition in words.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from math import comb
from typing import NamedTuple

from mdsconv.base.errors import LimitError
from mdsconv.model.cases import Case
from mdsconv.model.minor_families import MinorFamily, column_families
from mdsconv.model.templates.form import PatternMinors
from mdsconv.model.templates.template import Matrix, Template, Value, unknowns_in
from mdsconv.model.weights import Profile, Weights

# How many messages a weight test may be expected to try.
_FOR_NODES, _FOR_LEAVES, _FOR_PREFIXES = (2**5, 2**10), 2**14, 2**20
MOST_SUBMINORS = 1_000_000


class WeightTest(NamedTuple):
    """Each message of `length` blocks with u_0 ≠ 0 gains the weight `least` in `span` blocks."""

    reverse: bool
    length: int
    span: int
    least: int
    levels: range
    """The lengths of the nodes that it is made on."""
    tries: int


def _affordable(case: Case, least: int, longest: int, most: int) -> tuple[int, int]:
    """The greatest length of messages that a random code has at most so many to try of, and those.

    A message is tried if all its blocks but the last give a weight below `least`.
    """
    q, n, k = case.question.q, case.n, len(case.degrees)
    tries, more = 0, (q**k - 1) // (q - 1)
    for length in range(longest):
        if length:
            light = sum(comb(n * length, weight) * (q - 1) ** weight for weight in range(least))
            more = q**k * max(1, light // ((q - 1) * q ** ((n - k) * length)))
        if tries + more > most:
            return length, tries
        tries += more
    return longest, tries


@dataclass(frozen=True)
class FillingTree:
    """A node gives values to the first unknowns of `order`. Its length is its level."""

    case: Case
    template: Template
    order: tuple[int, ...]

    def level(self, value: Value) -> int:
        """From which it is determined."""
        return max((self.order.index(each) + 1 for each in unknowns_in(value)), default=0)

    def coefficients(self, reverse: bool) -> list[Value]:
        """By row, power and column, with zeros up to the greatest degree."""
        return [
            entry[-1 - power if reverse else power] if power < len(entry) else ()
            for row in self.template.rows
            for power in range(max(self.case.degrees) + 1)
            for entry in row
        ]

    def matrices(self) -> Iterator[tuple[Matrix, MinorFamily]]:
        """Each family of minors, with its matrix in terms of the unknowns."""
        rows = self.template.rows
        for family in _families(self.case):
            if isinstance(family, PatternMinors):
                yield family.matrix, family
            else:
                lines = ([rows[c[0]][c[1]][c[2]] if c else () for c in row] for row in family.cells)
                yield tuple(map(tuple, lines)), family

    def weight_tests(self) -> list[WeightTest]:
        case, last = self.case, len(self.order)
        tests = [*self._prefix_tests(reverse=False), *self._prefix_tests(reverse=True)]
        least, shorter = case.question.weights.free, 0
        for most in (*_FOR_NODES, _FOR_LEAVES) if "messages" in case.kinds() else ():
            length, tries = _affordable(case, least, 2 * sum(case.degrees) + 2, most)
            levels = range(last if most == _FOR_LEAVES else 0, last + 1)
            if length > shorter:
                span, shorter = length + max(case.degrees), length
                tests.append(WeightTest(False, length, span, least, levels, tries))
        return sorted((test for test in tests if test.length), key=lambda test: test.tries)

    def _prefix_tests(self, *, reverse: bool) -> Iterator[WeightTest]:
        """That of d_j waits until fewer columns are undetermined, up to G_j, than d_j gains."""
        case, blocks = self.case, max(self.case.degrees) + 1
        levels = [self.level(value) for value in self.coefficients(reverse)]
        profile = _profiles(case)[reverse]
        for index, least in _rises(case, profile):
            columns = [0] * case.n
            for place, level in enumerate(levels):
                if place // case.n % blocks <= index:
                    columns[place % case.n] = max(columns[place % case.n], level)
            gain = min(least - (0, *profile)[index], case.n)
            due = range(sorted(columns)[-gain], max(columns) + 1)
            length, tries = _affordable(case, least, index + 1, _FOR_PREFIXES)
            yield WeightTest(reverse, length, index + 1, least, due, tries)


def _profiles(case: Case) -> tuple[Profile, Profile]:
    """A generator is delay-free and row reduced, so d_0 ≥ 1 at both ends."""
    question = case.question
    least = (1,) if question.space.singleton_bound else ()
    weights = question.weights | question.implied_weights | Weights(0, least, least)
    return weights.columns, weights.reverse_columns


def _rises(case: Case, profile: Profile) -> list[tuple[int, int]]:
    """Each bound that is above the one before it and is not optimal, with its index."""
    steps = enumerate(zip((0, *profile), profile, strict=False))
    gain = case.question.redundancy
    return [(j, least) for j, (before, least) in steps if before < least <= gain * (j + 1)]


def _families(case: Case) -> list[MinorFamily]:
    question, degrees = case.question, case.degrees
    own = [each for c in question.constraints for each in c.minors(question.space, degrees)]
    ends = (question.weights | question.implied_weights).last_optimal(question.redundancy)
    return own + column_families(case.n, degrees, *ends)


def _subminors(family: MinorFamily) -> int:
    """At most so many minors occur in the expansions of its own."""
    short, long = sorted(family.shape)
    every = sum(
        comb(long, size) * comb(short, size * family.all_sizes) for size in range(short + 1)
    )
    return every if every <= MOST_SUBMINORS else min(every, family.count * 2**short)


def refusal(case: Case) -> str | None:
    total = 0
    for family in _families(case):
        if (total := total + _subminors(family)) > MOST_SUBMINORS:
            return f"expanding the minors may pass the limit of {MOST_SUBMINORS:,} smaller ones"
    return None


@lru_cache(maxsize=8)
def filling_tree(case: Case) -> FillingTree:
    """The unknowns go by their first place: by power from the end that asks more, then column."""
    if (template := case.question.template) is None or refusal(case):
        raise LimitError(refusal(case) or "the tree of fillings needs a template")
    forward, backward = map(sum, _profiles(case))
    is_tall = len(case.degrees) > case.n

    def rank(row: int, column: int, power: int) -> tuple[int, int, int]:
        time = case.degrees[row] - power if backward > forward else power
        return (time, row, column) if is_tall else (time, column, row)

    ranked = sorted(template.coefficients(), key=lambda each: rank(*each[0]))
    order = dict.fromkeys(each for _, value in ranked for each in sorted(unknowns_in(value)))
    return FillingTree(case, template, tuple(order))


def applies(case: Case) -> bool:
    return case.question.template is not None


def tested(case: Case) -> set[str]:
    """A bound on a column distance counts only if its test takes messages of the whole span."""
    kinds = {"minors"}
    if _affordable(case, 1, 1, _FOR_PREFIXES)[0] and case.question.space.singleton_bound:
        kinds.add("ranks")
        for kind, profile in zip(("prefixes", "reverse prefixes"), _profiles(case), strict=True):
            bounds = _rises(case, profile)
            if all(_affordable(case, least, j + 1, _FOR_PREFIXES)[0] > j for j, least in bounds):
                kinds.add(kind)
    return kinds


def depth(case: Case) -> int:
    """The root is counted too, since it is the leaf where there is no unknown."""
    return len(filling_tree(case).order) + 1
