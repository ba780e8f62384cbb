"""The certificate of a census. docs/proofs/classes.md describes the format."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from mdsconv.base.errors import CheckError, require_integer
from mdsconv.base.files import write_atomically
from mdsconv.certificates.naming import name_of
from mdsconv.certificates.plain.effort import PastReach
from mdsconv.certificates.reading import (
    malformed_as_failure,
    question_from_json,
    read_json,
    require_format,
)
from mdsconv.model.asking import goal_keys, question_to_json
from mdsconv.model.census import Tally, census_statement, figures_of, tally_rows, totals
from mdsconv.model.question import Question

FORMAT, FORMAT_VERSION = "mdsconv-census", 1
TRUSTED = ("the plain recount", "the number of a code's generators")


def write_census(question: Question, tally: Tally, folder: Path) -> Path:
    names, path = figures_of(question), folder / f"census-{name_of(question)}.json"
    data = {"format": FORMAT, "format_version": FORMAT_VERSION}
    data |= {"question": question_to_json(question), **totals(tally, names)}
    data |= {"counts": tally_rows(tally, names)}
    write_atomically(path, json.dumps(data, ensure_ascii=False) + "\n")
    return path


def _require_known(data: dict[str, Any], keys: Iterable[str], where: str) -> None:
    if unknown := data.keys() - keys:
        raise CheckError(f"{where} has the unknown key {min(unknown)!r:.40}")


def read_census(path: Path) -> tuple[Question, Tally]:
    """Nothing but its shape and its sums are checked."""
    with malformed_as_failure():
        require_format(data := read_json(path), FORMAT, FORMAT_VERSION)
        asked = ("question", "q", "n", "k", "delta", *goal_keys())
        _require_known(data["question"], asked, "the question")
        question, tally = question_from_json(data["question"]), Tally()
        if not data["question"]["noncatastrophic"] or data["question"]["criteria"] is not None:
            raise CheckError("a census is of noncatastrophic codes, and asks for no criteria")
        names = figures_of(question)
        _require_known(data, ("format", "format_version", "question", "counts", *names), "the file")
        cases = [tuple(sorted(each, reverse=True)) for each in question.cases()]
        for row in data["counts"]:
            _require_known(row, ("row_degrees", "free_distance", *names), "a count")
            degrees = tuple(require_integer("a degree", each, 0) for each in row["row_degrees"])
            free = require_integer("a free distance", row["free_distance"], 1)
            if degrees not in cases or tally[degrees, free, "codes"]:
                raise CheckError(f"the row degrees {degrees!r:.40} are impossible or repeated")
            tally.update({(degrees, free, x): require_integer(x, row[x], 1) for x in names})
        for name, total in totals(tally, names).items():
            if require_integer(name, data[name], 0) != total:
                raise CheckError(f'"{name}" is not the sum of the counts, {total}')
        return question, tally


def double_count(question: Question, tally: Tally, seconds: float) -> str:
    """Say how the counts were found again, or raise CheckError; PastReach after about that time."""
    from mdsconv.certificates.census.recount import recount  # It loads NumPy.

    recount(question, tally, seconds)
    return f"by a plain test of every {'filling' if question.template else 'multiset of columns'}"


def check_census(path: Path, seconds: float) -> tuple[bool, str, str]:
    """Whether it was recounted within about that time, what it says, and how it was checked."""
    question, tally = read_census(path)
    words = census_statement(question, tally)
    try:
        return True, words, f"recounted {double_count(question, tally, seconds)}"
    except PastReach as reason:
        return False, words, f"it was not recounted, as {reason}"
