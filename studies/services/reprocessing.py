"""Trying other settings or a newer method on a whole study, and then adopting or discarding the results."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, get_args, get_type_hints

from django.core.exceptions import ValidationError
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from processing._settings import Settings
from studies.access import Access
from studies.errors import Conflict
from studies.jobs import job_enqueue, jobs_cancel
from studies.models import Analysis, Job, Recording, Study
from studies.models.job import OPEN_STATES, JobState
from studies.models.recording import Status
from studies.models.reprocessing import Reprocessing
from studies.services.analyses import analysis_adopt, analysis_request
from studies.services.lock import writing_alone
from studies.services.writing import reason_required, row_lock

SETTING_CHOICES: dict[str, tuple[Any, ...]] = {
    name: get_args(kind) or (False, True) for name, kind in get_type_hints(Settings).items()
}


def reprocessing_start(*, by: Access, settings: Mapping[str, Any], reason: str = "") -> Reprocessing:
    """Settings that are not given stay the study's. Each recording is analysed with its corrections."""
    if any(value not in SETTING_CHOICES.get(name, ()) for name, value in settings.items()):
        raise ValidationError(_("Choose the settings from the lists."))
    with writing_alone(by, reason=reason) as study:
        if study.reprocessings.filter(state=Reprocessing.State.TRIAL).exists():
            raise Conflict(_("Another reprocessing is on trial. Adopt or discard it first."))
        chosen = asdict(Settings(**{**study.analysis_settings, **settings}))
        trial = Reprocessing.objects.create(study=study, settings=chosen, requested_by=by.user)
        for recording in reprocessable(study).only("pk").order_by("pk"):
            job_enqueue(
                study=study,
                kind="analysis",
                recording=recording,
                payload={"settings": chosen, "adopt": False},
                batch=trial.batch,
                bulk=True,
                requested_by=by.user,
            )
        return trial


def reprocessing_adopt(*, by: Access, trial: Reprocessing, reason: str) -> None:
    """Makes its settings the study's and its results the current ones.

    What was uploaded or corrected during the trial is analysed again with the new settings, so that no correction is
    lost. A recording that the new settings could not analyse keeps its result.
    """
    with writing_alone(by, reason=reason_required(reason)) as study:
        trial = _on_trial(by, trial)
        if trial_jobs(trial).filter(state__in=OPEN_STATES).exists():
            raise Conflict(_("The reprocessing is still running. Wait until it has finished."))
        late = list(missed_by(trial))
        trial.state = Reprocessing.State.ADOPTED
        trial.save(update_fields=["state"])
        study.analysis_settings, study.version = trial.settings, study.version + 1
        study.save(update_fields=["analysis_settings", "version"])
        results = Analysis.objects.filter(job__in=trial_results(trial)).only("recording", "file_facts")
        for analysis in list(results.order_by("pk")):
            # Its recording is fetched only now, as adopting the last one may have changed which counts.
            analysis_adopt(analysis.recording, analysis)
        for recording in late:
            analysis_request(by=by, recording=recording, bulk=True)


def reprocessing_discard(*, by: Access, trial: Reprocessing, reason: str = "") -> None:
    with writing_alone(by, reason=reason):
        trial = _on_trial(by, trial)
        jobs_cancel(trial_jobs(trial))
        trial.state = Reprocessing.State.DISCARDED
        trial.save(update_fields=["state"])


def reprocessable(study: Study) -> QuerySet[Recording]:
    """Imported values have no signals, and a withdrawn child's data are not worked on any further."""
    uploads = study.recordings.filter(is_imported=False, session__participant__withdrawn_on=None)
    return uploads.exclude(status=Status.NEEDS_INPUT)


def trial_jobs(trial: Reprocessing) -> QuerySet[Job]:
    return Job.objects.filter(batch=trial.batch)


def trial_results(trial: Reprocessing) -> QuerySet[Job]:
    """The trial's finished jobs whose analysis still fits its recording."""
    done = trial_jobs(trial).filter(state=JobState.DONE, analysis__isnull=False)
    return done.filter(recording__in=reprocessable(trial.study)).exclude(recording__in=missed_by(trial))


def missed_by(trial: Reprocessing) -> QuerySet[Recording]:
    """Recordings that were added, corrected or moved since the trial began, or that still wait for an analysis.

    Every such change asks for an analysis, and the trial began with all writers held off, so job numbers tell.
    """
    tried = trial_jobs(trial).filter(recording=OuterRef("pk"))
    own = Job.objects.filter(recording=OuterRef("recording"), kind="analysis", batch=None)
    overtaken = own.filter(Q(pk__gt=OuterRef("pk")) | Q(state__in=OPEN_STATES))
    return reprocessable(trial.study).filter(~Exists(tried.filter(~Exists(overtaken))))


def _on_trial(by: Access, trial: Reprocessing) -> Reprocessing:
    trial = row_lock(by, trial)
    if not trial.on_trial:
        raise Conflict(_("This reprocessing has already been adopted or discarded."))
    return trial
