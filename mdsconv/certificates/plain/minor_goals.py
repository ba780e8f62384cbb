"""The goals that are defined by minors: superregularity, the criteria and complete j-MDP."""

from contextlib import suppress

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError
from mdsconv.base.parameters import Parameters
from mdsconv.certificates.plain.determinants import Row, minors_nonzero
from mdsconv.certificates.plain.effort import Effort, PastReach, require
from mdsconv.certificates.plain.strings import Basis, basis, flat_field, string
from mdsconv.criteria import FAMILIES, conditions


def check_toeplitz(
    code: Code, size: int, block_rows: int, block_columns: int, reverse: bool
) -> str:
    height, width = block_rows, block_columns
    require(
        (code.k, code.n) == (height, width) and max(code.row_degrees) < size,
        f"it does not consist of {size} blocks of {height} × {width}",
    )
    field, effort = flat_field(code.q, code.modulus), Effort("the number of its minors")
    for name, step in (("", 1), ("reversed ", -1))[: 1 + reverse]:
        powers = range(size)[::step]
        rows: list[Row] = [
            (
                shift * width,
                [code.coefficient(r, c, i) for i in powers[: size - shift] for c in range(width)],
            )
            for shift in range(size)
            for r in range(height)
        ]
        require(minors_nonzero(effort, field, rows, True), f"a {name}minor is zero")
    return "minors"


def check_criteria(parameters: Parameters, code: Code, reduced: Basis, family: str) -> str:
    """The criteria speak of a generator: the one given if it is row reduced, longest rows first."""
    n, degrees = code.n, tuple(reduced.degrees[::-1])
    require(
        degrees == parameters.row_degrees,
        f"the row degrees {degrees} are not {parameters.row_degrees}, the generic ones",
    )
    given = [string(row) for row in code.generator]
    generator = given if sum(code.row_degrees) == parameters.delta else reduced.rows
    generator = sorted(generator, key=lambda row: -((len(row) - 1) // n))
    generator = [row + bytes(-len(row) % n) for row in generator]
    effort = Effort(f"the number of minors of the {family} criteria")
    for matrix in conditions(parameters, family).matrices:
        rows: list[Row] = []
        for row, shift in matrix.rows:
            powers = sorted(time - shift for time in matrix.times)
            blocks = [generator[row][i * n : i * n + n] for i in powers if i >= 0]
            rows.append((n * sum(i < 0 for i in powers), b"".join(blocks)))
        nonzero = minors_nonzero(effort, reduced.field, rows, matrix.all_sizes)
        require(nonzero, f"a minor of {matrix.name} is zero")
    return f"the minors of the {family} criteria"


def mds_by_criteria(parameters: Parameters, code: Code, reduced: Basis, reason: PastReach) -> str:
    """For a code that the walk cannot reach. If it meets no criteria, that `reason` stands."""
    for family in FAMILIES:
        with suppress(CheckError, InputError):
            return f"MDS by {check_criteria(parameters, code, reduced, family)}"
    raise reason


def check_complete(parameters: Parameters, reduced: Basis, index: int) -> str:
    """For a noncatastrophic code."""
    n, checks = parameters.n, parameters.n - parameters.k
    memory, failure = parameters.delta // checks, f"it is not complete {index}-MDP"
    require(parameters.delta % checks == 0, f"{failure}, as n − k does not divide δ")
    span = n * (memory + 1)
    # A row [h_ν … h_0] of H is orthogonal to each window of ν + 1 blocks of each row of G.
    padded = [bytes(n * memory) + row + bytes(span) for row in reduced.rows]
    windows = [row[i : i + span] for row in padded for i in range(0, len(row) - span, n)]
    Effort("its parity-check matrix", 200).spend(span * span * (span + len(windows)))
    # In [I | the windows as columns], the rows that can be made to end within I are those of H.
    system = [
        bytes(place) + b"\1" + bytes(span - 1 - place) + bytes(row[place] for row in windows)
        for place in range(span)
    ]
    solved = basis(reduced.field, span + len(windows), system).rows
    parity = [row.ljust(span, b"\0") for row in solved if len(row) <= span]
    require(
        len(parity) == checks, f"{failure}, as it has no parity-check matrix of degree {memory}"
    )
    rows: list[Row] = [(n * shift, row) for shift in range(index + 1) for row in parity]
    nonzero = minors_nonzero(Effort("the number of minors of H"), reduced.field, rows, False)
    require(nonzero, f"{failure}, as a minor of its partial parity-check matrix is zero")
    return "the minors of its partial parity-check matrix"
