"""What the library takes for a matrix, as text: text itself, a file, or nested lists."""

import json
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from mdsconv.base.errors import InputError, LimitError
from mdsconv.base.text import decode, unify_lines
from mdsconv.formats import limits
from mdsconv.formats.syntax.comments import without_comments

Given = str | os.PathLike[str] | Sequence[Any]


def _items(value: Any) -> list[Any] | None:
    value = value.tolist() if hasattr(value, "tolist") else value
    return list(value) if isinstance(value, list | tuple | range) else None


def constant_text(value: Any) -> str:
    """None is an unknown of its own."""
    if isinstance(value, bool) or not (
        hasattr(value, "__index__") or isinstance(value, str | None)
    ):
        raise InputError(f"a coefficient is an integer or text, such as '?b', not {value!r:.40}")
    return "?" if value is None else str(value if isinstance(value, str) else value.__index__())


def _entry_text(entry: Any) -> str:
    """A list is a polynomial's coefficients, lowest power first."""
    if (coefficients := _items(entry)) is None:
        return constant_text(entry)
    texts = enumerate(map(constant_text, coefficients))
    return " + ".join(f"({c})" + f"*z^{i}" * (i > 0) for i, c in texts if c != "0") or "0"


def _from_lists(rows: list[Any]) -> str:
    listed = [_items(row) for row in rows]
    matrix = [row or [] for row in listed] if rows and None not in listed else [rows]
    return "[" + ",\n ".join(f"[{', '.join(map(_entry_text, row))}]" for row in matrix) + "]"


def matrix_text(given: Given) -> str:
    """Text that names a file stands for what the file holds."""
    if (rows := _items(given)) is not None:
        return _from_lists(rows)
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"give the matrix as text, a file or nested lists, not {given!r:.40}")
    text = given if isinstance(given, str) and not os.path.isfile(given) else None
    if text is None:
        with Path(given).open("rb") as file:
            text = decode(file.read(limits.FILE_BYTES + 1), errors="replace")
    if len(text) > limits.FILE_BYTES:
        raise LimitError(f"it is past the limit of {limits.FILE_BYTES:,} bytes")
    with suppress(ValueError, RecursionError):
        # As JSON, an entry may be a list of coefficients, which the grammar does not read.
        if (
            isinstance(
                data := json.loads(re.sub(r",\s*(?=\])", "", without_comments(text)[0])), list
            )
            and data
        ):
            return _from_lists(data)
    return unify_lines(text)
