"""The OpenAPI schema and its interactive page. They hold no data, so they need no token."""

from functools import cache
from threading import Lock
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer

_generating = Lock()  # drf-spectacular keeps state in its modules


@cache
def _document() -> bytes:
    with _generating, translation.override("en"):
        generator: Any = SchemaGenerator()
        return bytes(OpenApiJsonRenderer().render(generator.get_schema(public=True), renderer_context={}))


@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    """In JSON, which any reader of YAML takes too."""
    return HttpResponse(_document(), content_type="application/json")


@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "data/api.html")
