"""Easier cases of the same tree, for a positive control: some of them must have a leaf."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mdsconv.base.errors import InputError
from mdsconv.claims.cases import Case
from mdsconv.claims.parity import ParityQuestion
from mdsconv.claims.questions import CodeQuestion, Question, ToeplitzQuestion
from mdsconv.claims.searched_fields import search_sizes
from mdsconv.claims.trees.choice import trees_of
from mdsconv.claims.trees.row_tree import row_tree


def _lower_degrees(question: CodeQuestion, step: int) -> Iterator[CodeQuestion]:
    for delta in range(question.parameters.delta - step, 0, -step):
        parameters = replace(question.parameters, delta=delta)
        goals: dict[str, Any] = {
            name: min(index, parameters.last_optimal_column)
            for name in ("column", "reverse_column", "complete")
            if (index := getattr(question, name)) is not None
        }
        distance = parameters.singleton_bound if question.mds and question.distance else None
        with suppress(InputError):
            yield replace(question, parameters=parameters, distance=distance, **goals)


def _smaller(question: Question | ParityQuestion) -> Iterator[Question | ParityQuestion]:
    if isinstance(question, ToeplitzQuestion):
        yield from (replace(question, size=size) for size in range(question.size - 1, 0, -1))
        rows, columns = sorted((question.block_rows, question.block_columns))
        yield from (ToeplitzQuestion(question.q, 1, rows, c) for c in range(columns - 1, 0, -1))
    elif isinstance(question, ParityQuestion):
        smaller = _lower_degrees(question.whole, question.dual.k)
        yield from (ParityQuestion(question.q, each) for each in smaller)
    else:
        yield from _lower_degrees(question, question.parameters.k)


def _easier(case: Case, tree: str) -> Iterator[Case]:
    question = case.question
    if tree == "columns" and isinstance(question, CodeQuestion):
        # These have the same tables. Other goals are only tested at the leaves.
        for distance in range(question.least_distance - 1, 0, -1):
            yield replace(case, question=replace(question, properties=(), distance=distance))
        return
    for question in _smaller(case.question):
        yield Case(question, question.cases()[0], case.normal_form)
    for q in search_sizes():
        if q >= 2 * question.q:
            question = replace(question, q=q)
            yield Case(question, question.cases()[0], case.normal_form)


def easier_cases(case: Case, tree: str) -> Iterator[Case]:
    """The most alike first: a lower distance, or a smaller matrix and then a larger field."""
    for easier in _easier(case, tree):
        with suppress(InputError):
            # The two trees of rows have different kernels.
            alike = tree != "rows" or type(row_tree(easier)) is type(row_tree(case))
            if alike and tree in trees_of(easier):
                yield easier
