"""Of all codes of rate 1/n and a given distance, one whose information weights are least.

The process that schedules imports this module, so NumPy and numba are loaded only by the call.
"""

from dataclasses import dataclass

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError, LimitError
from mdsconv.distance.budget import Budget
from mdsconv.distance.spectrum import Spectrum
from mdsconv.model.cases import Case
from mdsconv.model.trees.choice import leaves_are_answers
from mdsconv.model.trees.column_tree import column_tree
from mdsconv.model.trees.nodes import Node

_MOST_COUNTERS = 2**23
_MEASURING_WORK = 20.0


@dataclass(frozen=True)
class Comparison:
    code: Code | None = None
    info_weights: tuple[int, ...] = ()
    """Those of `code`, from the distance that is asked for on."""
    reached: Node | None = ()
    work: float = 0.0

    @property
    def complete(self) -> bool:
        return self.reached is None


def compare_spectra(
    case: Case,
    terms: int,
    budget: float,
    so_far: Comparison = Comparison(),
    stop: Node | None = None,
) -> Comparison:
    """Go on from `so_far`, up to `stop` or until `budget` more work is spent."""
    from mdsconv.search.enumeration.columns.events import EventCounter
    from mdsconv.search.enumeration.columns.walker import walker_of

    tree = column_tree(case)
    if tree.k > 1 or not tree.noncatastrophic or not leaves_are_answers(case, "columns"):
        raise InputError("spectra are compared only among all noncatastrophic codes with k = 1")
    if (tree.n + 1) * tree.q ** tree.degrees[0] > _MOST_COUNTERS:
        raise LimitError(f"to compare spectra, (n + 1)·q^δ is limited to {_MOST_COUNTERS:,}")
    if so_far.reached is None:
        return so_far
    walker, counter = walker_of(tree), EventCounter(tree, terms)
    best, least, progress = so_far.code, so_far.info_weights, walker.begin(so_far.reached)
    for leaf in walker.leaves(progress, stop, budget):
        counted, work = counter.count(code := walker.code(leaf), least)
        progress.work += work
        if least and counted >= least:
            continue
        spectrum = Spectrum(code, catastrophic=False)
        spectrum.count(tree.distance, terms, Budget())
        progress.work += _MEASURING_WORK
        if not counter.agrees(counted, measured := tuple(spectrum.info_weights)):
            raise CheckError(f"the information weights of {code} are {measured}, not {counted}")
        if not least or measured < least:
            best, least = code, measured
    return Comparison(best, least, progress.reached, so_far.work + progress.work)
