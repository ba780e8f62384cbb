"""`mdsconv` with a single strategy: python benchmarks/restricted.py NAME COMMAND ...

The names are those that `--verbose` prints. A bound still applies.
"""

import sys
from collections.abc import Iterator

from mdsconv.cli.main import main
from mdsconv.search.portfolio import Portfolio
from mdsconv.search.strategy import Strategy


def _named_alone(schedule: Portfolio) -> Iterator[Strategy]:
    return (each for each in schedule._strategies if each.name == sys.argv[1])


if __name__ == "__main__":
    Portfolio._in_turn = _named_alone
    sys.exit(main([*sys.argv[2:], "--method", "exact"]))
