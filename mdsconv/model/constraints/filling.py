"""The matrix is a filling of a template. That has no symmetry, and implies only itself."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Self

from mdsconv.base.errors import InputError
from mdsconv.model.constraint import Constraint, Words
from mdsconv.model.minor_families import MinorFamily
from mdsconv.model.spaces import ConstantMatrices, Degrees, Space
from mdsconv.model.templates.form import PatternMinors
from mdsconv.model.templates.spelling import template_from_json, template_text, template_to_json
from mdsconv.model.templates.template import Template

_LONGEST_SHOWN = 160


@lru_cache(maxsize=8)
def _families(template: Template) -> list[MinorFamily]:
    return [PatternMinors(template, *each) for each in template.minor_matrices]


def template_words(template: Template) -> str:
    text = template_text(template)
    return "the template " + (f"{text[: _LONGEST_SHOWN - 2]} …" if text[_LONGEST_SHOWN:] else text)


@dataclass(frozen=True)
class Filling(Constraint):
    pattern: Template
    key, version, space = "template", 4, Space

    @property
    def template(self) -> Template:
        return self.pattern

    def validate(self, space: Space) -> None:
        shown = len(self.pattern.rows), len(self.pattern.rows[0]), sum(self.pattern.degrees)
        is_constant = isinstance(space, ConstantMatrices)
        if shown != (space.rows, space.columns, space.degree) or (
            bool(self.pattern.minors) != is_constant or not (is_constant or space.singleton_bound)
        ):
            raise InputError(f"the template is not that of a {' '.join(space.noun('').split())}")

    def words(self) -> Words:
        kinds = {"all": "superregular", "full": "", None: ""}
        having = "nonzero full-size minors" if self.pattern.minors == "full" else ""
        after = f"that fills {template_words(self.pattern)}"
        return Words(kind=kinds[self.pattern.minors], having=having, after=after)

    def minors(self, space: Space, degrees: Degrees) -> list[MinorFamily]:
        return _families(self.pattern)

    def to_json(self) -> dict[str, Any]:
        return template_to_json(self.pattern)

    @classmethod
    def from_json(cls, value: Any) -> Self:
        return cls(value if isinstance(value, Template) else template_from_json(value))
