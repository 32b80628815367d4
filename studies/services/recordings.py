"""Taking in a recording, and filing it under the right visit."""

import datetime
import hashlib
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import PureWindowsPath
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.core.files.storage import default_storage
from django.utils.translation import gettext as _

from processing._readers import MAX_FILE_BYTES, MAX_FILES, MAX_UNPACKED_BYTES
from studies.access import Access
from studies.errors import DuplicateRecording
from studies.models import Participant, Recording, RecordingFile, Session
from studies.models.recording import TestType
from studies.models.session import Condition
from studies.services.analyses import analyses_renew, analysis_request
from studies.services.answers import answers_remembered
from studies.services.counting import session_recount
from studies.services.sessions import session_find_or_create, session_update
from studies.services.writing import reason_required, row_lock, writing
from studies.text import storable


def recording_upload(
    *,
    by: Access,
    session: Session,
    files: "Sequence[File[Any]]",
    test: str = TestType.WALK,
    stated_date: datetime.date | None = None,
    bulk: bool = False,
) -> Recording:
    """Several files make one recording. Whether they can be read is the worker's to say; they are kept either way."""
    _check_upload(files, test)
    hashes = [sha256_of(file) for file in files]
    with writing(by):
        child = consent_required(row_lock(by, session.participant))
        sha256 = recording_sha256(hashes)
        largest = max(zip(files, hashes, strict=True), key=lambda pair: pair[0].size)[1]
        _refuse_known_bytes(by, child, sha256=sha256, largest_sha256=largest)
        with _stored(by, files) as keys:
            recording = Recording.objects.create(
                study=by.study,
                session=row_lock(by, session),
                test=test,
                sha256=sha256,
                stated_date=stated_date,
                reader_answers=answers_remembered(by.study),
                uploaded_by=by.user,
            )
            RecordingFile.objects.bulk_create(
                RecordingFile(recording=recording, file=key, name=_name(file), size=file.size, sha256=file_sha256)
                for file, key, file_sha256 in zip(files, keys, hashes, strict=True)
            )
            analysis_request(by=by, recording=recording, bulk=bulk)
        return recording


def recording_upload_for_child(
    *,
    by: Access,
    participant: Participant,
    timepoint: str,
    date: datetime.date,
    condition: str = Condition.BAREFOOT,
    measures: Mapping[str, Any] | None = None,
    **upload: Any,
) -> Recording:
    """Finds or makes the visit in the child's latest block. A refused upload leaves no empty visit behind.

    `measures`, such as `height_m`, fill what the visit lacks; they never replace what it has.
    """
    with writing(by):
        session = session_find_or_create(
            by=by, participant=participant, timepoint=timepoint, date=date, condition=condition
        )
        if lacking := {name: value for name, value in (measures or {}).items() if getattr(session, name) is None}:
            session = session_update(by=by, session=session, **lacking)
        return recording_upload(by=by, session=session, stated_date=date, **upload)


def recording_move(*, by: Access, recording: Recording, session: Session, reason: str) -> Recording:
    """It is analysed again, because the other visit has another height and mass."""
    with writing(by, reason=reason_required(reason)):
        child = row_lock(by, session.participant)
        for visit in sorted({recording.session, session}, key=lambda visit: visit.pk):
            row_lock(by, visit)
        recording = row_lock(by, recording)
        if recording.session_id == session.pk:
            raise ValidationError({"session": _("The recording is already filed under this visit.")})
        if not recording.is_imported or child.withdrawn_on:
            consent_required(child)
        left_pk = recording.session_id
        recording.session, recording.counts, recording.chosen, recording.stated_date = session, False, False, None
        recording.save()
        session_recount(left_pk)
        session_recount(session.pk)
        analyses_renew(by=by, recordings=[recording])
        return recording


def consent_required(child: Participant) -> Participant:
    if child.withdrawn_on:
        raise ValidationError({"participant": _("This child has been withdrawn from the study.")})
    if not child.has_consent:
        message = _("No guardian's consent is recorded for %(code)s. Enter it in the child's record first.")
        raise ValidationError({"participant": message % {"code": child.code}})
    return child


def _check_upload(files: "Sequence[File[Any]]", test: str) -> None:
    if test not in TestType.values:
        raise ValidationError({"test": _("Choose a type of test.")})
    if not files:
        raise ValidationError({"file": _("Choose at least one file.")})
    if len(files) > MAX_FILES:
        raise ValidationError({"file": _("One recording can have at most %(count)s files.") % {"count": MAX_FILES}})
    for file in files:
        if file.size > MAX_FILE_BYTES:
            raise ValidationError({"file": _("%(name)s is larger than the limit of 256 MB.") % {"name": _name(file)}})
    if sum(file.size for file in files) > MAX_UNPACKED_BYTES:
        raise ValidationError({"file": _("Together these files are larger than the limit of 1 GB.")})


def _refuse_known_bytes(by: Access, child: Participant, *, sha256: str, largest_sha256: str) -> None:
    """Small files, such as lists of channels, recur by right. The largest holds signals, which are one child's."""
    recordings = by.recordings().select_related("session__participant")
    of_others = recordings.exclude(session__participant=child)
    known = recordings.filter(sha256=sha256).first() or of_others.filter(files__sha256=largest_sha256).first()
    if known:
        raise DuplicateRecording(recording_pk=known.pk, visit=str(known.session))


@contextmanager
def _stored(by: Access, files: "Sequence[File[Any]]") -> Iterator[list[str]]:
    """The bytes are durable before their rows exist, and are removed if the rows are refused."""
    keys: list[str] = []
    try:
        for file in files:
            file.seek(0)
            keys.append(default_storage.save(f"recordings/{by.study.pk}/{uuid.uuid4().hex}", file))
        yield keys
    except Exception:
        for key in keys:
            default_storage.delete(key)
        raise


def recording_sha256(hashes: Sequence[str]) -> str:
    """That of its one file, or of its files' hashes in sorted order."""
    return hashes[0] if len(hashes) == 1 else hashlib.sha256("".join(sorted(hashes)).encode()).hexdigest()


def sha256_of(file: "File[Any]") -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()


def _name(file: "File[Any]") -> str:
    return str(storable(PureWindowsPath(file.name or "").name[-255:])) or "recording"
