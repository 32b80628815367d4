"""What the engine is told about a stored recording, and reading its files with that."""

import hashlib
import shutil
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, cast

from django.core.files.storage import default_storage

import processing
from processing._errors import InputError
from processing._settings import Settings
from processing._sites import SIDES
from processing._text import Text
from processing._trial import Correction, Trial
from studies.models import Recording
from studies.models.recording import CorrectionKind, TestType
from studies.text import storable


@dataclass(frozen=True)
class StoredFile:
    name: str
    key: str
    sha256: str


@dataclass(frozen=True)
class EngineInputs:
    """`answers` are the keyword arguments of `processing.read`."""

    files: tuple[StoredFile, ...]
    answers: dict[str, Any]
    trial: Trial
    settings: Settings

    def to_stored(self) -> dict[str, Any]:
        return {"answers": self.answers, **asdict(self.trial)}

    def read(self) -> processing.Recording:
        """Needs no database. The files get their users' names back, which can hold the date or the sensor."""
        with tempfile.TemporaryDirectory(prefix="midline-") as folder:
            paths = [_fetch(file, Path(folder, str(index))) for index, file in enumerate(self.files)]
            return processing.read(*paths, **self.answers)


def engine_inputs(recording: Recording, settings: dict[str, Any] | None = None) -> EngineInputs:
    """With the study's settings, unless others are given."""
    study, session = recording.study, recording.session
    corrections = list(recording.corrections.filter(undone=False).order_by("pk"))
    six_minute = recording.test == TestType.SIX_MINUTE
    affected_side = session.participant.affected_side
    trial = Trial(
        height_m=session.height_m,
        sensor_height_m=session.sensor_height_m,
        mass_kg=session.mass_kg,
        affected_side=next((side for side in SIDES if side == affected_side), None),
        standing_angles_deg=session.standing_angles_deg,
        test="six_minute" if six_minute else "walk",
        walkway_m=None if six_minute else study.walkway_m,
        passes=None if six_minute else study.passes,
        expected_sites=tuple(study.sites),
        corrections=tuple(
            Correction(kind=cast(Any, correction.kind), **correction.change)
            for correction in corrections
            if correction.kind != CorrectionKind.PLACEMENT
        ),
    )
    answers = _answers(recording)
    for correction in corrections:
        if correction.kind == CorrectionKind.PLACEMENT:
            answers["placement"] |= correction.change
    files = tuple(StoredFile(file.name, file.file.name or "", file.sha256) for file in recording.files.order_by("pk"))
    return EngineInputs(files, answers, trial, Settings(**(settings or study.analysis_settings)))


def _answers(recording: Recording) -> dict[str, Any]:
    """A rate given for this very file beats the protocol's, and that beats one given for an earlier file."""
    given = recording.reader_answers
    assumed_rate_hz = recording.study.rate_hz or given.get("assumed_rate_hz")
    return {
        "rate_hz": given.get("rate_hz"),
        "assumed_rate_hz": None if given.get("rate_hz") else assumed_rate_hz,
        "placement": dict(given.get("placement", {})),
        "columns": dict(given.get("columns", {})),
    }


def name_on_disk(name: str) -> str:
    """A user's file name as one that any file system takes, and that stays in its folder."""
    return Path(storable(name)).name.encode()[-240:].decode(errors="ignore").rstrip(".") or "recording"


def _fetch(file: StoredFile, folder: Path) -> Path:
    folder.mkdir()
    path = folder / name_on_disk(file.name)
    with default_storage.open(file.key) as stored, path.open("w+b") as copy:
        shutil.copyfileobj(stored, copy)
        copy.seek(0)
        if hashlib.file_digest(copy, "sha256").hexdigest() != file.sha256:
            raise InputError(Text("The stored file is damaged. Ask your administrator to restore it from a backup."))
    return path
