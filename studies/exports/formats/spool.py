"""A table kept on disk, for formats that must know its size before its first row."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import IO, Any

import polars as pl
from django.conf import settings

from studies.exports.column import Column
from studies.exports.frames import Frames


def scratch_file() -> IO[bytes]:
    """It has no name, so not even a crash leaves children's data behind."""
    return tempfile.TemporaryFile(dir=settings.FILE_UPLOAD_TEMP_DIR)


@dataclass
class Spool:
    """`widths` has the most bytes that each text column needs."""

    name: str
    columns: Sequence[Column]
    file: IO[bytes]
    rows: int = 0
    widths: dict[str, int] = field(init=False)
    sizes: list[int] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.widths = {column.name: 1 for column in self.columns if column.kind == "string"}

    def add(self, frame: pl.DataFrame) -> None:
        self.rows += frame.height
        for name, width in self.widths.items():
            longest: Any = frame[name].str.len_bytes().max()
            self.widths[name] = max(width, longest or 0)
        self.sizes.append(self.file.write(frame.write_ipc(None, compression="lz4").getbuffer()))

    def frames(self) -> Frames:
        self.file.seek(0)
        return (pl.read_ipc(self.file.read(size)) for size in self.sizes)
