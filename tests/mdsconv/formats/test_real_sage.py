"""Our Sage output runs in real Sage, and what Sage prints reads back.

To run it, set MDSCONV_SAGE_PYTHON to a Python that has Sage. docs/proofs/reader.md says how.
"""

import json
import os
import subprocess
from random import Random

import pytest

from mdsconv.base.code import Code
from mdsconv.formats.read import read_code
from mdsconv.writing.scripts import format_code

PYTHON = os.environ.get("MDSCONV_SAGE_PYTHON")
pytestmark = pytest.mark.skipif(not PYTHON, reason="MDSCONV_SAGE_PYTHON is not set")

RUNNER = """
import json, sys
try:
    from passagemath_modules import *
    from passagemath_pari import *
    from passagemath_flint import *
except ImportError:
    from sage.all import *
from sage.repl.preparse import preparse_file

def label(c):
    return int(c) if c.parent().is_prime_field() else int(c.to_integer())

results = []
for script in json.load(sys.stdin):
    names = dict(globals())
    exec(preparse_file(script), names)
    G, H = names["G"], names.get("H")
    results.append({
        "generator": [[[label(c) for c in e.list()] for e in row] for row in G.rows()],
        "dual": H is not None and G * H.transpose() == 0 and H.rank() + G.rank() == G.ncols(),
        "prints": [str(p) for p in (G.str(), G.rows(), latex(G), G.str(unicode=True))],
    })
print(json.dumps(results))
"""
FIELDS = [(2, None), (7, None), (4, None), (8, (1, 0, 1, 1)), (9, (1, 0, 1)), (256, None)]


def in_sage(scripts):
    command = [PYTHON, "-c", RUNNER]
    return json.loads(
        subprocess.check_output(command, input=json.dumps(scripts), text=True, timeout=600)
    )


def codes(fields):
    random = Random(1)
    return [
        Code(q, [[random.choices(range(q), k=3) for _ in range(n)] for _ in range(k)], modulus)
        for q, modulus in fields
        for k, n in [(1, 2), (1, 3), (2, 3), (3, 5)] * 2
    ]


def test_our_output_runs_and_sages_prints_read_back():
    given = codes(FIELDS)
    scripts = [format_code(code, "sage", comments=["MDS?"], parity_check=True) for code in given]
    for code, script, result in zip(given, scripts, in_sage(scripts), strict=True):
        assert Code(code.q, result["generator"], code.modulus) == code
        assert result["dual"]
        for text in result["prints"]:
            assert read_code(text, q=code.q, modulus=code.modulus, as_="generator") == code
        assert read_code(f"{script}\nG\n{result['prints'][0]}") == code


def test_sages_own_name_for_the_root():
    given = codes([(4, None), (8, None), (25, None)])
    ring = (
        "F = GF({}); R.<z> = F[]\nG = matrix(R, [[R([F.from_integer(c) for c in e]) for e in row]"
    )
    scripts = [f"{ring.format(c.q)} for row in {c.to_json()['generator']}])" for c in given]
    for code, script, result in zip(given, scripts, in_sage(scripts), strict=True):
        assert read_code(script) == Code(code.q, result["generator"]) == code
        for text in result["prints"]:
            assert read_code(text, q=code.q) == code
