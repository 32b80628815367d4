"""Background work that survives lost messages and dead workers.

A kind of job is a module with `prepare(job)`, which reads the database; `compute(inputs, report_progress)`, which
does not; `finish(job, outcome)`; and `fail(job, text)`. The last two run in the transaction that closes the job.
`studies.job_runner` carries a job out within limits of time and memory.
"""

import datetime
import importlib
import logging
import math
import time
import uuid
from collections.abc import Callable
from types import ModuleType
from typing import Any

import pghistory
from celery import current_app
from django.db import transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Now
from django.utils import timezone

from processing._text import Text
from studies.models import Job, Study
from studies.models.job import OPEN_STATES, JobState
from studies.outages import is_outage
from studies.services.writing import recording_lock, study_hold

logger = logging.getLogger(__name__)

KINDS = {
    "analysis": "studies.analysis_job",
    "agreement": "studies.lab.agreement_job",
    "training": "studies.lab.training_job",
}
QUEUES = ("uploads", "bulk")
MAX_ATTEMPTS = 3
# Leases go by the database's clock, so the workers' clocks need not agree.
LEASE = datetime.timedelta(seconds=15)
RESEND_AFTER = datetime.timedelta(seconds=10)
_OUTAGE_PATIENCE = datetime.timedelta(days=1)
_SWEEP_SIZE = 100
_BROKER_PAUSE_S = 2
_broker_failed_at = -math.inf


def job_enqueue(**fields: Any) -> Job:
    job = Job.objects.create(sent_at=timezone.now(), **fields)
    transaction.on_commit(lambda: job_send(job))
    return job


def jobs_cancel(jobs: QuerySet[Job]) -> None:
    jobs.filter(state__in=OPEN_STATES).update(state=JobState.CANCELLED, lease=None, finished_at=timezone.now())


def jobs_sweep() -> int:
    """Sends again what seems lost, or whose worker has died. Returns how many.

    Only the head of the line can be lost in a way that matters yet, so a long backlog is not sent over and over.
    """
    head = _claimable().order_by("bulk", "pk").values("pk")[:_SWEEP_SIZE]
    unheard = Q(sent_at=None) | Q(sent_at__lt=Now() - RESEND_AFTER)
    with transaction.atomic():
        due = Job.objects.filter(unheard, pk__in=head).order_by("bulk", "pk")
        jobs = list(due.select_for_update(no_key=True, skip_locked=True))
        Job.objects.filter(pk__in=[job.pk for job in jobs]).update(sent_at=Now())
    for count, job in enumerate(jobs):
        if not job_send(job):
            return count
    return len(jobs)


def job_send(job: Job) -> bool:
    """After a failure it pauses, so that a request with a thousand jobs waits for a silent broker only once."""
    global _broker_failed_at
    if time.monotonic() < _broker_failed_at + _BROKER_PAUSE_S:
        return False
    try:
        current_app.send_task("studies.tasks.job_run", args=[job.pk], queue=QUEUES[job.bulk], ignore_result=True)
    except Exception as error:  # each kind of broker has errors of its own
        logger.warning("The broker did not take job %s (%s); the sweep will send it", job.pk, error)
        _broker_failed_at = time.monotonic()
        return False
    return True


def job_claim_in_turn(job_pk: int) -> Job | None:
    """Claims the job, or in place of a bulk job, an upload that waits. No broker has to keep that order."""
    bulk_job = _claimable().filter(pk=job_pk, bulk=True).first()
    if bulk_job:
        uploads = _claimable().filter(bulk=False, attempts=0).order_by("pk")
        for upload_pk in uploads.values_list("pk", flat=True)[:_SWEEP_SIZE]:
            if upload := job_claim(upload_pk):
                job_send(bulk_job)
                return upload
    return job_claim(job_pk)


