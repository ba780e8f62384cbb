"""Field sizes and moduli. Arithmetic lives with its users, so that they stay independent."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count, product
from math import isqrt

from mdsconv.base.errors import InputError, LimitError, require_integer

LARGEST_FIELD = 2**32
# Importing galois takes seconds, so small moduli are computed here from their definition.
LARGEST_COMPUTED = 4096


def _least_factor(number: int) -> int:
    return next((d for d in range(2, isqrt(number) + 1) if number % d == 0), number)


def _as_power(number: int) -> tuple[int, int] | None:
    prime, degree = _least_factor(number), 0
    while number % prime == 0:
        number, degree = number // prime, degree + 1
    return (prime, degree) if number == 1 else None


def prime_power(q: int) -> tuple[int, int]:
    """Return (p, m) with q = p^m.

    >>> prime_power(9)
    (3, 2)
    """
    q = require_integer("q", q, 2)
    if q > LARGEST_FIELD:
        raise LimitError("q is past the limit of 2^32")
    power = _as_power(q)
    if power is None:
        raise InputError(f"q = {q} is not a prime power, so there is no field GF({q})")
    return power


def prime_powers(start: int = 2) -> Iterator[int]:
    """Every field size from `start` on, in order."""
    return (q for q in count(max(start, 2)) if _as_power(q))


def remainder(dividend: Sequence[int], monic: Sequence[int], prime: int) -> list[int]:
    rest, degree = list(dividend), len(monic) - 1
    while len(rest) > degree:
        top = rest.pop()
        for offset in range(1, degree + 1):
            rest[-offset] = (rest[-offset] - top * monic[degree - offset]) % prime
    return rest


def _powers_of_root(modulus: Sequence[int], prime: int) -> list[list[int]]:
    """The powers of x until they return to 1. The constant term must not be zero."""
    powers = [[1] + [0] * (len(modulus) - 2)]
    while (following := remainder([0, *powers[-1]], modulus, prime)) != powers[0]:
        powers.append(following)
    return powers


@cache
def _conway(prime: int, degree: int) -> tuple[int, ...]:
    """The first primitive polynomial, in Conway's order, that agrees with every subfield's."""
    order = prime**degree - 1
    subfields = [d for d in range(1, degree) if degree % d == 0]
    for digits in product(range(prime), repeat=degree):
        signed = [(-1) ** (index + 1) * digit % prime for index, digit in enumerate(digits)]
        modulus = (*reversed(signed), 1)
        if not modulus[0] or (degree > 1 and modulus[0] != _norm_term(prime, degree)):
            continue
        powers = _powers_of_root(modulus, prime)
        if len(powers) == order and all(
            sum(
                coefficient * powers[power * order // (prime**d - 1) % order][place]
                for power, coefficient in enumerate(_conway(prime, d))
            )
            % prime
            == 0
            for d in subfields
            for place in range(degree)
        ):
            return modulus
    raise ArithmeticError(f"found no Conway polynomial for GF({prime}^{degree})")


def _norm_term(prime: int, degree: int) -> int:
    """The constant term that agreement with the prime field forces."""
    return (-1) ** (degree + 1) * _conway(prime, 1)[0] % prime


def conway_modulus(q: int) -> tuple[int, ...]:
    """Conway's polynomial for GF(q), lowest power first.

    >>> conway_modulus(16)
    (1, 1, 0, 0, 1)
    """
    prime, degree = prime_power(q)
    if q <= LARGEST_COMPUTED:
        return _conway(prime, degree)
    from mdsconv.base.kernel_cache import import_galois

    galois = import_galois()
    if degree == 1:
        return (prime - int(galois.primitive_root(prime)), 1)
    try:
        return tuple(int(c) for c in galois.conway_poly(prime, degree).coeffs[::-1])
    except LookupError:
        raise InputError(f"no Conway polynomial is known for GF({q}): give a modulus") from None
