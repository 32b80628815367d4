"""Counts and logs each request by its route. The path is left out: it can hold a child's code or a secret link."""

import logging
import time
from collections.abc import Callable
from http import HTTPMethod

from django.http import HttpRequest, HttpResponse
from prometheus_client import Counter, Histogram

logger = logging.getLogger(__name__)

_REQUESTS = Counter("midline_http_requests", "Requests answered.", ["method", "route", "status"])
_DURATION = Histogram("midline_http_request_seconds", "Time until a response began.")


def observe(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        start = time.perf_counter()
        response = get_response(request)
        seconds = time.perf_counter() - start
        route = request.resolver_match.route if request.resolver_match else "unknown"
        if route not in ("healthz", "metrics"):
            method = request.method if request.method in HTTPMethod.__members__ else "OTHER"
            facts = {"method": method, "route": route, "status": response.status_code}
            _REQUESTS.labels(**facts).inc()
            _DURATION.observe(seconds)
            logger.info("Request", extra={"facts": {**facts, "ms": round(1000 * seconds)}})
        return response

    return middleware
