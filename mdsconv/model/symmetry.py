"""The operations on a matrix that symmetry breaking may use, if every constraint keeps them."""

from enum import Flag, auto


class Symmetry(Flag):
    NONE = 0
    SCALINGS = auto()
    """Scaling rows and columns, permuting columns, z → az, and the field's automorphisms."""
    ROW_EXCHANGES = auto()
    """Of rows of one degree."""
    ROW_MIXING = auto()
    """Adding a constant multiple of a row to another of the same degree."""
    SHORTER_ROWS = auto()
    """Adding a constant multiple of a row to one of greater degree."""
    SHIFTED_ROWS = auto()
    """The same with a factor z^a, as far as the degrees allow."""
    REVERSAL = auto()
    """Reading each row backwards. This exchanges the two kinds of column distance."""
    COLUMN_DELAY = auto()
    """Multiplying a column by z, or dividing it."""
    PIVOTING = auto()
    """For a Toeplitz matrix P: permuting the columns of [I | P], and transposing the blocks."""

    CODE = SCALINGS | ROW_EXCHANGES | ROW_MIXING | SHORTER_ROWS | SHIFTED_ROWS
    """What keeps every property of a code's weights, whichever generator stands for it."""
