"""The check of a ledger. It trusts nothing that proposed the cuts, and imports none of it.

Multiplying a message by z keeps its weight, so messages with u_0 ≠ 0 stand for all. For each
class of them, the audit derives which symbols may be nonzero and which groups of symbols must be,
and from that alone the weight of each piece. docs/proofs/criteria.md proves the lemmas.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from mdsconv.base.parameters import Parameters
from mdsconv.criteria.implication import implies
from mdsconv.criteria.ledger import Entry, Messages, Piece
from mdsconv.criteria.matrices import Matrix, Row, is_required, spans


def faults(
    parameters: Parameters, matrices: Sequence[Matrix], ledger: Sequence[Entry]
) -> Iterator[str]:
    """Every reason why the ledger fails to prove that `matrices` force the free distance S."""
    yield from _gaps(parameters, [entry.messages for entry in ledger])
    for entry in ledger:
        for fault in _entry_faults(parameters, matrices, entry):
            yield f"for messages with {entry.messages}, {fault}"


def _gaps(parameters: Parameters, classes: Sequence[Messages]) -> Iterator[str]:
    endings = ("long", "short") if parameters.top_rows < parameters.k else ("long",)
    # One past every named degree can lie only in a class that holds all greater degrees too.
    for degree in range(max([0, *(messages.degree for messages in classes)]) + 2):
        for ending in endings:
            if not any(
                messages.ending in ("any", ending)
                and (messages.degree == degree or (messages.or_more and messages.degree < degree))
                for messages in classes
            ):
                yield f"no class holds the messages of degree {degree} with a {ending} ending"


def _entry_faults(
    parameters: Parameters, matrices: Sequence[Matrix], entry: Entry
) -> Iterator[str]:
    staying = [t for piece in entry.pieces if not piece.from_end for t in piece.matrix.times]
    moving = [t for piece in entry.pieces if piece.from_end for t in piece.matrix.times]
    if len({*staying, *moving}) < len(staying) + len(moving):
        yield "two pieces share a block"
    elif entry.messages.or_more and staying and moving and min(moving) < max(staying):
        yield "two pieces share a block once the message is longer"
    for piece in entry.pieces:
        name = piece.matrix.name
        weight = _weight(parameters, entry.messages, piece)
        if isinstance(weight, str):
            yield f"{name} {weight}"
        elif weight != piece.weight:
            yield f"{name} gives weight {weight}, not {piece.weight}"
        elif not any(implies(matrix, piece.matrix, parameters) for matrix in matrices):
            yield f"{name} is used but does not follow from the required matrices"
    if entry.weight < parameters.singleton_bound:
        yield f"the pieces give weight {entry.weight}, less than S = {parameters.singleton_bound}"


def _symbols(
    parameters: Parameters, messages: Messages, piece: Piece
) -> tuple[set[Row], set[Row], set[Row]]:
    """The symbols that reach the piece, then the first and the last group known to be nonzero.

    A class with no greatest degree is seen from one end: the other end may be anywhere, so every
    symbol in that direction counts as possibly nonzero, and its group is empty.
    """
    sees_start = not (messages.or_more and piece.from_end)
    sees_end = not messages.or_more or piece.from_end
    k, t, end = parameters.k, parameters.top_rows, messages.degree
    zero = {(row, end) for row in range(t) if sees_end and messages.ending == "short"}
    reaching = {
        (row, shift)
        for row, degree in enumerate(parameters.row_degrees)
        for shift in {s for time in piece.matrix.times for s in range(time - degree, time + 1)}
        if not (sees_start and shift < 0) and not (sees_end and shift > end)
    }
    first = {(row, 0) for row in range(k) if sees_start}
    last = {(row, end) for row in range(t if messages.ending == "long" else k) if sees_end}
    return reaching - zero, first - zero, last - zero


def _weight(parameters: Parameters, messages: Messages, piece: Piece) -> int | str:
    """The weight that the piece's lemma gives, or why the lemma does not apply."""
    matrix, rows = piece.matrix, set(piece.matrix.rows)
    if not rows or len(rows) < len(matrix.rows) or not matrix.times:
        return "is empty or repeats a row"
    reaching, first, last = _symbols(parameters, messages, piece)
    if not reaching <= rows:
        return "lacks a row whose message symbol may be nonzero"
    if piece.lemma in ("column", "reverse"):
        return _triangle_weight(parameters, piece, first if piece.lemma == "column" else last)
    if not any(group and group <= rows for group in (first, last)):
        return "meets a part of the message that may be zero"
    if piece.lemma == "band":
        return _band_weight(parameters, matrix)
    earliest, latest = min(matrix.times), max(matrix.times)
    if any(low > earliest or high < latest for low, high in spans(matrix.rows, parameters)):
        return "has a zero block, which the block lemma does not allow"
    return parameters.n * len(matrix.times) - len(rows) + 1


def _triangle_weight(parameters: Parameters, piece: Piece, nonzero: set[Row]) -> int | str:
    """(n − k)(j + 1) + 1, if the piece is G_j^c or its reverse and starts at a nonzero symbol."""
    matrix, forward = piece.matrix, piece.lemma == "column"
    times = list(range(matrix.times[0], matrix.times[0] + len(matrix.times)))
    layers = [
        {(row, time if forward else time - nu) for row, nu in enumerate(parameters.row_degrees)}
        for time in times
    ]
    if list(matrix.times) != times or set(matrix.rows) != set().union(*layers):
        return f"does not have the shape that the {piece.lemma} lemma needs"
    if not (nonzero and nonzero <= layers[0 if forward else -1]):
        return "starts at a part of the message that may be zero"
    # Past L the band's far edge makes minors trivially zero that the lemma needs; this one first.
    height, width = len(matrix.rows), parameters.n * len(times)
    farthest = range(width - height, width) if forward else range(height)
    if not is_required(matrix, parameters, range(height), farthest):
        return "reaches past the last column distance that can be optimal"
    return parameters.column_bound(len(times) - 1)


def _band_weight(parameters: Parameters, matrix: Matrix) -> int | str:
    """The least of columns − rows + 1 over the runs of blocks and the rows confined to them."""
    start, width = min(matrix.times), len(matrix.times)
    if max(matrix.times) != start + width - 1:
        return "skips a block"
    extents = [
        (max(low - start, 0), min(high - start, width - 1))
        for low, high in spans(matrix.rows, parameters)
    ]
    if any(low > high for low, high in extents):
        return "has a zero row"
    weights = []
    for left in range(width):
        ending_at = [0] * width
        for low, high in extents:
            ending_at[high] += low >= left
        weights += [
            parameters.n * (right - left + 1) - confined + 1
            for right, confined in enumerate(accumulate(ending_at))
            if confined
        ]
    return min(weights) if min(weights) > 0 else "has no full-size minor that can be nonzero"
