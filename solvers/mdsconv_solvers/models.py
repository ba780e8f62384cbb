"""The values of a formula's unknowns, from what an outside solver printed."""

import re

from mdsconv_encoder.field import Field
from mdsconv_encoder.formula import Formula
from mdsconv_encoder.smtlib import SmtLowering

_NUMBER = r"-?[0-9]{1,12}"
_VECTOR = r"#b[01]{1,64}|#x[0-9a-fA-F]{1,16}|\(\s*_\s+bv[0-9]{1,12}\s+[0-9]+\s*\)"


class ModelError(ValueError):
    """The text is no model of the formula. The message says why."""


def _require_satisfiable(model: str) -> None:
    if re.search(r"(?im)^(?:s )?unsat(?:isfiable)?\s*$", model):
        raise ModelError("the solver says that the formula is unsatisfiable, so it has no model")
    if re.search(r"(?im)^(?:s )?(?:unknown|indet(?:erminate)?|timeout)\s*$", model):
        raise ModelError("the solver did not decide the formula")


def dimacs_values(formula: str, model: str) -> dict[str, int]:
    """From the competition's `v` lines, or MiniSat's file, by the formula's `c var` lines."""
    _require_satisfiable(model)
    lines = re.findall(rf"(?m)^v?[ \t]*({_NUMBER}(?:[ \t]+{_NUMBER})*+)[ \t]*$", model)
    literals = {int(word) for line in lines for word in line.split()}
    if not literals:
        raise ModelError("it has no line of literals, such as 'v 1 -2 0'")
    if both := sorted(each for each in literals if each > 0 and -each in literals):
        raise ModelError(f"the variable {both[0]} is both true and false")
    chosen: dict[str, list[int]] = {}
    for literal, name, value in re.findall(
        r"(?m)^c var ([0-9]{1,12}) (\w+)=([0-9]{1,3})[ \t]*$", formula
    ):
        chosen.setdefault(name, []).extend([int(value)] if int(literal) in literals else [])
    for name, values in chosen.items():
        if len(values) != 1:
            raise ModelError(f"it gives {name} {len(values)} values: is it of another formula?")
    return {name: values[0] for name, values in chosen.items()}


def smtlib_values(field: Field, model: str) -> dict[str, int]:
    """From the answer to `get-model` or to `get-value`."""
    _require_satisfiable(model)
    lowering = SmtLowering(Formula(field))
    elements = {lowering.bits(each): each for each in range(field.q)}
    declared = r"(?:\s*\(\s*\)\s*\(\s*_\s+BitVec\s+[0-9]+\s*\))?"
    values = {}
    for name, vector in re.findall(
        rf"\(\s*(?:define-fun\s+)?\|?([gu][0-9_]+)\|?{declared}\s*({_VECTOR})", model
    ):
        bits = int("0" + vector[1:], 0) if vector[0] == "#" else int(re.findall(r"\d+", vector)[0])
        if bits not in elements:
            raise ModelError(f"its value of {name} is no element of GF({field.q})")
        values[name] = elements[bits]
    return values
