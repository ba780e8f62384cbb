"""Constraints that no formula states, as one clause for each filling that breaks them."""

from mdsconv.base.code import Code
from mdsconv.model.templates.fillings import values_in
from mdsconv.search.conditions.base import Condition


class Exclusions(Condition):
    kind = "exclusions"

    def violated(self, code: Code) -> list[tuple[int, ...]]:
        question = self._case.question
        if not question.template or all(c.holds(question.space, code) for c in question.unstated):
            return []
        return [values_in(question.template, code)]
