"""The counts that `arm.sh` compares, after a first line that names the table look-up."""

from mdsconv.base.parameters import Parameters
from mdsconv.certificates.replay.minor_replay import replay
from mdsconv.model.asking import code_question, toeplitz_question
from mdsconv.model.cases import Case
from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.search.enumeration.minors.lanes import SHUFFLE
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine
from mdsconv.search.enumeration.minors.minor_levels import ROOT, Levels

QUESTIONS = [
    *(toeplitz_question(q, 5) for q in (4, 8, 9)),
    toeplitz_question(17, 7),
    toeplitz_question(13, 4, 2, 2),
    toeplitz_question(25, 4, 1, 4),
    toeplitz_question(61, 9),
    *(code_question(q, Parameters(3, 1, 4), criteria="relaxed") for q in (8, 9)),
]
# NEON looks up 64 entries at once, so these lie on both sides of 64, 128 and 192.
LARGE_FIELDS = (64, 67, 81, 127, 128, 131, 191, 193, 243, 251, 256)
_WORK = 5.0


def sampled_children(q: int) -> list[tuple[int, int]]:
    """For some nodes of each level, the number of their children and a sum that tells which."""
    question = toeplitz_question(q, 8)
    levels, nodes, found = Levels(minor_tree(Case(question, question.cases()[0], True))), ROOT, []
    for _ in levels.tree.order:
        children = levels.children(nodes)
        found.append((len(children), int(children.sum())))
        nodes = levels.first(levels.passing(nodes, children[:: 1 + len(children) // 300]))
    return found


def main() -> None:
    print(SHUFFLE.name or "no shuffle")
    for question in QUESTIONS:
        case = Case(question, question.cases()[0], True)
        walk = MinorEngine(case).walk((), None, _WORK, lambda code: False)
        if replay(case, (), walk.reached, lambda code: None) != walk.counts:
            raise RuntimeError(f"the engine and the replay disagree on {question}")
        print(f"GF({question.q}), {question.subject()}: {walk.counts}")
    for q in LARGE_FIELDS:
        print(f"GF({q}), size 8: {sampled_children(q)}")


if __name__ == "__main__":
    main()
