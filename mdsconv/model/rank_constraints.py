"""The lazy constraints on ranks: of the two end matrices, and modulo a polynomial."""

from typing import Any

from mdsconv.model.lazy_constraints import Generator, is_integers, require_message, require_valid


def require_full_rank(generator: Generator, constraint: Any) -> None:
    """`ranks`: the vector does not kill G_0 (end 0), or the leading coefficients (end 1)."""
    formula, degrees = generator.formula, generator.degrees
    require_valid(
        isinstance(constraint, tuple)
        and len(constraint) == 2
        and is_integers(constraint[:1], 2)
        and is_integers(constraint[1], formula.field.q, len(degrees))
        and any(constraint[1]),
        "an end (0 or 1) and a nonzero vector",
        constraint,
    )
    end, vector = constraint
    symbols = [
        formula.combination(
            (factor, generator.entries[row, column, end * degrees[row]])
            for row, factor in enumerate(vector)
        )
        for column in range(generator.n)
    ]
    formula.require_weight(symbols, 1)


def require_no_factor(generator: Generator, constraint: Any) -> None:
    """`factors`: if f(0) ≠ 0 and u ≢ 0 (mod f), then uG ≢ 0 (mod f)."""
    formula, field = generator.formula, generator.formula.field
    require_valid(
        isinstance(constraint, tuple) and len(constraint) == 2, "a factor and a message", constraint
    )
    factor, message = constraint
    require_message(generator, message)
    require_valid(
        is_integers(factor, field.q)
        and max(map(len, message)) < len(factor) <= sum(generator.degrees) + 1
        and factor[0] != 0
        and factor[-1] == 1,
        "a monic polynomial prime to z, of degree above its message's and at most δ",
        factor,
    )
    blocks = generator.codeword(message)
    remainders = [[1] + [0] * (len(factor) - 2)]
    while len(remainders) < len(blocks):
        *lower, top = 0, *remainders[-1]
        minus_top = field.product[field.negative[top]]
        remainders.append([field.sum[a][minus_top[factor[i]]] for i, a in enumerate(lower)])
    symbols = [
        formula.combination(
            (remainder[place], block[column])
            for remainder, block in zip(remainders, blocks, strict=True)
        )
        for column in range(generator.n)
        for place in range(len(factor) - 1)
    ]
    formula.require_weight(symbols, 1)
