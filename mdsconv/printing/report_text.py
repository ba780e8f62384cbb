"""The report of `check` in words: the verdict first, then the evidence."""

from collections.abc import Iterator, Sequence
from functools import partial

from mdsconv.api.report import Report
from mdsconv.base.code import Message
from mdsconv.base.typesetting import format_polynomial
from mdsconv.writing.scripts import format_code

_ANSWERS = {True: "yes", False: "no", None: "not decided"}
_OUTCOMES = {True: "hold", False: "fail", None: "no answer"}
_TABLE_WIDTH = 16


def verdict(report: Report) -> str:
    """One sentence that says whether the code is MDS."""
    kind = "catastrophic" if report.catastrophic else "noncatastrophic"
    subject = f"this {kind} {report.parameters} code over GF({report.code.q})"
    lower, upper = report.distance_bounds
    bound = f"the Singleton bound {report.singleton_bound}"
    if report.decided_by == "criteria":
        return f"MDS by the criteria: {subject} has free distance {upper}, the Singleton bound."
    if report.mds:
        return f"MDS: {subject} has free distance {upper}, the Singleton bound."
    distance = upper if lower == upper else f"between {lower} and {upper}"
    if report.mds is None:
        return f"Undecided: {subject} has free distance {distance}; MDS needs {bound}."
    return f"Not MDS: {subject} has free distance {distance}, below {bound}."


def _facts(pairs: Sequence[tuple[str, object]]) -> list[str]:
    width = max(len(name) for name, _ in pairs) + 1
    return [f"  {name + ':':<{width}} {value}" for name, value in pairs]


def _table(rows: dict[str, Sequence[object]]) -> Iterator[str]:
    """Rows of numbers under each other. A row that ends early is filled with dashes."""
    length = max(map(len, rows.values()))
    cells = {name: [*map(str, row), *"-" * (length - len(row))] for name, row in rows.items()}
    for start in range(0, length, _TABLE_WIDTH):
        parts = {name: row[start : start + _TABLE_WIDTH] for name, row in cells.items()}
        width = max(len(cell) for part in parts.values() for cell in part)
        if start:
            yield ""
        yield from _facts(
            [(name, " ".join(cell.rjust(width) for cell in part)) for name, part in parts.items()]
        )


def _structure(report: Report) -> list[str]:
    catastrophic = _ANSWERS[report.catastrophic]
    if report.common_factor != (1,):
        factor = format_polynomial(report.code, report.common_factor)
        catastrophic += f"; the full-size minors have the common factor {factor}"
    return _facts(
        [
            ("n, k, δ", f"{report.n}, {report.k}, {report.delta}"),
            ("row degrees", ", ".join(map(str, report.row_degrees))),
            ("row reduced", _ANSWERS[report.row_reduced]),
            ("delay-free", _ANSWERS[report.delay_free]),
            ("catastrophic", catastrophic),
        ]
    )


def _distance(report: Report) -> list[str]:
    def vector(entries: Message) -> str:
        return f"({', '.join(format_polynomial(report.code, entry) for entry in entries)})"

    last, index = report.parameters.last_optimal_column, report.complete_index
    applies = report.delta % (report.n - report.k) == 0
    why = "" if applies else ": n − k does not divide δ"
    complete = [("complete MDP", _ANSWERS[report.complete_mdp] + why)] * (applies or index == last)
    if index not in (None, last):
        complete.append((f"complete {index}-MDP", _ANSWERS[report.complete] + why))
    lower, upper = report.distance_bounds
    exact = report.free_distance is not None
    return _facts(
        [
            ("Singleton bound", report.singleton_bound),
            ("free distance", upper if exact else f"at least {lower}, at most {upper}"),
            ("lightest message" if exact else "lightest message found", vector(report.message)),
            ("its codeword", f"{vector(report.codeword)}, of weight {upper}"),
            ("MDS", _ANSWERS[report.mds]),
            ("MDP", f"{_ANSWERS[report.mdp]} (L = {report.parameters.last_optimal_column})"),
            (
                "strongly MDS",
                f"{_ANSWERS[report.strongly_mds]} (M = {report.parameters.first_singleton_column})",
            ),
            *complete,
        ]
    )


def _sections(report: Report) -> Iterator[tuple[str, Sequence[str]]]:
    yield "Structure", _structure(report)
    yield "Distance", _distance(report)
    columns: dict[str, Sequence[object]] = {
        "j": range(len(report.column_bounds)),
        "bound": report.column_bounds,
        "column": report.column_distances or (),
        "reverse": report.reverse_column_distances or (),
    }
    yield "Column distances", list(_table(columns))
    if report.spectrum_events and report.spectrum_info_weight:
        first = report.distance_bounds[1]
        spectrum: dict[str, Sequence[object]] = {
            "weight": range(first, first + len(report.spectrum_events)),
            "events": report.spectrum_events,
            "information weight": report.spectrum_info_weight,
        }
        yield "Spectrum", list(_table(spectrum))
    outcomes = [(c.family, f"{_OUTCOMES[c.holds]}: {c.reason}") for c in report.criteria]
    yield "Criteria (sufficient for MDS, not necessary)", _facts(outcomes)
    yield "Notes", [f"  {note}" for note in report.notes]


def format_report(
    report: Report,
    style: str = "text",
    input_notes: Sequence[str] = (),
    elements: str = "polynomial",
) -> str:
    """The report as text, or as the comments of the code in LaTeX, Sage or Magma."""
    evidence = list(input_notes)
    for title, lines in _sections(report):
        if lines:
            evidence += ["", title, *lines]
    printed = partial(
        format_code,
        report.code,
        style,
        parity_check=report.parity_check is not None,
        elements=elements,
    )
    if style == "text":
        return "\n".join([verdict(report), "", printed(), *evidence])
    return printed(comments=[verdict(report), *evidence])
