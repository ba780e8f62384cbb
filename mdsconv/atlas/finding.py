"""Looking a question up in an atlas. Its code passes the distance code on the way out."""

from dataclasses import replace

from mdsconv.atlas.goals import FAMILY, Goal
from mdsconv.atlas.kinds import Table, home
from mdsconv.atlas.known import Known
from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError
from mdsconv.certificates.confirmation import confirm
from mdsconv.certificates.evidence import Evidence
from mdsconv.model.asking import changed, question_to_json
from mdsconv.model.question import Question
from mdsconv.model.relaxations import column_shape
from mdsconv.model.verdicts import Verdict
from mdsconv.search.realising import realise


def place(question: Question, binary: bool) -> tuple[Table, Goal]:
    """The table and the goal that answer the question, over all fields or the binary ones."""
    asked, code = question_to_json(question), question.space.parameters
    forward, backward = question.weights.last_optimal(question.redundancy)
    is_complete = "complete-mdp" in asked["properties"]
    complete = code.last_optimal_column if is_complete else asked.get("complete", -1)
    strongly = "strongly-mds" in asked["properties"]
    goal = Goal.for_code(code, mds=question.is_mds, strongly=strongly, complete=complete)
    if forward > goal.optimal:
        goal = replace(goal, column=forward)
    if not goal.mds and complete < 0:
        goal = replace(goal, parameters=None)
    else:
        criteria = asked["criteria"] is not None
        goal = replace(goal, noncatastrophic=asked["noncatastrophic"], criteria=criteria)
    table = home(replace(goal, noncatastrophic=False))
    if table is None or backward >= 0 or asked["criteria"] not in (None, FAMILY):
        raise InputError(f"no table of an atlas is about a {question.subject()}: try minfield")
    return table, replace(goal, binary=binary)


def realised(question: Question, systematic: Code, seed: int = 0) -> Code | None:
    """A code with the column distances of [I | P(z)], if one of a few meets the other goals too."""
    matrix = Code(systematic.q, [row[systematic.k :] for row in systematic.generator])
    return realise(question, matrix, column_shape(question).size, seed)


def checked_code(known: Known, question: Question) -> Evidence | None:
    """The code over the smallest field that has one, or of the largest distance."""
    if not (codes := known.codes()):
        return None
    if known.goal.variable == "distance":
        question = changed(
            question, distance=known.range.lower, profile=known.records[0].profile or None
        )
    question = question.over(codes[0].q)
    code = realised(question, codes[0]) if known.goal.parameters is None else codes[0]
    if code is None:
        raise LimitError(f"the stored matrix gave no {question.subject()}: try solve")
    return Evidence(question, Verdict.EXISTS, confirm(question, code))
