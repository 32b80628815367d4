"""`/healthz`: 200 if an upload would get its result now, or else 503, with the part that is down."""

from collections.abc import Callable

from django.contrib.auth.decorators import login_not_required
from django.core.cache import cache
from django.db import connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from midline.celery import app
from studies.jobs import QUEUES

_WORKER_SILENCE_S = 15


def worker_seen(queues: list[str]) -> None:
    """Workers report to the database, so asking after them needs no round of messages."""
    cache.set_many({f"worker:{queue}": True for queue in queues}, _WORKER_SILENCE_S)


def health() -> dict[str, bool]:
    database = _holds(_database_answers)
    return {"database": database, "broker": _holds(_broker_answers), "workers": database and _holds(_workers_listen)}


@login_not_required
@require_safe
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    parts = health()
    parts = {"status": all(parts.values()), **parts}
    words = {name: "ok" if up else "down" for name, up in parts.items()}
    return JsonResponse(words, status=200 if parts["status"] else 503)


def _holds(check: Callable[[], bool]) -> bool:
    try:
        return check()
    except Exception:  # each client library has its own ways to say that its server is away
        return False


def _database_answers() -> bool:
    with connection.cursor() as cursor:
        cursor.execute("SELECT 1")
    return True


def _broker_answers() -> bool:
    with app.connection_for_write() as broker:
        broker.ensure_connection(max_retries=0)
    return True


def _workers_listen() -> bool:
    return len(cache.get_many([f"worker:{queue}" for queue in QUEUES])) == len(QUEUES)
