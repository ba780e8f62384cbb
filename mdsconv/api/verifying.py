"""`verify`: re-check every certificate and atlas index below some paths."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

from mdsconv.api.indexes import check_indexes
from mdsconv.api.parameters import explained
from mdsconv.api.spreading import spread
from mdsconv.atlas.index import cited
from mdsconv.base.errors import CheckError, InputError, LimitError, require_jobs
from mdsconv.certificates.checking import Checked, check_certificate
from mdsconv.certificates.conclusions import conclusions
from mdsconv.certificates.contradictions import contradictions
from mdsconv.certificates.reading import FORMAT, Claim, read_json
from mdsconv.certificates.recounting import replay_all
from mdsconv.model.verdicts import statement

Status = Literal["verified", "unchecked", "failed"]
Progress = Callable[[str], None]
_CENSUS = "mdsconv-census"


@dataclass(frozen=True)
class Finding:
    """ "unchecked" is an uncertified UNSAT, a replay put off, or a check that was cut short."""

    path: Path
    status: Status
    statement: str
    """What is claimed; empty if the file failed."""
    detail: str
    """How it was checked, or why it failed."""
    trusted: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False)
class Verification:
    findings: tuple[Finding, ...]
    conclusions: tuple[str, ...]
    """Least field sizes and best distances that the verified certificates prove together."""
    skipped: tuple[Path, ...]
    """JSON files in a folder that claim nothing."""

    @property
    def status(self) -> Status:
        statuses = {finding.status for finding in self.findings}
        if "failed" in statuses:
            return "failed"
        return "unchecked" if "unchecked" in statuses else "verified"

    @property
    def tally(self) -> str:
        """Such as "2 unchecked, 12 verified"."""
        counts = Counter(finding.status for finding in self.findings)
        return ", ".join(f"{number} {status}" for status, number in sorted(counts.items()))

    def __repr__(self) -> str:
        return f"<Verification: {self.status}; {self.tally}>"

    def __bool__(self) -> bool:
        raise TypeError("a verification has a status, and is not true or false")

    def to_json(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "certificates": [vars(f) | {"path": str(f.path)} for f in self.findings],
            "conclusions": self.conclusions,
            "skipped": list(map(str, self.skipped)),
        }


def _files(path: Path) -> Iterator[Path]:
    if path.is_dir():
        for child in sorted(path.iterdir()):
            if child.is_dir() and not (child.is_symlink() or child.name.startswith(".")):
                yield from _files(child)
            elif child.suffix.lower() == ".json" and not child.name.startswith("."):
                yield child
    elif path.exists():
        yield path
    else:
        raise InputError(f"{path}: no such file or folder")


def _kind(path: Path) -> str:
    """Whatever may be a damaged certificate is taken for one, so that it fails aloud."""
    try:
        data = read_json(path)
    except CheckError:
        return "certificate"
    keys = set(data) if isinstance(data, dict) else set()
    if keys and data.get("format") == _CENSUS:
        return "census"
    if "cells" in keys:
        return "index"
    claimed = keys & {"claim", "question"} or (keys and data.get("format") == FORMAT)
    return "certificate" if claimed else "other"


def _attempt(function: Callable[..., Any], arguments: Sequence[Any]) -> Any:
    try:
        return function(*arguments)
    except (CheckError, LimitError, OSError, MemoryError) as error:
        return error


def _all(jobs: int, progress: Progress | None, what: str, function: Any, calls: list[Any]) -> Any:
    """The result of each call, or the error that ended it."""
    answers: Iterator[Any] = enumerate(_attempt(function, arguments) for arguments in calls)
    if jobs > 1:
        answers = spread(_attempt, [(function, arguments) for arguments in calls], jobs)
    results = {}
    for place, results[place] in answers:  # noqa: B007
        if progress:
            progress(f"{len(results)} of {len(calls)} {what}")
    return [results[place] for place in range(len(calls))]


@explained(
    paths="Certificates, indexes of an atlas, and folders of them.",
    export="A folder for the DIMACS and DRAT files of each solver's refutation.",
    replay="About how many seconds the replays of enumerations may take, and the recount of "
    "each census; inf for all of them.",
    seed="It picks the cubes that are replayed, if not all are.",
)
def verify(
    *paths: str | os.PathLike[str],
    export: str | os.PathLike[str] | None = None,
    jobs: int = 1,
    replay: float = 600,
    seed: int = 0,
    progress: Progress | None = None,
) -> Verification:
    """Check certificates with no search. `export` is a folder for DIMACS and DRAT files.

    Enumerations are replayed for about `replay` seconds of core time; `seed` picks the samples.
    """
    jobs, named = require_jobs(jobs), list(map(Path, paths))
    if not (isinstance(replay, int | float) and replay >= 0):
        raise InputError(f"replay must be a number of seconds, not {replay!r:.40}")
    kinds = {file: _kind(file) for path in named for file in _files(path)}
    for index in [file for file, kind in kinds.items() if kind == "index"]:
        kinds |= {file: _kind(file) for file in _files(index.parent) if file not in kinds}
        kinds |= {file: _kind(file) for file in cited(index, kinds)}
    kinds |= {file: "certificate" for file in named if kinds.get(file) == "other"}
    files, censuses, indexes, skipped = (
        [file for file in kinds if kinds[file] == kind]
        for kind in ("certificate", "census", "index", "other")
    )
    if not (files or censuses or indexes):
        raise InputError(f"no certificate found in {', '.join(map(str, named))}")
    if export is not None:
        Path(export).mkdir(parents=True, exist_ok=True)
    calls, names = [], Counter[str]()
    for file in files:
        calls.append((file, export and Path(export, file.stem + "_" * names[file.stem])))
        names[file.stem] += 1
    checks = _all(jobs, progress, "certificates checked", check_certificate, calls)
    results: dict[Path, Checked | Exception] = dict(zip(files, checks, strict=True))
    if any(isinstance(each, Checked) and each.replays for each in checks):
        replay_all(results, replay, seed, partial(_all, jobs, progress, "replays done"))
    checked = {file: each for file, each in results.items() if isinstance(each, Checked)}
    if len({each.claim.question.q for each in checked.values()}) < len(checked):
        results |= contradictions(checked)
    findings = [_finding(file, result) for file, result in results.items()]
    findings += _recounted(censuses, replay, partial(_all, jobs, progress, "censuses recounted"))
    proved = {f: r.claim for f, r in results.items() if isinstance(r, Checked) and r.proved}
    if indexes:
        findings += [Finding(*each) for each in check_indexes(indexes, results, proved)]
    together = () if indexes else tuple(conclusions(proved.values()))
    return Verification(tuple(findings), together, tuple(skipped))


def _recounted(paths: list[Path], seconds: float, run: Callable[..., Any]) -> Iterator[Finding]:
    if not paths:
        return
    from mdsconv.certificates.census.files import TRUSTED, check_census  # No verdict rests on it.

    for path, result in zip(paths, run(check_census, [(p, seconds) for p in paths]), strict=True):
        if isinstance(result, Exception):
            yield _finding(path, result)
        else:
            is_done, words, detail = result
            status: Status = "verified" if is_done else "unchecked"
            yield Finding(path, status, words, detail, TRUSTED * is_done)


def _finding(path: Path, result: Checked | Exception) -> Finding:
    if isinstance(result, CheckError):
        return Finding(path, "failed", "", str(result))
    if isinstance(result, Exception):
        cause = str(result) or "out of memory"
        return Finding(path, "unchecked", "", f"it could not be checked: {cause}")
    claim: Claim = result.claim
    status: Status = "verified" if result.proved else "unchecked"
    detail = ("" if claim.code else claim.need()) + "; ".join(dict.fromkeys(result.steps))
    trusted = tuple(dict.fromkeys(result.trusted))
    return Finding(path, status, statement(claim.question, claim.verdict), detail, trusted)
