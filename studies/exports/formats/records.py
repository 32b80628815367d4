"""What SPSS and Stata files share: numbered categories, and rows of fixed width.

Both are written here, a frame at a time, because the libraries that write them need the whole table in memory.
"""

import datetime
from collections.abc import Sequence
from typing import Any

import numpy as np
import polars as pl

from studies.exports.column import Column


def is_text(column: Column) -> bool:
    return column.kind == "string" and not column.values


def value_labels(column: Column) -> dict[int, str]:
    """The words are those of the other formats."""
    return {0: "false", 1: "true"} if column.kind == "boolean" else dict(enumerate(column.values, 1))


def clipped(text: str, size: int) -> bytes:
    """At most `size` bytes of UTF-8, and no part of a character."""
    return text.encode()[:size].decode(errors="ignore").encode()


def numbers_of(frame: pl.DataFrame, columns: Sequence[Column], *, epoch: datetime.date, day: int) -> pl.DataFrame:
    """All but text as doubles. A date is the time since `epoch`, with `day` units to the day."""

    def number(column: Column) -> pl.Expr:
        value = pl.col(column.name)
        if column.values:
            value = value.replace_strict({word: code for code, word in value_labels(column).items()})
        elif column.kind == "date":
            value = (value.cast(pl.Int64) + (datetime.date(1970, 1, 1) - epoch).days) * day
        return value.cast(pl.Float64)

    return frame.with_columns(number(column) for column in columns if not is_text(column) and column.kind != "number")


def text_bytes(texts: pl.Series, width: int, padding: bytes) -> Any:
    """A matrix with a row of bytes for each text."""
    joined = b"".join((text or "").encode().ljust(width, padding) for text in texts.to_list())
    return np.frombuffer(joined, np.uint8).reshape(len(texts), width)


def number_bytes(numbers: pl.Series, kind: str, missing: float) -> Any:
    values = numbers.fill_null(missing).to_numpy().astype(kind)
    return values.view(np.uint8).reshape(len(numbers), values.itemsize)
