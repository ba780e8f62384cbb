"""Binary codes as engineers write them: in octal, with the top bit as z^0."""

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, LimitError

# MATLAB reads the octal digits as a decimal double, which holds 16 of them exactly.
_MOST_BITS = 48


def require_binary(q: int) -> None:
    if q != 2:
        raise InputError(
            f"the format matlab is for binary codes, and this one is over GF({q}): "
            "use text, json, latex, sage, magma or c"
        )


def constraint_lengths(code: Code) -> list[int]:
    """The number of bits in each entry of each row."""
    return [degree + 1 for degree in code.row_degrees]


def octal_rows(code: Code) -> list[list[str]]:
    """The entries of a binary code.

    >>> octal_rows(Code(2, [[[1, 1, 0, 1], [0, 1]]]))
    [['15', '4']]
    """
    require_binary(code.q)
    return [
        [f"{int(''.join(map(str, entry)).ljust(length, '0'), 2):o}" for entry in row]
        for row, length in zip(code.generator, constraint_lengths(code), strict=True)
    ]


def _matrix(code: Code) -> str:
    return f"[{'; '.join(map(' '.join, octal_rows(code)))}]"


def octal_line(code: Code) -> str:
    """
    >>> octal_line(Code(2, [[[1, 1, 0, 1], [1, 1, 1, 1]]]))
    'Octal: [15 17], with the top bit as z^0 and constraint length 4, as in MATLAB'
    """
    lengths = ", ".join(map(str, constraint_lengths(code)))
    order = f"the top bit as z^0 and constraint length{'s' * (code.k > 1)} {lengths}"
    return f"Octal: {_matrix(code)}, with {order}, as in MATLAB"


def poly2trellis(code: Code) -> str:
    """
    >>> poly2trellis(Code(2, [[[1, 1], [0, 1], [1]], [[0], [1], [1]]]))
    'trellis = poly2trellis([2 1], [3 1 2; 0 1 1]);'
    """
    require_binary(code.q)
    if not all(any(entry[0] for entry in row) for row in code.generator):
        raise InputError("poly2trellis takes no row that is a multiple of z: divide it by z first")
    if (longest := max(constraint_lengths(code))) > _MOST_BITS:
        raise LimitError(f"poly2trellis takes constraint lengths up to {_MOST_BITS}, not {longest}")
    lengths = " ".join(map(str, constraint_lengths(code)))
    lengths = lengths if code.k == 1 else f"[{lengths}]"
    return f"trellis = poly2trellis({lengths}, {_matrix(code)});"
