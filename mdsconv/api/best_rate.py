"""`best` with no degree: the best profile of a rate."""

import time
from collections.abc import Mapping, Sequence
from typing import Any

from mdsconv.api.best_result import BestCode
from mdsconv.api.results import Result, result_of
from mdsconv.api.run import Run
from mdsconv.base.errors import InputError
from mdsconv.base.notation import field_size
from mdsconv.certificates.evidence import Evidence
from mdsconv.certificates.ranges import rate_subject
from mdsconv.model.constraints.profile import profile_text
from mdsconv.model.profiles import ProfileOrder
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.searched_fields import require_search_field
from mdsconv.model.trees.series_tree import Blocks
from mdsconv.queries.maximising import Objective

_OF_A_DEGREE = ("column", "reverse_column", "complete", "distance", "profile", "reverse_profile")
_OF_A_DEGREE_TOO = ("spectrum", "entries", "where", "nonzero_minors")


def asked_rate(
    keywords: Mapping[str, Any], objectives: Sequence[Objective]
) -> tuple[int, SystematicPrefixes]:
    """The field and the rate, from the keywords of `best`."""
    order, *others = objectives
    if others or not isinstance(order, ProfileOrder) or order.is_bidirectional:
        raise InputError("give --delta: with the degree left free, only a profile has a best value")
    if missing := [f"--{name}" for name in ("n", "k", "depth") if keywords[name] is None]:
        raise InputError(f"give {', '.join(missing)} for the best profile of a rate, or --delta")
    goals = [key for key in (*_OF_A_DEGREE, *_OF_A_DEGREE_TOO) if keywords[key] is not None]
    properties = keywords["properties"] or ()
    goals += ["property"] * (properties != "none" and any(each != "none" for each in properties))
    if goals:
        raise InputError(f"--{goals[0].replace('_', '-')} is for codes of one degree: give --delta")
    require_search_field(q := field_size(keywords["q"]))
    return q, SystematicPrefixes(keywords["n"], keywords["k"], keywords["depth"])


class RateRun(Run):
    def _result(self, evidence: Evidence) -> Result:
        return result_of(evidence, evidence.seconds, self.store(evidence), self.modulus)

    def best(self, q: int, rate: SystematicPrefixes) -> BestCode:
        from mdsconv.queries.rate_profile import RateProfile  # It loads the enumerations.

        if not self.settings.enumerates:
            raise InputError("the best profile of a rate needs the back end auto or enumerate")
        start, blocks = time.monotonic(), Blocks(q, rate.n, rate.k)
        query = RateProfile(blocks, rate.depth, self.settings, self._progress)
        try:
            query.run(self._pool, self._deadline)
        except KeyboardInterrupt as interrupt:
            interrupt.add_note(f"So far the profile starts with {profile_text(query.proved)}")
            raise
        answer = profile_text(query.proved)
        if query.refutation is None:
            unchecked = f": it starts with {answer}, which no second program has replayed"
            answer = "not settled" + unchecked * bool(answer)
        found = None if query.found is None else self._result(query.found)
        code = None if found is None else found.code
        rows = code.generator if code else ()
        return BestCode(
            None,
            max(query.profile, default=0),
            min((sum(len(each) - each.count(0) for each in row) for row in rows), default=0),
            code,
            f"{rate_subject(q, rate)} is {answer}.",
            found,
            None,
            query.obstacle,
            time.monotonic() - start,
            maximize=("profile",),
            depth=rate.depth,
            best_profile=query.profile if query.refutation else None,
            profile=query.profile or None,
            proved_profile=query.proved,
            profile_refutations=(self._result(query.refutation),) if query.refutation else (),
            cell={"q": q, "n": rate.n, "k": rate.k, "delta": None, "singleton_bound": None},
        )
