"""Every source of strategies. Presolves run in this order, and an earlier one wins a tie."""

from collections.abc import Iterator
from pkgutil import resolve_name

from mdsconv.search.strategy import Source

_HOMES = (
    "bounding:bound",
    "presolve:criteria_try",
    "enumeration.fillings.strategies:enumeration",
    "enumeration.series.strategies:enumeration",
    "enumeration.columns.strategies:tabu_search",
    "enumeration.columns.strategies:enumeration",
    "heuristics:structured",
    "enumeration.rows.strategies:enumeration",
    "enumeration.minors.strategies:enumeration",
    "cube_and_conquer:solver",
)


def sources() -> Iterator[Source]:
    """Each is loaded when it is reached, and most small questions end before the engines."""
    return (resolve_name(f"{__package__}.{home}") for home in _HOMES)
