"""Where numba's cache keeps a kernel: in a folder of its own, named by all that it depends on.

Left alone, that cache overlooks changes in other files, fails where it cannot write, and lets
two processes give one file to two signatures.
"""

import os
import re
import shutil
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from importlib import import_module
from pathlib import Path
from types import FunctionType
from typing import Any

from mdsconv.base.files import make_writable_folder

_STARTED = time.time()
_IMPORT = re.compile(r"^from (\S+) import (\([^)]*\)|.*)", re.MULTILINE)
_CONFIGURING = threading.RLock()


def is_own(module: str, function: FunctionType) -> bool:
    """Whether the module is of the function's own project."""
    return module.startswith(function.__module__.partition(".")[0])


def _sources(function: FunctionType) -> dict[str, str] | None:
    """Of its module and all that this imports, unless a file may differ from what was loaded."""
    sources: dict[str, str] = {}
    pending = [function.__module__]
    while pending:
        name = pending.pop()
        if name in sources or name not in sys.modules or not is_own(name, function):
            continue
        try:
            path = Path(sys.modules[name].__file__ or "")
            sources[name] = path.read_text(encoding="utf-8")
            if _STARTED < path.stat().st_mtime <= time.time():
                return None
        except (OSError, AttributeError, UnicodeError):
            return None
        for module, names in _IMPORT.findall(sources[name]):
            pending += [module, *(f"{module}.{each}" for each in re.findall(r"\w+", names))]
    return sources


def _roots() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "mdsconv-kernels")
        return
    yield Path(__file__).with_name("__pycache__") / "kernels"
    from platformdirs import user_cache_path

    # The user may have no home folder.
    with suppress(OSError, RuntimeError):
        yield user_cache_path("mdsconv", appauthor=False) / "kernels"


def processor_features() -> list[str]:
    """The instruction sets that numba compiles for, as in "+avx2"."""
    from llvmlite.binding import get_host_cpu_features
    from numba import config

    if config.CPU_FEATURES is not None:
        return list(config.CPU_FEATURES.split(","))
    with suppress(RuntimeError):
        present = [name for name, has in get_host_cpu_features().items() if has]
        return sorted(f"+{name}" for name in present if config.ENABLE_AVX or "avx" not in name)
    return []


def folders(function: FunctionType, variant: object) -> Iterator[Path]:
    """The places for this kernel, to try in turn."""
    import numba

    if (sources := _sources(function)) is not None:
        settings = numba.config.CPU_NAME, numba.config.OPT, numba.config.BOUNDSCHECK
        compiler = sys.version, numba.__version__, settings, processor_features()
        place = function.__code__.co_filename
        key = _digest(repr([sorted(sources.items()), place, variant, compiler]).encode())
        yield from (root / f"{function.__name__}-{key}" for root in _roots())


@contextmanager
def checksummed(
    folder: Path, compiling: Callable[[], AbstractContextManager[None]]
) -> Iterator[Path]:
    """The folder for numba. If it lacks the kernel, `compiling` surrounds the wait and the work.

    Once checksummed, it never changes. Until then one process at a time has it, and finds it empty.
    """
    checksum, content = folder / "checksum", folder / "numba"

    def is_cached() -> bool:
        with suppress(FileNotFoundError):
            return checksum.read_bytes() == _contents(content)
        return False

    # numba would turn to its own folders if it could not write here.
    make_writable_folder(folder)
    if not is_cached():
        # filelock takes as long to load as a kernel.
        from filelock import FileLock

        with compiling(), FileLock(folder / "lock"):
            if not is_cached():
                if content.exists():
                    shutil.rmtree(content)
                yield content
                checksum.write_bytes(_contents(content))
                return
    yield content


def _contents(folder: Path) -> bytes:
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    return b"\n".join([b"sha256", *(_digest(path.read_bytes()).encode() for path in files)])


def _digest(data: bytes) -> str:
    from hashlib import sha256  # A run with no kernel need not load OpenSSL.

    return sha256(data).hexdigest()[:24]


@contextmanager
def numba_caching_in(folder: str | Path) -> Iterator[None]:
    """numba's setting NUMBA_CACHE_DIR, for these functions alone and not for the user's."""
    from numba import config

    with _CONFIGURING:
        before, config.CACHE_DIR = config.CACHE_DIR, str(folder)
        try:
            yield
        finally:
            config.CACHE_DIR = before


def import_galois() -> Any:
    """galois has kernels of its own, and its import fails where numba finds no folder for them."""
    try:
        return import_module("galois")
    except RuntimeError:
        for name in [name for name in sys.modules if name.partition(".")[0] == "galois"]:
            del sys.modules[name]
        with tempfile.TemporaryDirectory() as folder, numba_caching_in(folder):
            return import_module("galois")
