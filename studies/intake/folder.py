"""What a folder's files are, and whose they seem to be. These are suggestions: the clinician confirms each."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from processing._readers import Peek, group_files
from processing._text import Text
from studies.access import Access
from studies.models import Participant, Recording, Timepoint
from studies.services.recordings import recording_sha256

_TIMEPOINT_WORDS = {
    Timepoint.PRE: r"pre|prä|vorher|baseline",
    Timepoint.POST: r"post|nachher",
    Timepoint.FOLLOW_UP: r"follow[ _-]?up",
}


@dataclass(frozen=True)
class FolderFile:
    path: PurePosixPath
    sha256: str
    peek: Peek


@dataclass(frozen=True)
class Candidate:
    """The files of one recording. `known` is the study's recording with the same bytes."""

    paths: list[PurePosixPath]
    started_at: datetime.datetime | None
    problem: Text | None
    known: Recording | None
    child: Participant | None
    timepoint: str | None


def folder_candidates(access: Access, files: Sequence[FolderFile], children: Sequence[Participant]) -> list[Candidate]:
    """In the order in which they were recorded, with those that cannot be uploaded last."""
    by_path = {file.path: file for file in files}
    groups = [[by_path[path] for path in paths] for paths in group_files({file.path: file.peek for file in files})]
    hashes = [recording_sha256([file.sha256 for file in group]) for group in groups]
    recordings = access.recordings().filter(sha256__in=hashes).select_related("session__participant")
    known = {recording.sha256: recording for recording in recordings}
    visits = {
        (child, date): timepoint
        for child, date, timepoint in access.sessions().values_list("participant", "date", "timepoint")
    }
    by_code = {_spaced(child.code): child for child in children}
    candidates = []
    for group, sha256 in zip(groups, hashes, strict=True):
        started_at = next((file.peek.started_at for file in group if file.peek.started_at), None)
        problem = group[0].peek.problem if all(file.peek.problem for file in group) else None
        child = _child_named_in(group[0].path, by_code)
        on_that_day = visits.get((child.pk, started_at.date())) if child and started_at else None
        timepoint = _timepoint_named_in(group[0].path) or on_that_day
        candidates.append(
            Candidate([file.path for file in group], started_at, problem, known.get(sha256), child, timepoint)
        )
    return sorted(
        candidates, key=lambda one: (bool(one.problem or one.known), one.started_at or datetime.datetime.max, one.paths)
    )


def _spaced(text: str) -> str:
    """Its words between spaces, so that CP1 is found in `CP1_pre.csv` and not in `CP12.csv`."""
    return " ".join(["", *re.findall(r"[^_\W]+", text.lower()), ""])


def _child_named_in(path: PurePosixPath, by_code: Mapping[str, Participant]) -> Participant | None:
    """A code of digits alone could be a date or a counter, and is never suggested."""
    words = _spaced(str(path))
    named = [child for code, child in by_code.items() if code in words and any(map(str.isalpha, code))]
    return named[0] if len(named) == 1 else None


def _timepoint_named_in(path: PurePosixPath) -> str | None:
    named = [
        timepoint for timepoint, words in _TIMEPOINT_WORDS.items() if re.search(f" ({words}) ", _spaced(str(path)))
    ]
    return named[0] if len(named) == 1 else None
