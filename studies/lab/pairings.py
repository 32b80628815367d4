"""Attaching an optical recording to the sensors' recording of the same walk."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from studies.access import Access
from studies.errors import Conflict, DuplicateRecording
from studies.jobs import job_enqueue, jobs_cancel
from studies.models import Recording
from studies.models.lab import Pairing
from studies.models.recording import TestType
from studies.services.recordings import consent_required, recording_upload
from studies.services.writing import reason_required, row_lock, row_save, writing


def pairings_of(study_pk: int) -> QuerySet[Pairing]:
    """A pairing lapses while one of its recordings is filed under another visit."""
    return Pairing.objects.filter(study=study_pk, reference__session=F("recording__session"))


def can_be_compared(recording: Recording) -> bool:
    return bool(recording.current and recording.current.file_facts.get("sensors"))


def references_for(access: Access, recording: Recording) -> QuerySet[Recording]:
    others = access.recordings().filter(session=recording.session_id, test=TestType.GAIT_LAB, is_imported=False)
    return others.exclude(pk=recording.pk).order_by("pk")


def pairing_set(
    *,
    by: Access,
    recording: Recording,
    files: "Sequence[File[Any]]" = (),
    reference: Recording | None = None,
    lag_s: float | None = None,
) -> Pairing:
    """Compares it with a laboratory's recording of the same visit: `reference`, or a new one made of `files`."""
    with writing(by):
        consent_required(row_lock(by, recording.session.participant))
        recording = row_lock(by, recording)
        if not can_be_compared(recording):
            raise Conflict(_("Only an analysed recording of body-worn sensors can be compared with an optical one."))
        if files:
            reference = _uploaded(by, recording, files)
        if reference is None or not references_for(by, recording).filter(pk=reference.pk).exists():
            raise ValidationError({"file": _("Choose an optical recording of this visit, or upload one.")})
        pairing = Pairing.objects.filter(recording=recording).first() or Pairing(study=by.study, recording=recording)
        pairing.reference, pairing.lag_s = reference, lag_s
        pairing.analysis, pairing.report, pairing.problem = None, None, None
        row_save(pairing)
        jobs_cancel(recording.jobs.filter(kind="agreement"))
        job_enqueue(study=by.study, kind="agreement", recording=recording, requested_by=by.user)
        return pairing


def pairing_remove(*, by: Access, recording: Recording, reason: str) -> None:
    """The optical recording itself stays with its visit."""
    with writing(by, reason=reason_required(reason)):
        recording = row_lock(by, recording)
        jobs_cancel(recording.jobs.filter(kind="agreement"))
        Pairing.objects.filter(recording=recording).delete()


def _uploaded(by: Access, recording: Recording, files: "Sequence[File[Any]]") -> Recording:
    try:
        return recording_upload(by=by, session=recording.session, files=files, test=TestType.GAIT_LAB)
    except DuplicateRecording as duplicate:
        if known := references_for(by, recording).filter(pk=duplicate.recording_pk).first():
            return known
        raise
