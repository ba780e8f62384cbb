"""The constructions by name, and which of them apply. Nothing here builds a code."""

from mdsconv.base.errors import InputError, LimitError
from mdsconv.base.fields import prime_power
from mdsconv.base.parameters import Parameters
from mdsconv.base.sizes import require_matrix_size
from mdsconv.constructions.concatenation import Concatenation
from mdsconv.constructions.low_degree import DegreeOne, DegreeTwo
from mdsconv.constructions.powers import Powers
from mdsconv.constructions.recipe import Recipe
from mdsconv.constructions.reed_solomon import ReedSolomon

# On a tie the earlier one is taken: repeated columns and huge exponents are a last resort.
RECIPES: dict[str, Recipe] = {
    recipe.name: recipe
    for recipe in (DegreeOne(), DegreeTwo(), ReedSolomon(), Concatenation(), Powers())
}
CONSTRUCTIONS = tuple(RECIPES)
MOST_COEFFICIENTS = 4096


class NoConstruction(InputError):
    """None works over the field that was given. The message says what each needs."""


def _require_size(parameters: Parameters) -> None:
    if parameters.n * (parameters.k + parameters.delta) > MOST_COEFFICIENTS:
        raise LimitError(f"constructions are limited to n(k + δ) ≤ {MOST_COEFFICIENTS:,}")
    # `check` must be able to read the code back.
    require_matrix_size(parameters.k, parameters.n, parameters.memory)


def construction_fields(parameters: Parameters) -> dict[str, int]:
    """The least field of each construction that applies and whose field can be written out.

    >>> construction_fields(Parameters(5, 1, 2))
    {'degree-two': 7, 'reed-solomon': 31, 'concatenation': 4}
    """
    _require_size(parameters)
    return {
        name: q
        for name, recipe in RECIPES.items()
        if not recipe.parameter_refusal(parameters) and (q := recipe.least_field(parameters))
    }


def choose(parameters: Parameters, q: int | None, name: str | None) -> tuple[Recipe, int | None]:
    """The construction and its field, which is None if it is too large to write out."""
    if name is not None and name not in CONSTRUCTIONS:
        choices = ", ".join(CONSTRUCTIONS)
        raise InputError(f"unknown construction {name!r:.40}: choose from {choices}")
    if q is not None:
        prime, degree = prime_power(q)
        q = prime**degree
    _require_size(parameters)
    if name is not None:
        recipe = RECIPES[name]
        need = recipe.parameter_refusal(parameters) if q is None else recipe.refusal(parameters, q)
        if need:
            raise InputError(f"the {name} construction needs {need}")
        return recipe, q or recipe.least_field(parameters)
    if q is None:
        fields = construction_fields(parameters)
        best = min(fields, key=fields.__getitem__)
        return RECIPES[best], fields[best]
    needs = []
    for recipe in RECIPES.values():
        if not recipe.parameter_refusal(parameters):
            if not (need := recipe.field_refusal(parameters, q)):
                return recipe, q
            needs.append(f"{recipe.name} needs {need}")
    raise NoConstruction("; ".join(needs))
