"""The fields that searches run over."""

from collections.abc import Iterator
from functools import cache
from itertools import takewhile

from mdsconv.base.errors import LimitError
from mdsconv.base.fields import conway_modulus, prime_power, prime_powers
from mdsconv_encoder.field import Field

LARGEST_SEARCH_FIELD = 256


def require_search_field(q: int) -> None:
    prime_power(q)
    if q > LARGEST_SEARCH_FIELD:
        raise LimitError(
            f"q = {q} is past the limit of {LARGEST_SEARCH_FIELD} for a search; "
            "`mdsconv construct` gives MDS codes over larger fields"
        )


def search_sizes(largest: int = LARGEST_SEARCH_FIELD) -> Iterator[int]:
    return takewhile(lambda q: q <= largest, prime_powers())


@cache
def search_field(q: int) -> Field:
    """GF(q) with Conway's modulus."""
    require_search_field(q)
    return Field(prime_power(q)[0], conway_modulus(q))
