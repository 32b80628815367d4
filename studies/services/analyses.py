"""Asking for analyses. `studies.analysis_job` carries them out."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from studies.access import Access
from studies.errors import Conflict
from studies.jobs import job_enqueue, jobs_cancel
from studies.models import Analysis, Recording
from studies.models.recording import Status, TestType
from studies.services.counting import session_recount
from studies.services.writing import row_lock, writing


def analysis_request(*, by: Access, recording: Recording, bulk: bool = False) -> None:
    """Call it inside `writing`. A run that is under way is cancelled, as it has missed what just changed."""
    jobs_cancel(recording.jobs.filter(kind="analysis", batch=None))
    recording.status, recording.problem, recording.questions = Status.QUEUED, None, {}
    recording.save(update_fields=["status", "problem", "questions"])
    job_enqueue(study=by.study, kind="analysis", recording=recording, bulk=bulk, requested_by=by.user)


def analyses_renew(*, by: Access, recordings: Iterable[Recording]) -> None:
    """Call it inside `writing`, after a change to what the engine is told about these recordings."""
    for recording in recordings:
        if not recording.is_imported:
            analysis_request(by=by, recording=recording)


def analysis_adopt(recording: Recording, analysis: Analysis) -> None:
    """Makes it the current one; call it with the recording locked.

    Files with no body-worn sensor are a gait laboratory's, whatever the upload said, and must not displace a walk test.
    """
    recording.current, recording.status, recording.problem, recording.questions = analysis, Status.DONE, None, {}
    recording.started_at = analysis.file_facts.get("started_at", "")
    if analysis.file_facts.get("sensors") == [] and recording.test != TestType.GAIT_LAB:
        recording.test, recording.counts = TestType.GAIT_LAB, False
    recording.save()
    session_recount(recording.session_id)


def recording_reprocess(*, by: Access, recording: Recording, reason: str = "") -> Recording:
    """Analyses it again with the study's settings and today's method, and makes that its current analysis."""
    with writing(by, reason=reason):
        recording = row_lock(by, recording)
        uploaded_required(recording)
        analysis_request(by=by, recording=recording)
        return recording


def uploaded_required(recording: Recording) -> None:
    if recording.is_imported:
        raise Conflict(_("These values were imported, so there are no signals to analyse or correct."))
