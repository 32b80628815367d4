"""Tables in Excel and OpenDocument workbooks."""

import io
import zipfile
from collections.abc import Sequence
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from processing._readers import archives, isolated, refusals
from processing._readers.numbers import decimal_mark, parse_numbers
from processing._readers.table import HEAD_ROWS, MAX_COLUMNS, Table
from processing._recording import Floats

OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_OPENING_BYTES = 2**18


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = set(archive.namelist())
    return bool({"xl/workbook.xml", "xl/workbook.bin"} & names) or {"mimetype", "content.xml"} <= names


def read_sheets(path: PurePosixPath, data: bytes, *, unpacked_bytes: int) -> list[Table]:
    """An honest workbook needs a few times its unpacked size; one cell in a far corner would need gigabytes."""
    memory_bytes = min(2**27 + 16 * unpacked_bytes, 2**32)
    sheets = isolated.parse("sheets", data, name=path.name, memory_bytes=memory_bytes)
    if sheets is None:
        raise refusals.protected(path.name)
    return [SheetTable(path, sheet, named=len(sheets) > 1) for sheet in sheets]


def shorten(data: bytes, *, name: str) -> tuple[bytes, float]:
    """An .xlsx with only the first rows of each sheet, and how many times longer the longest sheet was."""
    short, longer = io.BytesIO(), 1.0
    with archives.unpacking(name), zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(short, "w") as target:
        for member in {member.filename: member for member in source.infolist()}.values():
            if not member.filename.endswith((".xml", ".rels", ".bin", "mimetype")):
                continue
            with source.open(member) as part:
                content = part.read(_OPENING_BYTES)
                rows, end, _ = content.rpartition(b"</row>")
                if end and member.file_size > _OPENING_BYTES and member.filename.startswith("xl/worksheets/"):
                    content = rows + b"</row></sheetData></worksheet>"
                    longer = max(longer, member.file_size / len(content))
                else:
                    content += part.read(member.file_size)
            target.writestr(member.filename, content)
    return short.getvalue(), longer


class SheetTable(Table):
    def __init__(self, path: PurePosixPath, sheet: dict[str, Any], *, named: bool) -> None:
        super().__init__(path, sheet["name"] if named else None)
        self._values = np.frombuffer(sheet["numbers"]).reshape(-1, sheet["width"])
        self._words = np.array(["", *sheet["texts"]], dtype=object)
        self._word_at = np.zeros(self._values.shape, dtype=np.int32)
        self._word_at.flat[np.frombuffer(sheet["places"], dtype=np.int64)] = np.arange(1, len(self._words))
        self._is_blank = (np.isnan(self._values) & (self._word_at == 0)).all(axis=1)
        self._row_of = np.flatnonzero(~self._is_blank)[:HEAD_ROWS]
        self.head = [self._row(row) for row in self._row_of]

    def rows(self) -> list[list[str]]:
        return [self._row(row) for row in range(len(self._values))]

    def _row(self, row: int) -> list[str]:
        words, values = self._words[self._word_at[row, :MAX_COLUMNS]], self._values[row, :MAX_COLUMNS].tolist()
        return [word if value != value else f"{value:.15g}" for word, value in zip(words, values, strict=True)]

    @cached_property
    def _decimal(self) -> str:
        return decimal_mark(self._words[:: 1 + len(self._words) // 500])

    def _numbers(self, first_row: int, columns: Sequence[int]) -> Floats:
        start = self._row_of[first_row]
        values = np.full((len(self._values) - start, len(columns)), np.nan, order="F")
        for place, column in enumerate(columns):
            if column < self._values.shape[1]:
                values[:, place] = self._values[start:, column]
                words = self._word_at[start:, column]
                if (rows := np.flatnonzero(words)).size:
                    values[rows, place] = parse_numbers(self._words[words[rows]].tolist(), decimal=self._decimal)
        return values

    def _texts(self, first_row: int, column: int) -> list[str]:
        return self._words[self._word_at[self._row_of[first_row] :, column]].tolist()

    def _blank(self, first_row: int) -> NDArray[np.bool_]:
        return self._is_blank[self._row_of[first_row] :]
