"""How to search. No setting can change a verdict, only whether and when one is reached."""

from dataclasses import InitVar, dataclass
from math import inf
from os import PathLike
from typing import TypedDict

from mdsconv.base.errors import InputError, deadline_after, keep_integer, require_jobs
from mdsconv_solvers.backend import BACKENDS

ENGINES = ("auto", *BACKENDS, "enumerate")
CROSS_CHECKS = ("auto", "full", "off")
_SECOND = 1000


class SearchOptions(TypedDict, total=False):
    """The fields of `Settings`, as the keyword arguments that the library's searches take."""

    backend: str
    seed: int
    timeout: float | None
    jobs: int
    scheduler: str | None
    normal_form: bool
    bounds: bool
    relaxations: bool
    systematic: bool
    guesses: bool
    cubes: bool
    resume: bool
    cross_check: str
    work_folder: str | PathLike[str] | None


@dataclass(frozen=True, kw_only=True)
class Settings:
    backend: str = "auto"
    seed: int = 0
    timeout: float | None = None
    """Wall-clock seconds, for all the work together."""
    jobs: int = 1
    scheduler: str | None = None
    """The address of a Dask scheduler, to use in place of local processes."""
    normal_form: bool = True
    bounds: bool = True
    relaxations: bool = True
    """Ask for the superregular matrices that a code would contain."""
    systematic: InitVar[bool] = True
    """The former name of `relaxations`. It never asked for a systematic code."""
    guesses: bool = True
    cubes: bool = True
    resume: bool = True
    """Keep finished cubes on disk, and start from those that are there."""
    cross_check: str = "auto"
    """How much of a verdict a second program confirms: what is quick, all of it, or none."""
    work_folder: str | PathLike[str] | None = None
    """Where cubes are kept; by default in the user's cache folder."""

    def __post_init__(self, systematic: bool) -> None:
        object.__setattr__(self, "relaxations", self.relaxations and systematic)
        # A certificate stores it, and must say true or false.
        object.__setattr__(self, "normal_form", bool(self.normal_form))
        if self.backend not in ENGINES:
            raise InputError(f"unknown back end {self.backend!r:.40}: use {', '.join(ENGINES)}")
        if self.cross_check not in CROSS_CHECKS:
            known = ", ".join(CROSS_CHECKS)
            raise InputError(f"unknown cross-check {self.cross_check!r:.40}: use {known}")
        keep_integer(self, "seed", 0)
        require_jobs(keep_integer(self, "jobs", 1))
        deadline_after(self.timeout)

    def plain_work(self, search_work: float = 0) -> float:
        """The work that the plain checker may spend on a code that took so much to find."""
        return {"auto": max(_SECOND, search_work), "full": inf, "off": 0}[self.cross_check]

    @property
    def solver(self) -> str | None:
        """The back end that takes formulas, if one may be used."""
        return {"auto": "sat", "enumerate": None}.get(self.backend, self.backend)

    @property
    def enumerates(self) -> bool:
        return self.backend not in BACKENDS
