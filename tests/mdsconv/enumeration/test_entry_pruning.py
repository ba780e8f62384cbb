"""The conditions of the tree of entries, each against a second statement of it.

The engine and the replay share them, so only these tests can see a fault there.
"""

from dataclasses import replace
from itertools import product
from random import Random

import numpy as np
import pytest
import support
from planting import planted
from row_cases import case_of, drawn, shifted_rows, words

from mdsconv.model.constraints.column_distances import StronglyMds
from mdsconv.model.trees.entry_tree import EntryTree
from mdsconv.model.weights import optimal_profile

# By (n, k, δ): the held columns, and the blocks of each row, with * for a free entry.
FORMS = {
    (4, 1, 2): (1, ["1111 1*** ****"]),
    (5, 2, 0): (3, ["10111", "011**"]),
    (5, 2, 2): (3, ["10111 1****", "011** *****"]),
    (5, 2, 1): (2, ["01*** 0****", "11111 00000"]),
    (5, 2, 3): (2, ["01*** 0**** *****", "11111 1**** 00000"]),
    (6, 3, 2): (3, ["010*** 0*****", "001*** 0*****", "111111 000000"]),
    (6, 3, 4): (3, ["001*** 00**** ******", "101111 1***** 000000", "011*** ****** 000000"]),
}
FIELDS = 2, 4, 8, 9


def check_values(size):
    for q, normal_form in product(FIELDS, (True, False)):
        case = case_of(q, *size, normal_form)
        tree, meaning = EntryTree(case), {"0": [0], "1": [1], "*": range(q)}
        for row, (blocks, degree) in enumerate(zip(FORMS[size][1], case.degrees, strict=True)):
            free = ("*" * tree.n * (degree + 1)).ljust(tree.depth, "0")
            signs = blocks.replace(" ", "") if normal_form else free
            values = [list(tree.values(place, row)) for place in range(tree.depth)]
            assert values == [list(meaning[sign]) for sign in signs]


