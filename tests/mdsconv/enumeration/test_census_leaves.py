"""Every class of a census has a leaf in each tree, up to the group that the tree breaks.

A refutation has no code to lose, so only a count can show a rule that cuts too much.
"""

from functools import cache
from math import inf

import pytest
from census_cases import inline
from planting import planted

from mdsconv import Code, classes, distance
from mdsconv.base.parameters import Parameters
from mdsconv.distance.canonical import canonical_form
from mdsconv.model.asking import code_question
from mdsconv.model.cases import Case
from mdsconv.model.symmetry import Symmetry
from mdsconv.model.trees import entry_images
from mdsconv.model.trees.column_messages import short_messages
from mdsconv.model.trees.column_symmetry import ColumnOrder
from mdsconv.model.trees.column_tree import ColumnTree
from mdsconv.model.trees.entry_tree import EntryTree
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.model.trees.row_tree import row_tree
from mdsconv.search.enumeration.columns.column_engine import ColumnEngine
from mdsconv.search.enumeration.rows.point_images import PointImages
from mdsconv.search.enumeration.rows.row_engine import RowEngine


@cache
def census(cell, goals):
    """It is taken before any fault is planted."""
    with inline():
        found = list(classes(*cell, **dict(goals), up_to="extended"))
    # No tree has zero columns, as a code with one can trade it for a copy of another.
    codes = (each.code for each in found)
    return [c for c in codes if all(any(map(any, col)) for col in zip(*c.generator, strict=True))]


def undelayed(code):
    return Code(code.q, [[list(bytes(entry).lstrip(b"\0")) for entry in code.generator[0]]])


def check_leaves(kind, cell, **goals):
    """Returns the symmetries that the tree was allowed beyond those of the census."""
    question = code_question(cell[0], Parameters(*cell[1:]), noncatastrophic=True, **goals)
    codes, engine = census(cell, tuple(goals.items())), RowEngine
    reverses, delays = Symmetry.REVERSAL in question.symmetries, False
    leaves = []
    for degrees in question.cases():
        case = Case(question, degrees, True)
        if kind is ColumnTree:
            engine, delays = ColumnEngine, ColumnTree.of(case).undelayed
        else:
            assert isinstance(row_tree(case), kind)
        engine(case).walk((), None, inf, leaves.append)

    def name(code):
        return canonical_form(undelayed(code) if delays else code, extended=True)

    names = set(map(name, leaves))
    lost = [code for code in codes if name(code) not in names]
    lost = [code for code in lost if not reverses or name(distance.reverse(code)) not in names]
    assert codes and not lost, f"{len(lost)} of {len(codes)} classes have no leaf"
    return "reversal " * reverses + "delay" * delays


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


TREES = [
    (ColumnTree, (2, 3, 1, 4), {"distance": 10}, "reversal delay"),
    (ColumnTree, (4, 3, 1, 3), {"distance": 12}, "reversal delay"),
    (ColumnTree, (4, 3, 2, 3), {"distance": 6}, "reversal "),
    (ColumnTree, (2, 4, 2, 3), {"distance": 6}, "reversal "),
    (ColumnTree, (2, 4, 3, 2), {"distance": 3}, "reversal "),
    (ColumnTree, (2, 4, 2, 3), {"properties": "none", "profile": (2, 4)}, ""),
    (ColumnTree, (9, 3, 2, 1), {"distance": 3, "column": 0}, ""),
    slow(ColumnTree, (3, 3, 1, 3), {"distance": 10}, "reversal delay"),
    slow(ColumnTree, (8, 3, 1, 2), {"distance": 9}, "reversal delay"),
    slow(ColumnTree, (3, 4, 2, 2), {"distance": 5, "column": 0}, ""),
    slow(ColumnTree, (5, 3, 2, 2), {"distance": 5}, "reversal "),
    (PointTree, (4, 3, 2, 3), {}, "reversal "),
    (PointTree, (3, 4, 2, 1), {}, "reversal "),
    (PointTree, (9, 3, 2, 1), {}, "reversal "),
    (PointTree, (3, 4, 3, 2), {}, "reversal "),
    slow(PointTree, (5, 3, 2, 3), {}, "reversal "),
    (EntryTree, (4, 3, 1, 3), {}, "reversal "),
    (EntryTree, (4, 4, 1, 2), {}, "reversal "),
    (EntryTree, (5, 3, 2, 2), {}, "reversal "),
    (EntryTree, (5, 4, 3, 1), {}, "reversal "),
    (EntryTree, (8, 3, 2, 1), {"properties": "strongly-mds"}, ""),
    (EntryTree, (9, 2, 1, 2), {"properties": ("mds", "reverse-mdp")}, "reversal "),
    slow(EntryTree, (4, 3, 2, 3), {"column": 0}, ""),
    slow(EntryTree, (7, 4, 2, 2), {}, "reversal "),
]


@pytest.mark.parametrize(
    ("kind", "cell", "goals", "group"), TREES, ids=lambda each: getattr(each, "__name__", str(each))
)
@pytest.mark.slow_after(4)
def test_every_class_has_a_leaf(kind, cell, goals, group):
    assert check_leaves(kind, cell, **goals) == group


COLUMNS, ENTRIES = (ColumnTree, (4, 3, 1, 3)), (EntryTree, (4, 3, 1, 3))
FAULTS = {
    "columns, a false symmetry": (
        *COLUMNS,
        ColumnOrder._images,
        "powers % (tree.q - 1)",
        "powers**2 % (tree.q - 1)",
    ),
    "columns, a span short by one": (
        *COLUMNS,
        short_messages,
        ", spans)",
        ", spans - (spans > 4))",
    ),
    "entries, a false symmetry": (
        *ENTRIES,
        entry_images.images,
        "table[x] * power",
        "min(x, table[x]) * power",
    ),
    "entries, a raised floor": (
        EntryTree,
        (4, 4, 1, 2),
        EntryTree.floor,
        "return node[-1] if",
        "return node[-1] + (len(node) > self.n) if",
    ),
    "entries, a heavier window": (
        *ENTRIES,
        EntryTree._levels,
        "last, bound, reverse",
        "last, bound + (level > 1), reverse",
    ),
    "points, a false symmetry": (
        PointTree,
        (5, 3, 2, 3),
        PointImages.__init__,
        "search_field(q).automorphisms()",
        "(range(q), search_field(q).inverse)",
    ),
    "points, a capacity less by one": (
        PointTree,
        (4, 3, 2, 3),
        PointTree.capacity,
        "return ",
        "return -(codimension == 1) + ",
    ),
}


@pytest.mark.parametrize(
    "fault", [slow(each) if FAULTS[each][1][0] > 4 else each for each in FAULTS]
)
def test_a_planted_fault_loses_a_class(fault):
    kind, cell, *change = FAULTS[fault]
    goals = {"distance": 12} if kind is ColumnTree else {}
    check_leaves(kind, cell, **goals)
    with planted(*change), pytest.raises(AssertionError, match="have no leaf"):
        check_leaves(kind, cell, **goals)
