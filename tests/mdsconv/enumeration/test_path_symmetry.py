"""The path test: the first image of a random solution must be a leaf of its tree.

Solutions are drawn with no normal form. Each rule is also given a fault, which must lose one.
"""

from dataclasses import replace
from functools import cache
from itertools import product
from math import inf

import pytest
from first_images import first_matrix, first_points
from minor_cases import coded, criteria, name, parity, toeplitz
from planting import planted
from row_cases import as_matrices, case_of

from mdsconv.certificates.replay import minor_replay, row_replay
from mdsconv.certificates.replay.point_replay import PlainPoints
from mdsconv.certificates.replay.point_symmetries import Symmetries
from mdsconv.model import dominance, forms, minor_forms
from mdsconv.model.constraints.criteria import family_of
from mdsconv.model.constraints.superregular import Superregular
from mdsconv.model.normal_form import NormalForm
from mdsconv.model.trees import entry_images
from mdsconv.model.trees.entry_tree import EntryTree
from mdsconv.model.trees.form_tree import FormTree
from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.model.trees.point_tree import PointTree
from mdsconv.model.trees.row_tree import row_tree
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine
from mdsconv.search.enumeration.rows.row_engine import RowEngine

# Small fields give the ties that the later places of an order decide.
FORMS = {
    "one row": coded(8, (4, 1, 2), column=1),
    "ties": coded(4, (4, 1, 2), column=0),
    "reversible": coded(9, (3, 1, 1), column=1, reverse_column=1),
    "one way": coded(7, (3, 1, 1), column=1),
    "two long rows": coded(4, (4, 3, 2), column=0),
    "two short rows": coded(7, (4, 2, 2), column=0),
    "criteria": criteria(9, (3, 2, 3)),
    "one check": parity(16, (3, 2, 2), 1),
    "two checks": parity(13, (4, 2, 2), 1),
    "three checks": parity(9, (4, 1, 3), 0),
    "column goal": coded(5, (5, 2, 1), properties=(), column=0),
    "reverse goal": coded(4, (4, 2, 2), properties=(), reverse_column=0),
    "reverse Toeplitz": toeplitz(13, 2, 3, 2, reverse=True),
    "reverse Toeplitz, wide": toeplitz(9, 2, 1, 4, reverse=True),
}
ROWS = {
    "one row": case_of(9, 4, 1, 1),
    "ties": case_of(4, 5, 1, 3),
    "two short rows": case_of(8, 4, 2, 2),
    "a long row": case_of(5, 5, 2, 1, reverse_column=0),
    "a long row and two short": case_of(5, 5, 3, 1),
    "two long rows": case_of(4, 4, 3, 2, column=0),
    "degree one": case_of(4, 3, 2, 3, column=0),
    "points": case_of(8, 3, 2, 3),
    "points, odd": case_of(9, 3, 2, 3),
    "points, with ties": case_of(4, 5, 2, 1),
    "points, more": case_of(7, 4, 2, 3),
    "points in space": case_of(3, 4, 3, 2),
}
# Many where a fault loses few solutions, and few where the images are many.
DRAWS = {
    **dict.fromkeys([FORMS["one check"], ROWS["ties"], ROWS["points, more"]], 40),
    **dict.fromkeys([FORMS["three checks"], ROWS["a long row and two short"]], 5),
    ROWS["points in space"]: 5,
}


def solutions(engine, case):
    free = replace(case, normal_form=False)
    accepts, drawing = conditions_of(free).accepts, engine(free)
    seeds = range(DRAWS.get(case, 10))
    return as_matrices([drawing.descend(seed, inf, accepts) for seed in seeds], case)


@cache
def form_images(case):
    form, question = case.problem().form, case.question
    if question.get(Superregular):
        options = {"shifts": 0}
    elif family_of(question):  # Adding z times a row does not keep these criteria.
        options = {"shifts": 1}
    else:
        options = {"reversible": question.weights.columns == question.weights.reverse_columns}
    return [
        first_matrix(question.q, matrix, case.degrees, form.fixed, form.order, **options)
        for matrix in solutions(MinorEngine, case)
    ]


@cache
def row_leaves(case):
    tree, q, k = row_tree(case), case.question.q, len(case.degrees)
    if isinstance(tree, PointTree):
        return [first_points(q, matrix, case.degrees) for matrix in solutions(RowEngine, case)]
    places = [divmod(place, tree.n)[::-1] for place in range(tree.depth)]
    order = [(row, *place) for place in places for row in reversed(range(k))]
    fixed = {
        (row, *places[place]): values[0]
        for place, row in product(range(tree.depth), range(k))
        if len(values := tree.values(place, row)) == 1
    }
    images = (first_matrix(q, m, case.degrees, fixed, order) for m in solutions(RowEngine, case))
    return [
        tuple(sum(image[row, *place] * q**row for row in range(k)) for place in places)
        for image in images
    ]


def is_leaf(replay, case, node):
    return replay.replay(case, node, (*node, 0), lambda code: None)[-1] == 1


def form_keeps(case, image):
    tree = minor_tree(case)
    node = tuple(image[position] for position in tree.order)
    return tree.fixed.items() <= image.items() and is_leaf(minor_replay, case, node)


@pytest.mark.parametrize("label", FORMS)
def test_the_tree_of_a_normal_form_keeps_each_first_image(label):
    case = FORMS[label]
    assert isinstance(minor_tree(case), FormTree), name(case)
    assert all(form_keeps(case, image) for image in form_images(case))


