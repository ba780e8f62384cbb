"""The spans and the symmetries of the tree of columns, against the test's own arithmetic.

The engine and the replay share them, so only these tests can see a fault there.
"""

from functools import cache
from itertools import product

import numpy as np
import pytest
import support
from column_cases import Symmetries, case_of
from planting import planted

from mdsconv.model.trees.column_messages import short_messages
from mdsconv.model.trees.column_symmetry import ColumnOrder, column_order
from mdsconv.model.trees.column_tree import ColumnTree, column_tree

SHAPES = [
    *((2, degrees) for degrees in ((5,), (2, 1), (3, 0), (2, 1, 0))),
    *((3, degrees) for degrees in ((3,), (1, 1), (1, 0, 0))),
    *((4, degrees) for degrees in ((3,), (2, 0))),
    *product((8, 9), ((2,), (1, 0))),
]


def check_spans(q, degrees):
    """A span is the length of the message's longest word, and so at least its greatest weight."""
    columns, filled = support.all_matrices(q, 1, degrees), 0
    coefficients, spans = short_messages(q, degrees, 128)
    for message, span in zip(coefficients.swapaxes(1, 2), spans, strict=True):
        assert message[0].any()
        ends = [power + degrees[row] + 1 for power, row in np.argwhere(message)]
        heaviest = support.weights(q, columns, message).max()
        assert heaviest <= span == max(ends)
        filled += heaviest == span
    assert filled


@pytest.mark.parametrize(("q", "degrees"), SHAPES, ids=str)
def test_no_column_outweighs_a_span_and_some_fill_it(q, degrees):
    check_spans(q, degrees)


SPAN_FAULTS = {
    "every span": ("[span for _, _, span in", "[span - 1 for _, _, span in"),
    "the shortest": ("[span for _, _, span in", "[span - (span == 1) for _, _, span in"),
    "past the shortest": ("[span for _, _, span in", "[span - (span > 1) for _, _, span in"),
    "of a long row": ("[span for _, _, span in", "[span - (not row) for row, _, span in"),
    "of one message": (", spans)", ", spans - (np.arange(len(spans)) == 100))"),
    "of the message before": (", spans)", ", np.append(spans[0], spans[:-1]))"),
    "all rows taken as short": ("span - 1 - degree,", "span - 1 - degrees[-1],"),
    "the zero message": ("np.concatenate(found)[", "np.concatenate([0 * found[0], *found])["),
}


@pytest.mark.parametrize("fault", SPAN_FAULTS)
@pytest.mark.parametrize(("q", "degrees"), [(2, (3, 0)), (4, (2, 0)), (9, (1, 0))], ids=str)
def test_a_span_short_by_one_is_caught(q, degrees, fault):
    with planted(short_messages, *SPAN_FAULTS[fault]), pytest.raises(AssertionError):
        check_spans(q, degrees)


# Each with whether it treats both ends alike.
GOALS = {
    "none": ({}, True),
    "one end": ({"reverse_column": 0}, False),
    "both ends": ({"column": 0, "reverse_column": 0}, True),
}


@cache
def true_maps(q, degrees, goal):
    """The scaled columns as rising numbers, and the test's own symmetries as maps of those."""
    group = Symmetries(q, degrees, len(degrees) == 1 and goal == "none", GOALS[goal][1])
    vectors = product(*(product(range(q), repeat=degree + 1) for degree in degrees))

    def number(column):
        return sum(x * q**place for place, x in enumerate(sum(group.scaled(column), ())))

    columns = sorted({group.scaled(each) for each in vectors if any(map(any, each))}, key=number)
    numbers = list(map(number, columns))
    images = [list(map(number, group.images(column))) for column in columns]
    return numbers, np.searchsorted(numbers, images).T


def orbit_names(maps):
    names, before = np.arange(maps.shape[1]), None
    while not np.array_equal(names, before):
        names, before = np.minimum(names, names[maps].min(axis=0)), names
    return names


def check_symmetries(q, degrees, goal):
    """Gives the number of second columns that the rules leave out."""
    order = column_order(column_tree(case_of(q, 4, degrees, 1, **GOALS[goal][0])))
    numbers, maps = true_maps(q, degrees, goal)
    assert sorted(order.columns) == numbers
    index, size = np.searchsorted(numbers, order.columns), len(numbers)
    maps = np.argsort(index)[maps[:, index]]
    for generator in order._maps:
        assert (maps == generator).all(axis=1).any()
    assert set(orbit_names(maps)) <= set(order.firsts)
    # A map that keeps the first column takes the pair (first, place) to (first, leader).
    on_pairs = (size * maps[:, :, None] + maps[:, None]).reshape(len(maps), -1)
    pairs, left_out = orbit_names(on_pairs).reshape(size, size), 0
    for first in order.firsts.tolist():
        leaders = order.leaders_after(first)
        assert np.array_equal(pairs[first, leaders], pairs[first])
        assert (leaders <= np.arange(size)).all()
        left_out += size - len(set(leaders))
    return left_out


@pytest.mark.parametrize("goal", GOALS)
def test_the_tree_has_every_scaled_column_and_only_true_symmetries(goal):
    left_out = [check_symmetries(q, degrees, goal) for q, degrees in SHAPES]
    assert np.count_nonzero(left_out) > len(SHAPES) / 2


images, after, undelayed = ColumnOrder._images, ColumnOrder.leaders_after, ColumnTree.undelayed
FROBENIUS, REVERSED = "np.array(field.frobenius, np.uint8)[digits]", "np.lexsort((-powers, rows))"
SYMMETRY_FAULTS = {
    "a coefficient scaled": ((9, (2,), "one end"), images, "powers % (tree.q - 1)", "powers // 2"),
    "part of a row scaled": ((4, (2, 0), "none"), images, "rows == row,", "powers == row,"),
    "part of a row added": (
        (2, (2, 1), "none"),
        images,
        "yield image",
        "yield np.where((powers == shift)[:, None], image, digits)",
    ),
    "one row conjugated": (
        (8, (1, 0), "none"),
        images,
        FROBENIUS,
        f"np.where(rows[:, None], digits, {FROBENIUS})",
    ),
    "elements inverted": ((9, (2,), "none"), images, "field.frobenius", "field.inverse"),
    "reversal with one end": (
        (3, (3,), "one end"),
        images,
        "Symmetry.REVERSAL in tree.symmetries",
        "True",
    ),
    "reversal across rows": ((2, (2, 1), "none"), images, REVERSED, "::-1"),
    "one row reversed": ((3, (1, 1), "none"), images, "-powers,", "powers * (-1) ** rows,"),
    "a rotation": ((2, (5,), "both ends"), images, REVERSED, "np.roll(powers, 1)"),
    "a first column left out": ((4, (3,), "none"), ColumnOrder.__init__, "=-1))", "=-1))[:-1]"),
    "the first column moves": ((2, (2, 1), "none"), after, "back.take(onward)", "onward"),
    "the way back is forward": ((4, (2, 0), "none"), after, "back.take(", "path.take("),
    "no delay with a goal": ((8, (2,), "one end"), undelayed, "COLUMN_DELAY", "CODE"),
    "no delay in the first row": ((2, (2, 1), "none"), undelayed, "self.k == 1", "self.k <= 2"),
}


@pytest.mark.parametrize("fault", SYMMETRY_FAULTS)
def test_a_false_symmetry_is_caught(fault):
    arguments, *change = SYMMETRY_FAULTS[fault]
    check_symmetries(*arguments)
    with planted(*change), pytest.raises(AssertionError):
        check_symmetries(*arguments)
