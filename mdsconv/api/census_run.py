"""One call of `classify` or `classes`."""

import time
from collections.abc import Generator, Mapping
from contextlib import closing
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Any

from mdsconv import distance as distance_code
from mdsconv.api.asking import asked_question, chosen_modulus
from mdsconv.api.census_result import Census
from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError, InputError, LimitError
from mdsconv.certificates.census.files import double_count, write_census
from mdsconv.certificates.confirmation import confirm
from mdsconv.distance.isomorphisms import over_modulus
from mdsconv.model.asking import goal_keys, question_to_json
from mdsconv.model.census import census_statement, figures_of, require_group, tally_rows, totals
from mdsconv.model.question import Question
from mdsconv.model.verdicts import Verdict
from mdsconv.queries.census import Counting
from mdsconv.queries.least_field import open_pool
from mdsconv.queries.runner import Progress
from mdsconv.search.census.parts import CodeClass
from mdsconv.search.settings import Settings
from mdsconv_solvers.pool import Pool

_QUICK_SECONDS = 3.0
_SECONDS_FOR_EXAMPLES = 1.0


def _question(keywords: Mapping[str, Any]) -> Question:
    """With no goal at all, it asks for the free distance 1."""
    goals = {key: keywords.get(key) for key in goal_keys()}
    named = goals.pop("properties")
    is_bare = named is not None and set([named] if isinstance(named, str) else named) <= {"none"}
    bare = {"distance": 1} if is_bare and all(each is None for each in goals.values()) else {}
    return asked_question({**keywords, **bare, "noncatastrophic": True})


def _confirmed(question: Question, codes: dict[int, Code], plain_work: float) -> str | None:
    checks = set()
    for free, code in codes.items():
        checks.add(confirm(question, code, plain_work, describe=False).cross_check)
        if distance_code.free_distance(code).weight != free:
            raise CheckError(f"the distance code rejects the example of free distance {free}")
    return "full" if checks == {"full"} else None


class CensusRun:
    """The question, the deadline and the checks of one census."""

    def __init__(self, keywords: Mapping[str, Any], *, lists: bool) -> None:
        require_group(keywords["up_to"])
        self._start, self.question = time.monotonic(), _question(keywords)
        self._modulus = chosen_modulus(keywords["q"], keywords["modulus"])
        self._settings = settings = Settings(**keywords["options"])
        if not settings.enumerates:
            raise InputError(f"a census enumerates, which the back end {settings.backend} cannot")
        self._deadline = self._start + (settings.timeout or inf)
        self._progress: Progress | None = keywords["progress"]
        listing = keywords["up_to"] if lists else None
        self.counting = Counting(self.question, settings, listing, self._progress)

    def pool(self) -> Pool:
        return open_pool(replace(self._settings, backend="enumerate"))

    def _shown(self, code: Code) -> Code:
        return over_modulus(code, self._modulus) if self._modulus else code

    def classes(self, pool: Pool) -> Generator[CodeClass, None, None]:
        with closing(self.counting.run(pool, self._deadline)) as found:
            for each in found:
                if self._settings.cross_check == "full":
                    _confirmed(self.question, {each.free_distance: each.code}, inf)
                yield replace(each, code=self._shown(each.code)) if self._modulus else each

    def _double_count(self, pool: Pool) -> tuple[bool, str]:
        counting, wanted = self.counting, self._settings.cross_check
        if not counting.is_whole:
            kept = "; the same command goes on from there" * counting.is_kept
            done = f" after {counting.finished_cubes} of {counting.cubes} cubes"
            return False, f"the time ran out{done * bool(counting.cubes)}{kept}"
        if wanted == "off":
            return False, "an enumeration, not counted a second time"
        if self._progress:
            self._progress("counting a second time")
        seconds = inf if wanted == "full" else max(_QUICK_SECONDS, counting.work / 1000)
        try:
            how = pool.call(self._deadline, double_count, self.question, counting.tally, seconds)
        except TimeoutError:
            return False, "an enumeration, not counted a second time, as the time ran out"
        except LimitError as reason:
            return False, f"an enumeration, not counted a second time, as {reason}"
        return True, f"an enumeration, double counted {how}"

    def result(self, pool: Pool, folder: Path | None, listed: int | None) -> Census:
        question, counting, names = self.question, self.counting, figures_of(self.question)
        examples, checked = counting.examples, None
        try:
            deadline = max(self._deadline, time.monotonic() + _SECONDS_FOR_EXAMPLES)
            work = self._settings.plain_work()
            checked = (
                pool.call(deadline, _confirmed, question, examples, work) if examples else None
            )
        except TimeoutError:
            examples = {}
        is_double, evidence = self._double_count(pool)
        figures: dict[str, Any] = {"fillings": None} | totals(counting.tally, names)
        asked = {key: v for key, v in question_to_json(question).items() if key != "question"}
        asked |= {"template": asked["template"]["text"]} if question.template else {}
        is_whole, verdict = counting.is_whole, Verdict.EXISTS if figures["codes"] else Verdict.NONE
        path = write_census(question, counting.tally, folder) if folder and is_whole else None
        return Census(
            verdict if is_whole else Verdict.UNKNOWN,
            census_statement(question, counting.tally, is_whole=is_whole),
            **figures,
            lower_bounds=not is_whole,
            counts=tuple(tally_rows(counting.tally, names)),
            examples={free: self._shown(code) for free, code in examples.items()},
            examples_cross_check=checked,
            cross_check="full" if is_double else None,
            evidence=evidence,
            estimated_seconds=counting.work / 1000,
            seconds=time.monotonic() - self._start,
            question=asked,
            certificate=path,
            listed=listed,
        )
