"""Stata's format 118, read by Stata 14 and later, as `help dta` describes it."""

import datetime
import struct
from collections.abc import Iterable
from itertools import accumulate
from typing import IO, NamedTuple

import numpy as np

from studies.exports.column import Column
from studies.exports.formats.records import clipped, is_text, number_bytes, numbers_of, text_bytes, value_labels
from studies.exports.formats.spool import Spool


class _Storage(NamedTuple):
    code: int
    size: int
    display: str
    kind: str = ""
    missing: float = 0


_BYTE = _Storage(65530, 1, "%12.0g", "<i1", 101)
_DOUBLE = _Storage(65526, 8, "%10.0g", "<f8", 2.0**1023)


def write(spool: Spool, file: IO[bytes]) -> None:
    columns = spool.columns
    storages = [_storage(column, spool) for column in columns]
    count = struct.pack("<H", len(columns))
    header = _tagged("release", b"118") + _tagged("byteorder", b"LSF") + _tagged("K", count)
    header += _tagged("N", struct.pack("<Q", spool.rows))
    header += _tagged("label", struct.pack("<H", len(spool.name)) + spool.name.encode()) + _tagged("timestamp", b"\0")
    opening = b"<stata_dta>" + _tagged("header", header)
    before = [
        _tagged("variable_types", struct.pack(f"<{len(columns)}H", *(storage.code for storage in storages))),
        _tagged("varnames", _fixed((column.short_name for column in columns), 129)),
        _tagged("sortlist", bytes(2 * (len(columns) + 1))),
        _tagged("formats", _fixed((storage.display for storage in storages), 57)),
        _tagged("value_label_names", _fixed((each.short_name if value_labels(each) else "" for each in columns), 129)),
        _tagged("variable_labels", _fixed((_label(column) for column in columns), 321)),
        _tagged("characteristics", b""),
    ]
    tables = b"".join(_label_table(column) for column in columns if value_labels(column))
    after = [_tagged("strls", b""), _tagged("value_labels", tables), b"</stata_dta>"]
    data_size = len(_tagged("data", b"")) + spool.rows * sum(storage.size for storage in storages)
    sizes = [len(opening), len(_tagged("map", bytes(14 * 8))), *map(len, before), data_size, *map(len, after)]
    file.write(b"".join([opening, _tagged("map", struct.pack("<14Q", 0, *accumulate(sizes))), *before, b"<data>"]))
    for frame in spool.frames():
        numbered = numbers_of(frame, columns, epoch=datetime.date(1960, 1, 1), day=1)
        cells = [
            number_bytes(series, each.kind, each.missing) if each.kind else text_bytes(series, each.size, b"\0")
            for series, each in zip(numbered, storages, strict=True)
        ]
        file.write(np.hstack(cells).tobytes())
    file.write(b"".join([b"</data>", *after]))


def _storage(column: Column, spool: Spool) -> _Storage:
    if is_text(column):
        width = spool.widths[column.name]
        return _Storage(width, width, f"%-{min(width, 40)}s")
    if value_labels(column):
        return _BYTE
    return _DOUBLE._replace(display="%tdCCYY-NN-DD") if column.kind == "date" else _DOUBLE


def _label(column: Column) -> str:
    """Stata keeps 80 characters. The end has the direction and the unit, so the middle gives way."""
    title = column.title
    return title if len(title) <= 80 else f"{title[:44]}…{title[-35:]}"


def _label_table(column: Column) -> bytes:
    labels = value_labels(column)
    words = [word.encode() + b"\0" for word in labels.values()]
    *offsets, length = accumulate(map(len, words), initial=0)
    table = struct.pack(f"<{2 + 2 * len(words)}i", len(words), length, *offsets, *labels) + b"".join(words)
    return _tagged("lbl", struct.pack("<i", len(table)) + _fixed([column.short_name], 129) + bytes(3) + table)


def _fixed(texts: Iterable[str], size: int) -> bytes:
    return b"".join(clipped(text, size - 1).ljust(size, b"\0") for text in texts)


def _tagged(tag: str, content: bytes) -> bytes:
    return f"<{tag}>".encode() + content + f"</{tag}>".encode()
