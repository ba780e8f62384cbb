"""A code over a subfield, as a code over the whole field. It keeps its degree and its distances."""

from mdsconv.base.code import Code
from mdsconv.base.errors import CheckError
from mdsconv.base.fields import prime_power
from mdsconv.constructions.arithmetic import Arithmetic
from mdsconv.distance.field import field_of


def subfields(q: int) -> list[int]:
    """Their sizes, with q itself.

    >>> subfields(2**6)
    [2, 4, 8, 64]
    """
    prime, degree = prime_power(q)
    return [prime**part for part in range(1, degree + 1) if degree % part == 0]


def _require_embedding(small: Code, large: Code, root: int) -> None:
    """Sending the subfield's generator to a root of its modulus keeps sums and products."""
    field = field_of(large.q, large.modulus)

    def at_root(polynomial: list[int] | tuple[int, ...]) -> int:
        value = 0
        for coefficient in reversed(polynomial):
            value = field.add(field.multiply(value, root), coefficient)
        return value

    def image(element: int) -> int:
        places = range(prime_power(small.q)[1])
        return at_root([element // field.prime**place % field.prime for place in places])

    images = tuple(tuple(tuple(map(image, entry)) for entry in row) for row in small.generator)
    if (small.modulus and at_root(small.modulus)) or images != large.generator:
        raise CheckError(f"the code over GF({large.q}) is not the image of that over GF({small.q})")


def lift(code: Code, q: int) -> Code:
    """The code must have Conway's modulus. The distance code's arithmetic checks the embedding."""
    small, large = Arithmetic(code.q), Arithmetic(q)
    # Conway's polynomials are chosen so that this power is a root of the subfield's.
    root = large.power(large.primitive, (q - 1) // (code.q - 1))
    exponents = {element: index for index, element in enumerate(small.powers(code.q - 1))}

    def image(element: int) -> int:
        return element if element < small.prime else large.power(root, exponents[element])

    lifted = Code(q, [[list(map(image, entry)) for entry in row] for row in code.generator])
    _require_embedding(code, lifted, root)
    return lifted
