"""The tree of any question, from its families of minors and its normal form."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, takewhile

from mdsconv.criteria import Matrix
from mdsconv.model.cases import Case
from mdsconv.model.dominance import is_dominated
from mdsconv.model.minor_families import MinorFamily, SlidingMinors
from mdsconv.model.normal_form import NormalForm, Position
from mdsconv.model.searched_fields import search_field
from mdsconv.model.trees.factors import factors
from mdsconv.model.trees.minor_tree import (
    FIRST_ENTRY,
    MinorTree,
    Square,
    fieldless,
    smallest_first,
    symbols,
)
from mdsconv.model.trees.nodes import Node


class FormTree(MinorTree):
    """The *prefix* is filled first, and only there are all the rules of the normal form tested."""

    def __init__(self, case: Case, prefix: Iterable[Position] | None = None) -> None:
        super().__init__(case)
        self._form = form = case.problem().form
        prefix = tuple(_prefix(form) if prefix is None else prefix)
        self.order, self._minors = _levels(fieldless(case), prefix)
        self.fixed, self.tested = form.fixed, dict.fromkeys(range(1, len(prefix) + 1), 5)
        if prefix and form.short_rows:
            self.tested = {**self.tested, len(prefix): 10 * case.n**2}
        entry = {position: index for index, position in enumerate(self.order)}
        firsts = [next(iter(swap.items())) for swap in form.swaps if swap]
        self.floors = {entry[b]: entry[a] for a, b in firsts if entry[a] < entry.get(b, 0)}

    def values(self, entry: int) -> range:
        position = self.order[entry]
        if position in self.fixed:
            return range(self.fixed[position], self.fixed[position] + 1)
        return range(position in self._form.nonzero, self.q)

    def minors(self, entry: int) -> tuple[Square, ...]:
        return self._minors[entry]

    def are_lex_leaders(self, nodes: Sequence[Node]) -> list[bool]:
        return list(map(self.is_lex_leader, nodes))

    def is_lex_leader(self, node: Node) -> bool:
        form, field = self._form, search_field(self.q)
        known = form.fixed | dict(zip(self.order, node, strict=False))

        def start(line: Iterable[Position]) -> list[int]:
            return [known[position] for position in takewhile(known.__contains__, line)]

        def lead(line: Sequence[Position]) -> list[int]:
            """The index of the first nonzero entry, if it is known."""
            return [index for index, value in enumerate(start(line)) if value][:1]

        cube = start(form.free)
        images = [(start(swap), start(swap.values())) for swap in form.swaps]
        images += [(cube, [t[v] for v in cube]) for t in field.automorphisms() if form.frobenius]
        return not (
            any(known[line[i]] != 1 for line in form.monic + form.echelon for i in lead(line))
            or any(known.get(b[i]) for a, b in combinations(form.echelon, 2) for i in lead(a))
            or any(image[: len(own)] < own[: len(image)] for own, image in images)
            or (len(node) == len(self.tested) and is_dominated(form, field, tuple(cube)))
        )


def _prefix(form: NormalForm) -> Iterator[Position]:
    """The entries that row operations settle, and the short rows' first block that is not fixed."""
    prefix = [p for line in form.monic for p in _unfixed(form, line)[:1]]
    prefix += [p for line in form.echelon for p in _unfixed(form, line)[: len(form.echelon)]]
    short = [position for position in form.free if position[0] in form.short_rows]
    prefix += [position for position in short if position[2] == short[0][2]]
    yield from dict.fromkeys(prefix + (form.free[:1] if form.frobenius else []))


def _unfixed(form: NormalForm, line: Iterable[Position]) -> list[Position]:
    return [position for position in line if position not in form.fixed]


def necessary_families(case: Case) -> list[MinorFamily]:
    """The question's own, and for an MDS code the block code of its short rows."""
    question = case.question
    families = question.families(case.degrees)
    if question.is_mds:
        memory = min(case.degrees)
        rows = tuple((row, 0) for row, degree in enumerate(case.degrees) if degree == memory)
        block = Matrix("the short rows", rows, tuple(range(memory + 1)))
        return [*families, SlidingMinors(block, case.parameters)]
    return families


@lru_cache(maxsize=4)
def _listed(case: Case) -> tuple[list[Position], set[Square]]:
    """If the form leaves nothing to choose, its last entry counts as free."""
    form = case.problem().form
    free = form.free or form.order[-1:]
    return free, factors(necessary_families(case), symbols(free, form.fixed))


@lru_cache(maxsize=4)
def _levels(
    case: Case, prefix: tuple[Position, ...]
) -> tuple[tuple[Position, ...], list[tuple[Square, ...]]]:
    """Order the entries from the end: last comes the one that holds up the fewest minors."""
    free, minors = _listed(case)
    cell = symbols(free, {})
    waiting = Counter(bytes(sorted(set(minor))) for minor in minors)
    uses: Counter[int] = Counter()
    for support, number in waiting.items():
        uses.update(dict.fromkeys(support, number))
    rest = [position for position in reversed(free) if position not in prefix]
    tail: list[Position] = []
    while rest:
        tail.append(last := min(rest, key=lambda position: uses[cell[position]]))
        rest.remove(last)
        for support in [support for support in waiting if cell[last] in support]:
            uses.subtract(dict.fromkeys(support, waiting.pop(support)))
    order = (*prefix, *reversed(tail))
    renamed = bytes.maketrans(
        bytes(cell[position] for position in order),
        bytes(range(FIRST_ENTRY, FIRST_ENTRY + len(order))),
    )
    levels: list[list[Square]] = [[] for _ in order]
    for minor in (minor.translate(renamed) for minor in minors):
        levels[max(0, max(minor) - FIRST_ENTRY)].append(minor)
    return order, list(map(smallest_first, levels))
