"""The files of an upload, with folders, zips and gzip opened. Bytes are loaded only when a reader asks for them."""

import io
import os
import stat
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, Self

from processing._errors import InputError
from processing._readers import archives, limits, workbook
from processing._readers.archives import Opener
from processing._readers.delimited import HEAD_BYTES, TextTable, encoding_of
from processing._readers.table import Table
from processing._text import Text

_MAX_NESTING = 3
_MAX_ZIP_ENTRIES = 20_000


@dataclass(eq=False)
class Source:
    """One file. `path` goes on inside an archive, and `size` is unpacked, also for a workbook.

    `scale` is above 1 if this is only the opening of a file about that many times as long.
    """

    path: PurePosixPath
    opener: Opener
    size: int
    is_workbook: bool = False
    scale: float = 1.0

    @property
    def name(self) -> str:
        return self.path.name

    def start(self, size: int) -> bytes:
        with archives.unpacking(self.name), self.opener() as file:
            return file.read(size)

    @cached_property
    def magic(self) -> bytes:
        return self.start(1024)

    @cached_property
    def data(self) -> bytes:
        return self.start(self.size)

    @cached_property
    def tables(self) -> list[Table]:
        """One for a text file, one for each sheet of a workbook, none for other files."""
        if self.is_workbook:
            return workbook.read_sheets(self.path, self.data, unpacked_bytes=self.size)
        encoding = encoding_of(self.magic)
        return [TextTable(self.path, self.data, encoding)] if encoding else []

    def opening(self) -> Self:
        """The first rows as a file of their own, which is quick to read. Other binary files stay whole."""
        if self.is_workbook and self.magic.startswith(archives.ZIP):
            data, scale = workbook.shorten(self.data, name=self.name)
        elif self.size > HEAD_BYTES and not self.is_workbook and (encoding := encoding_of(self.magic)):
            data = self.start(HEAD_BYTES)
            if encoding != "utf-8":
                data = data.decode(encoding, errors="replace").encode()
            data, scale = data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1] or data, self.size / HEAD_BYTES
        else:
            return self
        return type(self)(self.path, partial(io.BytesIO, data), len(data), self.is_workbook, scale)


def open_sources(paths: Iterable[str | os.PathLike[str]]) -> list[Source]:
    """Every file in what the user gave, within the limits."""
    upload = _Upload()
    for path in dict.fromkeys(map(Path, paths)):
        try:
            for file in _files(path):
                size = file.stat().st_size
                limits.check_file_size(size, name=file.name)
                _open(file).close()
                upload.add(_named(file), partial(_open, file), size)
        except FileNotFoundError:
            raise InputError(Text("There is no file {name}.", name=str(path))) from None
        except OSError as error:
            text = Text("{name} cannot be opened ({reason}).", name=path.name, reason=error.strerror or "")
            raise InputError(text) from None
    return upload.sources


def _open(file: Path) -> IO[bytes]:
    return file.open("rb")


def _files(path: Path) -> Iterator[Path]:
    if stat.S_ISREG(mode := path.stat().st_mode):
        yield path
    elif stat.S_ISDIR(mode):
        for folder, subfolders, names in os.walk(path):
            subfolders.sort()
            for file in (Path(folder, name) for name in sorted(names)):
                if file.is_file() and not file.is_symlink() and not archives.is_litter(PurePosixPath(file)):
                    yield file
    else:
        raise InputError(Text("{name} is not an ordinary file.", name=path.name))


def _named(file: Path) -> PurePosixPath:
    """Bytes in a name that are no UTF-8 could be neither stored nor printed."""
    return PurePosixPath(file.absolute().as_posix().encode(errors="replace").decode())


class _Upload:
    def __init__(self) -> None:
        self.sources: list[Source] = []
        self.room = limits.MAX_UNPACKED_BYTES

    def add(self, path: PurePosixPath, opener: Opener, size: int, depth: int = 0) -> None:
        source = Source(path, opener, size)
        packed = source.magic.startswith((*archives.ZIP, archives.GZIP))
        if packed and depth == _MAX_NESTING:
            raise InputError(Text("{name} is packed too many times over; unpack it first.", name=path.name))
        with archives.unpacking(path.name):
            if source.magic.startswith(archives.GZIP):
                unpacked = archives.gunzip(opener)
                self.add(path, unpacked, archives.measure(unpacked, name=path.name, room=self.room), depth + 1)
            elif packed:
                self._add_zip(source, depth)
            else:
                source.is_workbook = source.magic.startswith(workbook.OLD_EXCEL)
                self._keep(source)

    def _add_zip(self, source: Source, depth: int) -> None:
        limits.check_file_size(source.size, name=source.name)
        if source.data.count(b"PK\x01\x02") > _MAX_ZIP_ENTRIES:
            raise limits.too_many_files()
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        size = archives.unpacked_size(archive, name=source.name)
        if workbook.is_workbook(archive):
            source.size, source.is_workbook = size, True
            self._keep(source)
            return
        if depth:
            self._spend(source)
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            parts = [part for part in member.filename.replace("\\", "/").split("/") if part not in ("", ".", "..")]
            path = PurePosixPath(source.path.parent, source.path.stem, *parts)
            if parts and not member.is_dir() and not archives.is_litter(path):
                self.add(path, partial(archive.open, member), member.file_size, depth + 1)

    def _spend(self, source: Source) -> None:
        self.room -= source.size
        if self.room < 0:
            raise limits.too_much_unpacked(source.name)

    def _keep(self, source: Source) -> None:
        self._spend(source)
        self.sources.append(source)
        if len(self.sources) > limits.MAX_FILES:
            raise limits.too_many_files()
