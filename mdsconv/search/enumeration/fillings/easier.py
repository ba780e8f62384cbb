"""Easier cases of the tree of fillings, for its positive control."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from mdsconv.base.errors import InputError
from mdsconv.model.asking import code_question, matrix_question
from mdsconv.model.cases import Case
from mdsconv.model.constraints.filling import Filling
from mdsconv.model.question import Question
from mdsconv.model.searched_fields import search_sizes
from mdsconv.model.templates.template import Template, Value, unknowns_in


def _corner(template: Template, height: int, width: int) -> Template:
    """Of a template with no conditions. It keeps the unknowns that stand there."""
    rows = [row[:width] for row in template.rows[:height]]
    kept = sorted({x for row in rows for entry in row for v in entry for x in unknowns_in(v)})

    def renumbered(value: Value) -> Value:
        return tuple((factor, tuple(map(kept.index, numbers))) for factor, numbers in value)

    return replace(
        template,
        names=tuple(template.names[number] for number in kept),
        rows=tuple(tuple(tuple(map(renumbered, entry)) for entry in row) for row in rows),
    )


def _smaller_matrices(question: Question, template: Template) -> Iterator[Question]:
    height, width = question.space.rows, question.space.columns
    while height * width > 1:
        height, width = (height - 1, width) if height > width else (height, width - 1)
        with suppress(InputError):
            yield matrix_question(question.q, _corner(template, height, width))


def _lower_weights(question: Question, template: Template) -> Iterator[Question]:
    """Every bound is capped, ever lower. The first column distances stay optimal if they were."""
    weights, step = question.weights | question.implied_weights, 1
    most = weights.least_distance
    while most > 1:
        most, step = max(weights.least_distance - step, 1), 2 * step
        profiles = {"profile": weights.columns, "reverse_profile": weights.reverse_columns}
        goals = {key: [min(x, most) for x in each] or None for key, each in profiles.items()}
        distance, parameters = min(weights.free, most) or None, question.space.parameters
        with suppress(InputError):
            yield code_question(
                question.q, parameters, "none", distance=distance, template=template, **goals
            )


def _easier_questions(question: Question, template: Template) -> Iterator[Question]:
    bare = replace(template, zeros=(), nonzeros=(), nonzero_minors=(), entries=None)
    rest = question.without(Filling).constraints
    question = replace(question, constraints=(*rest, Filling(bare)))
    if bare != template:
        yield question
    yield from (_smaller_matrices if bare.minors else _lower_weights)(question, bare)
    for q in search_sizes() if bare.field is None else ():
        if q >= 2 * question.q:
            yield (question := question.over(q))


def easier_fillings(case: Case) -> Iterator[Case]:
    """No conditions; then lower weights or a smaller matrix; and then a larger field."""
    if template := case.question.template:
        for question in _easier_questions(case.question, template):
            yield Case(question, question.cases()[0], case.normal_form)
