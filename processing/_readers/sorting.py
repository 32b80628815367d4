"""A quick look at the files of a dropped folder, to sort them into recordings."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path, PurePosixPath

import numpy as np

from processing._errors import InputError, NeedsInput
from processing._readers.lab import lab_format
from processing._readers.names import started_at_from_name
from processing._readers.scan import collect
from processing._readers.sources import open_sources
from processing._text import Text

_SAME_TEST_S = 10
_BIDS = re.compile(r"_(motion\.tsv|motion\.json|channels\.tsv)(\.gz)?$", re.IGNORECASE)
_XSENS_DEVICE = re.compile(r"[-_][0-9A-F]{8}\.\w+$", re.IGNORECASE)
_PHONES = ("sensor-logger", "phyphox")


@dataclass(frozen=True)
class Peek:
    """`partial` marks a file that may be only a part of a recording. `problem` says why one is of no use."""

    format: str | None
    started_at: datetime | None
    labels: tuple[str, ...] = ()
    partial: bool = False
    problem: Text | None = None


@np.errstate(all="ignore")
def peek(path: str | os.PathLike[str]) -> Peek:
    """Reads only the first rows, so `read` can still find a fault. Refuses nothing: see `Peek.problem`."""
    name = Path(path).name
    named = started_at_from_name(name)
    if _BIDS.search(name):
        return Peek("bids-motion", named, partial=True)
    try:
        sources = [source.opening() for source in open_sources([path])]
        found = collect(sources, {}, max_samples=8)
    except NeedsInput:
        return Peek("wide-table", named)
    except InputError as error:
        return Peek(None, named, problem=error.text)
    if found.formats:
        labels = tuple(dict.fromkeys(stream.label for stream in found.streams))
        return Peek(found.format, found.started_at or named, labels, len(sources) == 1 and found.formats[0].partial)
    if found.lab_sources:
        return Peek(lab_format(found.lab_sources[0]), named)
    if not found.left_out:
        return Peek(None, named, problem=Text("{name} holds no files.", name=name))
    refusal = found.left_out[0]
    return Peek(
        refusal.part_of, named, partial=bool(refusal.part_of), problem=None if refusal.part_of else refusal.text
    )


def group_files(peeks: Mapping[PurePosixPath, Peek]) -> list[list[PurePosixPath]]:
    """The files sorted into recordings, without opening any. A file with a problem stays alone.

    Parts belong together if they share a folder, a format and their start, and hold different sensors.
    That keeps a phone's location and other by-products out of the recording.
    """
    groups: dict[object, list[list[PurePosixPath]]] = {}
    for path in sorted(peeks):
        seen = peeks[path]
        rivals = groups.setdefault(_test_of(path, seen) if seen.partial else path, [])
        fitting = (group for group in rivals if all(_fit(seen, peeks[other]) for other in group))
        if group := next(fitting, None):
            group.append(path)
        else:
            rivals.append([path])
    return [group for rivals in groups.values() for group in rivals]


def _test_of(path: PurePosixPath, seen: Peek) -> tuple[object, ...]:
    """The folder and format, and the part of the name that a test's files share where the format has one."""
    ending = {"bids-motion": _BIDS, "xsens-mt": _XSENS_DEVICE}.get(seen.format or "")
    match = ending and ending.search(path.name)
    return path.parent, seen.format, path.name[: match.start()] if match else ""


def _fit(one: Peek, other: Peek) -> bool:
    if one.started_at and other.started_at and abs(one.started_at - other.started_at).total_seconds() > _SAME_TEST_S:
        return False
    return one.format in _PHONES or not set(one.labels) & set(other.labels)
