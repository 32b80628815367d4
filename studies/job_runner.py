"""Carries out jobs in a process of their own, so that a file that crashes or hangs the engine fails alone.

The worker only watches: it renews the lease, and ends the process if it takes too much time or memory. The process
is kept from one job to the next, since importing the engine takes longer than an analysis.
"""

import importlib
import logging
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path

import psutil
from django.conf import settings
from django.db import DatabaseError, InterfaceError, close_old_connections, connection

from processing._text import Text
from studies import jobs
from studies.models import Job
from studies.models.job import JobState

logger = logging.getLogger(__name__)

_TIME_FACTORS = {"training": 5}
_LOOK_EVERY_S = 0.1
_START_PATIENCE_S = 120
_ENTRY = "import django; django.setup(); from studies.job_runner import serve; serve()"
# Jobs run side by side, one to a core.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "POLARS_MAX_THREADS"), "1")


class Runner:
    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._pipe: Connection

    def start(self) -> None:
        if self._process and self._process.poll() is None:
            return
        self.stop()
        self._pipe, theirs = Pipe()
        with theirs:
            command = [sys.executable, "-P", "-c", _ENTRY, str(theirs.fileno())]
            self._process = subprocess.Popen(command, pass_fds=[theirs.fileno()], env={**_ONE_THREAD, **os.environ})
        with suppress(EOFError):
            if self._pipe.poll(_START_PATIENCE_S) and self._pipe.recv_bytes():
                return
        self.stop()
        raise ChildProcessError("The runner did not start.")

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            self._pipe.close()
            self._process = None

    def run(self, job_pk: int) -> None:
        self.start()
        job = jobs.job_claim_in_turn(job_pk)
        if job is None:
            return
        try:
            self._pipe.send_bytes(f"{job.pk} {job.lease}".encode())
            excess = self._watch(job)
        except (EOFError, OSError, psutil.Error):
            logger.warning("The process of job %s died", job.pk)
            self.stop()
            jobs.job_abandon(job)
        else:
            if excess:
                logger.warning("Job %s went past a limit", job.pk)
                self.stop()
                jobs.job_abandon(job, excess)
            elif self._memory_mb() > settings.JOB_MEMORY_LIMIT_MB / 2:  # the next file must not pay for this one
                self.stop()
        self.start()

    def _watch(self, job: Job) -> Text | None:
        """Returns when the job is over, or with the limit that it has passed."""
        began = renewed = time.monotonic()
        while not self._pipe.poll(_LOOK_EVERY_S):
            now = time.monotonic()
            if now - began > _time_limit_s(job):
                return Text(
                    "The analysis was stopped at its time limit of {seconds} s. Export the file again or upload a "
                    "shorter recording; if that fails too, tell your Midline administrator.",
                    seconds=_time_limit_s(job),
                )
            if self._memory_mb() > settings.JOB_MEMORY_LIMIT_MB:
                return Text(
                    "The analysis was stopped at its memory limit of {megabytes} MB. Export the file again or upload "
                    "a shorter recording; if that fails too, tell your Midline administrator.",
                    megabytes=settings.JOB_MEMORY_LIMIT_MB,
                )
            if now - renewed > jobs.LEASE.total_seconds() / 5:
                renewed = now
                try:
                    jobs.job_renew(job)
                except (DatabaseError, InterfaceError):
                    connection.close()
        self._pipe.recv_bytes()
        return None

    def _memory_mb(self) -> float:
        assert self._process
        return psutil.Process(self._process.pid).memory_info().rss / 2**20


runner = Runner()


def scratch_clear() -> None:
    """Removes the copies of recordings that killed processes have left."""
    if folders := set(Path(settings.FILE_UPLOAD_TEMP_DIR).glob("job-*")):
        for folder in folders - {_scratch(job) for job in Job.objects.filter(state=JobState.RUNNING)}:
            shutil.rmtree(folder, ignore_errors=True)


def serve() -> None:
    """The runner's own process. It ends when the worker does, which closes the pipe."""
    pipe = Connection(int(sys.argv[1]))
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(OSError):  # if the machine runs out of memory, Linux is to end this process, not the database
        Path("/proc/self/oom_score_adj").write_text("1000")
    importlib.import_module(jobs.KINDS["analysis"])
    with suppress(EOFError, ConnectionError):
        while True:
            pipe.send_bytes(b"ready")
            job_pk, lease = pipe.recv_bytes().decode().split()
            close_old_connections()
            try:
                if job := Job.objects.filter(pk=job_pk, lease=lease).first():
                    _perform(job)
            except (DatabaseError, InterfaceError) as error:
                logger.warning("Job %s lost the database (%s); its lease will run out", int(job_pk), error)


def _perform(job: Job) -> None:
    signal.alarm(_time_limit_s(job) + 10)  # ends a hung job even if the worker that watched it is dead
    with suppress(OSError):  # a full disk then shows in the job, as an outage
        _scratch(job).mkdir(0o700)
    tempfile.tempdir = str(_scratch(job))
    try:
        jobs.job_perform(job)
    finally:
        signal.alarm(0)
        shutil.rmtree(_scratch(job), ignore_errors=True)


def _scratch(job: Job) -> Path:
    return Path(settings.FILE_UPLOAD_TEMP_DIR) / f"job-{job.lease}"


def _time_limit_s(job: Job) -> int:
    return int(settings.JOB_TIME_LIMIT_S * _TIME_FACTORS.get(job.kind, 1))
