"""One field under two moduli."""

from functools import lru_cache

from mdsconv.base.code import Code
from mdsconv.base.fields import conway_modulus
from mdsconv.distance.field import field_of


@lru_cache(maxsize=8)
def to_conway(q: int, modulus: tuple[int, ...] | None) -> list[int]:
    """Each element's image, when the modulus's root goes to its least root in Conway's field."""
    if modulus is None or modulus == conway_modulus(q) or len(modulus) == 2:
        return list(range(q))
    field = field_of(q, conway_modulus(q))

    def at(digits: tuple[int, ...], point: int) -> int:
        value = 0
        for digit in reversed(digits):
            value = field.add(field.multiply(value, point), digit)
        return value

    root, places = next(x for x in range(q) if not at(modulus, x)), range(len(modulus) - 1)
    return [at(tuple(x // field.prime**i % field.prime for i in places), root) for x in range(q)]


def over_conway(code: Code) -> Code:
    images = to_conway(code.q, code.modulus)
    return Code(code.q, [[[images[value] for value in e] for e in row] for row in code.generator])


def over_modulus(code: Code, modulus: tuple[int, ...] | None) -> Code:
    """The same code, which was over Conway's modulus.

    >>> over_modulus(Code(8, [[[1, 2]]]), (1, 0, 1, 1)).modulus
    (1, 0, 1, 1)
    """
    images = to_conway(code.q, modulus)
    rows = [[[images.index(value) for value in entry] for entry in row] for row in code.generator]
    return Code(code.q, rows, modulus)
