"""Certificates name formulas by their hashes and trees by their counts, so neither may change."""

import json
from math import inf
from pathlib import Path

import pytest

from mdsconv.certificates.naming import name_of
from mdsconv.certificates.parts import digest
from mdsconv.certificates.reading import question_from_json
from mdsconv.model.cases import Case
from mdsconv.model.problem import stated_formula
from mdsconv.model.relaxations import parity_relaxation
from mdsconv.model.trees.choice import trees_of
from mdsconv.search.conditions.lazy import conditions_of
from mdsconv.search.enumeration.columns.column_engine import ColumnEngine
from mdsconv.search.enumeration.minors.minor_engine import MinorEngine
from mdsconv.search.enumeration.rows.row_engine import RowEngine
from mdsconv_encoder.dimacs import dimacs

PINNED = json.loads((Path(__file__).parents[2] / "instances/encodings.json").read_text())
ENGINES = {"columns": ColumnEngine, "minors": MinorEngine, "rows": RowEngine}


@pytest.mark.parametrize("pinned", PINNED, ids=lambda pinned: pinned["name"])
def test_names_formulas_and_counts_are_as_pinned(pinned):
    asked = question_from_json(pinned["question"])
    assert (name_of(asked), asked.subject()) == (pinned["name"], pinned["subject"])
    question = parity_relaxation(asked) or asked
    assert set(question.cases()) == {tuple(each["row_degrees"]) for each in pinned["cases"]}
    for each in pinned["cases"]:
        case = Case(question, tuple(each["row_degrees"]), each["normal_form"])
        formula = stated_formula(case.problem(), (), conditions_of(case).initial(20_000))
        assert digest(dimacs(formula, names=False))[:16] == each["formula"]
        assert set(trees_of(case)) == set(each["trees"])
        # The counts of the larger trees are null.
        small = {tree: counts for tree, counts in each["trees"].items() if counts}
        walks = {tree: ENGINES[tree](case).walk((), None, inf, lambda _: False) for tree in small}
        assert {tree: list(walk.counts) for tree, walk in walks.items()} == small
