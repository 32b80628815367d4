"""`/metrics`, for Prometheus. Request figures are this web server's; the others are the whole installation's."""

import datetime
import os
import shutil
from collections.abc import Iterator

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db.models import Count, Min
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from midline.monitoring.health import health
from studies.jobs import QUEUES
from studies.models import Job
from studies.models.job import OPEN_STATES, JobState


@login_not_required
@require_safe
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    if not _may_read(request):
        raise Http404
    registry = CollectorRegistry()
    registry.register(_Installation())
    if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
        MultiProcessCollector(registry)
    return HttpResponse(generate_latest(registry), content_type=CONTENT_TYPE_LATEST)


def _may_read(request: HttpRequest) -> bool:
    if settings.METRICS_TOKEN:
        return constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}")
    direct = request.META.get("REMOTE_ADDR") in ("127.0.0.1", "::1") and "X-Forwarded-For" not in request.headers
    return direct and settings.LOOPBACK_ONLY


class _Installation(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        parts = health()
        up = GaugeMetricFamily("midline_up", "1 if the part answers.", labels=["part"])
        for part, answers in parts.items():
            up.add_metric([part], answers)
        yield up
        free = shutil.disk_usage(settings.DATA_DIR).free
        yield GaugeMetricFamily("midline_disk_free_bytes", "Free space in the data folder.", free)
        if parts["database"]:
            yield from _job_figures()


def _job_figures() -> Iterator[GaugeMetricFamily]:
    now = timezone.now()
    jobs = GaugeMetricFamily("midline_jobs", "Open jobs.", labels=["queue", "state"])
    wait = GaugeMetricFamily("midline_oldest_job_seconds", "Age of the oldest open job.", labels=["queue"])
    for bulk, queue in zip((False, True), QUEUES, strict=True):
        queued = Job.objects.filter(bulk=bulk, state__in=OPEN_STATES, study__state="open")
        counts = dict(queued.values_list("state").annotate(Count("pk")))
        for state in OPEN_STATES:
            jobs.add_metric([queue, str(state)], counts.get(state, 0))
        wait.add_metric([queue], (now - (queued.aggregate(first=Min("created_at"))["first"] or now)).total_seconds())
    yield from (jobs, wait)
    closed = GaugeMetricFamily("midline_jobs_last_hour", "Jobs that ended in the last hour.", labels=["state"])
    for state in (JobState.DONE, JobState.FAILED):
        recent = Job.objects.filter(state=state, finished_at__gt=now - datetime.timedelta(hours=1))
        closed.add_metric([str(state)], recent.count())
    yield closed
