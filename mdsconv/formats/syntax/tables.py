"""A file that is only a table of cells, as a spreadsheet saves it. Places are kept."""

import re

from mdsconv.formats.syntax.tokens import Remarks, error_at

_NO_TABLE = r"[][{}=&\\]|\([^(),;]*+[,;]"
_ERROR = r"#(?:N/A|NV|[A-Z/0]{3,9}[!?])"


def plain_table(text: str, original: str, remarks: Remarks) -> str:
    """The table with commas for semicolons, and without empty rows or empty outer columns."""
    if re.search(_NO_TABLE, text):
        return text
    # #REF! has passed for a comment, and taken the rest of its row with it.
    if cell := re.search(rf"(?m)^{_ERROR}(?=[,;\t])|(?<=[,;\t]){_ERROR}", original):
        raise error_at(original, cell.start(), f"{cell[0]} is a spreadsheet's error: fill it in")
    mark = next((mark for mark in ",;" if mark in text), "\t")
    # Semicolons end rows where commas or blanks part the entries.
    if ";" in text and re.search(r",|[\w)][ \t]++[\w(]", text):
        return text
    lines = [line if line.strip(f" {mark}") else "" for line in text.split("\n")]
    rows = {index: line.split(mark) for index, line in enumerate(lines) if line}
    columns = zip(*rows.values(), strict=False)
    filled = [number for number, column in enumerate(columns) if "".join(column).strip()]
    if len(set(map(len, rows.values()))) != 1 or len(filled) < 2:
        return text
    # In a single row, an empty first cell is no empty column.
    first, end = filled[0] if len(rows) > 1 or mark == "\t" else 0, filled[-1] + 1
    for index, cells in rows.items():
        if any(not cell.strip() or cell.startswith(".") for cell in cells[first:end]):
            remarks.warnings.append(f"Line {index + 1} has an empty or broken cell: fill it in.")
        margin = " " * sum(len(cell) + 1 for cell in cells[:first])
        lines[index] = margin + mark.replace(";", ",").join(cells[first:end])
    return "\n".join(lines) if len(rows) > 1 else text
