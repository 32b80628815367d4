"""Zip and gzip, measured before they are unpacked. Nothing is written to disk, so a member's path is only a name."""

import gzip
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO

from processing._errors import InputError
from processing._readers import limits, refusals
from processing._text import Text

ZIP = (b"PK\x03\x04", b"PK\x05\x06")
GZIP = b"\x1f\x8b"

Opener = Callable[[], IO[bytes]]


@contextmanager
def unpacking(name: str) -> Iterator[None]:
    """Turns the many ways in which a broken archive fails into one refusal."""
    try:
        yield
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError):
        raise refusals.damaged(name) from None


def gunzip(opener: Opener) -> Opener:
    @contextmanager
    def unpacked() -> Iterator[gzip.GzipFile]:
        with opener() as packed, gzip.GzipFile(fileobj=packed) as file:
            yield file

    return unpacked  # type: ignore[return-value]


def measure(opener: Opener, *, name: str, room: int) -> int:
    """The unpacked size of a gzip stream, whose own statement of it cannot be trusted. Keeps none of it."""
    size = 0
    with opener() as file:
        while size <= room and (block := file.read(2**20)):
            size += len(block)
    if size > room:
        raise limits.too_much_unpacked(name)
    return size


def unpacked_size(archive: zipfile.ZipFile, *, name: str) -> int:
    """The size that the archive declares; `zipfile` returns no more than that of the members that pass here."""
    members = archive.infolist()
    size = sum(member.file_size for member in members)
    limits.check_unpacked_size(size, name=name)
    if any(member.flag_bits & 0x41 for member in members):
        raise refusals.protected(name)
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise InputError(Text("{name} is compressed in an unusual way; pack it again as an ordinary zip.", name=name))
    return size


def is_litter(path: PurePosixPath) -> bool:
    """What macOS, Windows and Office leave in folders."""
    return "__MACOSX" in path.parts or path.name.startswith((".", "~$")) or path.name in ("Thumbs.db", "desktop.ini")
