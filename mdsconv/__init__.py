"""Find MDS convolutional codes over small fields, or prove that none exists.

The names in `__all__` are the public API. They load on first use, so that `--help` stays light.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.4.0"

if TYPE_CHECKING:
    from mdsconv.api.best import best
    from mdsconv.api.best_result import BestCode
    from mdsconv.api.census_result import Census
    from mdsconv.api.classifying import classes, classify
    from mdsconv.api.constructing import construct
    from mdsconv.api.decoding import Decoded, decode
    from mdsconv.api.equivalence import Equivalence, equivalent, same_code
    from mdsconv.api.lookup import Lookup, lookup
    from mdsconv.api.report import Report, check
    from mdsconv.api.results import LeastField, Result
    from mdsconv.api.solving import minfield, solve
    from mdsconv.api.suite import suite
    from mdsconv.api.toeplitz import Superregular, superregular
    from mdsconv.api.verifying import Verification, verify
    from mdsconv.base.code import Code
    from mdsconv.base.errors import CheckError, InputError, LimitError
    from mdsconv.constructions import Constructed
    from mdsconv.distance.code_maps import CodeMap
    from mdsconv.formats.read import read_code
    from mdsconv.model.verdicts import Verdict
    from mdsconv.search.census.parts import CodeClass
    from mdsconv.writing.scripts import format_code

_HOMES = {
    "base.code": ("Code",),
    "constructions": ("Constructed",),
    "api.constructing": ("construct",),
    "base.errors": ("CheckError", "InputError", "LimitError"),
    "formats.read": ("read_code",),
    "writing.scripts": ("format_code",),
    "api.best": ("best",),
    "api.best_result": ("BestCode",),
    "api.census_result": ("Census",),
    "api.classifying": ("classes", "classify"),
    "search.census.parts": ("CodeClass",),
    "api.equivalence": ("Equivalence", "equivalent", "same_code"),
    "distance.code_maps": ("CodeMap",),
    "api.decoding": ("Decoded", "decode"),
    "api.lookup": ("Lookup", "lookup"),
    "api.report": ("Report", "check"),
    "api.results": ("LeastField", "Result"),
    "model.verdicts": ("Verdict",),
    "api.solving": ("minfield", "solve"),
    "api.suite": ("suite",),
    "api.toeplitz": ("Superregular", "superregular"),
    "api.verifying": ("Verification", "verify"),
}

__all__ = [
    "BestCode", "Census", "CheckError", "Code", "CodeClass", "CodeMap", "Constructed", "Decoded",
    "Equivalence", "InputError", "LeastField", "LimitError", "Lookup", "Report", "Result",
    "Superregular", "Verdict", "Verification", "best", "check", "classes", "classify", "construct",
    "decode", "equivalent", "format_code", "lookup", "minfield", "read_code", "same_code", "solve",
    "suite", "superregular", "verify",
]  # fmt: skip

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"mdsconv.{module}"), name)
        raise AttributeError(f"module 'mdsconv' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
