"""Entry points: prepare the process, and pick the command."""

import argparse
import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from mdsconv import __version__
from mdsconv.base.errors import InputError
from mdsconv.cli.failures import explain
from mdsconv.cli.terminal import show_notices, showing_steps

COMMANDS = {
    "solve": "find an MDS code over GF(q), or prove that none exists",
    "minfield": "find the least field size, with evidence for every smaller one",
    "best": "find the best free distance or profile over GF(q), and prove that none is better",
    "classify": "count the codes that meet some goals and their classes, or list the classes",
    "equivalent": "decide whether two matrices generate equivalent codes, and give the map",
    "criteria": "show the matrices of the criteria, their minor counts and the weight ledger",
    "check": "analyse a generator matrix",
    "verify": "re-check certificates, with no search",
    "construct": "give a code from an explicit construction",
    "superregular": "find, refute or test superregular matrices: Toeplitz, or of any pattern",
    "decode": "turn an outside solver's model of an emitted formula into a checked code",
    "suite": "write graded formulas of known status, for tests and for the authors of solvers",
    "atlas": "build a resumable table of least field sizes",
    "lookup": "give a least field and its code from an atlas, with no search",
    "page": "write the atlas that came with the package as one web page",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _Headroom:
    """Short of memory, numpy's libraries end the process as they load. This raises first."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        bytes(2**28 if name in ("numpy", "numba") else 0)


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _Parser(prog="mdsconv", description="MDS convolutional codes over small fields.")
    parser.add_argument("--version", action="version", version=f"mdsconv {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if arguments and arguments[0] == name:
            module = import_module(f"mdsconv.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    try:
        return parser.parse_args(arguments)
    finally:
        sys.stdout.flush()


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `mdsconv` and return its exit code."""
    if sys.stderr is None:
        # It may get a descriptor that a forked worker takes over, and must then stay open.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        sys.stderr = os.fdopen(nowhere, "w", errors="replace", closefd=False)
    warnings.formatwarning = lambda message, *_, **__: f"mdsconv: warning: {message}\n"
    # Nothing here does linear algebra, and each idle thread of OpenBLAS takes memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if _Headroom not in sys.meta_path:
        sys.meta_path.insert(0, _Headroom)
        # Looking for cycles among the modules, as they load and again at exit, slows a short run.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
    options = None
    try:
        if sys.stdout is None:
            raise InputError("stdout is closed")
        # Output holds δ and the like: files and pipes get UTF-8, and a terminal what it has.
        if reconfigure := getattr(sys.stdout, "reconfigure", None):
            chosen = sys.stdout.isatty() or "PYTHONIOENCODING" in os.environ
            reconfigure(encoding=None if chosen else "utf-8", errors="backslashreplace")
        if sys.stderr.isatty():
            show_notices()
        options = _parse(sys.argv[1:] if arguments is None else arguments)
        with showing_steps(getattr(options, "steps", False)):
            status: int = options.run(options)
        sys.stdout.flush()
        return status
    except (Exception, KeyboardInterrupt) as error:
        return explain(error, getattr(options, "format", None))


def solve_main() -> int:
    """Run `mdsconv-solve`."""
    return main(["solve", *sys.argv[1:]])
