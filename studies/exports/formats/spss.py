"""SPSS system files, uncompressed and in UTF-8, as the PSPP developers' guide describes them."""

import datetime
import math
import struct
import sys
from typing import IO, Any

import numpy as np
import polars as pl

from studies.exports.column import Column
from studies.exports.formats.records import clipped, is_text, number_bytes, numbers_of, text_bytes, value_labels
from studies.exports.formats.spool import Spool

_MISSING = -sys.float_info.max
_WIDEST = 255
_TEXT, _FIXED, _ISO_DATE = 1, 5, 39
_NOMINAL, _SCALE = 1, 3


def write(spool: Spool, file: IO[bytes]) -> None:
    widths = [spool.widths[column.name] if is_text(column) else 0 for column in spool.columns]
    file.write(_dictionary(spool, widths))
    for frame in spool.frames():
        numbered = numbers_of(frame, spool.columns, epoch=datetime.date(1582, 10, 14), day=86_400)
        file.write(np.hstack([_cells(series, width) for series, width in zip(numbered, widths, strict=True)]).tobytes())


def _segments(width: int) -> list[int]:
    """Longer text is stored as several variables, whose widths are reckoned as if each held 252 bytes."""
    full = math.ceil(width / 252) - 1 if width > _WIDEST else 0
    return [_WIDEST] * full + [width - 252 * full]


def _slots(width: int) -> int:
    return max(math.ceil(width / 8), 1)


def _cells(series: pl.Series, width: int) -> Any:
    if not width:
        return number_bytes(series, "<f8", _MISSING)
    segments = _segments(width)
    text = text_bytes(series, _WIDEST * (len(segments) - 1) + 8 * _slots(segments[-1]), b" ")
    return np.insert(text, [_WIDEST * number for number in range(1, len(segments))], ord(" "), axis=1)


def _dictionary(spool: Spool, widths: list[int]) -> bytes:
    variables, labels, display, names, long_texts, slots = [], [], [], [], [], 0
    for column, width in zip(spool.columns, widths, strict=True):
        short = f"V{slots + 1}"
        names.append(f"{short}={column.short_name}")
        if width > _WIDEST:
            long_texts.append(f"{short}={width:05}\0\t")
        if value_labels(column):
            labels.append(_value_labels(column, slots + 1))
        for segment in _segments(width):
            variables.append(_variable(f"V{slots + 1}", column, segment))
            display += [_NOMINAL if width or value_labels(column) else _SCALE, 12, 0 if width else 1]
            slots += _slots(segment)
    product = b"$FL2" + b"@(#) SPSS DATA FILE Midline".ljust(60)
    header = struct.pack("<5id", 2, slots, 0, 0, spool.rows, 100) + b"01 Jan 7000:00:00" + spool.name.encode().ljust(64)
    extensions = [
        _extension(3, 4, _integers(20, 0, 0, -1, 1, 1, 2, 65001)),  # version, IEEE, little-endian, UTF-8
        _extension(4, 8, struct.pack("<3d", _MISSING, -_MISSING, math.nextafter(_MISSING, 0))),
        _extension(11, 4, _integers(*display)),
        _extension(13, 1, "\t".join(names).encode()),
        _extension(14, 1, "".join(long_texts).encode()),
        _extension(20, 1, b"UTF-8"),
    ]
    return b"".join([product, header, bytes(3), *variables, *labels, *extensions, _integers(999, 0)])


def _variable(name: str, column: Column, width: int) -> bytes:
    shape = {"date": (_ISO_DATE, 10, 0), "number": (_FIXED, 12, 4)}.get(column.kind, (_FIXED, 8, 0))
    kind, size, decimals = (_TEXT, width, 0) if width else shape
    shown = kind << 16 | size << 8 | decimals
    label = clipped(column.title, _WIDEST)
    record = (
        _integers(2, width, 1, 0, shown, shown) + name.encode().ljust(8) + _integers(len(label)) + _padded(label, 4)
    )
    return record + (_integers(2, -1, 0, 0, 0, 0) + b" " * 8) * (_slots(width) - 1)


def _value_labels(column: Column, slot: int) -> bytes:
    labels = value_labels(column)
    entries = (
        struct.pack("<d", code) + _padded(bytes([len(word)]) + word.encode(), 8) for code, word in labels.items()
    )
    return _integers(3, len(labels)) + b"".join(entries) + _integers(4, 1, slot)


def _extension(subtype: int, size: int, content: bytes) -> bytes:
    return _integers(7, subtype, size, len(content) // size) + content if content else b""


def _integers(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}i", *values)


def _padded(content: bytes, multiple: int) -> bytes:
    return content + b" " * (-len(content) % multiple)
