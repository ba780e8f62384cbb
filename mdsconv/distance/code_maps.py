"""The maps under which codes are equivalent."""

from dataclasses import dataclass

from mdsconv.base.code import Code
from mdsconv.distance.field import Field, field_of


@dataclass(frozen=True)
class CodeMap:
    """Column j of the image is scalars[j] · g(z_factor · z).

    Here g is column permutation[j], counted from 0, with each coefficient raised to p^frobenius.
    """

    permutation: tuple[int, ...]
    scalars: tuple[int, ...]
    z_factor: int = 1
    frobenius: int = 0

    def apply(self, code: Code) -> Code:
        """
        >>> CodeMap((1, 0), (1, 2), z_factor=2).apply(Code(3, [[[1, 1], [1]]])).generator
        (((1,), (2, 1)),)
        """
        field = field_of(code.q, code.modulus)

        def image(entry: tuple[int, ...], factor: int) -> list[int]:
            values = []
            for value in entry:
                conjugate = field.power(value, field.prime**self.frobenius)
                values.append(field.multiply(factor, conjugate))
                factor = field.multiply(factor, self.z_factor)
            return values

        columns = list(zip(self.permutation, self.scalars, strict=True))
        rows = [[image(row[place], scalar) for place, scalar in columns] for row in code.generator]
        return Code(code.q, rows, code.modulus)

    def then_undoing(self, other: "CodeMap", field: Field, degree: int) -> "CodeMap":
        """This map, and then the inverse of the other, over a field of that degree."""

        def quotient(own: int, others: int) -> int:
            ratio = field.multiply(own, field.invert(others))
            return field.power(ratio, field.prime ** (-other.frobenius % degree))

        places = sorted(range(len(self.permutation)), key=other.permutation.__getitem__)
        return CodeMap(
            tuple(self.permutation[place] for place in places),
            tuple(quotient(self.scalars[place], other.scalars[place]) for place in places),
            quotient(self.z_factor, other.z_factor),
            (self.frobenius - other.frobenius) % degree,
        )
