import datetime
import errno
import sys

import pytest
from botocore.exceptions import ClientError, EndpointConnectionError
from celery import current_app
from django.db import OperationalError
from django.utils import timezone

from studies import jobs
from studies.models import Job, Study
from tests.support.factories import make_study

PAST = timezone.now() - datetime.timedelta(hours=1)


class Kind:
    """A kind of job that notes what it is asked to write, and runs `during` as its computation."""

    def __init__(self):
        self.written, self.during = [], lambda: None

    def prepare(self, job):
        return None

    def compute(self, inputs, report_progress):
        return self.during()

    def finish(self, job, outcome):
        self.written.append("result")

    def fail(self, job, text):
        self.written.append(str(text))


@pytest.fixture
def kind(monkeypatch):
    kind = Kind()
    monkeypatch.setitem(sys.modules, "probe_job", kind)
    monkeypatch.setitem(jobs.KINDS, "probe", "probe_job")
    return kind


@pytest.fixture
def sent(monkeypatch):
    sent = []
    monkeypatch.setattr(current_app, "send_task", lambda name, args, queue, **_: sent.append((queue, *args)))
    return sent


@pytest.fixture
def owe(db, kind):
    study = make_study()
    return lambda **fields: Job.objects.create(**{"study": study, "kind": "probe", **fields})


def state_of(job):
    job.refresh_from_db()
    return job.state, job.attempts


def raiser(error):
    def during():
        raise error

    return during


def test_a_job_is_sent_only_once_its_transaction_commits(db, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = jobs.job_enqueue(study=make_study(), kind="probe", bulk=True)
        assert not sent
    assert sent == [("bulk", job.pk)]


def test_the_sweep_sends_what_is_lost_or_abandoned_uploads_first(owe, sent):
    bulk, unsent, lost = owe(bulk=True), owe(), owe(sent_at=PAST)
    abandoned = owe(state="running", lease_until=PAST)
    owe(sent_at=timezone.now())
    owe(state="running", lease_until=timezone.now() + jobs.LEASE)
    owe(state="done")
    assert jobs.jobs_sweep() == 4
    assert sent == [("uploads", unsent.pk), ("uploads", lost.pk), ("uploads", abandoned.pk), ("bulk", bulk.pk)]
    assert jobs.jobs_sweep() == 0


def test_a_long_backlog_is_not_sent_over_and_over(owe, sent):
    for _ in range(150):
        owe(bulk=True)
    assert (jobs.jobs_sweep(), jobs.jobs_sweep()) == (100, 0)


def test_an_upload_takes_the_turn_of_a_bulk_job(owe, sent):
    bulk, upload = owe(bulk=True), owe()
    assert jobs.job_claim_in_turn(bulk.pk) == upload
    assert sent == [("bulk", bulk.pk)]
    assert jobs.job_claim_in_turn(upload.pk) is None
    assert jobs.job_claim_in_turn(bulk.pk) == bulk


def test_only_the_latest_lease_writes(owe, kind):
    job = owe()
    first = jobs.job_claim(job.pk)
    assert jobs.job_claim(job.pk) is None
    Job.objects.update(lease_until=PAST)
    second = jobs.job_claim(job.pk)
    jobs.job_perform(first)
    assert not kind.written
    jobs.job_perform(second)
    jobs.job_execute(job.pk)
    assert kind.written == ["result"] and state_of(job) == ("done", 2)


def test_a_job_cancelled_while_it_runs_writes_nothing(owe, kind):
    job, kind.during = owe(), lambda: jobs.jobs_cancel(Job.objects.all())
    jobs.job_execute(job.pk)
    assert not kind.written and state_of(job) == ("cancelled", 1)


def test_a_job_whose_study_is_locked_while_it_runs_waits(owe, kind, sent):
    job, kind.during = owe(), lambda: Study.objects.update(state="locked")
    jobs.job_execute(job.pk)
    Job.objects.update(sent_at=None)
    assert not kind.written and state_of(job) == ("owed", 0) and jobs.jobs_sweep() == 0


@pytest.mark.parametrize(
    "error",
    [
        OSError(errno.ENOSPC, "No space left on device"),
        OperationalError(),
        EndpointConnectionError(endpoint_url="store"),
        ClientError({"ResponseMetadata": {"HTTPStatusCode": 503}}, "GetObject"),
    ],
)
def test_an_outage_costs_no_attempt_for_a_day(owe, kind, error):
    job, kind.during = owe(), raiser(error)
    jobs.job_execute(job.pk)
    assert not kind.written and state_of(job) == ("owed", 0)
    Job.objects.update(created_at=PAST - datetime.timedelta(days=1))
    jobs.job_execute(job.pk)
    assert state_of(job) == ("failed", 1)


@pytest.mark.parametrize("error", [ZeroDivisionError(), FileNotFoundError(errno.ENOENT, "gone"), OSError("bad HDF5")])
def test_a_fault_fails_at_once(owe, kind, error):
    job, kind.during = owe(), raiser(error)
    jobs.job_execute(job.pk)
    assert state_of(job) == ("failed", 1) and "fault in Midline" in kind.written[0]
