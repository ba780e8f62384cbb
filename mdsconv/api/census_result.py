"""What `classify` returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from mdsconv.api.results import HasVerdict
from mdsconv.base.code import Code
from mdsconv.model.verdicts import Verdict


@dataclass(frozen=True, repr=False)
class Census(HasVerdict):
    """The numbers of noncatastrophic codes, as modules, and of their classes."""

    verdict: Verdict
    """"exists" or "none" for a whole census, and "unknown" if the figures are lower bounds."""
    statement: str
    codes: int
    monomial_classes: int
    extended_classes: int
    fillings: int | None
    """With a template: those that answer. The other figures are of the codes that they span."""
    lower_bounds: bool
    """Whether the time ran out first."""
    counts: tuple[dict[str, Any], ...]
    """The same figures for each `row_degrees` and `free_distance` that has a code."""
    examples: dict[int, Code]
    """A code of each free distance, which has passed the distance code."""
    examples_cross_check: str | None
    """It is "full" if the plain checker has confirmed the examples too."""
    cross_check: str | None
    """It is "full" if a plain brute force found the same figures."""
    evidence: str
    estimated_seconds: float
    """Of one core, for the whole census. 0 if the time ran out before it was known."""
    seconds: float
    question: dict[str, Any]
    certificate: Path | None
    listed: int | None
    """The number of lines in the list, if one was asked for."""

    @property
    def double_counted(self) -> bool:
        return self.cross_check == "full"

    @property
    def by_distance(self) -> dict[int, int]:
        """The number of codes of each free distance."""
        return {key: sums["codes"] for key, sums in self.sums("free_distance").items()}

    @property
    def by_row_degrees(self) -> dict[tuple[int, ...], dict[str, int]]:
        return self.sums("row_degrees")

    def sums(self, key: str) -> dict[Any, dict[str, int]]:
        """The figures for each value of "free_distance" or of "row_degrees"."""
        sums: dict[Any, dict[str, int]] = {}
        for row in self.counts:
            figures = sums.setdefault(tuple(row[key]) if key == "row_degrees" else row[key], {})
            for name in list(row)[2:]:
                figures[name] = figures.get(name, 0) + row[name]
        return dict(sorted(sums.items()))

    def to_json(self) -> dict[str, Any]:
        data = {key: value for key, value in vars(self).items() if key != "question"}
        return (self.question | data) | {
            "double_counted": self.double_counted,
            "by_distance": {str(free): codes for free, codes in self.by_distance.items()},
            "by_row_degrees": [
                {"row_degrees": list(key), **figures}
                for key, figures in self.by_row_degrees.items()
            ],
            "counts": list(self.counts),
            "examples": {str(free): code.to_json() for free, code in self.examples.items()},
            "certificate": self.certificate and str(self.certificate),
        }
