"""The order of profiles, and the questions whose refutations show that a profile is the best."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise, zip_longest

from mdsconv.model.asking import changed, question_to_json
from mdsconv.model.question import Question
from mdsconv.model.weights import Profile


@dataclass(frozen=True)
class ProfileOrder:
    """Profiles are compared lexicographically. A whole one goes on with its free distance."""

    depth: int | None = None
    """The last j that counts. None for the whole profile."""
    is_bidirectional: bool = False
    """Whether each d_j is the smaller of the code's and its reverse's."""

    @property
    def name(self) -> str:
        kind = "bidirectional profile" if self.is_bidirectional else "profile"
        return kind if self.depth is None else f"{kind} up to j = {self.depth}"

    def at_least(self, question: Question, profile: Profile) -> Question:
        """The question, with each distance of this profile demanded too."""
        asked = question_to_json(question)
        keys = ("profile", "reverse_profile") if self.is_bidirectional else ("profile",)
        pairs = {key: zip_longest(profile, asked.get(key, ()), fillvalue=0) for key in keys}
        return changed(question, **{key: tuple(map(max, pairs[key])) for key in keys})

    def improvements(
        self, question: Question, profile: Profile
    ) -> Iterator[tuple[int, Question | None]]:
        """For each run of equal distances: where it ends, and whether one of them can be greater.

        If one can, so can the last, as column distances never fall. The question is None where
        no field allows more. A code has a better profile exactly if it answers one of them.
        """
        end, before = 0, 1
        for value, run in groupby(profile):
            end += (length := len([*run]))
            is_last = self.depth is None and end == len(profile)
            is_forced = length == 1 and value == before + question.redundancy and not is_last
            if is_forced or value == question.space.singleton_bound:
                yield end, None
            elif is_last:
                yield end, changed(self.at_least(question, profile), distance=value + 1)
            else:
                yield end, self.at_least(question, (*profile[: end - 1], value + 1))
            before = value


def is_profile(distances: Profile, redundancy: int) -> bool:
    """Whether a code could have exactly these column distances. Only such can be the best."""
    return all(0 <= later - earlier <= redundancy for earlier, later in pairwise((1, *distances)))