@pytest.mark.parametrize("label", ROWS)
@pytest.mark.slow_after(3)
def test_the_trees_of_rows_keep_each_first_image(label):
    case = ROWS[label]
    assert isinstance(row_tree(case), PointTree) == label.startswith("points")
    for leaf in row_leaves(case):
        assert is_leaf(row_replay, case, leaf)
        assert RowEngine(case).walk(leaf, (*leaf, 0), inf, lambda code: False).counts[-1] == 1


is_lex_leader, dominated = FormTree.is_lex_leader, dominance.is_dominated
mds, columns, scaling = forms.mds_form, minor_forms.column_form, minor_forms.scaling_form
# Each fault: the case that shows it, the function, and the text that is replaced, and by what.
FORM_FAULTS = {
    "monic rows": ("two long rows", is_lex_leader, "known[line[i]] != 1", "known[line[i]] != 2"),
    "monic G_1": ("column goal", columns, "cell[2] == 1]", "cell[2] == 1][::-1]"),
    "echelon": ("two long rows", is_lex_leader, "known.get(b[i])", "known.get(b[i - 1])"),
    "nonzero": ("criteria", mds, "set(block)", "set(by_power(n, degrees, short + long))"),
    "tied exchange": ("ties", is_lex_leader, "< own[: len(image)]", "<= own[: len(image)] != []"),
    "first place": ("ties", NormalForm.add_swap, "(moved)", "(dict([*moved.items()][1:]))"),
    "columns": ("two checks", mds, "pivots + (pivots > 1), n", "pivots, n"),
    "columns, without MDS": ("reverse goal", columns, "k + (k > 1), n", "k, n"),
    "short rows": ("three checks", mds, ", columns=(first, second))", ")"),
    "long rows": (
        "two long rows",
        mds,
        "form.add_swap(rows=rows)",
        "form.swaps += [{(1, 1, 0): (0, 1, 0)}]",
    ),
    "Toeplitz rows": ("reverse Toeplitz", scaling, "range(1, len", "range(len"),
    "Toeplitz columns": ("reverse Toeplitz, wide", scaling, "range(1, n)", "range(n)"),
    "Frobenius": (
        "reverse goal",
        is_lex_leader,
        "[t[v] for v in cube]",
        "[t[v] for v in cube][::-1]",
    ),
    "reversal of a part": ("one check", dominated, " and len(blocks) > memory", ""),
    "reversal of any code": ("one way", dominated, "form.reversible and ", ""),
    "images sorted": (
        "two checks",
        dominance._conjugate,
        "*columns[:held], *sorted(columns[held:])",
        "*sorted(columns)",
    ),
    "a sign": ("two short rows", dominance._normalised, "field.negative[row[index]]", "row[index]"),
}
floor, images, restored = EntryTree.floor, entry_images.images, entry_images._restored
children, tie = PlainPoints.children, "node[column - 1 : -1 : self.n] == node[column :: self.n]"
ROW_FAULTS = {
    "a held column in order": ("a long row", floor, "column <= self.held", "column < self.held"),
    "no equal entries": ("ties", floor, "node[-1] if", "node[-1] + 1 if"),
    "order with no tie": ("ties", floor, tie, "True"),
    "a tie in G_0 alone": ("ties", floor, tie, tie.replace("]", "][:1]")),
    "a tie in the last block alone": ("ties", floor, tie, tie.replace("]", "][-1:]")),
    "a fixed zero": ("a long row", EntryTree.values, "column < short <=", "column <= short <="),
    "a fixed one": (
        "two short rows",
        EntryTree.values,
        "== (1, 0, 0)",
        "in ((1, 0, 0), (1, 1, 0))",
    ),
    "empty columns sorted in": ("one row", images, "max(held, known)", "n"),
    "empty columns in front": (
        "one row",
        images,
        "permutations(range(known),",
        "permutations(range(n),",
    ),
    "held columns sorted": ("a long row", images, "tree.k, tree.held,", "tree.k, tree.held - 1,"),
    "z not scaled": ("two short rows", restored, "inverse[rows[0][n] or 1]", "1"),
    "long rows added to short": ("two long rows", restored, "(short, tree.k)", "(0, tree.k)"),
    "capacity": ("points", PointTree.capacity, "size - sum", "size - (codimension > 1) - sum"),
    "Frobenius": ("points", Symmetries.__init__, "[x] * prime", "[x] * (prime + 1)"),
    "reversal": (
        "points, more",
        Symmetries.__init__,
        "[y, x, *h]",
        "[(y, x, *h) if x and y else (x, y, *h)]",
    ),
    "block 0 ties": ("points", Symmetries.is_least, "least == node", "least >= node"),
    "later frames": ("points", Symmetries._best_frames, "[(images == least).all(axis=1)]", ""),
    "equal points": ("points, with ties", children, "or slot - 1 in used", "or slot + 1 in used"),
    "any two columns": ("points", children, " and node[step - 1] == node[step]", ""),
    "alike columns in each block": (
        "points, more",
        children,
        "0 < step < tree.n and",
        "(step := step % tree.n) and",
    ),
}


@pytest.mark.parametrize("fault", FORM_FAULTS)
def test_a_fault_in_a_rule_of_a_normal_form_loses_a_solution(fault):
    label, *change = FORM_FAULTS[fault]
    case, firsts = FORMS[label], form_images(FORMS[label])
    with planted(*change):
        assert not all(form_keeps(case, image) for image in firsts)


@pytest.mark.parametrize("fault", ROW_FAULTS)
def test_a_fault_in_a_rule_of_a_tree_of_rows_loses_a_solution(fault):
    label, *change = ROW_FAULTS[fault]
    case, firsts = ROWS[label], row_leaves(ROWS[label])
    with planted(*change):
        assert not all(is_leaf(row_replay, case, leaf) for leaf in firsts)
