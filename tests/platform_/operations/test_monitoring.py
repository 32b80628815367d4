import json
import logging

import pytest

from midline.monitoring.health import worker_seen
from midline.monitoring.logs import JsonFormatter
from studies.models import Job
from tests.support.factories import make_study


def logged(message, *arguments, name="studies", error=None, details=False):
    record = logging.LogRecord(name, logging.ERROR, "file.py", 1, message, arguments, error and (None, error, None))
    return JsonFormatter(details=details).format(record)


def test_logs_keep_numbers_and_leave_out_text():
    assert json.loads(logged("Job %s of %s", 7, "CP1"))["message"] == "Job 7 of <str>"
    assert "CP1" not in logged("Task %(name)s raised %(error)s", {"name": "run", "error": ValueError("CP1")})
    assert "CP1" not in logged("Invalid request line: GET /CP1")
    assert "CP1" not in logged("Invalid host 'CP1'", name="django.security.DisallowedHost")


def test_logs_name_exceptions_without_quoting_them():
    error = RuntimeError("CP1")
    error.__cause__ = OSError(28, "No space left", "CP1.csv")
    line = logged("Failed", error=error)
    assert [(one["type"], one["code"]) for one in json.loads(line)["exceptions"]] == [
        ("RuntimeError", None),
        ("OSError", 28),
    ]
    assert "CP1" not in line and "CP1" in logged("Failed", error=error, details=True)


def test_health_wants_a_worker_on_each_queue(client, db):
    worker_seen(["bulk"])
    assert (client.get("/healthz").status_code, client.get("/healthz").json()["workers"]) == (503, "down")
    worker_seen(["uploads"])
    assert client.get("/healthz").status_code == 200


def test_metrics_count_open_jobs(client, db):
    Job.objects.create(study=make_study(), kind="analysis", bulk=True)
    text = client.get("/metrics").text
    assert 'midline_jobs{queue="bulk",state="owed"} 1.0' in text
    assert 'midline_jobs{queue="uploads",state="owed"} 0.0' in text


@pytest.mark.parametrize(
    ("token", "headers", "status"),
    [
        ("", {"X-Forwarded-For": "127.0.0.2"}, 404),
        ("secret", {}, 404),
        ("secret", {"Authorization": "Bearer wrong"}, 404),
        ("secret", {"Authorization": "Bearer secret", "X-Forwarded-For": "127.0.0.2"}, 200),
    ],
)
def test_metrics_are_for_this_machine_or_the_token(client, db, settings, token, headers, status):
    settings.METRICS_TOKEN = token
    assert client.get("/metrics", headers=headers).status_code == status
