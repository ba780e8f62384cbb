"""Strategies that can find a matrix, and can never refute anything."""

from abc import abstractmethod
from collections.abc import Iterator
from random import Random

from mdsconv.base.code import Code
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.trees.choice import trees_of
from mdsconv.search.strategy import Heuristic, Options, Strategy
from mdsconv.search.tasks import Outcome, Step
from mdsconv_solvers.backend import Timings

_SHORT_EFFORT = 10
_WORK_PER_DRAW = 2


class HeuristicStep(Step):
    method, activity = "guess", "searching at random"

    @abstractmethod
    def candidates(self) -> Iterator[Code]: ...

    def run(self) -> Outcome:
        timings = Timings()
        with timings.measure("guessing"):
            return Outcome(self.budget, timings, next(self.candidates(), None))


def asks_only_mds(case: Case) -> bool:
    """Whether any noncatastrophic MDS code would do."""
    question = case.question
    return code_question(question.q, case.parameters, noncatastrophic=True).implies(question)


class Structured(HeuristicStep):
    """The local search for MDS codes."""

    def candidates(self) -> Iterator[Code]:
        # This loads numba.
        from mdsconv.search.local_search import find_mds_code

        question, random = self.case.question, Random(self.seed)
        # The local search knows of MDS alone, so further goals need many short tries.
        is_enough = asks_only_mds(self.case)
        effort = int(self.budget) if is_enough else _SHORT_EFFORT
        for _ in range(int(self.budget) // effort):
            code = find_mds_code(
                self.case.parameters,
                question.q,
                noncatastrophic=question.forbids_factors,
                seed=random.getrandbits(30),
                effort=effort,
            )
            if code and (is_enough or self.accepts(code)):
                yield code


class Drawn(HeuristicStep):
    """Matrices with random nonzero entries, which often answer the question in a large field."""

    def candidates(self) -> Iterator[Code]:
        random, problem = Random(self.seed), self.case.problem()
        for _ in range(int(self.budget) // _WORK_PER_DRAW):
            drawn = {place: random.randrange(1, problem.field.q) for place in problem.form.free}
            if self.accepts(code := problem.code(problem.form.fixed | drawn)):
                yield code


def structured(case: Case, options: Options) -> Iterator[Strategy]:
    if options.settings.guesses and "rows" in trees_of(case):
        yield Heuristic("local search", case, Structured)
