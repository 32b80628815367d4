"""CSV and JSON, a frame at a time."""

import io
from collections.abc import Iterator, Sequence

import polars as pl

from studies.cells import as_text
from studies.exports.column import Column
from studies.exports.frames import Frames


def csv_chunks(columns: Sequence[Column], frames: Frames) -> Iterator[bytes]:
    """UTF-8 without a byte-order mark, which R would read into the first name. Missing is empty."""
    yield ",".join(column.name for column in columns).encode() + b"\n"
    free = [column.name for column in columns if column.kind == "string" and not column.values]
    for frame in frames:
        chunk = io.BytesIO()
        frame.with_columns(without_formulas(frame[name]) for name in free).write_csv(chunk, include_header=False)
        yield chunk.getvalue()


def without_formulas(texts: pl.Series) -> pl.Series:
    changed = {text: safe for text in texts.drop_nulls().unique() if (safe := as_text(text)) != text}
    return texts.replace(changed) if changed else texts


def json_chunks(columns: Sequence[Column], frames: Frames) -> Iterator[bytes]:
    """An array with an object for each row. Missing is null."""
    yield b"["
    separator = b""
    for frame in frames:
        if frame.height:
            chunk = io.BytesIO()
            frame.write_json(chunk)
            yield separator + chunk.getbuffer()[1:-1]
            separator = b",\n"
    yield b"]\n"
