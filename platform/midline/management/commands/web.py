"""The web server: gunicorn, with threads, so that a slow upload holds up nobody."""

import gc
import logging
import os
import shutil
import tempfile
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import BaseCommand
from django.db import connection
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger

from midline import environment
from midline.schema import up_to_date_required
from studies.demo import demo_accounts_disable


class Command(BaseCommand):
    help = "Runs a web server that keeps no state. Start as many as needed, behind a proxy that provides TLS."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--bind", default="127.0.0.1:8000", help="HOST:PORT or unix:PATH (default: %(default)s)")

    def handle(self, *, bind: str, **options: Any) -> None:
        up_to_date_required()
        if not settings.DEMO:
            demo_accounts_disable()
        connection.close()
        # prometheus_client reads this when it is first imported, which is with the middleware.
        counters = tempfile.mkdtemp(prefix="metrics-", dir=settings.FILE_UPLOAD_TEMP_DIR)
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = counters
        _Server(
            bind=bind,
            workers=environment.number("WEB_PROCESSES", 2),
            threads=8,
            timeout=120,
            keepalive=0,  # closing an idle connection can cross with a request, which then fails
            graceful_timeout=10,
            preload_app=True,
            logger_class=_Logger,
            control_socket_disable=True,
            on_exit=lambda server: shutil.rmtree(counters, ignore_errors=True),
        ).run()


class _Server(BaseApplication):
    def __init__(self, **options: Any) -> None:
        self.options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self.options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        get_resolver().reverse_dict  # noqa: B018 (imports every view now rather than in the first request)
        handler = WSGIHandler()
        gc.freeze()  # lets the forked processes go on sharing this memory
        return handler


class _Logger(Logger):
    def setup(self, cfg: Any) -> None:
        """Sends gunicorn's own messages through our formatter."""
        self.loglevel = logging.WARNING
        self.error_log.propagate = True
