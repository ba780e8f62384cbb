"""A part as JSON, and a question as a file name."""

import re
from typing import Any

from mdsconv.certificates.parts import Part, digest
from mdsconv.model.asking import question_to_json
from mdsconv.model.question import Question

_LABELS = {"distance": "distance", "column": "column", "reverse_column": "reverse"}
_LABELS |= {"complete": "complete", "noncatastrophic": "noncatastrophic", "criteria": "criteria-"}
_LONGEST_VALUE = 48


def part_to_json(part: Part) -> dict[str, Any]:
    """All but the proof."""
    constraints: dict[str, list[Any]] = {}
    for kind, data in part.constraints:
        constraints.setdefault(kind, []).append(data)
    return {
        "cube": part.cube,
        "constraints": constraints,
        "children": part.children,
        "formula_sha256": part.formula_digest,
    }


def name_of(question: Question) -> str:
    """A file name that tells questions apart, such as n3-k2-delta3-q3."""
    data = question_to_json(question)
    if data["question"] == "toeplitz":
        words = ["toeplitz{size}-{block_rows}x{block_columns}".format_map(data)]
        words += ["reverse" if data["reverse"] else "", f"q{question.q}"]
    elif data["question"] == "matrix":
        words = ["matrix{rows}x{columns}-q{q}".format_map(data)]
    elif data["question"] == "rate":
        words = ["rate-n{n}-k{k}-q{q}-depth{depth}".format_map(data)]
    else:
        properties = "+".join(data["properties"]) or ("" if "distance" in data else "any")
        words = [
            "n{n}-k{k}-delta{delta}-q{q}".format_map(data),
            "" if properties == "mds" else properties,
        ]
    asked = [each.key for each in question.constraints if each.key in data.keys() - {"reverse"}]
    for key in dict.fromkeys(key for key in (*_LABELS, *asked) if key in asked):
        value = "" if data[key] is True else "_".join(re.findall(r"[\w-]+", str(data[key])))
        shown = digest(repr(data[key]))[:12] if value[_LONGEST_VALUE:] else value
        words.append(_LABELS.get(key, key) + shown)
    return "-".join(filter(None, words))
