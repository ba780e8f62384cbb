"""From the keywords of the library's searches to a question."""

from collections.abc import Mapping
from typing import Any

from mdsconv.base.errors import InputError
from mdsconv.base.notation import Modulus, field_size, given_modulus
from mdsconv.base.parameters import Parameters
from mdsconv.criteria.families import require_family
from mdsconv.model.asking import code_question, goal_keys
from mdsconv.model.question import Question
from mdsconv.model.searched_fields import require_search_field
from mdsconv.model.templates.form import PatternMinors
from mdsconv.model.templates.template import Template

METHODS = ("auto", "criteria", "exact")
_CONDITIONS = ("entries", "where", "nonzero_minors")


def chosen_modulus(q: int | str | None, modulus: Modulus | None) -> tuple[int, ...] | None:
    if modulus is None:
        return None
    if q is None:
        raise InputError("a modulus belongs to one field: give q too")
    require_search_field(q := field_size(q))
    return given_modulus(modulus, q)


def template_of(keywords: Mapping[str, Any], minors: str | None = None) -> Template | None:
    conditions = {name: keywords.get(name) for name in _CONDITIONS}
    if keywords.get("template") is None:
        if given := [name for name, value in conditions.items() if value is not None]:
            raise InputError(f"--{given[0].replace('_', '-')} is about unknowns: give --template")
        return None
    from mdsconv.templates.reading import read_template  # It loads the reader.

    if (q := keywords.get("q")) is not None:
        require_search_field(q := field_size(q))
    return read_template(
        keywords["template"], q, keywords.get("modulus"), minors=minors, **conditions
    )


def _parameters(keywords: Mapping[str, Any], template: Template | None) -> Parameters:
    given = {name: keywords[name] for name in ("n", "k", "delta")}
    if template is None:
        if missing := [f"--{name}" for name, value in given.items() if value is None]:
            raise InputError(f"give {', '.join(missing)}, or a template")
        return Parameters(**given)
    shown = {"n": len(template.rows[0]), "k": len(template.rows), "delta": sum(template.degrees)}
    for name, value in given.items():
        if value not in (None, shown[name]):
            raise InputError(
                f"--{name} is {value!r:.40}, but the template has {name} = {shown[name]}"
            )
    if shown["n"] <= shown["k"]:
        raise InputError(
            "the template is {k} × {n}, but a generator is wider than high".format_map(shown)
        )
    for power, fault in ((0, "delay-free"), (-1, "row reduced")):
        end = tuple(tuple(entry[power] for entry in row) for row in template.rows)
        if not PatternMinors(template, end, False).is_required(range(len(end)), range(shown["n"])):
            part = "constant terms" if power == 0 else "terms of each row's highest power"
            raise InputError(
                f"no filling of the template is {fault}: its {part} stand in too few columns "
                f"to have rank {len(end)}"
            )
    return Parameters(**shown)


def tried_family(keywords: Mapping[str, Any]) -> str | None:
    """The criteria that are tried first, although the question is not about them."""
    return str(keywords["criteria"]) if keywords["method"] == "auto" else None


def asked_question(keywords: Mapping[str, Any]) -> Question:
    """`keywords` are those of `solve`, among others. With no q the field varies, from GF(2)."""
    if (method := keywords.get("method", "exact")) not in METHODS:
        raise InputError(f"unknown method {method!r:.40}: use {', '.join(METHODS)}")
    goals = {key: keywords[key] for key in goal_keys() if key in keywords}
    if "criteria" in goals:
        require_family(goals["criteria"])
        goals["criteria"] = goals["criteria"] if method == "criteria" else None
    goals["template"] = template = template_of(keywords)
    q = field_size(keywords.get("q", 2))
    return code_question(q, _parameters(keywords, template), **goals)