def job_claim(job_pk: int) -> Job | None:
    """None if it is closed or another worker's. The claim commits first, so a file that kills workers runs out."""
    with transaction.atomic():
        job = _claimable().filter(pk=job_pk).select_for_update(of=["self"], no_key=True).first()
        if job:
            job.state, job.lease, job.attempts = JobState.RUNNING, uuid.uuid4(), job.attempts + 1
            Job.objects.filter(pk=job_pk).update(
                state=job.state, lease=job.lease, attempts=job.attempts, lease_until=Now() + LEASE
            )
        return job


def job_execute(job_pk: int) -> None:
    """Claims and performs it in this process, with no limits. Safe to call twice."""
    if job := job_claim(job_pk):
        job_perform(job)


def job_perform(job: Job) -> None:
    if job.problem:
        _fail(job, Text.from_dict(job.problem))
    elif job.attempts > MAX_ATTEMPTS:
        _fail(job, Text("The analysis stopped unexpectedly several times. Tell your Midline administrator."))
    else:
        _attempt(job)


def job_renew(job: Job) -> None:
    """The heartbeat. It passes over a job that is being closed, rather than wait for it."""
    with transaction.atomic():
        if _ours(job).select_for_update(no_key=True, skip_locked=True).exists():
            _ours(job).update(lease_until=Now() + LEASE)


def job_abandon(job: Job, problem: Text | None = None) -> None:
    """After its process has died or been ended. The next attempt starts afresh or, given a `problem`, reports that."""
    _ours(job).update(
        state=JobState.OWED, lease=None, sent_at=None, **{"problem": problem.to_dict()} if problem else {}
    )


def _attempt(job: Job) -> None:
    try:
        kind = _kind(job)
        with pghistory.context(worker=True):
            inputs = kind.prepare(job)
        outcome = kind.compute(inputs, lambda share: _ours(job).update(progress=share))
        _close(job, lambda: kind.finish(job, outcome))
    except Exception as error:
        logger.exception("Job %s ran into an error", job.pk)
        if is_outage(error) and timezone.now() - job.created_at < _OUTAGE_PATIENCE:
            _put_off(job)
        else:
            _fail(job, Text("The analysis ran into a fault in Midline. Tell your Midline administrator."))


def _put_off(job: Job) -> None:
    """It is not the file's fault, so it costs no attempt. The sweep sends it again after a pause."""
    _ours(job).update(state=JobState.OWED, lease=None, sent_at=Now(), attempts=job.attempts - 1)


def _fail(job: Job, text: Text) -> None:
    job.problem, job.analysis = text.to_dict(), None
    _close(job, lambda: _kind(job).fail(job, text))


def _kind(job: Job) -> ModuleType:
    return importlib.import_module(KINDS[job.kind])


def _claimable() -> QuerySet[Job]:
    free = Q(state=JobState.OWED) | Q(state=JobState.RUNNING, lease_until__lt=Now())
    return Job.objects.filter(free, study__state=Study.State.OPEN)


def _ours(job: Job) -> QuerySet[Job]:
    return Job.objects.filter(pk=job.pk, lease=job.lease, state=JobState.RUNNING)


def _close(job: Job, write: Callable[[], None]) -> None:
    """Writes only if the lease is still ours. In a study that was locked meanwhile, the job waits for the unlock."""
    with transaction.atomic(), pghistory.context(worker=True):
        locked = study_hold(job.study_id) == Study.State.LOCKED
        if job.recording_id:
            recording_lock(study_pk=job.study_id, recording_pk=job.recording_id)
        if not _ours(job).select_for_update(no_key=True).exists():
            logger.info("Job %s was cancelled or lost its lease, so this attempt writes nothing", job.pk)
            return
        if locked:
            _put_off(job)
            return
        write()
        job.state = JobState.FAILED if job.problem else JobState.DONE
        job.progress, job.finished_at = 1, timezone.now()
        job.save()
    logger.info("Job closed", extra={"facts": {"job": job.pk, "kind": job.kind, "state": job.state}})
