"""What the parameters of the public functions mean. Many share them, so each is explained once."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])

_SEARCH = {
    "backend": '"sat", "z3", "enumerate", or "auto", which shares the time among them.',
    "seed": "With one job, it fixes the code that is found.",
    "timeout": "Wall-clock seconds. When they run out, what is open is reported as open.",
    "jobs": "The number of local worker processes.",
    "scheduler": "The address of a Dask scheduler, to use in place of local processes.",
    "cross_check": 'How much a second program confirms: "auto" (what is quick), "full" or "off".',
    "normal_form": "False uses no symmetry breaking.",
    "bounds": "False uses no counting bound.",
    "relaxations": "False searches no smaller question. Its former name `systematic` still works.",
    "guesses": "False runs no heuristic.",
    "cubes": "False never splits a formula or an enumeration.",
    "resume": "False neither keeps nor reads finished cubes.",
    "work_folder": "Where finished cubes are kept; by default in the user's cache folder.",
}
_SHARED = {
    "q": 'The size of the field: a prime power, as a number or as text such as "2^4".',
    "n": "The length of the code.",
    "k": "Its rank.",
    "delta": "Its degree δ: the greatest degree of a k × k minor.",
    "max_q": "The largest field to try; by default 256.",
    "characteristic_2": "Only the fields GF(2^m) count.",
    "modulus": 'Of GF(p^m), such as "x^4 + x + 1", or its coefficients. By default Conway\'s.',
    "method": '"auto" and "exact" decide existence; "criteria" decides only the criteria.',
    "criteria": 'The family of sufficient criteria: "relaxed", "theorem" or "lieb-pinto".',
    "properties": 'One or several of "mds", "mdp", "strongly-mds", "reverse-mdp", "complete-mdp" '
    'and "none".',
    "column": "J: the column distances d_0 … d_J are optimal too.",
    "reverse_column": "The same for the reverse code.",
    "complete": "J: complete J-MDP.",
    "distance": "The least free distance, with any row degrees.",
    "profile": 'The least column distances d_0, d_1, …, as a list or as text such as "3,5,7".',
    "reverse_profile": "The same for the reverse code.",
    "noncatastrophic": "Admit no catastrophic code.",
    "template": 'A matrix with unknown coefficients, such as "[1 + ?b*z, ? + ?b*z]": text, a file, '
    'or nested lists as in `Code`, with "?" or "?name" for an unknown. It gives n, k and δ.',
    "entries": "The constants that each unknown of the template may be.",
    "where": 'One or several conditions on its named unknowns, such as "?b*?c != 1".',
    "nonzero_minors": "One or several matrices of constants and named unknowns, whose full-size "
    "minors must be nonzero unless their written zeros make them zero.",
    "up_to": 'The group: "monomial" permutes and scales the coordinates, and "extended" also has '
    "z → cz and the field's automorphisms.",
    "certificate": "A folder for the evidence, which `verify` checks.",
    "emit": "A file for the formula: DIMACS, or SMT-LIB for the back end z3.",
    "solve": "False stops once `emit` is written.",
    "progress": "A function that gets a line of text a few times a second.",
}


def explained(**own: str) -> Callable[[Function], Function]:
    """Add each parameter to the docstring, before its examples. `own` has those not shared."""

    def decorate(function: Function) -> Function:
        names = list(inspect.signature(function).parameters)
        names[-1:] = _SEARCH if names[-1] == "options" else names[-1:]
        meanings = _SEARCH | _SHARED | own
        lines = [f"    {name}: {meanings[name]}" for name in names]
        text, mark, examples = inspect.cleandoc(function.__doc__ or "").partition("\n\n>>>")
        function.__doc__ = "\n".join([text, "", "Args:", *lines]) + mark + examples
        return function

    return decorate
