"""The one way in which inner loops are compiled. numba loads only when a kernel first runs.

numba's symbols are unique only within a process, so pieces that different processes compiled
must never be linked. Each kernel that Python calls is compiled whole, and only that is kept.
"""

import logging
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial, update_wrapper
from types import FunctionType
from typing import Any

from mdsconv.base.kernel_cache import checksummed, folders, is_own, numba_caching_in

_BYTES_TO_COMPILE = 2**27
# A pool of workers listens here, to tell a user whose time ran out where it went.
_TIMES = logging.getLogger("mdsconv.compiling")

Options = tuple[tuple[str, Any], ...]


class Kernel:
    """A function that is compiled at its first call, with all that it calls, and kept on disk.

    It may call other kernels and plain functions, by their bare names. `py_func` is as written.
    """

    def __init__(self, function: Any, **options: Any) -> None:
        update_wrapper(self, function)
        self.py_func, self.options = function, tuple(sorted(options.items()))
        self._compiled: dict[object, Callable[..., Any]] = {}

    def __call__(self, *arguments: Any) -> Any:
        kinds = _kind(arguments)
        if kinds not in self._compiled:
            self._compiled[kinds] = _whole(self.py_func, self.options, _signature(arguments))
        return self._compiled[kinds](*arguments)

    def is_cached(self, *arguments: Any) -> bool:
        """Whether a call with these arguments is likely to need no compiling."""
        places = folders(self.py_func, (self.options, _signature(arguments)))
        return any(os.path.isfile(folder / "checksum") for folder in places)


def kernel(function: Any = None, /, **options: Any) -> Any:
    """A decorator, with or without numba's options.

    Plain callees inherit them. `_nrt=False`, which `numba.extending.register_jitable` documents,
    spares a kernel that allocates nothing the counting of references to its arrays.
    """
    return partial(Kernel, **options) if function is None else Kernel(function, **options)


def _signature(arguments: tuple[Any, ...]) -> tuple[Any, ...]:
    import numba

    return tuple(map(numba.typeof, arguments))


def _kind(value: Any) -> object:
    """All that decides numba's type of the value. `numba.typeof` is too slow for every call."""
    kind = type(value)
    if kind is int:
        return value < 2**63
    if isinstance(value, tuple):
        return kind, *map(_kind, value)
    if kind.__name__ == "ndarray":
        return value.dtype, value.ndim, value.flags.num
    return kind, getattr(value, "typecode", None)


@cache
def _whole(function: FunctionType, options: Options, signature: tuple[Any, ...]) -> Any:
    import numba

    if numba.config.DISABLE_JIT:
        raise OSError("this job needs compiled code, but NUMBA_DISABLE_JIT is set: unset it")
    build = partial(numba.njit, [signature], **dict(options))
    for folder in folders(function, (options, signature)):
        with (
            suppress(OSError),
            checksummed(folder, _compiling) as path,
            numba_caching_in(path),
        ):
            return build(cache=True)(_linked(function, options))
    with _compiling():
        logging.getLogger("mdsconv").info(
            "compiled kernels cannot be kept: set NUMBA_CACHE_DIR to a folder that can be written"
        )
        return build()(_linked(function, options))


@contextmanager
def _compiling() -> Iterator[None]:
    # LLVM aborts the process when memory runs out, so first see that there is enough.
    bytes(_BYTES_TO_COMPILE)
    logging.getLogger("mdsconv").info("compiling kernels, which is done once and takes seconds")
    _TIMES.debug("compiling a kernel")
    try:
        yield
    finally:
        _TIMES.debug("no longer compiling")


def _linked(function: FunctionType, options: Options) -> FunctionType:
    """A copy that calls compiled functions. The original still runs in Python."""
    if "<" in function.__qualname__:
        raise TypeError(f"{function.__qualname__} would share its symbol: define it at top level")
    namespace = dict(function.__globals__)
    for name in namespace.keys() & _names(function.__code__):
        value = namespace[name]
        if isinstance(value, Kernel):
            namespace[name] = _callee(value.py_func, value.options)
        elif isinstance(value, FunctionType) and is_own(value.__module__, function):
            inlined = dict(options) | {"forceinline": True}
            namespace[name] = _callee(value, tuple(sorted(inlined.items())))
    return FunctionType(function.__code__, namespace, None, function.__defaults__)


def _names(code: Any) -> set[str]:
    inner = (_names(each) for each in code.co_consts if hasattr(each, "co_names"))
    return set(code.co_names).union(*inner)


@cache
def _callee(function: FunctionType, options: Options) -> Any:
    """Never kept on disk, even if the same function is kept as a whole kernel."""
    from numba.extending import register_jitable

    return register_jitable(**{"forceinline": False, **dict(options)})(_linked(function, options))
