"""Conditions as plain text and as JSON."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from mdsconv.base.parameters import Parameters
from mdsconv.criteria.ledger import Conditions, Entry, Piece
from mdsconv.criteria.matrices import Matrix, minor_count
from mdsconv.criteria.names import block_labels

_MEANINGS = {
    "S": "the Singleton bound",
    "μ": "the memory",
    "t": "the number of rows of degree μ",
    "W": "the blocks that the two ends of a long codeword need together",
    "E": "the start of a long codeword uses G_E^c",
    "F": "its end uses Ḡ_F^c, of the reverse code, or F + 1 single blocks",
    "R": "the weight to spare in a long codeword, which pays for splitting those matrices",
    "D": "the greatest number with n ≥ Dk + t",
    "A": "the weight to spare for one degree ℓ of the message",
    "A₁": "the weight to spare for one degree ℓ, if u_ℓ^(1) ≠ 0",
    "A₂": "the same if u_ℓ^(1) = 0",
    "x": "the single blocks that are cut off the middle piece",
    "y": "the single blocks that are then dropped",
}


def named_values(values: Iterable[tuple[str, int | Fraction]]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in values)


def basic_figures(parameters: Parameters) -> list[tuple[str, int]]:
    figures = [("S", parameters.singleton_bound), ("μ", parameters.memory)]
    return figures + [("t", parameters.top_rows)] * (parameters.top_rows < parameters.k)


def block_range(entry: Entry, piece: Piece) -> str:
    """The times of the piece; relative to ℓ where it moves with the end of the message."""

    def show(time: int) -> str:
        if not (entry.messages.or_more and piece.from_end):
            return str(time)
        offset = time - entry.messages.degree
        return f"ℓ{offset:+}" if offset else "ℓ"

    first, last = piece.matrix.times[0], piece.matrix.times[-1]
    return show(first) if first == last else f"{show(first)}..{show(last)}"


def _width(cell: str) -> int:
    # The tilde of G̃ is a combining character and takes no room.
    return len(cell) - cell.count("\N{COMBINING TILDE}")


def _aligned(table: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(_width, column)) for column in zip(*table, strict=True)]
    return [
        "  ".join(c + " " * (width - _width(c)) for c, width in zip(line, widths, strict=True))
        for line in table
    ]


def _drawing(matrix: Matrix, parameters: Parameters) -> list[str]:
    size = f"{len(matrix.rows)}×{parameters.n * len(matrix.times)}"
    kind = "minors of all sizes" if matrix.all_sizes else "full-size minors"
    lines = [f"  {matrix.name}: {size}, {kind}: {minor_count(matrix, parameters):,}"]
    labels = block_labels(parameters, matrix.rows, matrix.times)
    return lines + [f"      [ {line} ]" for line in _aligned(labels)]


def _entry_lines(entry: Entry, bound: int) -> list[str]:
    figures = f"  ({named_values(entry.figures)})" if entry.figures else ""
    table = [
        [f"v[{block_range(entry, p)}]", f"{p.lemma} lemma", str(p.weight), p.matrix.name]
        for p in entry.pieces
    ]
    heading = f"  {entry.messages}: weight at least {entry.weight} ≥ {bound}{figures}"
    return [heading, *(f"      {line}".rstrip() for line in _aligned(table))]


def as_text(found: Conditions) -> str:
    parameters = found.parameters
    count = sum(minor_count(matrix, parameters) for matrix in found.matrices)
    lines = [
        f"A {parameters} generator matrix with generic row degrees is MDS if the "
        f"{count:,} minors below are nonzero.",
        "These conditions are sufficient, not necessary.",
        "",
        f"Criteria: {found.family}, from {found.source}",
        f"  {named_values([*basic_figures(parameters), *found.figures])}",
    ]
    if found.bounds:
        lines.append(f"  The theorem's lower bounds on n: {named_values(found.bounds)}")
    lines += [f"  {note}" for note in found.notes]
    lines += ["", "Matrices (only minors that the block pattern does not make zero count)"]
    if parameters.top_rows < parameters.k:
        lines.append("  ^(1) keeps the first t rows, of degree μ; ^(2) keeps the others.")
    for matrix in found.matrices:
        lines += _drawing(matrix, parameters)
    lines += ["", "Weight ledger (audited) for the codeword v of a message of degree ℓ, u_0 ≠ 0"]
    for entry in found.ledger:
        lines += _entry_lines(entry, parameters.singleton_bound)
    figures = (basic_figures(parameters), found.figures, *(each.figures for each in found.ledger))
    used = dict.fromkeys(name for group in figures for name, _ in group)
    return "\n".join([*lines, "", "Symbols", *(f"  {name:<2}  {_MEANINGS[name]}" for name in used)])


def _matrix_json(matrix: Matrix) -> dict[str, Any]:
    rows = [list(row) for row in matrix.rows]
    return {"name": matrix.name, "rows": rows, "times": list(matrix.times)}


def _entry_json(entry: Entry) -> dict[str, Any]:
    messages = entry.messages
    return {
        "degree": messages.degree,
        "or_more": messages.or_more,
        "ending": messages.ending,
        "figures": dict(entry.figures),
        "weight": entry.weight,
        "pieces": [
            _matrix_json(p.matrix) | {"lemma": p.lemma, "weight": p.weight, "from_end": p.from_end}
            for p in entry.pieces
        ],
    }


def as_json(found: Conditions) -> dict[str, Any]:
    parameters = found.parameters
    matrices = [
        _matrix_json(matrix)
        | {
            "blocks": block_labels(parameters, matrix.rows, matrix.times),
            "all_sizes": matrix.all_sizes,
            "minors": minor_count(matrix, parameters),
        }
        for matrix in found.matrices
    ]
    return {
        "n": parameters.n,
        "k": parameters.k,
        "delta": parameters.delta,
        "singleton_bound": parameters.singleton_bound,
        "row_degrees": list(parameters.row_degrees),
        "family": found.family,
        "source": found.source,
        "bounds": {name: str(value) for name, value in found.bounds},
        "figures": dict(found.figures),
        "notes": list(found.notes),
        "minors": sum(matrix["minors"] for matrix in matrices),
        "matrices": matrices,
        "ledger": [_entry_json(entry) for entry in found.ledger],
    }
