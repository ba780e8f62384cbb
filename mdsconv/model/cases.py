"""A question with its row degrees settled: its normal form, and its kinds of lazy constraint."""

from dataclasses import dataclass
from functools import lru_cache, partial

from mdsconv.base.parameters import Parameters
from mdsconv.model.lazy_constraints import (
    require_heavy_prefix,
    require_heavy_word,
    require_other_filling,
)
from mdsconv.model.minor_constraints import require_minor, require_within_limits
from mdsconv.model.problem import Problem, Require
from mdsconv.model.question import Question
from mdsconv.model.rank_constraints import require_full_rank, require_no_factor
from mdsconv.model.searched_fields import search_field
from mdsconv.model.spaces import Degrees
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.templates.form import TemplateForm
from mdsconv.model.weights import suboptimal_bounds


@dataclass(frozen=True)
class Case:
    """What one tree of cubes decides."""

    question: Question
    degrees: Degrees
    normal_form: bool
    """Whether symmetries may be broken at all."""

    @property
    def n(self) -> int:
        return self.question.space.columns

    @property
    def parameters(self) -> Parameters:
        """Of the code that the matrix generates."""
        return Parameters(self.n, len(self.degrees), sum(self.degrees))

    def may_break(self, symmetries: Symmetry) -> bool:
        return self.normal_form and symmetries in self.question.symmetries

    @lru_cache(maxsize=8)  # noqa: B019  (equal cases share one entry, also across tasks)
    def problem(self) -> Problem:
        question, degrees = self.question, self.degrees
        field, form = search_field(question.q), question.space.free_form(degrees)
        if question.template:
            form = TemplateForm.of(question.template, field)
        elif self.may_break(Symmetry.SCALINGS):
            demands = question.symmetries, question.weights, question.families(degrees)
            form = question.space.normal_form(degrees, *demands)
        # Minors state an optimal column distance, but stored proofs may use prefixes for it too.
        last = dict([*enumerate(question.weights.columns)][-1:])
        also = {"prefixes": partial(require_heavy_prefix, last)} if last else {}
        return Problem(field, self.n, degrees, form, question.domains, also | self.kinds())

    def require_encodable(self) -> None:
        if families := self.question.families(self.degrees):
            require_within_limits(self.question.q, families)

    def kinds(self) -> dict[str, Require]:
        """How to encode each kind of lazy constraint that follows from the question."""
        question, weights = self.question, self.question.weights
        kinds: dict[str, Require] = {}
        # The weights of an MDS code leave its ends no lower rank.
        if question.space.singleton_bound and not question.is_mds:
            kinds["ranks"] = require_full_rank
        if families := question.families(self.degrees):
            kinds["minors"] = partial(require_minor, families)
        if weights.free > question.implied_weights.free:
            kinds["messages"] = partial(require_heavy_word, weights.free)
        if bounds := suboptimal_bounds(weights.columns, question.redundancy):
            kinds["prefixes"] = partial(require_heavy_prefix, bounds)
        if bounds := suboptimal_bounds(weights.reverse_columns, question.redundancy):
            kinds["reverse prefixes"] = partial(require_heavy_prefix, bounds, reverse=True)
        if question.forbids_factors:
            kinds["factors"] = require_no_factor
        if question.unstated and question.template:
            kinds["exclusions"] = require_other_filling
        return kinds
