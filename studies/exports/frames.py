"""Tables travel as small polars frames: memory stays flat, and other requests run while polars works."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, TypeVar

import polars as pl

from studies.exports.column import Column

T = TypeVar("T")
Frames = Iterator[pl.DataFrame]
Row = dict[str, Any]

WIDE_ROWS = 500
_LONG_ROWS = 10_000
_TYPES = {"string": pl.String, "integer": pl.Int64, "number": pl.Float64, "boolean": pl.Boolean, "date": pl.Date}


def batched(items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


def schema_of(columns: Sequence[Column]) -> dict[str, Any]:
    return {column.name: _TYPES[column.kind] for column in columns}


def frame_of(rows: Sequence[Mapping[str, Any]], columns: Sequence[Column]) -> pl.DataFrame:
    """What a row lacks or leaves blank is missing, and what no column names is dropped."""
    frame = pl.from_dicts(rows, schema=schema_of(columns))
    return frame.with_columns(pl.col(pl.String).replace("", None))


def frames_of(rows: Iterable[Mapping[str, Any]], columns: Sequence[Column]) -> Frames:
    return (frame_of(batch, columns) for batch in batched(rows, WIDE_ROWS))


def values_of(documents: Sequence[str], columns: Sequence[Column]) -> pl.DataFrame:
    """A column for each parameter, from JSON objects by parameter key. There must be at least one."""
    values = pl.read_ndjson("\n".join(documents).encode(), schema={column.key: pl.Float64 for column in columns})
    return values.rename({column.key: column.name for column in columns})


def lengthened(facts: pl.DataFrame, values: pl.DataFrame, columns: Sequence[Column]) -> Frames:
    """A row for each value that is not missing, with the facts of its wide row."""
    long = values.with_row_index("row").unpivot(index="row").drop_nulls("value").sort("row", maintain_order=True)
    keys, units = ({column.name: getattr(column, fact) or None for column in columns} for fact in ("key", "unit"))
    for part in long.iter_slices(_LONG_ROWS):
        yield facts[part["row"]].with_columns(
            parameter=part["variable"].replace_strict(keys),
            value=part["value"],
            unit=part["variable"].replace_strict(units, return_dtype=pl.String),
        )
