"""Kernels are compiled once, never go stale, and need no cache to run."""

import importlib
import logging
import sys
import time
from array import array
from typing import NamedTuple

import numpy as np
import pytest

from mdsconv.base import kernel_cache
from mdsconv.base.compiling import kernel

CALLER = """
from mdsconv.base.compiling import kernel
from edited_callee import OFFSET, helper

@kernel
def total(x):
    return helper(x) + OFFSET
"""
CALLEE = """
from mdsconv.base.compiling import kernel

FACTOR, OFFSET = 2, 100

def plain(x):
    return FACTOR * x

@kernel
def helper(x):
    return plain(x) + 1
"""


@pytest.fixture
def cache(tmp_path, monkeypatch, caplog):
    caplog.set_level(logging.INFO, "mdsconv")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def run(tmp_path, monkeypatch, caplog, cache):
    """Import the two files anew. Return total(5), and whether it had to be compiled."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(callee=CALLEE, before_the_call=lambda: None):
        for name, source in (("edited", CALLER), ("edited_callee", callee)):
            path = tmp_path / f"{name}.py"
            if not path.exists() or path.read_text() != source:
                path.write_text(source)
            sys.modules.pop(name, None)
        monkeypatch.setattr(kernel_cache, "_STARTED", time.time())
        importlib.invalidate_caches()
        module = importlib.import_module("edited")
        before_the_call()
        caplog.clear()
        return module.total(5), "compiling kernels" in caplog.text

    return run


def test_a_change_in_a_callees_file_is_seen(run):
    assert (run(), run()) == ((111, True), (111, False))
    assert run(CALLEE.replace("+ 1", "+ 2")) == (112, True)
    assert run(CALLEE.replace("FACTOR *", "FACTOR +")) == (108, True)
    assert run(CALLEE.replace("2, 100", "2, 200")) == (211, True)
    assert run() == (111, False)


def test_code_that_was_loaded_before_an_edit_is_not_kept(run, tmp_path):
    edited = CALLEE.replace("+ 1", "+ 2")

    def edit():
        time.sleep(0.05)
        (tmp_path / "edited_callee.py").write_text(edited)

    assert run(before_the_call=edit) == (111, True)
    assert run(edited) == (112, True)


def test_a_kernel_that_is_cached_is_compiled_anew_as_a_callee(run, cache):
    run(before_the_call=lambda: sys.modules["edited_callee"].helper(5))
    assert len(list(cache.rglob("*.nbc"))) == 2
    assert not list(cache.rglob("*plain*"))


def test_a_damaged_or_half_written_kernel_is_compiled_again(run, cache):
    run()
    for pattern, damage in (
        ("*.nbc", lambda whole: whole[:-9]),
        ("*.nbc", lambda whole: whole[:2000] + bytes([whole[2000] ^ 4]) + whole[2001:]),
        ("*.nbi", lambda whole: b""),
        ("checksum", lambda whole: b""),
    ):
        (path,) = cache.rglob(pattern)
        path.write_bytes(damage(path.read_bytes()))
        assert run() == (111, True)
    assert run() == (111, False)


def test_kernels_run_where_no_cache_can_be_written(run, cache, caplog):
    cache.write_text("a file is in the way")
    assert run() == run() == (111, True)
    assert "cannot be kept" in caplog.text


def test_a_read_only_installation_uses_the_users_cache(run, tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR")
    (tmp_path / "__pycache__").write_text("a file is in the way")
    monkeypatch.setattr(kernel_cache, "__file__", str(tmp_path / "kernel_cache.py"))
    assert (run(), run()) == ((111, True), (111, False))


def test_closures_are_refused_as_they_would_share_a_symbol(cache):
    with pytest.raises(TypeError, match="top level"):
        kernel(lambda x: x)(0)


@kernel
def echo(pair):
    return pair.a[0], pair.b


Forwards = NamedTuple("Forwards", [("a", object), ("b", object)])  # noqa: UP014
Backwards = NamedTuple("Backwards", [("b", object), ("a", object)])  # noqa: UP014


def test_no_argument_is_cast_to_the_type_of_an_earlier_one(cache):
    small, wide = np.array([7], np.uint8), array("i", [300])
    for first, second in ((small, np.uint8(1)), (small, 300), (wide, 0.5)):
        assert echo(Forwards(first, second)) == (first[0], second)
    assert echo(Backwards(1, wide)) == (300, 1)


def test_disabled_compiling_is_refused_and_decides_nothing(start, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    command = start("mdsconv superregular --size 6 --q 9 --backend enumerate")
    out, err = command.communicate()
    assert (command.returncode, err) == (3, "") and "NUMBA_DISABLE_JIT is set" in out


@pytest.mark.slow
def test_galois_loads_where_numba_has_no_folder(start, tmp_path):
    (tmp_path / "script.py").write_text(
        "from numba.core import caching\n"
        "from mdsconv.base.kernel_cache import import_galois\n"
        "del caching.CacheImpl._locator_classes[1:]\n"
        "print(import_galois().primitive_root(65537))\n"
    )
    assert start("script", cwd=tmp_path).communicate() == ("3\n", "")
