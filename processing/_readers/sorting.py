"""A quick look at the files of a dropped folder, to sort them into recordings."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from processing._errors import InputError, NeedsInput
from processing._readers.lab import lab_format
from processing._readers.names import started_at_from_name
from processing._readers.scan import collect
from processing._readers.sources import open_sources
from processing._text import Text

_SAME_TEST_S = 10
_BIDS_ENDING = re.compile(r"_(motion|channels)\.(tsv|json)(\.gz)?$", re.IGNORECASE)


@dataclass(frozen=True)
class Peek:
    """`partial` marks a file that may be only a part of a recording. `problem` says why one is of no use."""

    format: str | None
    started_at: datetime | None
    labels: tuple[str, ...] = ()
    partial: bool = False
    problem: Text | None = None
    channels: frozenset[tuple[str, str]] = frozenset()


@np.errstate(all="ignore")
def peek(path: str | Path) -> Peek:
    """Reads only the first rows, so `read` can still find a fault. Refuses nothing: see `Peek.problem`."""
    named = started_at_from_name(Path(path).name)
    if _BIDS_ENDING.search(Path(path).name):
        return Peek("bids-motion", named, partial=True)
    try:
        sources = [source.opening() for source in open_sources([path])]
        found = collect(sources, {}, max_samples=8)
    except NeedsInput:
        return Peek("table", named)
    except InputError as refusal:
        return Peek(None, named, problem=refusal.text)
    if not found.formats:
        if found.lab_sources:
            return Peek(lab_format(found.lab_sources[0]), named)
        reason = found.left_out[0].text if found.left_out else Text("{name} holds no files.", name=Path(path).name)
        return Peek(None, named, problem=reason)
    return Peek(
        format=found.format,
        started_at=found.started_at or named,
        labels=tuple(dict.fromkeys(stream.label for stream in found.streams)),
        partial=len(sources) == 1 and found.formats[0].partial,
        channels=frozenset((stream.label, stream.kind) for stream in found.streams),
    )


def group_files(paths: Iterable[Path], peeks: dict[Path, Peek] | None = None) -> list[list[Path]]:
    """The files sorted into recordings. Pass `peeks` if you have them already.

    Parts belong together if they share a folder, a format and their start, and hold different signals.
    """
    groups: dict[object, list[list[tuple[Path, Peek]]]] = {}
    for path in sorted(paths):
        seen = (peeks or {}).get(path) or peek(path)
        rivals = groups.setdefault((path.parent, seen.format, _test_name(path, seen)) if seen.partial else path, [])
        if group := next((group for group in rivals if all(_fit(seen, other) for _, other in group)), None):
            group.append((path, seen))
        else:
            rivals.append([(path, seen)])
    return [[path for path, _ in group] for rivals in groups.values() for group in rivals]


def _test_name(path: Path, seen: Peek) -> str:
    """The part of the name that a test's files share, where the format puts one there."""
    if seen.format == "bids-motion":
        return _BIDS_ENDING.sub("", path.name)
    match = re.match(r"(.*)[-_][0-9A-F]{8}\.", path.name, re.IGNORECASE)
    return match[1] if match and seen.format == "xsens-mt" else ""


def _fit(one: Peek, other: Peek) -> bool:
    if one.started_at and other.started_at and abs(one.started_at - other.started_at).total_seconds() > _SAME_TEST_S:
        return False
    return not one.channels & other.channels or one.format in ("sensor-logger", "phyphox")
