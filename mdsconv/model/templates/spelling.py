"""A template as text and as JSON."""

from dataclasses import fields
from itertools import groupby
from typing import Any, NamedTuple

from mdsconv.base.errors import InputError
from mdsconv.base.fields import conway_modulus, prime_power
from mdsconv.base.typesetting import format_element
from mdsconv.model.searched_fields import require_search_field
from mdsconv.model.templates.template import Matrix, Template, Value


class _Field(NamedTuple):
    q: int
    modulus: tuple[int, ...] | None
    generator: tuple[()] = ()


def _constant(template: Template, value: int) -> str:
    q = template.field or 2
    field = _Field(q, conway_modulus(q) if prime_power(q)[1] > 1 else None)
    return "-1" if value < 0 else format_element(field, value)


def _power(base: str, exponent: int) -> list[str]:
    return [f"{base}^{exponent}" if exponent > 1 else base][:exponent]


def _polynomial(template: Template, coefficients: tuple[Value, ...]) -> str:
    terms = []
    for power, value in enumerate(coefficients):
        for factor, numbers in value:
            powers = (
                (template.spelled_names[each], len([*same])) for each, same in groupby(numbers)
            )
            words = [word for name, exponent in powers for word in _power(f"?{name}", exponent)]
            words += _power("z", power)
            if abs(factor) > 1 or not words:
                constant = _constant(template, abs(factor))
                words.insert(0, f"({constant})" if words and " " in constant else constant)
            terms.append("-" * (factor < 0) + "*".join(words))
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _matrix(template: Template, matrix: Matrix) -> str:
    rows = (", ".join(_polynomial(template, (value,)) for value in row) for row in matrix)
    return f"[{'; '.join(rows)}]"


def template_text(template: Template) -> str:
    """In one line of ASCII, with all its conditions."""
    rows = (", ".join(_polynomial(template, entry) for entry in row) for row in template.rows)
    parts = [f"[{'; '.join(rows)}]"]
    if template.entries is not None:
        parts.append(f"entries {', '.join(_constant(template, c) for c in template.entries)}")
    for sign, values in (("==", template.zeros), ("!=", template.nonzeros)):
        parts += [f"{_polynomial(template, (value,))} {sign} 0" for value in values]
    parts += [f"nonzero minors in {_matrix(template, each)}" for each in template.nonzero_minors]
    return parts[0] + f" ({'; '.join(parts[1:])})" * (len(parts) > 1)


def template_to_json(template: Template) -> dict[str, Any]:
    data = {each.name: getattr(template, each.name) for each in fields(template)}
    return {"text": template_text(template)} | data


def _frozen(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    if value is not None and type(value) not in (int, str):
        raise InputError(f"a template holds no {value!r:.40}")
    return value


def template_from_json(data: Any) -> Template:
    """The text is for people to read, so it must say what the rest says."""
    keys = [each.name for each in fields(Template)]
    if odd := sorted(data.keys() ^ {"text", *keys}):
        raise InputError(f"the template's key {odd[0]!r:.40} is unknown or missing")
    if data["field"] is not None:
        require_search_field(data["field"])
    template = Template(*(_frozen(data[key]) for key in keys))
    if data["text"] != template_text(template):
        raise InputError("the text of the template is not that of its coefficients and conditions")
    return template
