"""Faults that are planted in the source of a function, for the length of one test."""

import inspect
import textwrap
from contextlib import contextmanager

from column_cases import forget_tables

from mdsconv.certificates.replay import row_replay
from mdsconv.model.cases import Case
from mdsconv.model.trees import form_tree, toeplitz_tree
from mdsconv.model.trees.minor_choice import minor_tree
from mdsconv.model.trees.row_tree import row_tree


def forget_trees():
    caches = Case.problem, minor_tree, row_tree, row_replay._plain, toeplitz_tree._minors
    for cached in (*caches, form_tree._listed, form_tree._levels):
        cached.cache_clear()
    forget_tables()


def _bare(function):
    """The function behind a property or a cache."""
    return inspect.unwrap(getattr(function, "fget", function))


@contextmanager
def planted(function, old, new):
    function = _bare(function)
    source, scope, sound = textwrap.dedent(inspect.getsource(function)), {}, function.__code__
    assert source.count(old) == 1, f"{function.__qualname__} has changed: plant the fault anew"
    exec(source.replace(old, new), function.__globals__, scope)  # noqa: S102
    function.__code__ = _bare(scope[function.__name__]).__code__
    forget_trees()
    try:
        yield
    finally:
        function.__code__ = sound
        forget_trees()
