"""The answers that a question can have."""

from enum import StrEnum

from mdsconv.model.constraints.criteria import Criteria, family_of
from mdsconv.model.constraints.filling import template_words
from mdsconv.model.question import Question
from mdsconv.model.templates.template import Template


class Verdict(StrEnum):
    """Only NONE says that no code exists. Each member equals its string."""

    EXISTS = "exists"
    NONE = "none"
    CRITERIA_UNSATISFIABLE = "criteria-unsatisfiable"
    UNKNOWN = "unknown"


def negative_verdict(question: Question) -> Verdict:
    """What refuting the question shows."""
    return Verdict.CRITERIA_UNSATISFIABLE if family_of(question) else Verdict.NONE


def _about_template(question: Question, template: Template) -> str:
    after = f" that fills {template_words(template)}"
    others = "matrices" if template.minors else "codes"
    return (
        f"No filling of {template_words(template)} over GF({question.q}) is a "
        f"{question.subject().replace(after, '')}. That says nothing of other {others}."
    )


def statement(question: Question, verdict: Verdict) -> str:
    """The verdict in words that cannot be taken for another."""
    subject, field = question.subject(), f"GF({question.q})"
    if verdict is Verdict.EXISTS:
        return f"A {subject} exists over {field}."
    if verdict is Verdict.NONE and question.template:
        return _about_template(question, question.template)
    if verdict is Verdict.NONE:
        return f"No {subject} exists over {field}."
    if verdict is Verdict.CRITERIA_UNSATISFIABLE:
        return (
            f"The {family_of(question)} criteria for a {question.without(Criteria).subject()} "
            f"cannot be met over {field}. They are only sufficient, so such a code may still exist."
        )
    return f"Undecided: a {subject} over {field} was neither found nor ruled out."
