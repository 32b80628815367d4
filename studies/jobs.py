"""Background work that survives lost messages and dead workers.

A kind of job is a module with `prepare(job)`, which reads the database; `compute(inputs, report_progress)`, which
does not; `finish(job, outcome)`; and `fail(job, text)`. The last two run in the transaction that closes the job.
"""

import datetime
import importlib
import logging
import uuid
from collections.abc import Callable
from typing import Any

import pghistory
from celery import current_app
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from processing._text import Text
from studies.models import Job, Study
from studies.models.job import OPEN_STATES, JobState
from studies.services.writing import recording_lock, study_hold

logger = logging.getLogger(__name__)

KINDS = {"analysis": "studies.analysis_job", "training": "studies.lab.training_job"}
MAX_ATTEMPTS = 3
LEASE = datetime.timedelta(minutes=10)
RESEND_AFTER = datetime.timedelta(seconds=30)


def job_enqueue(**fields: Any) -> Job:
    job = Job.objects.create(**fields)
    transaction.on_commit(lambda: _send(job))
    return job


def jobs_cancel(jobs: QuerySet[Job]) -> None:
    jobs.filter(state__in=OPEN_STATES).update(state=JobState.CANCELLED, lease=None, finished_at=timezone.now())


def jobs_sweep() -> int:
    """Sends again what was never sent, seems lost, or whose worker has died. Returns how many."""
    now = timezone.now()
    lost = Q(state=JobState.OWED) & (Q(sent_at=None) | Q(sent_at__lt=now - RESEND_AFTER))
    abandoned = Q(state=JobState.RUNNING, lease_until__lt=now)
    jobs = list(Job.objects.filter(lost | abandoned, study__state=Study.State.OPEN).order_by("bulk", "pk"))
    for job in jobs:
        _send(job)
    return len(jobs)


def job_execute(job_pk: int) -> None:
    """Safe to call twice. The claim commits first, so a file that kills its worker runs out of attempts."""
    job = _claim(job_pk)
    if job is None:
        return
    kind = importlib.import_module(KINDS[job.kind])
    if job.attempts > MAX_ATTEMPTS:
        _fail(job, kind.fail, Text("The analysis stopped unexpectedly several times. Tell your Midline administrator."))
        return
    try:
        outcome = kind.compute(kind.prepare(job), lambda share: Job.objects.filter(pk=job.pk).update(progress=share))
        _close(job, JobState.DONE, lambda: kind.finish(job, outcome))
    except Exception:
        logger.exception("Job %s failed", job.pk)
        _fail(job, kind.fail, Text("The analysis ran into a fault in Midline. Tell your Midline administrator."))


def _send(job: Job) -> None:
    try:
        current_app.send_task(
            "studies.tasks.job_run", args=[job.pk], queue="bulk" if job.bulk else "uploads", retry=False
        )
    except Exception:
        logger.warning("The broker did not take job %s; the sweep will send it", job.pk)
    else:
        Job.objects.filter(pk=job.pk).update(sent_at=timezone.now())


def _claim(job_pk: int) -> Job | None:
    now = timezone.now()
    free = Q(state=JobState.OWED) | Q(state=JobState.RUNNING, lease_until__lt=now)
    with transaction.atomic():
        jobs = Job.objects.select_for_update(of=["self"], no_key=True)
        job = jobs.filter(free, pk=job_pk, study__state=Study.State.OPEN).first()
        if job:
            job.state, job.lease, job.lease_until = JobState.RUNNING, uuid.uuid4(), now + LEASE
            job.attempts += 1
            job.save()
        return job


def _fail(job: Job, fail: Callable[[Job, Text], None], text: Text) -> None:
    job.problem = text.to_dict()
    _close(job, JobState.FAILED, lambda: fail(job, text))


def _close(job: Job, state: JobState, write: Callable[[], None]) -> None:
    """Writes only if the lease is still ours. In a study that was locked meanwhile, the job waits for the unlock."""
    with transaction.atomic(), pghistory.context(worker=True):
        locked = study_hold(job.study_id) == Study.State.LOCKED
        if job.recording_id:
            recording_lock(study_pk=job.study_id, recording_pk=job.recording_id)
        ours = Job.objects.filter(pk=job.pk, lease=job.lease, state=JobState.RUNNING)
        if not ours.select_for_update(no_key=True).exists():
            return
        if locked:
            ours.update(state=JobState.OWED, lease=None, sent_at=None, attempts=job.attempts - 1)
            return
        write()
        job.state = JobState.FAILED if job.problem else state
        job.lease, job.progress, job.finished_at = None, 1, timezone.now()
        job.save()
