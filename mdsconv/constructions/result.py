"""Building a code and checking it."""

from dataclasses import dataclass
from typing import Any, Literal

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError, deadline_after
from mdsconv.base.notation import field_size
from mdsconv.base.parameters import Parameters
from mdsconv.constructions.catalogue import choose
from mdsconv.constructions.checks import Verification, verify, verify_symbolic
from mdsconv.constructions.powers import Powers, SymbolicCode, symbolic_code
from mdsconv.distance import structure

_MOST_GCD_STEPS = 10**7


@dataclass(frozen=True, repr=False)
class Constructed:
    """The verdict is "unknown" only if time ran out before the check; no code is given then.

    Otherwise `code` is None only if the field is too large to write out, and `symbolic` has it.
    `catastrophic` is None where it was not computed.
    """

    verdict: Literal["exists", "unknown"]
    parameters: Parameters
    construction: str
    source: str
    verification: Verification
    code: Code | None = None
    symbolic: SymbolicCode | None = None
    catastrophic: bool | None = None

    def __repr__(self) -> str:
        field = f"GF({self.code.q})" if self.code else "a field too large to write out"
        what = f"a {self.parameters} MDS code over {field}"
        if self.verdict == "unknown":
            what = f"time ran out before the {self.parameters} code was checked"
        return f"<Constructed: {what} ({self.construction})>"

    @property
    def free_distance(self) -> int | None:
        """The free distance, if it was computed and not inferred."""
        return self.parameters.singleton_bound if self.verification.method == "distance" else None

    def to_json(self) -> dict[str, Any]:
        return {
            "verdict": self.verdict,
            "n": self.parameters.n,
            "k": self.parameters.k,
            "delta": self.parameters.delta,
            "singleton_bound": self.parameters.singleton_bound,
            "construction": self.construction,
            "source": self.source,
            "q": self.code and self.code.q,
            "code": self.code and self.code.to_json(),
            "symbolic": self.symbolic and self.symbolic.to_json(),
            "verified_by": self.verification.method,
            "verification": self.verification.detail,
            "free_distance": self.free_distance,
            "catastrophic": self.catastrophic,
        }


def unchecked(parameters: Parameters, construction: str, source: str) -> Constructed:
    late = Verification("none", "time ran out before the code was checked")
    return Constructed("unknown", parameters, construction, source, late)


def _catastrophic(code: Code, parameters: Parameters) -> bool | None:
    """None where the gcd of the minors would hold up the answer: it cannot be interrupted."""
    digits = 1 if code.modulus is None or code.q <= 1024 else len(code.modulus)
    steps = code.n * (parameters.k + parameters.delta) ** 2 * digits**2
    return structure(code).catastrophic if steps <= _MOST_GCD_STEPS else None


def construct(
    n: int,
    k: int,
    delta: int,
    *,
    q: int | str | None = None,
    construction: str | None = None,
    timeout: float | None = None,
) -> Constructed:
    """`mdsconv.construct`, with no search where no construction applies."""
    deadline, parameters = deadline_after(timeout), Parameters(n, k, delta)
    recipe, field = choose(parameters, None if q is None else field_size(q), construction)
    symbolic = symbolic_code(parameters) if isinstance(recipe, Powers) else None
    code = None if field is None else recipe.build(parameters, field)
    try:
        if code is not None:
            verification = verify(recipe, code, parameters, deadline)
        elif symbolic is not None:
            verification = verify_symbolic(symbolic, parameters, deadline)
        else:
            raise InputError(f"the {recipe.name} construction needs a field past the limit of 2^32")
    except TimeoutError:
        return unchecked(parameters, recipe.name, recipe.source)
    catastrophic = None if code is None else _catastrophic(code, parameters)
    return Constructed(
        "exists", parameters, recipe.name, recipe.source, verification, code, symbolic, catastrophic
    )
