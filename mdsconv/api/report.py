"""What one generator matrix is: its structure, its distances and the criteria that it meets."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, fields, replace
from functools import partial
from typing import Any, Literal

from mdsconv.api.parameters import explained
from mdsconv.base.code import FORMAT_VERSION, Code, Message, Polynomial
from mdsconv.base.errors import CheckError, InputError, deadline_after, require_integer
from mdsconv.base.parameters import Parameters
from mdsconv.criteria.evaluation import Evaluation, evaluate
from mdsconv.distance import Analysis, analyse, duality, structure
from mdsconv.distance.budget import WORK_LIMIT, OutOfReach
from mdsconv.distance.complete import is_complete
from mdsconv.formats.conversions import convert
from mdsconv.formats.input_flags import Flags, Pattern
from mdsconv.writing.scripts import LARGER_KERNEL

# What nobody asked for must not hold up the report.
_CHEAP_WORK = 10**8


@dataclass(frozen=True, repr=False)
class Report:
    """None means not asked for or not decided, and a list may end early; `notes` says why."""

    code: Code
    n: int
    k: int
    delta: int
    row_degrees: tuple[int, ...]
    row_reduced: bool
    delay_free: bool
    catastrophic: bool
    common_factor: Polynomial
    """The monic greatest common divisor of the k×k minors."""
    singleton_bound: int
    free_distance: int | None
    distance_bounds: tuple[int, int]
    """Proved bounds on the free distance, equal when it is known."""
    decided_by: Literal["distance", "criteria"] | None
    """What gave the free distance: the distance code, or criteria that prove the code MDS."""
    message: Message
    codeword: Message
    """message · G. Its weight is the upper bound, so it is a lightest one if the bounds meet."""
    mds: bool | None
    mdp: bool | None
    strongly_mds: bool | None
    column_distances: tuple[int, ...] | None
    reverse_column_distances: tuple[int, ...] | None
    column_bounds: tuple[int, ...]
    """(n − k)(j + 1) + 1 for each j that was asked for or reached."""
    spectrum_events: tuple[int, ...] | None
    """Events by weight, from the free distance on."""
    spectrum_info_weight: tuple[int, ...] | None
    spectrum_infinite_at: int | None
    criteria: tuple[Evaluation, ...]
    timed_out: bool
    """Time ran out before the free distance, or the columns or spectrum asked for, were found."""
    notes: tuple[str, ...]
    complete_mdp: bool | None = None
    complete_index: int | None = None
    """The J that was asked for, which is L for complete MDP."""
    complete: bool | None = None
    """Whether the code is complete J-MDP."""
    parity_check: tuple[Message, ...] | None = None
    """The rows of a minimal basic H with G·Hᵀ = 0."""

    @property
    def parameters(self) -> Parameters:
        return Parameters(self.n, self.k, self.delta)

    def __repr__(self) -> str:
        distance = "–".join(map(str, dict.fromkeys(self.distance_bounds)))
        mds = {True: ", MDS", False: ", not MDS", None: ""}[self.mds]
        kind = "catastrophic" if self.catastrophic else "noncatastrophic"
        subject = f"{self.parameters} code over GF({self.code.q})"
        return f"<Report: {subject}, free distance {distance}{mds}, {kind}>"

    def to_json(self) -> dict[str, Any]:
        values = {field.name: _plain(getattr(self, field.name)) for field in fields(self)}
        return {"format_version": FORMAT_VERSION, **values}


def _plain(value: object) -> object:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Evaluation):
        return asdict(value)
    return value.to_json() if isinstance(value, Code) else value


def _proved_by_criteria(analysis: Analysis, criteria: list[Evaluation]) -> bool:
    """Whether criteria settle what the distance code left open. The two must never disagree."""
    holding = [evaluation.family for evaluation in criteria if evaluation.holds]
    if holding and analysis.mds is False:
        raise CheckError(
            f"the {holding[0]} criteria hold, yet a codeword has weight "
            f"{analysis.distance_bounds[1]}, below the Singleton bound {analysis.singleton_bound}"
        )
    return bool(holding) and analysis.free_distance is None


def _distances(
    code: Code, columns: int | None, spectrum: int, timeout: float | None, deadline: float | None
) -> Report:
    criteria_deadline = deadline_after(timeout and timeout / 2)
    criteria = evaluate(code, deadline=criteria_deadline)
    analysis = analyse(code, columns=columns, spectrum=spectrum, deadline=deadline)
    by_criteria = _proved_by_criteria(analysis, criteria)
    lower, upper = analysis.distance_bounds
    known = by_criteria or lower == upper
    reached = sorted(map(len, (analysis.column_distances, analysis.reverse_column_distances)))
    asked = 0 if columns is None else columns + 1
    complete = known and reached[0] >= asked and len(analysis.spectrum_events or ()) >= spectrum
    facts, parameters = analysis.structure, analysis.parameters
    return Report(
        code=code,
        n=code.n,
        k=code.k,
        delta=facts.delta,
        row_degrees=facts.row_degrees,
        row_reduced=facts.row_reduced,
        delay_free=facts.delay_free,
        catastrophic=facts.catastrophic,
        common_factor=facts.common_factor,
        singleton_bound=analysis.singleton_bound,
        free_distance=upper if known else None,
        distance_bounds=(upper if known else lower, upper),
        decided_by="criteria" if by_criteria else "distance" if known else None,
        message=analysis.lightest_found.message,
        codeword=analysis.lightest_found.codeword,
        mds=by_criteria or analysis.mds,
        mdp=analysis.mdp,
        strongly_mds=analysis.strongly_mds,
        column_distances=analysis.column_distances or None,
        reverse_column_distances=analysis.reverse_column_distances or None,
        column_bounds=tuple(map(parameters.column_bound, range(max(asked, *reached, 1)))),
        spectrum_events=analysis.spectrum_events,
        spectrum_info_weight=analysis.spectrum_info_weight,
        spectrum_infinite_at=analysis.spectrum_infinite_at,
        criteria=tuple(criteria),
        timed_out=analysis.timed_out and not complete,
        notes=analysis.notes,
    )


def _complete_index(code: Code, properties: Sequence[str] | str, index: int | None) -> int | None:
    """The J whose completeness is asked for."""
    names = [properties] if isinstance(properties, str) else list(properties)
    if any(name != "complete-mdp" for name in names):
        raise InputError("the one property to ask for is complete-mdp: the others are always given")
    if index is None and not names:
        return None
    last = Parameters(code.n, code.k, structure(code).delta).last_optimal_column
    if index is not None and require_integer("J", index, 0) > last:
        raise InputError(f"complete J-MDP needs J ≤ L, and L = {last} for this code")
    return last if index is None else int(index)


def _with_dual(
    report: Report, index: int | None, asked: bool, parity_check: bool, deadline: float | None
) -> Report:
    """Add what rests on a parity-check matrix. Unless `asked`, complete MDP is tried briefly."""
    code, last = report.code, report.parameters.last_optimal_column
    notes, late = list(report.notes), report.timed_out

    def tried(subject: str, function: Callable[..., Any], wanted: bool = True) -> Any:
        nonlocal late
        try:
            return function(deadline=deadline, work=WORK_LIMIT if wanted else _CHEAP_WORK)
        except (OutOfReach, TimeoutError) as reason:
            notes.extend([f"{subject}: {reason}"] * wanted)
            late |= wanted and isinstance(reason, TimeoutError)
            return None

    dual = None
    if parity_check:
        dual = tried("there is no parity-check matrix", partial(duality.parity_check, code))
        notes += [LARGER_KERNEL] * (report.common_factor != (1,))
    answers: dict[int | None, bool | None] = {}
    for j in {last, last if index is None else index}:
        decide = partial(is_complete, code, j)
        possible = report.delta % (code.n - code.k) == 0 and report.common_factor == (1,)
        wanted = j == index or asked
        answers[j] = possible and tried(f"complete {j}-MDP is not decided", decide, wanted)
    if answers[last] and report.mdp is False:
        raise CheckError("the code is complete MDP, yet a column distance is not optimal")
    return replace(
        report,
        complete_mdp=answers[last],
        complete_index=index,
        complete=answers.get(index),
        parity_check=dual and dual.generator,
        notes=tuple(notes),
        timed_out=late,
    )


@explained(
    code="The matrix. `read_code` reads one from text.",
    columns="The last j for which d_j is given.",
    spectrum="How many terms of the distance spectrum to count.",
    properties='Further properties to decide, such as "complete-mdp".',
    complete="J: decide complete J-MDP too.",
    parity_check="Give a parity-check matrix too.",
    as_='What the matrix is, if no generator: "parity-check", or "columns" for its transpose.',
    puncture="A pattern, with a row of 0 and 1 for each output.",
)
def check(
    code: Code,
    *,
    columns: int | None = None,
    spectrum: int = 0,
    timeout: float | None = None,
    properties: Sequence[str] | str = (),
    complete: int | None = None,
    parity_check: bool = False,
    as_: str | None = None,
    puncture: Pattern | None = None,
) -> Report:
    """Analyse a full-rank matrix, with column distances 0 to `columns` and `spectrum` terms.

    The other arguments are the flags of `mdsconv check`, with `as_` for --as. A matrix with more
    rows than columns is transposed. After `timeout` seconds, or where a trellis is too large, the
    report holds what is known.

    >>> (report := check(Code(3, [[[1, 1], [1, 2]]])))
    <Report: (2,1,1) code over GF(3), free distance 4, MDS, noncatastrophic>
    >>> report.free_distance, report.mds, report.column_distances
    (4, True, (2, 3, 4))
    """
    if not isinstance(code, Code):
        raise InputError("check takes a Code: make one with read_code or Code.from_array")
    deadline, converted = deadline_after(timeout), list[str]()
    kind = Flags(as_=as_).as_ or ("columns" if code.k > code.n else None)
    code = convert(code, kind, puncture, converted)
    if code.k > code.n:
        raise InputError(
            f"the matrix is {code.k}×{code.n}, but its rows generate the code, so k must be less "
            "than n: if it is transposed, give --as columns"
        )
    index = _complete_index(code, properties, complete)
    report = _distances(code, columns, spectrum, timeout, deadline)
    report = replace(report, notes=(*converted, *report.notes))
    return _with_dual(report, index, bool(properties), parity_check, deadline)
