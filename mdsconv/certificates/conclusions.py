"""What verified claims prove together: least fields, best distances and best profiles."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import product

from mdsconv.base.errors import InputError
from mdsconv.certificates.ranges import DistanceRange, FieldRange, best_subject, rate_subject
from mdsconv.certificates.reading import Claim
from mdsconv.model.asking import changed, code_question, question_to_json
from mdsconv.model.constraints.free_distance import FreeDistance
from mdsconv.model.constraints.profile import (
    GreaterProfile,
    LeastProfile,
    LeastRateProfile,
    profile_text,
)
from mdsconv.model.profiles import ProfileOrder, is_profile
from mdsconv.model.question import Question
from mdsconv.model.rates import SystematicPrefixes
from mdsconv.model.relaxations import implies
from mdsconv.model.verdicts import Verdict
from mdsconv.model.weights import Profile


def best_distances(claims: Iterable[Claim]) -> list[str]:
    """One sentence for each field and parameters whose distance is bounded from both sides."""
    groups: dict[Question, list[tuple[int, Verdict]]] = {}
    for claim in (each for each in claims if each.question.get(FreeDistance)):
        question, least = claim.question, claim.question.weights.free
        cell = question.q, question.space.parameters
        ask = partial(code_question, *cell, noncatastrophic=question.forbids_factors)
        # A code may meet further goals, but refuting those says nothing of the distance alone.
        if claim.code or ask(distance=least).implies(question):
            groups.setdefault(ask(distance=1), []).append((least, claim.verdict))
    sentences = []
    for question, group in groups.items():
        known = DistanceRange.of(group, question.space.parameters.singleton_bound)
        if len({verdict for _, verdict in group}) > 1:
            sentences.append(known.sentence(best_subject(question)))
    return sentences


def profile_sentence(question: Question, order: ProfileOrder, profile: Profile) -> str:
    return f"The best {order.name} of a {best_subject(question)} is {profile_text(profile)}."


def _best_profile(question: Question, refuted: list[Question]) -> Iterator[str]:
    """What a code with a profile shows, beside these refutations of its parameters."""
    asked = question_to_json(question)
    profile, is_even = asked["profile"], asked["profile"] == asked.get("reverse_profile")
    rest = changed(question, profile=None, **{"reverse_profile": None} if is_even else {})

    def is_refuted(each: Question | None) -> bool:
        return each is None or any(implies(each, other) for other in refuted)

    # The strongest statement comes first: among all codes, and the whole profile.
    for among, depth in product((changed(rest, distance=1), rest), (None, len(profile) - 1)):
        order = ProfileOrder(depth, is_even)
        if all(is_refuted(each) for _, each in order.improvements(among, profile)):
            yield profile_sentence(among, order, profile)
            weight = question.weights.least_distance
            if depth is not None and is_refuted(changed(question, distance=weight + 1)):
                yield f"With that profile, the best free distance is {weight}."
            return


def best_profiles(claims: Iterable[Claim]) -> list[str]:
    refuted: dict[object, list[Question]] = defaultdict(list)
    found = []
    for claim in claims:
        question, least = claim.question, claim.question.get(LeastProfile)
        if claim.code is None:
            refuted[question.q, question.space].append(question)
        elif least and type(least) is LeastProfile and question.get(FreeDistance):
            found += [question] * is_profile(least.profile, question.redundancy)
    return [text for each in found for text in _best_profile(each, refuted[each.q, each.space])]


def best_rate_profiles(claims: list[Claim]) -> Iterator[str]:
    """A code that has at least a profile, beside the refutation of any greater one."""
    found = {claim.question for claim in claims if claim.code}
    for question in dict.fromkeys(claim.question for claim in claims if claim.code is None):
        space, greater = question.space, question.get(GreaterProfile)
        if greater and isinstance(space, SystematicPrefixes):
            reached = Question(question.q, space, (LeastRateProfile(greater.profile),))
            if reached in found:
                yield f"{rate_subject(question.q, space)} is {profile_text(greater.profile)}."


def conclusions(claims: Iterable[Claim]) -> list[str]:
    """What verified claims prove together."""
    claims = list(claims)
    rates = list(best_rate_profiles(claims))
    claims = [each for each in claims if not isinstance(each.question.space, SystematicPrefixes)]
    if best := best_distances(claims) + best_profiles(claims):
        # That a best binary code has the least field is not worth saying.
        claims = [claim for claim in claims if not (claim.code and _is_binary_distance(claim))]
    return rates + best + least_fields(claims)


def _is_binary_distance(claim: Claim) -> bool:
    return claim.question.q == 2 and bool(claim.question.get(FreeDistance))


def least_fields(claims: Iterable[Claim]) -> list[str]:
    """One sentence for each question whose least field the claims settle."""
    groups: dict[object, list[Claim]] = {}
    for claim in claims:
        # A template may be about one field only.
        with suppress(InputError):
            groups.setdefault(claim.question.over(2), []).append(claim)
    sentences = []
    for group in groups.values():
        known = FieldRange.of((claim.question.q, claim.verdict) for claim in group)
        if known.least:
            sentences.append(known.sentence(group[0].question.subject()))
    return sentences
