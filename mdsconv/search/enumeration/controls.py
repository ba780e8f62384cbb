"""Easier cases of the same tree, for a positive control: some of them must have a leaf."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from mdsconv.base.errors import InputError
from mdsconv.model.asking import changed, question_to_json
from mdsconv.model.cases import Case
from mdsconv.model.constraints.complete import Kernel
from mdsconv.model.constraints.superregular import Superregular
from mdsconv.model.question import Question
from mdsconv.model.relaxations import Shape, parity_relaxation
from mdsconv.model.searched_fields import search_sizes
from mdsconv.model.spaces import ToeplitzMatrices
from mdsconv.model.trees.choice import trees_of
from mdsconv.model.trees.row_tree import row_tree


def _lower_degrees(question: Question, step: int) -> Iterator[Question]:
    code, asked = question.space.parameters, question_to_json(question)
    for delta in range(code.delta - step, 0, -step):
        lower = replace(code, delta=delta)
        most = dict.fromkeys(("column", "reverse_column", "complete"), lower.last_optimal_column)
        most["distance"] = lower.singleton_bound
        goals = {key: min(asked[key], most[key]) for key in most if asked.get(key)}
        for key in asked.keys() & {"profile", "reverse_profile"}:
            goals[key] = [min(least, lower.singleton_bound) for least in asked[key]]
        with suppress(InputError):
            yield changed(question, parameters=lower, **goals)


def _smaller(question: Question) -> Iterator[Question]:
    if kernel := question.get(Kernel):
        smaller = _lower_degrees(kernel.asked.over(question.q), question.space.rows)
        yield from filter(None, map(parity_relaxation, smaller))
    elif question.get(Superregular):
        size, rows, columns = Shape.of(question.space)
        shapes = [(each, rows, columns) for each in range(size - 1, 0, -1)]
        shapes += [(1, rows, each) for each in range(columns - 1, 0, -1)]
        yield from (replace(question, space=ToeplitzMatrices(*shape)) for shape in shapes)
    else:
        yield from _lower_degrees(question, question.space.rows)


def smaller_cases(case: Case) -> Iterator[Case]:
    """A smaller matrix, and then a larger field."""
    question = case.question
    for question in _smaller(case.question):
        yield Case(question, question.cases()[0], case.normal_form)
    for q in search_sizes():
        if q >= 2 * question.q:
            question = question.over(q)
            yield Case(question, question.cases()[0], case.normal_form)


def easier_cases(case: Case, tree: str, candidates: Iterable[Case]) -> Iterator[Case]:
    """Those of the candidates that the same kernels would walk."""
    for easier in candidates:
        with suppress(InputError):
            # The two trees of rows have different kernels.
            alike = tree != "rows" or type(row_tree(easier)) is type(row_tree(case))
            if alike and tree in trees_of(easier):
                yield easier