def check_floor(size):
    """A matrix stays above the floors exactly if its columns that are not held are sorted."""
    random, (n, k, _), held, verdicts = Random(0), size, FORMS[size][0], set()
    for q in FIELDS:
        tree, plain = (EntryTree(case_of(q, *size, form)) for form in (True, False))
        for _ in range(150):
            # Few values give the ties that later blocks decide.
            few = random.sample([0, 1, q**k - 1, random.randrange(q**k)], 2)
            columns = [random.choices(few, k=tree.depth // n) for _ in range(n)]
            for matrix in (columns, columns[:held] + sorted(columns[held:])):
                leaf = tuple(np.ravel(matrix, order="F").tolist())
                kept = all(value >= tree.floor(leaf[:place]) for place, value in enumerate(leaf))
                assert kept == (matrix[held:] == sorted(matrix[held:]))
                verdicts.add(kept)
            assert not any(plain.floor(leaf[:place]) for place in range(len(leaf)))
    assert verdicts == {False, True}


@pytest.mark.parametrize("size", FORMS, ids=str)
def test_only_the_entries_of_the_normal_form_are_fixed(size):
    check_values(size)


@pytest.mark.parametrize("size", FORMS, ids=str)
def test_the_floors_only_sort_the_columns_that_are_not_held(size):
    check_floor(size)


STRONG = {"properties": ("strongly-mds",)}
# Each with the last optimal column distance, forward and backward.
GOALS = {
    "one row": (case_of(9, 3, 1, 1), -1, -1),
    "a block code": (case_of(8, 5, 3, 0), -1, -1),
    "a long row": (case_of(4, 3, 2, 3), -1, -1),
    "two short rows": (case_of(5, 5, 3, 1), -1, -1),
    "forward": (case_of(8, 3, 2, 1, column=1), 1, -1),
    "backward": (case_of(4, 3, 2, 1, reverse_column=0), -1, 0),
    "both ends": (case_of(8, 2, 1, 2, column=2, reverse_column=3), 2, 3),
    "strong": (case_of(4, 3, 1, 1, **STRONG), -1, -1),
    "strong, with a goal": (case_of(9, 4, 2, 1, column=0, **STRONG), 0, -1),
}


def filled(window, matrix):
    """The window's symbols under each coefficient of a message."""
    entries = np.append(matrix.transpose(1, 2, 0), np.uint8(0))
    return entries[np.array(window.symbols)].T


def necessary_windows(case, forward, backward, matrix):
    """Each as its rows with u_0 first, how many those are, and the weight."""
    (n, k), degrees = (case.n, len(case.degrees)), case.degrees
    delta = sum(degrees)
    bound = (n - k) * (delta // k + 1) + delta + 1
    for blocks in range(degrees[-1] + 1, degrees[-1] + 6):
        terms = [(s, row) for s in range(blocks) for row in range(k) if s + degrees[row] < blocks]
        yield shifted_rows(matrix, terms, blocks), sum(not s for s, _ in terms), bound

    def column(matrix, last, least):
        return shifted_rows(matrix, product(range(last + 1), range(k)), last + 1), k, least

    reverse = support.reversed_rows(matrix[None], degrees)[0]
    for end, optimal in ((matrix, forward), (reverse, backward)):
        yield from (column(end, j, (n - k) * (j + 1) + 1) for j in range(optimal + 1))
    if case.question.get(StronglyMds):
        last = delta // k + (delta + n - k - 1) // (n - k)
        yield from (column(matrix, last - j, bound - j * (n - k)) for j in range(last + 1))


def check_windows(label):
    """On a matrix whose entries all differ, so that each symbol shows what it reads."""
    case = GOALS[label][0]
    # A new question has not kept its weights from before a fault was planted.
    tree = EntryTree(replace(case, question=replace(case.question)))
    matrix = np.arange(1, tree.depth * tree.k + 1).reshape(tree.k, -1, tree.n)
    for row, degree in enumerate(case.degrees):
        matrix[row, degree + 1 :] = 0
    allowed = [(rows.tolist(), *rest) for rows, *rest in necessary_windows(*GOALS[label], matrix)]
    assert tree.windows
    for window in tree.windows:
        assert (filled(window, matrix).tolist(), window.leading, window.least) in allowed


@pytest.mark.parametrize("label", GOALS)
def test_each_window_is_a_necessary_one(label):
    check_windows(label)


@pytest.mark.parametrize("label", GOALS)
def test_known_codes_reach_the_weight_of_each_window_and_some_no_more(label):
    case, spare = GOALS[label][0], []
    q, windows = case.question.q, EntryTree(case).windows
    for matrix, window in product(drawn(case, 3), windows):
        if q ** len(rows := filled(window, matrix)) <= 10_000:
            starting = words(q, rows)[q ** (len(rows) - window.leading) :]
            spare.append(np.count_nonzero(starting, axis=1).min() - window.least)
    assert min(spare) == 0


floor, values, levels = EntryTree.floor, EntryTree.values, EntryTree._levels
columns, window = EntryTree._columns, EntryTree._window
TIE = "node[column - 1 : -1 : self.n] == node[column :: self.n]"
FLOOR_FAULTS = {
    "above a tie": ("node[-1] if", "node[-1] + 1 if"),
    "above a tie in G_0": ("node[-1] if", "node[-1] + (len(node) < self.n) if"),
    "above a tie at the last place": ("node[-1] if", "node[-1] + (len(node) + 1 == self.depth) if"),
    "above a tie of zeros": ("node[-1] if", "max(node[-1], 1) if"),
    "above a tie of large values": ("node[-1] if", "node[-1] + (node[-1] > 8) if"),
    "with no tie": ("else 0", "else 1"),
    "in a held column": ("return 0", "return int(self.normal_form and column == self.held)"),
    "a held column in order": ("column <= self.held", "column < self.held"),
    "a tie in G_0 alone": (TIE, TIE.replace("]", "][:1]")),
    "a tie in the last block alone": (TIE, TIE.replace("]", "][-1:]")),
    "with no normal form": ("not self.normal_form or ", ""),
}
VALUE_FAULTS = {
    "no free zero": ("range(self.q)", "range(1, self.q)"),
    "no greatest element": ("range(self.q)", "range(min(self.q, 8))"),
    "a row too short": ("power > self.degrees[row]", "power > min(self.degrees)"),
    "ones in the long rows": ("pivot < short and column == short", "column == self.k"),
    "a second column of ones": ("column == short", "column in (short, short + 1)"),
    "zeros in G_2": ("power == 1 and", "power >= 1 and"),
    "zeros in the short rows": ("column < short <= pivot", "column < short"),
}
WINDOW_FAULTS = {
    "level 0": ("a long row", levels, "last, bound,", "last, bound + (level == 0),"),
    "level 3": ("one row", levels, "last, bound,", "last, bound + (level == 3),"),
    "a level's last block": ("a long row", levels, "(lengths, last,", "(lengths, last - 1,"),
    "an optimal column": ("forward", columns, "last, least, r", "last, least + last, r"),
    "one column more": ("strong, with a goal", optimal_profile, "last + 1", "last + 2"),
    "the other end": ("backward", columns, "(True, weights", "(False, weights"),
    "both ends alike": ("both ends", columns, "weights.columns", "weights.reverse_columns"),
    "the gain": ("strong", StronglyMds.weights, "- code.k)", "- code.k - 1)"),
    "S too soon": ("strong", StronglyMds.weights, "first_singleton_column", "last_optimal_column"),
    "a late start": ("forward", window, "self.k - lengths.count(0)", "len(terms)"),
    "reversed by the memory": ("backward", window, "degrees[row] - power", "degrees[0] - power"),
}


@pytest.mark.parametrize("fault", FLOOR_FAULTS)
def test_a_raised_floor_is_caught(fault):
    with planted(floor, *FLOOR_FAULTS[fault]), pytest.raises(AssertionError):
        check_floor((5, 2, 3))


@pytest.mark.parametrize("fault", VALUE_FAULTS)
def test_a_narrowed_range_of_values_is_caught(fault):
    with planted(values, *VALUE_FAULTS[fault]), pytest.raises(AssertionError):
        check_values((6, 3, 4))


@pytest.mark.parametrize("fault", WINDOW_FAULTS)
def test_a_tightened_window_is_caught(fault):
    label, *change = WINDOW_FAULTS[fault]
    with planted(*change), pytest.raises(AssertionError):
        check_windows(label)
