"""A table kept on disk, for formats that must know its size before its first row."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from typing import IO, Any

import polars as pl
from django.conf import settings
from django.utils.translation import gettext as _

from studies.errors import Conflict
from studies.exports.column import Column
from studies.exports.frames import Frames


class TooManyRows(Conflict):
    code = "too_many_rows"

    def __init__(self) -> None:
        message = _(
            "This table has more than the 1,048,575 rows that an Excel sheet holds. "
            "Choose CSV or Parquet, or ask for fewer children or parameters."
        )
        super().__init__(message)


@dataclass
class Spool:
    """`widths` has the most bytes that each text column needs. The file has no name, so a crash leaves nothing."""

    name: str
    columns: Sequence[Column]
    file: IO[bytes]
    rows: int = 0
    widths: dict[str, int] = field(default_factory=dict)
    sizes: list[int] = field(default_factory=list)

    def add(self, frame: pl.DataFrame) -> None:
        self.rows += frame.height
        for name, width in self.widths.items():
            longest: Any = frame[name].str.len_bytes().max()
            self.widths[name] = max(width, longest or 0)
        self.sizes.append(self.file.write(frame.write_ipc(None, compression="lz4").getbuffer()))

    def frames(self) -> Frames:
        self.file.seek(0)
        return (pl.read_ipc(self.file.read(size)) for size in self.sizes)


@contextmanager
def spooled(name: str, columns: Sequence[Column], frames: Any, most_rows: int | None) -> Iterator[Spool]:
    with tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR) as file, closing(frames):
        spool = Spool(name, columns, file, widths={column.name: 1 for column in columns if column.kind == "string"})
        for frame in frames:
            spool.add(frame)
            if most_rows is not None and spool.rows > most_rows:
                raise TooManyRows
        yield spool
