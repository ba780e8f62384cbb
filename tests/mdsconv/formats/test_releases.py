"""What a release read rightly stays readable. instances/inputs/ pins it for each release."""

import json
from pathlib import Path

import pytest

from mdsconv.base.code import Code
from mdsconv.base.errors import InputError
from mdsconv.formats.read import read_input

FOLDER = Path(__file__).parents[3] / "instances" / "inputs"


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0", "0.3.0"])
def test_inputs_of_a_release(release):
    corpus, lost = json.loads((FOLDER / f"{release}.json").read_text("utf-8")), []
    assert len(corpus["inputs"]) > 150
    for case in corpus["inputs"]:
        try:
            code = read_input(case["text"], **case["flags"]).code
        except InputError as refusal:
            code = refusal
        if code != Code.from_json(case["code"]):
            lost.append((case["text"], code))
    assert lost == []
