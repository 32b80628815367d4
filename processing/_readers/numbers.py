"""Numbers as people type them: with a point or a comma, grouped, padded or quoted."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np

from processing._recording import Floats

NUMBER = re.compile(r"['\s]*[-+−(]?[.,]?\d[\d.,'’\s]*(?:[eE][-+−]?\d+)?[-)]?")
_PADDING = re.compile(r"^['\s]+|\s+$|(?<=\d)['’\s](?=\d{3}(?!\d))")
_LONGEST = 100
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}


def parse_number(text: str) -> float | None:
    """A finite number, or None. A single point or comma is the decimal mark."""
    value = _to_float(_tidy(text), grouping="")
    return value if math.isfinite(value) else None


def parse_numbers(cells: Sequence[str], *, decimal: str) -> Floats:
    """One column, with NaN for what is no number.

    `1,234` is read as 1234 only where the table's decimal mark is the point and no cell of the column
    uses the comma otherwise; likewise the other way round.
    """
    cells = [_tidy(cell) for cell in cells]
    other = "," if decimal == "." else "."
    groups = all(_GROUPED[other].fullmatch(cell) for cell in cells if other in cell and NUMBER.fullmatch(cell))
    return np.array([_to_float(cell, grouping=other if groups else "") for cell in cells], dtype=float)


def beside_number(cell: str) -> str:
    """What follows the number that a cell opens with, such as its unit."""
    match = NUMBER.match(cell)
    return cell[match.end() :] if match else ""


def decimal_mark(cells: Iterable[str]) -> str:
    """The mark that most of the numbers among these cells end their whole part with."""
    lead = sum(1 if cell.rfind(",") > cell.rfind(".") else -("." in cell) for cell in cells if NUMBER.fullmatch(cell))
    return "," if lead > 0 else "."


def _tidy(cell: str) -> str:
    """Accountants' formats write a negative number as (1.5) or 1.5-."""
    if len(cell) > _LONGEST:
        return ""
    cell = _PADDING.sub("", cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("−", "-"))
    return "-" + cell.strip("()-") if cell.endswith((")", "-")) else cell


def _to_float(cell: str, *, grouping: str) -> float:
    for mark, pattern in _GROUPED.items():
        if mark in cell:
            certain = cell.count(mark) > 1 or ("," in cell and "." in cell)
            if (certain or mark == grouping) and pattern.fullmatch(cell):
                cell = cell.replace(mark, "")
    try:
        return math.nan if "_" in cell else float(cell.replace(",", "."))
    except ValueError:
        return math.nan
