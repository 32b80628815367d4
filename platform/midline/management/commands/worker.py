"""A Celery worker, which also sweeps for lost jobs and reports that it is alive."""

import logging
import os
import warnings
from argparse import ArgumentParser
from typing import Any

from celery import bootsteps, signals
from celery.exceptions import SecurityWarning
from django.core.management import BaseCommand
from django.db import DatabaseError, InterfaceError, connection

from midline import environment
from midline.celery import app
from midline.monitoring.health import worker_seen
from midline.schema import up_to_date_required
from studies.job_runner import runner, scratch_clear
from studies.jobs import QUEUES, jobs_sweep

logger = logging.getLogger(__name__)

_SWEEP_EVERY_S = 2


class Command(BaseCommand):
    help = "Runs a worker. Start as many as needed, on any machines that reach the database, broker and files."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--only", choices=QUEUES, help="listen to this queue alone")

    def handle(self, *, only: str | None, **options: Any) -> None:
        up_to_date_required()
        connection.close()
        os.environ["CELERY_SKIP_CHECKS"] = "true"
        logging.captureWarnings(True)
        warnings.filterwarnings("ignore", category=SecurityWarning)  # about root, which is the operator's choice
        signals.setup_logging.connect(_keep_our_logging)
        signals.worker_process_init.connect(_start_runner)
        app.steps["consumer"].add(_Sweep)
        processes = environment.number("WORKERS", 2)
        arguments = ["--queues", only or ",".join(QUEUES), "--concurrency", str(processes)]
        app.start(["--quiet", "worker", *arguments, "--without-gossip", "--without-mingle", "--without-heartbeat"])


def _keep_our_logging(**kwargs: Any) -> None:
    """Celery leaves logging alone if this signal has a receiver."""


def _start_runner(**kwargs: Any) -> None:
    runner.start()


class _Sweep(bootsteps.StartStopStep):
    """Part of the consumer, so it runs from the moment that the worker listens, and only while it does."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    timer: Any = None

    def start(self, consumer: Any) -> None:
        queues = [queue.name for queue in consumer.task_consumer.queues]
        _sweep(queues)
        self.timer = consumer.timer.call_repeatedly(_SWEEP_EVERY_S, _sweep, (queues,))

    def stop(self, consumer: Any) -> None:
        if self.timer:
            self.timer.cancel()

    shutdown = stop


def _sweep(queues: list[str]) -> None:
    try:
        jobs_sweep()
        scratch_clear()
        worker_seen(queues)
    except (DatabaseError, InterfaceError) as error:
        logger.warning("The sweep could not use the database (%s)", error)
        connection.close()
