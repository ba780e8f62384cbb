"""Looking a question up in an atlas. Its code passes the distance code on the way out."""

from dataclasses import replace

from mdsconv.atlas.goals import FAMILY, Goal
from mdsconv.atlas.kinds import Table, home
from mdsconv.atlas.known import Known
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.claims.questions import CodeQuestion
from mdsconv.claims.verdicts import Verdict
from mdsconv.search.realising import realise


def place(question: CodeQuestion, binary: bool) -> tuple[Table, Goal]:
    """The table and the goal that answer the question, over all fields or the binary ones."""
    strongly, complete = "strongly-mds" in question.properties, question.complete_index
    goal = Goal.for_code(question.parameters, mds=question.mds, strongly=strongly)
    goal = replace(goal, complete=complete)
    if question.forward > goal.optimal:
        goal = replace(goal, column=question.forward)
    if not goal.mds and complete < 0:
        goal = replace(goal, parameters=None)
    else:
        criteria = question.criteria is not None
        goal = replace(goal, noncatastrophic=question.noncatastrophic, criteria=criteria)
    table = home(replace(goal, noncatastrophic=False))
    if table is None or question.backward >= 0 or question.criteria not in (None, FAMILY):
        raise InputError(f"no table of an atlas is about a {question.subject(True)}: try minfield")
    return table, replace(goal, binary=binary)


def realised(question: CodeQuestion, systematic: Code, seed: int = 0) -> Code | None:
    """A code with the column distances of [I | P(z)], if one of a few meets the other goals too."""
    matrix = Code(systematic.q, [row[systematic.k :] for row in systematic.generator])
    return realise(question, matrix, question.forward + 1, seed)


def checked_code(known: Known, question: CodeQuestion) -> Evidence | None:
    """The code over the smallest field that has one, or of the largest distance."""
    if not (codes := known.codes()):
        return None
    if question.distance is not None:
        question = replace(question, distance=known.range.lower)
    question = replace(question, q=codes[0].q)
    code = realised(question, codes[0]) if known.goal.parameters is None else codes[0]
    if code is None:
        raise LimitError(f"the stored matrix gave no {question.subject()}: try solve")
    return Evidence(question, Verdict.EXISTS, confirm(question, code))
